// Package cluster joins listeners and workers through NATS JetStream. docs/cluster.md describes it.
//
// Every listener stays whole: it has its own trackers, store and notifiers, and needs NATS for none
// of them. Listeners that hear the same thing give it the same id, which is what makes it one.
package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"reflect"
	"slices"
	"time"

	"github.com/nats-io/nats.go"

	"mayday/internal/access"
	"mayday/internal/secret"
)

const defaultPatience = 200 * time.Millisecond

// Config is the config file's cluster section. Without Servers there is no cluster.
type Config struct {
	Servers []string `yaml:"servers"`
	// Name is the host's unless set.
	Name string `yaml:"name"`
	// Patience is how long an event may wait for an answer from NATS.
	Patience time.Duration `yaml:"patience"`

	Username    string       `yaml:"username"`
	Password    secret.Value `yaml:"password"`
	Token       secret.Value `yaml:"token"`
	Credentials string       `yaml:"credentials"` // a .creds file
	TLS         TLS          `yaml:"tls"`
}

// TLS names PEM files: whom to trust, and a client's own pair.
type TLS struct {
	CA          string `yaml:"ca"`
	Certificate string `yaml:"certificate"`
	Key         string `yaml:"key"`
}

// Enabled reports whether there is a cluster to join.
func (c Config) Enabled() bool { return len(c.Servers) > 0 }

// Validate lists every mistake, each starting with its key. It repeats no address, which may hold a password.
func (c Config) Validate() error {
	var problems []error
	require := func(holds bool, format string, args ...any) {
		if !holds {
			problems = append(problems, fmt.Errorf(format, args...))
		}
	}
	if c.Servers = append([]string(nil), c.Servers...); reflect.ValueOf(c).IsZero() {
		return nil
	}
	require(c.Enabled(), "servers must list a NATS server, such as nats://10.0.0.5:4222")
	for i, server := range c.Servers {
		u, err := url.Parse(server)
		valid := err == nil && slices.Contains([]string{"nats", "tls"}, u.Scheme) && u.Hostname() != "" && server == u.Scheme+"://"+u.Host
		require(valid, "servers[%d] must be nats://HOST:PORT or tls://HOST:PORT; credentials have keys of their own", i)
	}
	if c.Name != "" {
		err := access.CheckName(c.Name)
		require(err == nil, "name %v", err)
	}
	require(c.patience() >= 10*time.Millisecond && c.patience() <= 5*time.Second, "patience is %v, and must be from 10ms to 5s", c.Patience)
	require((c.Username == "") == c.Password.IsZero(), "username and password go together")
	require(c.Token.IsZero() || c.Username == "" && c.Credentials == "", "token cannot be used with a username or credentials")
	require(c.Credentials == "" || c.Username == "", "credentials cannot be used with a username")
	require((c.TLS.Certificate == "") == (c.TLS.Key == ""), "tls needs both a certificate and a key, or neither")
	return errors.Join(problems...)
}

func (c Config) patience() time.Duration { return cmp.Or(c.Patience, defaultPatience) }

func (c Config) name() string {
	host, _ := os.Hostname()
	return cmp.Or(c.Name, host, "unnamed")
}

func (c Config) security() (options []nats.Option) {
	switch {
	case c.Username != "":
		options = append(options, nats.UserInfo(c.Username, c.Password.Reveal()))
	case !c.Token.IsZero():
		options = append(options, nats.Token(c.Token.Reveal()))
	case c.Credentials != "":
		options = append(options, nats.UserCredentials(c.Credentials))
	}
	if c.TLS.CA != "" {
		options = append(options, nats.RootCAs(c.TLS.CA))
	}
	if c.TLS.Certificate != "" {
		options = append(options, nats.ClientCert(c.TLS.Certificate, c.TLS.Key))
	}
	return options
}
