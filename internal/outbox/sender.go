package outbox

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"mayday/internal/notify"
	"mayday/internal/store"
	"mayday/internal/wait"
)

var errQueueFull = fmt.Errorf("more than %d deliveries are waiting", maxQueued)

// sender is one notifier's queue, with a goroutine for each lane that has something to send.
type sender struct {
	Route
	outbox  *Outbox
	ctx     context.Context
	running sync.WaitGroup
	routine chan struct{} // a place for each routine attempt under way

	mu     sync.Mutex
	lanes  map[lane][]store.Parcel // the first of each is being sent
	queued int
	stuck  map[lane]bool
}

func newSender(ctx context.Context, route Route, o *Outbox) *sender {
	return &sender{
		Route: route, outbox: o, ctx: ctx, routine: make(chan struct{}, routineAtOnce),
		lanes: map[lane][]store.Parcel{}, stuck: map[lane]bool{},
	}
}

func (s *sender) backlog() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.queued
}

func (s *sender) enqueue(p store.Parcel) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !hasRoom(s.queued, vital(p.Event)) {
		s.outbox.settle(p, Dropped, errQueueFull)
		s.outbox.reporter.health(s.Name, errQueueFull)
		return
	}
	s.queued++
	s.outbox.undelivered.add()
	l := laneOf(p.Event)
	if s.lanes[l] = append(s.lanes[l], p); len(s.lanes[l]) == 1 {
		s.running.Go(func() {
			for more := true; more && s.deliver(l, p); {
				p, more = s.next(l)
			}
		})
	}
}

func (s *sender) next(l lane) (store.Parcel, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.queued--
	s.outbox.undelivered.done()
	if s.lanes[l] = s.lanes[l][1:]; len(s.lanes[l]) > 0 {
		return s.lanes[l][0], true
	}
	delete(s.lanes, l)
	return store.Parcel{}, false
}

// deliver tries until the delivery is settled one way or another. It returns false if the outbox stops first.
func (s *sender) deliver(l lane, p store.Parcel) bool {
	started := time.Now()
	for failures := 1; ; failures++ {
		err := s.attempt(p)
		if err != nil && s.ctx.Err() != nil {
			return false
		}
		p.Attempts++
		age := time.Since(p.Queued)
		if outcome := outcomeOf(err, age); outcome != Retrying {
			s.outbox.settle(p, outcome, err)
			s.judgeEnd(l, p, err)
			return true
		}
		if p.Problem = err.Error(); failures == 1 {
			s.outbox.journal.note(p.Delivery)
		}
		s.outbox.reporter.result(p, Retrying, err)
		if time.Since(started) >= failingAfter {
			s.judgeStuck(l, err)
		}
		if !wait.For(s.ctx, pauseAfter(failures, age, err)) {
			return false
		}
	}
}

func (s *sender) attempt(p store.Parcel) error {
	if !vital(p.Event) {
		select {
		case s.routine <- struct{}{}:
			defer func() { <-s.routine }()
		case <-s.ctx.Done():
			return s.ctx.Err()
		}
	}
	return s.sendInTurn(s.ctx, p.Event)
}

func outcomeOf(err error, age time.Duration) Outcome {
	switch {
	case err == nil:
		return Delivered
	case errors.As(err, new(notify.Rejected)):
		return Rejected
	case age >= giveUpAfter:
		return Expired
	}
	return Retrying
}

func (s *sender) judgeStuck(l lane, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stuck[l] = true
	s.outbox.reporter.health(s.Name, err)
}

// judgeEnd counts a notifier as recovered when it delivers with no lane stuck and its queue well below the limit.
func (s *sender) judgeEnd(l lane, p store.Parcel, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.stuck, l)
	switch {
	case err == nil && len(s.stuck) == 0 && s.queued < maxQueued/2:
		s.outbox.reporter.health(s.Name, nil)
	// A receiver that took faults and refused recoveries would otherwise be sent both for ever.
	case err != nil && !aboutHealth(p.Event):
		s.outbox.reporter.health(s.Name, fmt.Errorf("gave up on a %s event: %w", p.Event.Type, err))
	}
}
