// Package outbox records events and delivers them: at least once, in order for each alert, and to each notifier
// independently of the others.
package outbox

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"mayday/alerts"
	"mayday/internal/notify"
	"mayday/internal/store"
)

// Store is the part of *store.Store that the outbox uses.
type Store interface {
	Commit(context.Context, store.Batch) ([]store.Record, error)
	PendingDeliveries(context.Context) ([]store.Parcel, error)
	DeliveredOfLiveAlerts(ctx context.Context, notifier string) ([]store.Parcel, error)
}

// ErrClosed is Publish's error after Close.
var ErrClosed = errors.New("the outbox is closed")

// Outbox is safe for concurrent use.
type Outbox struct {
	senders  []*sender
	journal  *journal
	reporter *reporter
	// undelivered counts the deliveries that have not reached their end.
	undelivered *tally
	stopSending context.CancelFunc

	// mu keeps the order on disk and the order of sending the same.
	mu     sync.Mutex
	closed bool
}

// New starts an outbox, and resumes what the last run left undelivered. With a nil Store it works from memory.
// It takes over the routes' notifiers, which Close closes.
func New(ctx context.Context, records Store, routes []Route, hooks Hooks) (*Outbox, error) {
	var pending []store.Parcel
	if records != nil {
		var err error
		if pending, err = recall(ctx, records, routes); err != nil {
			return nil, errors.Join(fmt.Errorf("resuming deliveries: %w", err), closeNotifiers(routes))
		}
	}
	o := &Outbox{reporter: newReporter(hooks), undelivered: newTally()}
	o.journal = newJournal(records, o.reporter)
	// Sending outlives ctx, so that Close can still flush after an interrupt.
	ctx, o.stopSending = context.WithCancel(context.WithoutCancel(ctx))
	named := map[string]*sender{}
	for _, route := range routes {
		named[route.Name] = newSender(ctx, route, o)
		o.senders = append(o.senders, named[route.Name])
	}
	for _, p := range pending {
		if s := named[p.Notifier]; s != nil {
			s.enqueue(p)
		} else {
			o.settle(p, Dropped, errors.New("the notifier is no longer configured"))
		}
	}
	return o, nil
}

func recall(ctx context.Context, records Store, routes []Route) ([]store.Parcel, error) {
	for _, route := range routes {
		if resumer, ok := route.Notifier.(notify.Resumer); ok {
			delivered, err := records.DeliveredOfLiveAlerts(ctx, route.Name)
			if err != nil {
				return nil, err
			}
			for _, p := range delivered {
				resumer.Resume(p.Event)
			}
		}
	}
	return records.PendingDeliveries(ctx)
}

// Publish stores events, their deliveries and the tracker snapshots in one transaction, then sends in the background.
// It returns the events without those that the store already had, which are not sent again.
//
// A disk that fails, or takes over two seconds, is not an error here. The events are sent all the same, returned
// with Seq 0, and written when the disk recovers; Hooks.Health reports it. An error means that the outbox is closed,
// or that an event was malformed and left out.
//
// Shared is nil outside a cluster. Its remote events are stored, and not sent.
func (o *Outbox) Publish(events []alerts.Event, snapshots map[string][]byte, shared *store.Shared) ([]store.Record, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.closed {
		return nil, ErrClosed
	}
	now := time.Now()
	pending := func(e alerts.Event, s *sender) store.Delivery {
		return store.Delivery{EventID: e.ID, Notifier: s.Name, State: store.Pending, Queued: now, Updated: now}
	}
	batch := store.Batch{Snapshots: snapshots, Shared: shared}
	var malformed error
	for _, e := range events {
		if err := store.Check(e); err != nil {
			malformed = errors.Join(malformed, err)
			continue
		}
		batch.Events = append(batch.Events, e)
		for _, s := range o.senders {
			if s.Wants(e) && !shared.IsRemote(e) {
				batch.Deliveries = append(batch.Deliveries, pending(e, s))
			}
		}
	}
	records := o.journal.commit(batch)
	for _, r := range records {
		for _, s := range o.senders {
			if s.Wants(r.Event) && !shared.IsRemote(r.Event) {
				s.enqueue(store.Parcel{Delivery: pending(r.Event, s), Event: r.Event})
			}
		}
	}
	return records, malformed
}

// Backlog gives the number of deliveries waiting for each notifier.
func (o *Outbox) Backlog() map[string]int {
	backlog := make(map[string]int, len(o.senders))
	for _, s := range o.senders {
		backlog[s.Name] = s.backlog()
	}
	return backlog
}

// Close keeps delivering until nothing is left or ctx ends, then stops. Its error says what was left.
// With a store, the next run sends that. Close the store afterwards.
func (o *Outbox) Close(ctx context.Context) error {
	o.mu.Lock()
	wasClosed := o.closed
	o.closed = true
	o.mu.Unlock()
	if wasClosed {
		return nil
	}
	o.undelivered.await(ctx)
	o.stopSending()
	var errs []error
	var routes []Route
	for _, s := range o.senders {
		s.running.Wait()
		routes = append(routes, s.Route)
		if left := s.backlog(); left > 0 {
			errs = append(errs, fmt.Errorf("notifier %s: %d events were not delivered", s.Name, left))
		}
	}
	errs = append(errs, o.journal.close(), closeNotifiers(routes))
	o.reporter.close()
	return errors.Join(errs...)
}

// settle records and reports how a delivery ended.
func (o *Outbox) settle(p store.Parcel, outcome Outcome, err error) {
	p.State = store.Delivered
	if err != nil {
		p.State, p.Problem = store.Failed, err.Error()
	}
	o.journal.note(p.Delivery)
	o.reporter.result(p, outcome, err)
}

func closeNotifiers(routes []Route) (err error) {
	for _, route := range routes {
		if closer, ok := route.Notifier.(io.Closer); ok {
			err = errors.Join(err, closer.Close())
		}
	}
	return err
}
