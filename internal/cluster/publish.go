package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"mayday/internal/store"
)

const (
	page      = 100
	tidyEvery = time.Second
	saveEvery = 5 * time.Second
)

// publish copies the listener's own events to the stream. The store is its queue, so it catches up after any outage.
func (n *Node) publish(s *session) error {
	saved, savedAt := n.published, time.Now()
	for {
		leaving, changed := n.isLeaving(), n.store.Changed()
		count, err := n.publishPage(s)
		if err == nil {
			err = n.publishClips(s)
		}
		if err != nil {
			return fmt.Errorf("publishing events: %w", err)
		}
		if n.published != saved && (leaving || time.Since(savedAt) > saveEvery) {
			// The recorder reports a failing disk, and a cursor that is lost only causes repeats.
			_, _ = n.store.Commit(s.ctx, store.Batch{Snapshots: n.published.snapshot(publishedSnapshot)})
			saved, savedAt = n.published, time.Now()
		}
		if count == page {
			continue
		}
		if leaving {
			return errors.Join(n.announce(s), s.conn.FlushTimeout(requestTime), errLeft)
		}
		select {
		case <-s.ctx.Done():
			return nil
		case <-changed:
		case <-n.leaving:
		case <-time.After(tidyEvery):
		}
	}
}

func (n *Node) publishPage(s *session) (int, error) {
	newest, err := n.store.LastSeq(s.ctx)
	if err != nil {
		return 0, err
	}
	records, err := n.store.Events(s.ctx, store.Filter{After: n.published.Seq, Own: true, Limit: page})
	if err != nil {
		return 0, err
	}
	for _, r := range records {
		if e := r.Event; time.Since(e.Time) < eventsKept {
			if err := n.append(s, eventSubject, token(e.ID), encode(eventMessage{n.run, e}, nil)); err != nil {
				return 0, err
			}
			n.cite(e)
		}
		n.published.Seq = r.Seq
	}
	if len(records) < page { // the rest are remote, and need not be looked through again
		n.published.Seq = max(n.published.Seq, newest)
	}
	return len(records), nil
}

// append passes over a message that could never be taken, or it would hold up all that follow.
func (n *Node) append(s *session, subject, id string, data []byte) error {
	ctx, cancel := context.WithTimeout(s.ctx, requestTime)
	defer cancel()
	_, err := s.js.Publish(ctx, subject, data, jetstream.WithMsgID(id))
	if errors.Is(err, nats.ErrMaxPayload) {
		n.metrics.refused.Inc()
		return nil
	}
	return err
}
