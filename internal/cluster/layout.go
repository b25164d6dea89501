package cluster

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"mayday/internal/recognition"
)

const (
	eventStream  = "MAYDAY_EVENTS"
	jobStream    = "MAYDAY_JOBS"
	claimsBucket = "MAYDAY_CLAIMS"

	eventSubject     = "mayday.events.event"
	clipSubject      = "mayday.events.clip"
	listenersSubject = "mayday.listeners"
	fetchSubject     = "mayday.fetch"

	eventsKept = 7 * 24 * time.Hour
	claimsKept = time.Hour
	// jobLife is how long workers have for a job. Then the server drops it, and its listener does it.
	jobLife = 10 * time.Second
)

// token is the only way that a name gets into a subject, a key or a header.
func token(parts ...string) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return fmt.Sprintf("%x", sum[:12])
}

// modelKind keeps stock and adapted models apart, since their doubts are weighed differently.
type modelKind string

func kindOf(adapted bool) modelKind {
	if adapted {
		return "adapted"
	}
	return "stock"
}

func jobSubject(kind modelKind, p recognition.Priority) string {
	return fmt.Sprintf("mayday.jobs.%s.%d", kind, p)
}
func wakeSubject(kind modelKind) string    { return "mayday.wake." + string(kind) }
func workersSubject(kind modelKind) string { return "mayday.workers." + string(kind) }
func resultSubject(run string) string      { return "mayday.results." + token(run) }
func actSubject(run string) string         { return "mayday.acts." + token(run) }
func checkSubject(run string) string       { return "mayday.check." + token(run) }

// prepare makes what the server lacks. What it has is left alone, so an administrator can change the limits.
func (s *session) prepare(ctx context.Context) (err error) {
	if s.events, err = s.ensure(ctx, jetstream.StreamConfig{
		Name: eventStream, Subjects: []string{"mayday.events.*"}, MaxAge: eventsKept, MaxBytes: 1 << 30,
	}); err != nil {
		return err
	}
	if s.jobs, err = s.ensure(ctx, jetstream.StreamConfig{
		Name: jobStream, Subjects: []string{"mayday.jobs.*.*"}, Retention: jetstream.WorkQueuePolicy,
		Storage: jetstream.MemoryStorage, MaxAge: jobLife, MaxBytes: 128 << 20, Discard: jetstream.DiscardNew,
	}); err != nil {
		return err
	}
	if s.claims, err = s.js.KeyValue(ctx, claimsBucket); errors.Is(err, jetstream.ErrBucketNotFound) {
		s.claims, err = s.js.CreateKeyValue(ctx, jetstream.KeyValueConfig{Bucket: claimsBucket, TTL: claimsKept, MaxBytes: 256 << 20})
	}
	if err != nil {
		return fmt.Errorf("JetStream bucket %s: %w", claimsBucket, err)
	}
	return nil
}

func (s *session) ensure(ctx context.Context, c jetstream.StreamConfig) (jetstream.Stream, error) {
	stream, err := s.js.Stream(ctx, c.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		stream, err = s.js.CreateStream(ctx, c)
	}
	if err != nil {
		return nil, fmt.Errorf("JetStream stream %s: %w", c.Name, err)
	}
	return stream, nil
}
