package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Check signs in, and looks at JetStream. It changes nothing.
func Check(ctx context.Context, c Config) (found string, err error) {
	s, err := dial(ctx, c)
	if err != nil {
		return "", err
	}
	defer s.close()
	if _, err := s.js.AccountInfo(s.ctx); err != nil {
		return "", fmt.Errorf("JetStream, which the server must have enabled: %w", s.explain(err))
	}
	if s.conn.MaxPayload() < largestMessage {
		return "", errors.New("the server's max_payload is under 1MB, too little for audio")
	}
	trip, err := roundTrip(s)
	if err != nil {
		return "", fmt.Errorf("sending a message under mayday.>: %w", s.explain(err))
	}
	if 4*trip > c.patience() { // an alert's claims take four
		return "", fmt.Errorf("a round trip takes %v: set cluster.patience to over four times that, or alerts will come twice", trip.Round(time.Millisecond))
	}
	found = fmt.Sprintf("%s signed in to NATS %s at %s, with JetStream", c.name(), s.conn.ConnectedServerVersion(), s.conn.ConnectedAddr())
	if _, err := s.conn.TLSConnectionState(); err != nil {
		found += ", without TLS"
	}
	if _, err := s.js.Stream(s.ctx, eventStream); errors.Is(err, jetstream.ErrStreamNotFound) {
		found += "; the streams will be made at the first start"
	} else if err != nil {
		return "", fmt.Errorf("JetStream stream %s: %w", eventStream, s.explain(err))
	}
	return found, nil
}

func roundTrip(s *session) (time.Duration, error) {
	subject, sent := checkSubject(rand.Text()), time.Now()
	subscription, err := s.conn.SubscribeSync(subject)
	if err == nil {
		err = s.conn.Publish(subject, encode(nudge{}, nil))
	}
	if err == nil {
		ctx, cancel := context.WithTimeout(s.ctx, requestTime)
		defer cancel()
		_, err = subscription.NextMsgWithContext(ctx)
	}
	return time.Since(sent), err
}
