package outbox

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"mayday/alerts"
	"mayday/internal/notify"
)

func TestRetriesAreQuickAndKeepAnAlertsOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var results, health log
		chief := &receiver{answer: downFor(15 * time.Second)}
		o := start(t, nil, Hooks{Health: health.health, Result: func(r Result) {
			if r.Event.ID == "a1" {
				results.add("%s@%v", r.Outcome[:1], r.Latency)
			}
		}}, Route{Name: "chief", Notifier: chief})
		publish(t, o, mayday("a1"), mayday("a2"), mayday("a3"))

		health.after(t, 9*time.Second, "")
		chief.after(t, 11*time.Second, "a1 a2 a3")
		results.after(t, 0, "r@0s r@250ms r@750ms r@1.75s r@3.75s r@7.75s r@12.75s d@17.75s")
		health.after(t, 0, "chief=down")
		health.after(t, time.Minute, "chief=down chief=<nil>")
	})
}

func TestNothingHoldsUpANewMayday(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dead := &receiver{answer: hang}
		choosy := &receiver{answer: func(ctx context.Context, e alerts.Event) error {
			if e.Alert == "b" {
				return nil
			}
			return hang(ctx, e)
		}}
		healthy := &receiver{}
		o := start(t, nil, Hooks{},
			Route{Name: "dead", Notifier: dead}, Route{Name: "choosy", Notifier: choosy},
			Route{Name: "healthy", Notifier: healthy, Events: []string{"mayday.*"}})
		for i := range 50 {
			publish(t, o, alerts.Event{ID: fmt.Sprint("d", i), Type: alerts.TypeDistress})
		}
		publish(t, o, mayday("a1"))
		healthy.after(t, 0, "a1")
		publish(t, o, mayday("b1"))
		healthy.after(t, 0, "a1 b1")
		choosy.after(t, 0, "b1")
	})
}

func TestAHungAttemptTimesOutAndAPauseIsHonoured(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var attempts log
		began, answers := time.Now(), []error{nil, notify.Busy{Err: errDown, Pause: 20 * time.Second}, notify.Busy{Err: errDown, Pause: time.Hour}}
		chief := &receiver{answer: func(ctx context.Context, e alerts.Event) (err error) {
			attempts.add("%v", time.Since(began))
			if len(answers) == 0 {
				return nil
			}
			if err, answers = answers[0], answers[1:]; err == nil {
				return hang(ctx, e)
			}
			return err
		}}
		publish(t, start(t, nil, Hooks{}, Route{Name: "chief", Notifier: chief}), mayday("a1"))
		attempts.after(t, time.Hour, "0s 10.25s 30.25s 1m30.25s")
	})
}

func TestAnUndeliverableEventIsReportedAndItsAlertMovesOn(t *testing.T) {
	for outcome, refusal := range map[Outcome]error{Rejected: notify.Rejected{Err: errDown}, Expired: errDown} {
		synctest.Test(t, func(t *testing.T) {
			var ends, health log
			chief := &receiver{answer: func(_ context.Context, e alerts.Event) error {
				if e.ID == "a1" {
					return refusal
				}
				return nil
			}}
			o := start(t, nil, Hooks{
				Health: func(h Health) { health.add("%v", errors.Is(h.Err, errDown)) },
				Result: func(r Result) {
					if r.Outcome != Retrying {
						ends.add("%s", r.Outcome)
					}
				},
			}, Route{Name: "chief", Notifier: chief})
			publish(t, o, mayday("a1"), mayday("a2"))
			ends.after(t, 25*time.Hour, string(outcome)+" delivered")
			health.after(t, 0, "true false")
		})
	}
}

func TestPublishingHealthDoesNotFeedOnItself(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var o *Outbox
		var health log
		faultsOnly := &receiver{answer: func(_ context.Context, e alerts.Event) error {
			if e.Type != alerts.TypeFault {
				return notify.Rejected{Err: errDown}
			}
			return nil
		}}
		o = start(t, nil, Hooks{Health: func(h Health) {
			e := alerts.Event{ID: time.Now().String(), Type: alerts.TypeFault, Fault: "notifier"}
			if h.Err == nil {
				e.Type = alerts.TypeRecovered
			}
			health.add("%s", e.Type)
			publish(t, o, e)
		}}, Route{Name: "pager", Notifier: faultsOnly})
		for _, id := range []string{"a1", "b1", "c1"} {
			publish(t, o, mayday(id))
		}
		synctest.Wait()
		publish(t, o, alerts.Event{ID: "f", Type: alerts.TypeFault})
		health.after(t, time.Hour, "fault recovered")
	})
}

func TestAFullQueueDropsRoutineEventsButTakesAMayday(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var dropped log
		archive := &receiver{answer: downFor(time.Second)}
		o := start(t, nil, Hooks{Result: func(r Result) {
			if r.Outcome == Dropped {
				dropped.add("%s", r.Event.ID)
			}
		}}, Route{Name: "archive", Notifier: archive, Events: []string{"*"}})
		for i := range maxQueued + 1 {
			publish(t, o, alerts.Event{ID: fmt.Sprint(i), Type: alerts.TypeTransmission})
		}
		publish(t, o, mayday("a1"))
		if backlog := o.Backlog()["archive"]; backlog != maxQueued+1 {
			t.Errorf("backlog is %d", backlog)
		}
		dropped.after(t, time.Minute, fmt.Sprint(maxQueued))
		if !strings.Contains(archive.String(), "a1") || o.Backlog()["archive"] != 0 {
			t.Error("the queue was not delivered")
		}
	})
}

func TestCloseFlushesUntilItsDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		slow := &receiver{answer: downFor(time.Second)}
		o := start(t, nil, Hooks{}, Route{Name: "slow", Notifier: slow}, Route{Name: "dead", Notifier: &receiver{answer: hang}})
		publish(t, o, mayday("a1"), mayday("a2"))
		began := time.Now()
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()
		err := o.Close(ctx)
		if err == nil || err.Error() != "notifier dead: 2 events were not delivered" || time.Since(began) != 5*time.Second {
			t.Errorf("got %v after %v", err, time.Since(began))
		}
		slow.after(t, 0, "a1 a2")
		if _, err := o.Publish([]alerts.Event{mayday("b1")}, nil, nil); !errors.Is(err, ErrClosed) {
			t.Errorf("got %v", err)
		}
	})
}
