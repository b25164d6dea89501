package cluster

import (
	"os"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil"

	"mayday/alerts"
	"mayday/internal/cluster/clustertest"
	"mayday/internal/console"
	"mayday/internal/health"
	"mayday/internal/source/sourcetest"
)

func TestAFrozenServerHoldsUpNoAlert(t *testing.T) {
	server, sent := clustertest.New(t, clustertest.SignIn), &receiver{}
	c := signIn(server, "a")
	c.Patience = 0
	a := newMember(t, c, hook(sent, "cad"))
	server.Freeze()
	a.hear(1, engine4)
	if conditions := a.Conditions(time.Now()); len(conditions) != 1 || conditions[0].Kind != health.Cluster {
		t.Errorf("%+v", conditions)
	}
	sourcetest.Eventually(t, "the alert", func() bool { return len(sent.of(alerts.TypeMaydayOpened)) == 1 })
	if testutil.ToFloat64(a.metrics.unchecked) == 0 {
		t.Error("the risk of a duplicate was not counted")
	}
}

func TestTwinsWithoutAServerRepeatAnEventUnderOneID(t *testing.T) {
	a, b, sent, server := twins(t)
	a.hear(1, engine4)
	b.hear(1, engine4)
	settle(t, a, b)
	server.Kill()
	a.advance(18)
	b.advance(18)
	sourcetest.Eventually(t, "both to send", func() bool { return len(sent.of(alerts.TypeMaydayMissed)) == 2 })
	server.Start()
	settle(t, a, b)
	if got := sent.of(alerts.TypeMaydayMissed); len(got) != 2 || got[0].ID != got[1].ID || len(a.stored(alerts.TypeMaydayMissed)) != 1 {
		t.Errorf("%+v", got)
	}
}

func TestAServerThatLostItsDiskIsFilledAgain(t *testing.T) {
	a, b, _, server := twins(t)
	a.hear(1, engine4)
	settle(t, a, b)
	server.Kill()
	must(t, os.RemoveAll(server.Data()))
	server.Start()
	a.hear(5, ladder9)
	b.await(2, alerts.TypeMaydayOpened)
	newMember(t, signIn(server, "new")).await(2, alerts.TypeMaydayOpened)
}

func TestMalformedMessagesAreCountedAndPassedOver(t *testing.T) {
	a, b, _, _ := twins(t)
	subjects := []string{eventSubject, clipSubject, listenersSubject, fetchSubject, actSubject(b.run), resultSubject(b.run)}
	for _, subject := range subjects {
		must(t, a.current.Load().conn.Publish(subject, []byte(`{"v":2,"body":{}}`)))
	}
	a.hear(1, engine4)
	b.await(1, alerts.TypeMaydayOpened)
	sourcetest.Eventually(t, "the count", func() bool { return testutil.ToFloat64(b.metrics.refused) == float64(len(subjects)) })
}

func TestASilentListenerIsAFaultAndItsChannelsAreDeaf(t *testing.T) {
	n := &Node{name: "desk", peers: newPeers(), host: Host{Status: func() console.Status { return console.Status{} }}}
	n.current.Store(&session{})
	now := time.Now()
	hear := func(name string, ago time.Duration, channels ...string) {
		m := listenerMessage{Run: name, Name: name}
		for _, channel := range channels {
			m.Status.Channels = append(m.Status.Channels, console.Channel{Name: channel, Health: console.HealthOK})
		}
		n.peers.hear(m, now.Add(-ago))
	}
	hear("a", time.Minute, "FD 1", "FD 2")
	hear("b", -time.Minute, "FD 1")
	hear("other desk", time.Minute)
	if got := n.Conditions(now); len(got) != 1 || got[0].Name() != "listener:a" {
		t.Errorf("%+v", got)
	}
	if got := n.Status().Channels; len(got) != 2 || got[0].Health != console.HealthOK || got[1].Health != console.HealthDeaf {
		t.Errorf("%+v", got)
	}
}
