package cluster

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"go.uber.org/goleak"

	"mayday/alerts"
	"mayday/internal/cluster/clustertest"
	"mayday/internal/console"
	"mayday/internal/outbox"
	"mayday/internal/secret"
	"mayday/internal/source/sourcetest"
	"mayday/internal/store"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// awkward would break a subject, a key or a header.
const awkward = "FD 1.*.>\r\nPUB x 0"

func signIn(server *clustertest.Server, name string) Config {
	return Config{
		Servers: []string{server.URL}, Name: name, Patience: 2 * time.Second,
		Username: clustertest.Username, Password: secret.New(clustertest.Password),
	}
}

// receiver is a notifier.
type receiver struct {
	mu  sync.Mutex
	got []alerts.Event
}

func (r *receiver) Notify(_ context.Context, e alerts.Event) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.got = append(r.got, e)
	return nil
}

func (r *receiver) of(kind alerts.Type) []alerts.Event {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(r.got), func(e alerts.Event) bool { return e.Type != kind })
}

// member is a listener that is told words instead of hearing them. Its tracker, store and outbox are real.
type member struct {
	*Node
	t   *testing.T
	box *outbox.Outbox

	mu      sync.Mutex
	tracker *alerts.Tracker
	now     float64
}

// epoch is the second at which every member's timeline starts.
var epoch = float64(time.Now().Unix())

func newMember(t *testing.T, c Config, routes ...outbox.Route) *member {
	records, err := store.Open(t.TempDir())
	must(t, err)
	m := &member{t: t, tracker: alerts.NewTracker(alerts.Options{ID: c.Name})}
	m.Node, err = NewNode(t.Context(), c, records, true, prometheus.NewRegistry())
	must(t, err)
	for i := range routes {
		routes[i].Turns = m.Node
	}
	m.box, err = outbox.New(t.Context(), records, routes, outbox.Hooks{})
	must(t, err)
	m.Start(Host{Record: m.box.Publish, Operate: m.operate, Status: func() console.Status {
		return console.Status{Channels: []console.Channel{{Name: awkward, Health: console.HealthOK}}}
	}})
	t.Cleanup(func() {
		_ = m.box.Close(t.Context()) // some tests leave a delivery hanging
		m.stop()
		m.Close()
		records.Close()
	})
	m.awaitLink()
	return m
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (m *member) awaitLink() {
	sourcetest.Eventually(m.t, "the link", func() bool { return m.current.Load() != nil })
}

func (m *member) apply(observe func() []alerts.Event) []alerts.Event {
	m.mu.Lock()
	defer m.mu.Unlock()
	events, snapshots := observe(), map[string][]byte{}
	for i := range events {
		events[i].Time = time.UnixMilli(int64(events[i].Offset * 1000)).UTC()
	}
	kept, shared := m.Rename("group", events, snapshots)
	_, _ = m.box.Publish(kept, snapshots, shared) // it fails only once the test is over
	return events
}

func (m *member) hear(start float64, text string) {
	m.apply(func() []alerts.Event {
		m.now = epoch + start + 1
		return m.tracker.Transcript(alerts.Transmission{Channel: awkward, Start: epoch + start, End: m.now, Text: text})
	})
}

func (m *member) advance(to float64) {
	m.apply(func() []alerts.Event {
		m.now = epoch + to
		return m.tracker.Advance(m.now)
	})
}

func (m *member) operate(_ string, a alerts.Action) (events []alerts.Event, err error) {
	return m.apply(func() []alerts.Event {
		a.At = m.now
		events, err = m.tracker.Operate(a)
		return events
	}), err
}

func (m *member) stored(kind alerts.Type) (events []alerts.Event) {
	records, err := m.store.Events(m.t.Context(), store.Filter{Limit: 10_000})
	must(m.t, err)
	for _, r := range records {
		if r.Event.Type == kind {
			events = append(events, r.Event)
		}
	}
	return events
}

func (m *member) await(count int, kind alerts.Type) []alerts.Event {
	m.t.Helper()
	sourcetest.Eventually(m.t, string(kind)+" on "+m.name, func() bool { return len(m.stored(kind)) >= count })
	return m.stored(kind)
}

// settle waits until each has sent what it will, and has read all that the others have told.
func settle(t *testing.T, members ...*member) {
	t.Helper()
	for _, m := range members {
		id := token(m.name, time.Now().String())
		m.apply(func() []alerts.Event {
			return []alerts.Event{{Schema: alerts.Schema, ID: id, Type: alerts.TypeRecovered, Offset: epoch}}
		})
		for _, other := range members {
			sourcetest.Eventually(t, other.name+" to catch up", func() bool {
				_, err := other.store.Event(t.Context(), id)
				return err == nil
			})
		}
	}
	for _, m := range members {
		sourcetest.Eventually(t, "deliveries", func() bool { return m.box.Backlog()["hook"] == 0 })
	}
}

func hook(r *receiver, destination string) outbox.Route {
	return outbox.Route{Name: "hook", Notifier: r, Destination: destination}
}
