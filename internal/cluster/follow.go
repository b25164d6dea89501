package cluster

import (
	"context"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"mayday/alerts"
	"mayday/internal/notify"
	"mayday/internal/store"
)

// follow copies the stream to the store, which is all that a console needs to show the cluster.
func (n *Node) follow(s *session) error {
	consumer, err := s.events.CreateConsumer(s.ctx, jetstream.ConsumerConfig{
		DeliverPolicy: jetstream.DeliverByStartSequencePolicy, OptStartSeq: uint64(n.followed.Seq) + 1,
		AckPolicy: jetstream.AckNonePolicy, InactiveThreshold: time.Minute, MemoryStorage: true, Replicas: 1,
	})
	if err != nil {
		return fmt.Errorf("following events: %w", err)
	}
	arrived := make(chan jetstream.Msg, page)
	consuming, err := consumer.Consume(func(msg jetstream.Msg) {
		select {
		case arrived <- msg:
		case <-s.ctx.Done():
		}
	}, jetstream.PullMaxMessages(page), jetstream.PullHeartbeat(requestTime), jetstream.ConsumeErrHandler(func(_ jetstream.ConsumeContext, err error) {
		s.end(fmt.Errorf("following events: %w", err))
	}))
	if err != nil {
		return fmt.Errorf("following events: %w", err)
	}
	defer consuming.Stop()
	for delivered := uint64(0); ; {
		var batch []jetstream.Msg
		select {
		case <-s.ctx.Done():
			return nil
		case msg := <-arrived:
			for batch = append(batch, msg); len(arrived) > 0 && len(batch) < page; {
				batch = append(batch, <-arrived)
			}
		}
		reached := n.followed
		for _, msg := range batch {
			about, err := msg.Metadata()
			if delivered++; err != nil || about.Sequence.Consumer != delivered {
				return fmt.Errorf("following events: message %d was lost on the way", delivered)
			}
			reached.Seq = int64(about.Sequence.Stream)
		}
		n.takeIn(s.ctx, batch, reached)
	}
}

// mustSend says whether another listener's event goes to this one's notifiers too, in case the other stopped before
// sending it. An alarm so old that its receipt may have expired is not raised again.
func (n *Node) mustSend(e alerts.Event) bool {
	_, held := n.names.holding(e.Alert)
	return held && (time.Since(e.Time) < claimsKept/2 || e.Action != "" || notify.Closes(e))
}

// takeIn records other listeners' events and audio.
func (n *Node) takeIn(ctx context.Context, batch []jetstream.Msg, reached cursor) {
	var events []alerts.Event
	shared := &store.Shared{Remote: map[string]bool{}, Follow: follow}
	for _, msg := range batch {
		if msg.Subject() == clipSubject {
			n.keepClip(ctx, msg.Data())
		} else if m, _, ok := accept[eventMessage](&n.link, msg.Data()); ok && m.Run != n.run {
			events, shared.Remote[m.Event.ID] = append(events, m.Event), !n.mustSend(m.Event)
		}
	}
	// A write for each of the listener's own events would double its disk's work.
	if len(events) == 0 && time.Since(n.followedSaved) < saveEvery {
		n.followed = reached
		return
	}
	records, err := n.host.Record(events, reached.snapshot(followedSnapshot), shared)
	if err != nil { // the listener is stopping, and the next run reads these again
		<-ctx.Done()
		return
	}
	n.followed, n.followedSaved = reached, time.Now()
	for _, r := range records {
		n.tellTracker(r.Event)
	}
}
