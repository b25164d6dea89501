package cluster

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"mayday/internal/recognition"
)

const (
	// workerLostAfter is how long the workers may all be silent before their jobs are taken back.
	workerLostAfter = 3 * time.Second
	mostOffered     = 256
)

var errNoWorker = errors.New("no worker did the job")

// offloader offers a listener's recognition jobs to workers.
type offloader struct {
	link *link
	run  string
	kind modelKind

	mu          sync.Mutex
	workerHeard time.Time
	count       uint64
	offered     map[uint64]chan resultMessage
}

func newOffloader(l *link, run string, kind modelKind) *offloader {
	return &offloader{link: l, run: run, kind: kind, offered: map[uint64]chan resultMessage{}}
}

// Offload is for pipeline.Options. A keyword check stays here. What may be a mayday or its answer is
// both offered and queued here, and the first result counts. Only routine audio waits for a worker.
func (n *Node) Offload(job recognition.Job, local func(recognition.Job)) { n.offload.take(job, local) }

func (o *offloader) join(s *session) {
	s.handle(resultSubject(o.run), func(msg *nats.Msg) {
		if m, _, ok := accept[resultMessage](o.link, msg.Data); ok {
			o.mu.Lock()
			defer o.mu.Unlock()
			select {
			case o.offered[m.Number] <- m:
			default: // it was taken back, or done twice
			}
		}
	})
	s.handle(workersSubject(o.kind), func(msg *nats.Msg) {
		if _, _, ok := accept[nudge](o.link, msg.Data); ok {
			o.mu.Lock()
			defer o.mu.Unlock()
			o.workerHeard = time.Now()
		}
	})
}

func (o *offloader) hasWorker() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return time.Since(o.workerHeard) < workerLostAfter
}

func (o *offloader) take(job recognition.Job, local func(recognition.Job)) {
	s := o.link.current.Load()
	if job.Priority == recognition.Check || s == nil || o.link.trouble() != nil || !o.hasWorker() {
		local(job)
		return
	}
	number, results := o.reserve()
	if results == nil {
		local(job)
		return
	}
	answered, answer := context.WithCancel(context.Background())
	var finished atomic.Bool
	wanted, done := job.Wanted, job.Done // the job itself would keep its audio in memory
	finish := func(r recognition.Result) {
		if !finished.Swap(true) {
			answer()
			done(r)
		}
	}
	raced, failedHere := job.Priority < recognition.Routine, make(chan recognition.Result, 1)
	here := job
	here.Wanted = func() bool { return !finished.Load() && (wanted == nil || wanted()) }
	here.Done = func(r recognition.Result) {
		if r.Err != nil && raced {
			failedHere <- r
		} else {
			finish(r)
		}
	}
	if raced {
		local(here)
	}
	go func() {
		r, err := o.offer(answered, s, job, number, results)
		if err == nil && !finished.Load() {
			o.link.metrics.jobs.WithLabelValues(jobByWorker).Inc()
			finish(r)
			return
		}
		o.link.metrics.jobs.WithLabelValues(jobTakenBack).Inc()
		if !raced {
			local(here)
			return
		}
		select {
		case r := <-failedHere:
			finish(r)
		case <-answered.Done():
		}
	}()
}

// reserve gives no channel if too many jobs are out.
func (o *offloader) reserve() (uint64, chan resultMessage) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.offered) < mostOffered {
		o.count++
		o.offered[o.count] = make(chan resultMessage, 1)
		return o.count, o.offered[o.count]
	}
	return 0, nil
}

func (o *offloader) offer(wanted context.Context, s *session, job recognition.Job, number uint64, results chan resultMessage) (recognition.Result, error) {
	defer func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		delete(o.offered, number)
	}()
	started := time.Now()
	ctx, cancel := context.WithTimeout(s.ctx, jobLife)
	defer cancel()
	defer context.AfterFunc(wanted, cancel)()
	if _, err := s.js.Publish(ctx, jobSubject(o.kind, min(job.Priority, recognition.Routine)), encodeJob(o.run, number, job.Samples)); err != nil {
		return recognition.Result{}, err
	}
	_ = s.conn.Publish(wakeSubject(o.kind), encode(nudge{}, nil)) // workers also look by themselves
	for o.hasWorker() {
		select {
		case m := <-results:
			if m.Failed || m.Kind != o.kind {
				return recognition.Result{}, errNoWorker
			}
			return recognition.Result{Transcript: m.transcript(), Took: m.Took, Waited: max(0, time.Since(started)-m.Took)}, nil
		case <-ctx.Done():
			return recognition.Result{}, ctx.Err()
		case <-time.After(workerLostAfter / 10):
		}
	}
	return recognition.Result{}, errNoWorker
}
