package outbox

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"mayday/alerts"
	"mayday/internal/store"
)

var errDown = errors.New("down")

// log collects words from any goroutine.
type log struct {
	mu    sync.Mutex
	words []string
}

func (l *log) add(format string, args ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.words = append(l.words, fmt.Sprintf(format, args...))
}

func (l *log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return strings.Join(l.words, " ")
}

// after lets fake time pass, and then checks the log.
func (l *log) after(t *testing.T, pause time.Duration, want string) {
	t.Helper()
	time.Sleep(pause)
	synctest.Wait()
	if got := l.String(); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func (l *log) health(h Health) { l.add("%s=%v", h.Notifier, h.Err) }

// receiver logs the ids that it accepts. Its answer function, if any, decides.
type receiver struct {
	log
	answer func(context.Context, alerts.Event) error
}

func (r *receiver) Notify(ctx context.Context, e alerts.Event) error {
	if r.answer != nil {
		if err := r.answer(ctx, e); err != nil {
			return err
		}
	}
	r.add("%s", e.ID)
	return nil
}

func hang(ctx context.Context, _ alerts.Event) error {
	<-ctx.Done()
	return ctx.Err()
}

func downFor(outage time.Duration) func(context.Context, alerts.Event) error {
	back := time.Now().Add(outage)
	return func(context.Context, alerts.Event) error {
		if time.Now().Before(back) {
			return errDown
		}
		return nil
	}
}

// mayday makes an event whose id, such as "a2", starts with its alert's.
func mayday(id string) alerts.Event {
	return alerts.Event{ID: id, Type: alerts.TypeMaydayOpened, Alert: id[:1], State: alerts.StateOpen}
}

func start(t *testing.T, records Store, hooks Hooks, routes ...Route) *Outbox {
	t.Helper()
	o, err := New(t.Context(), records, routes, hooks)
	check(t, err)
	t.Cleanup(func() { _ = o.Close(t.Context()) }) // the context has ended by then, so it does not flush
	return o
}

func openStore(t *testing.T, dir string) *store.Store {
	t.Helper()
	s, err := store.Open(dir)
	check(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

func publish(t *testing.T, o *Outbox, events ...alerts.Event) []store.Record {
	t.Helper()
	records, err := o.Publish(events, nil, nil)
	check(t, err)
	return records
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
