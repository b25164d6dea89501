package outbox

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"mayday/alerts"
	"mayday/internal/store"
)

// faultyDisk is a real store behind a fault.
type faultyDisk struct {
	*store.Store
	fault func(context.Context, alerts.Event) error
}

func (d faultyDisk) Commit(ctx context.Context, batch store.Batch) ([]store.Record, error) {
	if err := d.fault(ctx, alerts.Event{}); err != nil {
		return nil, err
	}
	return d.Store.Commit(ctx, batch)
}

func deliveries(t *testing.T, s *store.Store, alert string) string {
	t.Helper()
	parcels, err := s.Deliveries(t.Context(), alert)
	check(t, err)
	var all log
	for _, p := range parcels {
		all.add("%s>%s:%s", p.EventID, p.Notifier, p.State)
	}
	return all.String()
}

func TestAnEventIsOnDiskBeforeItIsSentAndARepeatIsNotSent(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := openStore(t, t.TempDir())
		chief := &receiver{answer: func(ctx context.Context, e alerts.Event) error {
			if _, err := s.Event(ctx, e.ID); err != nil {
				t.Error(err)
			}
			return nil
		}}
		o := start(t, s, Hooks{}, Route{Name: "chief", Notifier: chief})
		publish(t, o, mayday("a1"))
		if records := publish(t, o, mayday("a1"), mayday("a2")); len(records) != 1 || records[0].Seq != 2 {
			t.Errorf("got %+v", records)
		}
		chief.after(t, 0, "a1 a2")

		sameID := mayday("a1")
		sameID.Text = "a different call"
		publish(t, o, sameID)
		chief.after(t, 0, "a1 a2 a1")
	})
}

func TestAFailingDiskDelaysNothingAndIsCaughtUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var health log
		s, chief := openStore(t, t.TempDir()), &receiver{}
		o := start(t, faultyDisk{s, downFor(time.Minute)}, Hooks{Health: health.health}, Route{Name: "chief", Notifier: chief})
		began := time.Now()
		for i := range 3 {
			records, err := o.Publish([]alerts.Event{mayday(fmt.Sprint("a", i))}, map[string][]byte{"north": {byte(i)}}, nil)
			if err != nil || len(records) != 1 || records[0].Seq != 0 || time.Since(began) > 0 {
				t.Fatalf("got %+v, %v after %v", records, err, time.Since(began))
			}
		}
		chief.after(t, 0, "a0 a1 a2")
		health.after(t, 0, "=down")

		health.after(t, 2*time.Minute, "=down =<nil>")
		snapshots, err := s.Snapshots(t.Context())
		check(t, err)
		if got := deliveries(t, s, "a"); got != "a0>chief:delivered a1>chief:delivered a2>chief:delivered" || snapshots["north"][0] != 2 {
			t.Errorf("stored %s and %v", got, snapshots)
		}
	})
}

func TestAHungDiskIsWaitedForOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var health, unsaved log
		chief := &receiver{}
		o := start(t, faultyDisk{openStore(t, t.TempDir()), hang},
			Hooks{Health: health.health, Unsaved: func(n int) { unsaved.add("%d", n) }}, Route{Name: "chief", Notifier: chief})
		began := time.Now()
		publish(t, o, mayday("a1"))
		for i := range maxQueued {
			publish(t, o, alerts.Event{ID: fmt.Sprint(i), Type: alerts.TypeTransmission})
		}
		publish(t, o, mayday("a2"))
		chief.after(t, 0, "a1 a2")
		health.after(t, 0, "="+errSlowDisk.Error())
		if waited := time.Since(began); waited != diskPatience || unsaved.String() == "" {
			t.Errorf("waited %v, and counted %q as unsaved", waited, &unsaved)
		}
		if err := o.Close(t.Context()); err == nil || !strings.Contains(err.Error(), "could not be written") {
			t.Errorf("got %v", err)
		}
	})
}

func TestAMalformedEventDoesNotTakeItsBatchDown(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		chief := &receiver{}
		o := start(t, openStore(t, t.TempDir()), Hooks{}, Route{Name: "chief", Notifier: chief})
		records, err := o.Publish([]alerts.Event{{ID: "odd", Offset: math.NaN()}, mayday("a1")}, nil, nil)
		if err == nil || !strings.Contains(err.Error(), "odd") || len(records) != 1 || records[0].Seq == 0 {
			t.Errorf("got %+v, %v", records, err)
		}
		chief.after(t, 0, "a1")
	})
}

type resumingReceiver struct{ receiver }

func (r *resumingReceiver) Resume(e alerts.Event) { r.add("resumed:%s", e.ID) }

func TestTheNextRunPicksUpWhereThisOneStopped(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := openStore(t, t.TempDir())
		firstOnly := &receiver{answer: func(_ context.Context, e alerts.Event) error {
			if e.ID != "a1" {
				return errDown
			}
			return nil
		}}
		o := start(t, s, Hooks{}, Route{Name: "chief", Notifier: firstOnly}, Route{Name: "removed", Notifier: firstOnly})
		publish(t, o, mayday("a1"), mayday("a2"), mayday("a3"))
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if o.Close(ctx) == nil {
			t.Error("Close did not say what was left")
		}

		chief := &resumingReceiver{}
		start(t, s, Hooks{}, Route{Name: "chief", Notifier: chief})
		chief.after(t, 0, "resumed:a1 a2 a3")
		const want = "a1>chief:delivered a1>removed:delivered a2>chief:delivered a2>removed:failed a3>chief:delivered a3>removed:failed"
		if got := deliveries(t, s, "a"); got != want {
			t.Errorf("got %s", got)
		}
	})
}
