package cluster

import (
	"context"
	"errors"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"mayday/alerts"
	"mayday/internal/wait"
)

const (
	// turnLasts, with twice the patience, is how long a listener has to deliver an event before another does.
	turnLasts = 2 * time.Second
	lookAgain = 50 * time.Millisecond
)

// turn says who is sending an event to a destination.
type turn struct {
	By   string `json:"by"`
	Done bool   `json:"done,omitempty"`

	revision uint64
}

func (t turn) check([]byte) error { return require(t.By != "", "the turn is nobody's") }

// Send implements outbox.Turns. Only another listener's receipt keeps this one from sending.
func (n *Node) Send(ctx context.Context, destination string, e alerts.Event, send func() error) error {
	if isAboutHealth(e) {
		return send()
	}
	key := "sent." + token(destination, e.ID)
	if done, err := n.awaitTurn(ctx, key); done || err != nil {
		return err
	}
	if err := send(); err != nil {
		return err
	}
	// Without the receipt, the worst is a repeat.
	_, _ = ask(&n.link, n.soon(), func(ctx context.Context, s *session) (uint64, error) {
		return s.claims.Put(ctx, key, encode(turn{By: n.name, Done: true}, nil))
	})
	return nil
}

func (n *Node) awaitTurn(ctx context.Context, key string) (done bool, err error) {
	var watched turn
	var since time.Time
	for {
		var overdue uint64
		if time.Since(since) > turnLasts+2*n.config.patience() {
			overdue = watched.revision
		}
		t, err := ask(&n.link, n.soon(), func(ctx context.Context, s *session) (turn, error) { return n.takeTurn(ctx, s, key, overdue) })
		if err != nil {
			n.metrics.unchecked.Inc()
			return false, nil
		}
		if t.Done || t.By == n.name {
			return t.Done, nil
		}
		if t.revision != watched.revision {
			watched, since = t, time.Now()
		}
		if !wait.For(ctx, lookAgain) {
			return false, ctx.Err()
		}
	}
}

// takeTurn takes a turn that is free, or still at the overdue revision, and says whose it is.
func (n *Node) takeTurn(ctx context.Context, s *session, key string, overdue uint64) (turn, error) {
	mine := turn{By: n.name}
	if _, err := s.claims.Update(ctx, key, encode(mine, nil), overdue); !lostRace(err) {
		return mine, err
	}
	entry, err := s.claims.Get(ctx, key)
	if errors.Is(err, jetstream.ErrKeyNotFound) {
		return turn{}, errContended
	} else if err != nil {
		return turn{}, err
	}
	t, _, ok := accept[turn](&n.link, entry.Value())
	if t.revision = entry.Revision(); !ok {
		return mine, nil
	}
	return t, nil
}
