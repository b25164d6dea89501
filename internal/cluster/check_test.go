package cluster

import (
	"encoding/base64"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nkeys"

	"mayday/internal/cluster/clustertest"
	"mayday/internal/secret"
	"mayday/internal/source/sourcetest"
)

// operatorMode gives a server's config, and a creds file for each of an account that it knows and one that it does not.
func operatorMode(t *testing.T) (config, known, unknown string) {
	pair := func(create func() (nkeys.KeyPair, error)) (nkeys.KeyPair, string) {
		keys, err := create()
		must(t, err)
		public, _ := keys.PublicKey()
		return keys, public
	}
	jwt := func(issuer nkeys.KeyPair, subject, claims string) string {
		by, _ := issuer.PublicKey()
		b64 := base64.RawURLEncoding.EncodeToString
		body := b64([]byte(`{"typ":"JWT","alg":"ed25519-nkey"}`)) + "." + b64(fmt.Appendf(nil, `{"iss":%q,"sub":%q,"nats":{"version":2,%s}}`, by, subject, claims))
		signature, _ := issuer.Sign([]byte(body))
		return body + "." + b64(signature)
	}
	const unlimited = `"subs":-1,"data":-1,"payload":-1`
	creds := func(account nkeys.KeyPair) string {
		user, public := pair(nkeys.CreateUser)
		seed, _ := user.Seed()
		return sourcetest.WriteFile(t, filepath.Join(t.TempDir(), "user.creds"), fmt.Appendf(nil,
			"-----BEGIN NATS USER JWT-----\n%s\n------END NATS USER JWT------\n\n-----BEGIN USER NKEY SEED-----\n%s\n------END USER NKEY SEED------\n",
			jwt(account, public, `"type":"user",`+unlimited), seed))
	}
	operator, operatorID := pair(nkeys.CreateOperator)
	_, systemID := pair(nkeys.CreateAccount)
	account, accountID := pair(nkeys.CreateAccount)
	stranger, _ := pair(nkeys.CreateAccount)
	return fmt.Sprintf("operator: %q\nsystem_account: %q\nresolver: MEMORY\nresolver_preload: {%[2]q: %q, %q: %q}",
		jwt(operator, operatorID, `"type":"operator"`), systemID, jwt(operator, systemID, `"type":"account"`), accountID,
		jwt(operator, accountID, `"type":"account","limits":{"conn":-1,"mem_storage":-1,"disk_storage":-1,"streams":-1,"consumer":-1,`+unlimited+`}`),
	), creds(account), creds(stranger)
}

func TestCheckProvesEachWayOfSigningIn(t *testing.T) {
	sourcetest.Need(t, "openssl")
	certificate, key := filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	must(t, exec.Command("openssl", "req", "-x509", "-newkey", "ed25519", "-nodes", "-subj", "/CN=test",
		"-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key).Run())
	operator, known, unknown := operatorMode(t)
	for name, c := range map[string]struct {
		server       string
		right, wrong Config
	}{
		"password": {
			clustertest.SignIn,
			Config{Username: clustertest.Username, Password: secret.New(clustertest.Password)},
			Config{Username: clustertest.Username, Password: secret.New("hush-wrong")},
		},
		"permissions": {
			`authorization { users = [{user: all, password: hush}, {user: few, password: hush, permissions: {publish: ["$JS.>"]}}] }`,
			Config{Username: "all", Password: secret.New("hush")}, Config{Username: "few", Password: secret.New("hush")},
		},
		"token": {`authorization { token: "hush" }`, Config{Token: secret.New("hush")}, Config{Token: secret.New("hush-wrong")}},
		"creds": {operator, Config{Credentials: known}, Config{Credentials: unknown}},
		"tls": {
			fmt.Sprintf("tls { cert_file: %q, key_file: %q, ca_file: %[1]q, verify: true }", certificate, key),
			Config{TLS: TLS{CA: certificate, Certificate: certificate, Key: key}}, Config{TLS: TLS{Certificate: certificate, Key: key}},
		},
	} {
		t.Run(name, func(t *testing.T) {
			c.right.Servers, c.right.Patience = []string{clustertest.New(t, c.server).URL}, requestTime
			c.wrong.Servers = c.right.Servers
			must(t, c.right.Validate())
			if found, err := Check(t.Context(), c.right); err != nil || strings.Contains(found, "without TLS") == (name == "tls") {
				t.Errorf("%q, %v", found, err)
			}
			if _, err := Check(t.Context(), c.wrong); err == nil || strings.Contains(err.Error(), "hush") {
				t.Errorf("with the wrong one: %v", err)
			}
		})
	}
}

func TestMistakesInTheConfigAreNamedWithoutTheirSecrets(t *testing.T) {
	servers := []string{"nats://127.0.0.1:4222"}
	for want, c := range map[string]Config{
		"servers must": {Name: "a"},
		"servers[0]":   {Servers: []string{"nats://user:hush@127.0.0.1:4222"}},
		"username":     {Servers: servers, Password: secret.New("hush")},
		"token":        {Servers: servers, Token: secret.New("hush"), Credentials: "a.creds"},
		"tls":          {Servers: servers, TLS: TLS{Key: "key.pem"}},
		"patience":     {Servers: servers, Patience: 1},
		"name":         {Servers: servers, Name: "a\nb"},
	} {
		if err := c.Validate(); err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%s: %v", want, err)
		}
	}
	must(t, Config{Servers: []string{}}.Validate())
}
