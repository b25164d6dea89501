package cluster

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"mayday/internal/wait"
)

const (
	requestTime = 5 * time.Second
	pingEvery   = 2 * time.Second
	// What a subscription may hold before its messages are dropped.
	mostUnread, mostUnreadBytes = 4096, 16 << 20
)

// session is one connection. It is never mended: whatever goes wrong ends it, and the next starts afresh.
type session struct {
	ctx  context.Context
	end  context.CancelCauseFunc
	conn *nats.Conn
	js   jetstream.JetStream

	events, jobs jetstream.Stream
	claims       jetstream.KeyValue
	tasks        sync.WaitGroup
}

func dial(ctx context.Context, c Config) (*session, error) {
	s := &session{}
	s.ctx, s.end = context.WithCancelCause(ctx)
	var err error
	s.conn, err = nats.Connect(strings.Join(c.Servers, ","), append(c.security(),
		nats.Name("mayday "+c.name()), nats.NoReconnect(), nats.PingInterval(pingEvery), nats.FlusherTimeout(requestTime),
		nats.ClosedHandler(func(conn *nats.Conn) { s.end(closeCause(conn)) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { s.end(err) }),
	)...)
	if err != nil {
		s.end(err)
		return nil, err
	}
	if s.js, err = jetstream.New(s.conn, jetstream.WithDefaultTimeout(requestTime)); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func closeCause(conn *nats.Conn) error {
	if err := conn.LastError(); err != nil {
		return fmt.Errorf("the connection was lost: %w", err)
	}
	return errors.New("the connection was lost")
}

// explain prefers what ended the session, such as a refused permission, to the cancellation that followed.
func (s *session) explain(err error) error {
	if err != nil && s.ctx.Err() != nil {
		return context.Cause(s.ctx)
	}
	return err
}

// run starts a task, whose return ends the session.
func (s *session) run(task func(*session) error) {
	s.tasks.Go(func() { s.end(task(s)) })
}

func (s *session) close() {
	s.end(nil)
	s.conn.Close()
	s.tasks.Wait()
}

// handle starts a task that takes a subject's messages one at a time.
func (s *session) handle(subject string, take func(*nats.Msg)) {
	subscription, err := s.conn.SubscribeSync(subject)
	if err == nil {
		err = subscription.SetPendingLimits(mostUnread, mostUnreadBytes)
	}
	s.run(func(*session) error {
		for err == nil {
			var msg *nats.Msg
			if msg, err = subscription.NextMsgWithContext(s.ctx); err == nil {
				take(msg)
			}
		}
		return err
	})
}

// every starts a task that works at once, and then at each interval.
func (s *session) every(interval time.Duration, work func() error) {
	s.run(func(*session) error {
		for {
			if err := work(); err != nil || !wait.For(s.ctx, interval) {
				return err
			}
		}
	})
}
