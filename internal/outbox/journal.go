package outbox

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"mayday/internal/store"
	"mayday/internal/wait"
)

const (
	diskPatience = 2 * time.Second
	diskRetry    = 2 * time.Second
)

var errSlowDisk = fmt.Errorf("the disk took more than %v to write", diskPatience)

// journal writes batches to the store in order, and holds them for as long as the disk is failing.
type journal struct {
	store    Store // may be nil
	reporter *reporter
	ctx      context.Context
	stop     context.CancelFunc
	unsaved  *tally

	mu    sync.Mutex
	queue []*entry // the first is being written
	// behind is set from a failure until the queue is empty. Meanwhile nobody waits for the disk.
	behind bool
}

type entry struct {
	store.Batch
	// tried gets the outcome of the first attempt to write it, or of an earlier entry's failure.
	tried chan attempt
}

type attempt struct {
	records []store.Record
	err     error
}

func newJournal(records Store, r *reporter) *journal {
	ctx, stop := context.WithCancel(context.Background())
	return &journal{store: records, reporter: r, ctx: ctx, stop: stop, unsaved: newTally()}
}

// commit returns the batch's new events once they are on disk, or all of its events if that is not to be had.
func (j *journal) commit(batch store.Batch) []store.Record {
	if len(batch.Events) == 0 && len(batch.Snapshots) == 0 {
		return nil
	}
	e := &entry{batch, make(chan attempt, 1)}
	e.Snapshots = maps.Clone(batch.Snapshots)
	if j.add(e) {
		select {
		case a := <-e.tried:
			if a.err == nil {
				return a.records
			}
		case <-time.After(diskPatience):
			j.fail(errSlowDisk)
		}
	}
	records := make([]store.Record, len(batch.Events))
	for i, event := range batch.Events {
		records[i].Event = event
	}
	return records
}

// note records a delivery's progress without waiting. If that is lost, the worst is a repeat.
func (j *journal) note(d store.Delivery) {
	d.Updated = time.Now()
	j.add(&entry{Batch: store.Batch{Deliveries: []store.Delivery{d}}})
}

// add queues an entry, and reports whether it is worth waiting for.
func (j *journal) add(e *entry) bool {
	if j.store == nil {
		return false
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	if last := len(j.queue) - 1; last > 0 && len(e.Events) == 0 && len(j.queue[last].Deliveries) < maxQueued && e.tried == nil {
		// Notes share a transaction, or a burst of deliveries would put one sync each ahead of the next alert.
		j.queue[last].Deliveries = append(j.queue[last].Deliveries, e.Deliveries...)
		return false
	}
	if !hasRoom(len(j.queue), slices.ContainsFunc(e.Events, vital)) {
		j.reporter.unsaved(len(e.Events))
		return false
	}
	if j.behind {
		j.forgetSnapshots(e.Snapshots)
	}
	j.unsaved.add()
	if j.queue = append(j.queue, e); len(j.queue) == 1 {
		go j.drain()
	}
	return !j.behind
}

// forgetSnapshots keeps a long outage from holding thousands of stale copies of a tracker's state.
func (j *journal) forgetSnapshots(newer map[string][]byte) {
	for group := range newer {
		for i := len(j.queue) - 1; i > 0; i-- {
			if _, ok := j.queue[i].Snapshots[group]; ok {
				delete(j.queue[i].Snapshots, group)
				break
			}
		}
	}
}

func (j *journal) drain() {
	for more := true; more; {
		j.mu.Lock()
		e := j.queue[0]
		j.mu.Unlock()
		records, err := j.store.Commit(j.ctx, e.Batch)
		if err == nil {
			more = j.written(e, records)
			continue
		}
		j.fail(err)
		more = wait.For(j.ctx, diskRetry)
	}
}

func (j *journal) written(e *entry, records []store.Record) (more bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	e.tell(attempt{records: records})
	j.queue[0] = nil
	if j.queue = j.queue[1:]; len(j.queue) == 0 {
		j.behind = false
		j.reporter.health("", nil)
	}
	j.unsaved.done()
	return len(j.queue) > 0
}

func (j *journal) fail(err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.behind || len(j.queue) == 0 {
		return
	}
	j.behind = true
	j.reporter.health("", err)
	for _, e := range j.queue {
		e.tell(attempt{err: err})
	}
}

func (e *entry) tell(a attempt) {
	select {
	case e.tried <- a:
	default:
	}
}

// close gives the last writes a moment. It does not wait for a write that hangs.
func (j *journal) close() error {
	ctx, cancel := context.WithTimeout(j.ctx, diskPatience+diskRetry)
	defer cancel()
	j.unsaved.await(ctx)
	j.stop()
	j.mu.Lock()
	defer j.mu.Unlock()
	lost := 0
	for _, e := range j.queue {
		lost += len(e.Events)
	}
	if j.reporter.unsaved(lost); lost > 0 {
		return fmt.Errorf("%d events could not be written to disk", lost)
	}
	return nil
}
