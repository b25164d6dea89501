package service

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"mayday/alerts"
	"mayday/internal/cluster"
	"mayday/internal/console"
	"mayday/internal/health"
	"mayday/internal/metrics"
	"mayday/internal/outbox"
	"mayday/internal/pipeline"
	"mayday/internal/store"
)

const (
	// flushTime is how long deliveries get at the end of a run.
	flushTime = 10 * time.Second
	// An event waits this long for its audio to be saved, so that whoever is alerted can play it.
	clipHeadStart = 100 * time.Millisecond
)

// recorder takes every event to the disk, the notifiers and the screen.
type recorder struct {
	outbox  *outbox.Outbox
	clips   *clipSaver
	screen  *screen
	log     *slog.Logger
	cluster *cluster.Node // nil without one

	unsaved console.Unsaved
}

func (s *service) newRecorder(ctx context.Context) (*recorder, error) {
	routes, err := outbox.Routes(s.Config.Notifiers)
	if err != nil {
		return nil, err
	}
	for i, route := range routes {
		if s.cluster != nil {
			routes[i].Turns = s.cluster
		}
		for _, outcome := range []outbox.Outcome{outbox.Delivered, outbox.Retrying, outbox.Rejected, outbox.Expired, outbox.Dropped} {
			s.metrics.Deliveries.WithLabelValues(route.Name, string(outcome))
		}
	}
	box, err := outbox.New(context.WithoutCancel(ctx), s.store, routes, outbox.Hooks{
		Health:  s.onOutboxHealth,
		Result:  s.onDelivery,
		Unsaved: func(events int) { s.metrics.Drops.WithLabelValues(metrics.DropUnsaved).Add(float64(events)) },
	})
	if err != nil {
		return nil, err
	}
	return &recorder{outbox: box, clips: newClipSaver(s.store, s.metrics), screen: s.screen, log: s.log, cluster: s.cluster}, nil
}

func (s *service) onOutboxHealth(h outbox.Health) {
	if h.Notifier == "" {
		s.latches.Report(health.Key{Kind: health.Disk}, "Events cannot be saved, and are sent all the same", h.Err)
	} else {
		s.latches.Report(health.Key{Kind: health.Notifier, Subject: h.Notifier}, "Notifier "+h.Notifier+" is failing", h.Err)
	}
}

func (s *service) onDelivery(r outbox.Result) {
	s.metrics.Deliveries.WithLabelValues(r.Notifier, string(r.Outcome)).Inc()
	switch {
	case r.Outcome == outbox.Delivered:
		s.metrics.Stages.WithLabelValues(metrics.StageDelivery).Observe(r.Latency.Seconds())
	case r.Outcome != outbox.Retrying || r.Attempts == 1:
		s.log.Warn("not delivered", "notifier", r.Notifier, "event", r.Event.ID, "outcome", r.Outcome, "cause", r.Err)
	}
}

// take is the pipeline's sink. It returns with the batch on disk, unless the disk is failing.
func (r *recorder) take(b pipeline.Batch) {
	if b.Clip != nil {
		saving := r.clips.save(*b.Clip)
		saving.await(clipHeadStart)
		defer saving.await(clipPatience)
	}
	r.publish(b.Events, groupSnapshot+b.Group, b.Snapshot)
}

func (r *recorder) publish(events []alerts.Event, name string, snapshot func() ([]byte, error)) {
	snapshots := map[string][]byte{}
	if state, err := snapshot(); err != nil {
		r.log.Error("state cannot be saved", "name", name, "cause", err)
	} else {
		snapshots[name] = state
	}
	var shared *store.Shared
	if r.cluster != nil {
		events, shared = r.cluster.Rename(name, events, snapshots)
	}
	records, err := r.keep(events, snapshots, shared)
	if err != nil {
		r.log.Error("an event cannot be recorded", "cause", err)
	}
	for _, record := range records {
		r.screen.show(record.Event)
	}
}

// keep stores and sends events, and returns those that were new.
func (r *recorder) keep(events []alerts.Event, snapshots map[string][]byte, shared *store.Shared) ([]store.Record, error) {
	records, err := r.outbox.Publish(events, snapshots, shared)
	for _, record := range records {
		if record.Seq == 0 {
			r.unsaved.Add(record.Event)
		}
	}
	return records, err
}

// closeRecorder fails only if something is lost for good.
func (s *service) closeRecorder() error {
	ctx, cancel := context.WithTimeout(context.Background(), flushTime)
	defer cancel()
	err := s.recorder.outbox.Close(ctx)
	s.recorder.clips.close()
	switch {
	case err == nil:
	case s.Config.Data == "":
		return fmt.Errorf("%w; with --data, the next run would send them", err)
	default:
		s.log.Warn("stopped with work left; the next run sends what was saved", "left", err)
	}
	return nil
}
