package acceptance

import (
	"bytes"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"mayday/alerts"
	"mayday/internal/cluster/clustertest"
	"mayday/internal/source/sourcetest"
)

// With -v, this gives the sizes in docs/cluster.md.
func TestAClusterShowsAnIncidentAsOneListenerHearsIt(t *testing.T) {
	c := newCounty(t)
	conn, err := nats.Connect(c.nats.URL, nats.UserInfo(clustertest.Username, clustertest.Password))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	var mu sync.Mutex
	sizes := map[string][]int{}
	if _, err := conn.Subscribe("mayday.>", func(m *nats.Msg) {
		kind := strings.Split(m.Subject, ".")[1]
		if bytes.Contains(m.Data, []byte(`"type":"transmission"`)) {
			kind = "transmission"
		} else if kind == "events" {
			kind = strings.TrimPrefix(m.Subject, "mayday.events.")
		}
		mu.Lock()
		defer mu.Unlock()
		sizes[kind] = append(sizes[kind], len(m.Data))
	}); err != nil {
		t.Fatal(err)
	}

	config, incident := c.listener("north", onStdin), raw(sourcetest.Load(t, demoPath))
	c.joined(c.run("worker", config, "--http", "127.0.0.1:0").start())
	north := c.run("listen", config, "--json")
	radio := north.piped()
	c.joined(north)
	if _, err := radio.Write(incident); err != nil {
		t.Fatal(err)
	}
	radio.Close()
	heard := north.exits(0).events()
	alone := mayday(t, "listen", "--json", "--window", "6s", "--rate", "8000", "-").reading(incident).exits(0).events()
	ofRadio := func(e alerts.Event) bool { return e.Fault == "" }
	sourcetest.Eventually(t, "the console", func() bool { return len(c.events().where(ofRadio)) >= len(heard.where(ofRadio)) })
	if got, want := c.events().where(ofRadio).types(), alone.where(ofRadio).types(); !slices.Equal(got, want) || !slices.Contains(got, alerts.TypeMaydayMissed) {
		t.Errorf("the console has %v, and one listener alone %v", got, want)
	}
	for _, e := range heard.where(func(e alerts.Event) bool { return e.Alert != "" }) {
		sourcetest.Eventually(t, "audio that outlives its listener", func() bool {
			status, _ := get(c.console+"/api/v1/clips/"+e.Clip, "")
			return status == http.StatusOK
		})
	}

	mu.Lock()
	defer mu.Unlock()
	for kind, all := range sizes {
		total := 0
		for _, size := range all {
			total += size
		}
		t.Logf("%s: %d messages, %d bytes on average, %d at most", kind, len(all), total/len(all), slices.Max(all))
	}
	js, _ := jetstream.New(conn)
	for claims := range js.ListStreams(t.Context(), jetstream.WithStreamListSubject("$KV.MAYDAY_CLAIMS.x")).Info() {
		t.Logf("claims: %d keys, %d bytes", claims.State.Msgs, claims.State.Bytes)
	}
}
