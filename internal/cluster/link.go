package cluster

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"mayday/internal/wait"
)

const (
	redialAfter = 500 * time.Millisecond
	// shunFor is how long nothing waits for a server that was too slow.
	shunFor = 5 * time.Second
)

var (
	errAlone = errors.New("NATS cannot be reached")
	errSlow  = errors.New("it answers too slowly")
)

// link keeps a session going.
type link struct {
	config  Config
	metrics *instruments
	current atomic.Pointer[session]
	failure atomic.Pointer[error]
	slowAt  atomic.Pointer[time.Time]
}

// keep calls start on each new session, until ctx ends.
func (l *link) keep(ctx context.Context, start func(*session) error) {
	for {
		err := l.connect(ctx, start)
		if ctx.Err() != nil {
			return
		}
		if l.failure.Store(&err); !wait.For(ctx, redialAfter) {
			return
		}
	}
}

func (l *link) connect(ctx context.Context, start func(*session) error) error {
	s, err := dial(ctx, l.config)
	if err != nil {
		return err
	}
	defer s.close()
	if err = s.prepare(s.ctx); err == nil {
		err = start(s)
	}
	if err == nil { // or the server may not know of the subscriptions yet
		err = s.conn.FlushTimeout(requestTime)
	}
	if err != nil {
		return s.explain(err)
	}
	l.current.Store(s)
	l.failure.Store(nil)
	l.metrics.connected.Set(1)
	<-s.ctx.Done()
	l.current.Store(nil)
	l.metrics.connected.Set(0)
	return context.Cause(s.ctx)
}

// trouble is nil while all is well, and during the first attempt.
func (l *link) trouble() error {
	if err := l.failure.Load(); err != nil {
		return *err
	}
	if at := l.slowAt.Load(); at != nil && time.Since(*at) < shunFor {
		return errSlow
	}
	return nil
}

// ask is the only way that an alert waits for NATS. It gives up at the deadline, even if the socket blocks.
func ask[T any](l *link, deadline time.Time, question func(context.Context, *session) (T, error)) (T, error) {
	type answer struct {
		value T
		err   error
	}
	var none T
	s := l.current.Load()
	if s == nil || l.trouble() != nil {
		return none, errAlone
	}
	ctx, cancel := context.WithDeadline(s.ctx, deadline)
	defer cancel()
	answered := make(chan answer, 1)
	go func() {
		value, err := question(ctx, s)
		answered <- answer{value, err}
	}()
	var a answer
	select {
	case a = <-answered:
	case <-ctx.Done():
		a.err = ctx.Err()
	}
	if errors.Is(a.err, context.DeadlineExceeded) {
		l.slowAt.Store(new(time.Now()))
	} else if a.err != nil && !errors.Is(a.err, errContended) {
		s.end(a.err)
	}
	return a.value, a.err
}

func (l *link) soon() time.Time { return time.Now().Add(l.config.patience()) }
