package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/prometheus/client_golang/prometheus"

	"mayday/asr"
	"mayday/internal/recognition"
)

const (
	// redoAfter is how long a worker may be silent about a job before another gets it.
	redoAfter = 2 * time.Second
	pollEvery = 250 * time.Millisecond
	mostTries = 3
)

// Worker recognises listeners' jobs.
type Worker struct {
	link
	kind  modelKind
	queue *recognition.Queue
	// A job is taken only when there is a place for it, so that it can go to another worker meanwhile.
	places chan struct{}
	stuck  context.CancelCauseFunc
}

// NewWorker returns a worker that takes the jobs of listeners with its kind of model.
func NewWorker(c Config, r asr.Recogniser, adapted bool, o recognition.QueueOptions, registry prometheus.Registerer) *Worker {
	return &Worker{
		link: link{config: c, metrics: newInstruments(registry, jobDone, jobFailed)},
		kind: kindOf(adapted), queue: recognition.NewQueue(r, o), places: make(chan struct{}, max(o.Workers, 1)),
	}
}

// Run works until ctx ends. It fails only if the recogniser is stuck, which needs a restart.
func (w *Worker) Run(ctx context.Context) error {
	ctx, w.stuck = context.WithCancelCause(ctx)
	defer w.stuck(nil)
	w.keep(ctx, w.join)
	if err := context.Cause(ctx); errors.Is(err, recognition.ErrStuck) {
		return err
	}
	return nil
}

// Trouble says why the worker cannot take jobs, or is nil.
func (w *Worker) Trouble() error {
	if err := w.trouble(); err != nil || w.current.Load() != nil {
		return err
	}
	return errAlone
}

func (w *Worker) join(s *session) error {
	var queues []jetstream.Consumer
	for priority := recognition.Call; priority <= recognition.Routine; priority++ {
		queue, err := s.jobs.CreateOrUpdateConsumer(s.ctx, jetstream.ConsumerConfig{
			Durable: fmt.Sprintf("%s-%d", w.kind, priority), FilterSubject: jobSubject(w.kind, priority), AckWait: redoAfter, MaxDeliver: mostTries,
		})
		if err != nil {
			return fmt.Errorf("joining the work queue: %w", err)
		}
		queues = append(queues, queue)
	}
	wake := make(chan struct{}, 1)
	s.handle(wakeSubject(w.kind), func(*nats.Msg) {
		select {
		case wake <- struct{}{}:
		default:
		}
	})
	s.every(announceEvery, func() error { return s.conn.Publish(workersSubject(w.kind), encode(nudge{}, nil)) })
	s.run(func(s *session) error { return w.takeJobs(s, queues, wake) })
	return nil
}

func (w *Worker) takeJobs(s *session, queues []jetstream.Consumer, wake <-chan struct{}) error {
	for {
		select {
		case w.places <- struct{}{}:
		case <-s.ctx.Done():
			return nil
		}
		job, err := mostPressing(s, queues)
		if job != nil {
			s.tasks.Go(func() {
				w.do(s, job)
				<-w.places
			})
			continue
		}
		if <-w.places; err != nil {
			return fmt.Errorf("taking a job: %w", err)
		}
		select {
		case <-wake:
		case <-time.After(pollEvery):
		case <-s.ctx.Done():
			return nil
		}
	}
}

// mostPressing asks each queue in turn, since NATS 2.9 has no priorities of its own.
func mostPressing(s *session, queues []jetstream.Consumer) (jetstream.Msg, error) {
	for _, queue := range queues {
		batch, err := queue.FetchNoWait(1)
		if err != nil {
			return nil, err
		}
		select {
		case job := <-batch.Messages():
			if job != nil {
				return job, nil
			} else if err := batch.Error(); err != nil {
				return nil, err
			}
		case <-s.ctx.Done():
			return nil, nil
		}
	}
	return nil, nil
}

// do need not mind what it fails to send: the job then goes to another worker, or back to its listener.
func (w *Worker) do(s *session, job jetstream.Msg) {
	m, audio, ok := accept[jobMessage](&w.link, job.Data())
	if !ok {
		_ = job.Ack()
		return
	}
	done := make(chan recognition.Result, 1)
	w.queue.Submit(recognition.Job{Samples: m.samples(audio), Done: func(r recognition.Result) { done <- r }})
	for {
		select {
		case <-time.After(redoAfter / 4):
			_ = job.InProgress()
		case r := <-done:
			_ = s.conn.Publish(resultSubject(m.Run), encode(resultMessage{
				Number: m.Number, Kind: w.kind, Failed: r.Err != nil, Took: r.Took,
				Text: r.Text, Confidence: r.Confidence, Mayday: r.Mayday, Urgent: r.Urgent,
			}, nil))
			_ = job.Ack()
			w.count(r.Err)
			return
		}
	}
}

func (w *Worker) count(err error) {
	if err == nil {
		w.metrics.jobs.WithLabelValues(jobDone).Inc()
		return
	}
	if w.metrics.jobs.WithLabelValues(jobFailed).Inc(); errors.Is(err, recognition.ErrStuck) {
		w.stuck(err)
	}
}
