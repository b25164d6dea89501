package backlog

import (
	"fmt"
	"time"

	"mayday/internal/recognition"
	"mayday/internal/source/pcm"
)

// failurePause keeps a recogniser that fails at once from pulling the whole disk into memory.
const failurePause = 100 * time.Millisecond

// feedAndUnlock submits all that may go. One caller does so at a time, which keeps the order, and keeps
// jobs that fail on the spot from nesting.
func (b *Backlog) feedAndUnlock() {
	defer b.mu.Unlock()
	if b.feeding {
		return
	}
	b.feeding = true
	for e, ok := b.next(); ok; e, ok = b.next() {
		b.mu.Unlock()
		if e.file == nil {
			b.send(e, nil)
		} else {
			go b.load(e)
		}
		b.mu.Lock()
	}
	b.feeding = false
}

func (b *Backlog) next() (entry, bool) {
	for rank, entries := range b.waiting {
		if len(entries) == 0 || Rank(rank) != Now && b.places == 0 {
			continue
		}
		e := *entries[0]
		*entries[0] = entry{left: true} // toSpill may still point here
		entries[0], b.waiting[rank] = nil, entries[1:]
		b.count, b.inMemory = b.count-1, b.inMemory-len(e.Job.Samples)
		if e.file != nil {
			b.onDisk -= int(e.file.size) / pcm.S16.Size()
		}
		if e.Rank != Now {
			b.places--
		}
		return e, true
	}
	return entry{}, false
}

func (b *Backlog) load(e entry) {
	var err error
	e.Job.Samples, err = b.disk.take(e.file)
	b.send(e, err)
}

func (b *Backlog) send(e entry, unreadable error) {
	job, waited := e.Job, time.Since(e.added)
	e.Leaving(job.Samples)
	if job.Priority = recognition.Routine; e.Rank == Now {
		job.Priority = recognition.Emergency
	}
	job.Done = func(r recognition.Result) {
		r.Waited += waited
		e.Job.Done(r)
		switch {
		case e.Rank == Now:
		case r.Err != nil && e.file != nil:
			time.AfterFunc(failurePause, b.freePlace)
		default:
			b.freePlace()
		}
	}
	if unreadable != nil {
		job.Done(recognition.Result{Err: fmt.Errorf("%w: %w", recognition.ErrDropped, unreadable)})
		return
	}
	b.submit(job)
}

func (b *Backlog) freePlace() {
	b.mu.Lock()
	b.places++
	b.feedAndUnlock()
}

// spill moves audio to the disk until it is all there or a write fails. The next Add tries again.
func (b *Backlog) spill() {
	b.mu.Lock()
	defer b.mu.Unlock()
	defer func() { b.spilling = false }()
	for ; len(b.toSpill) > 0; b.toSpill[0], b.toSpill = nil, b.toSpill[1:] {
		e := b.toSpill[0]
		if e.left {
			continue
		}
		samples := e.Job.Samples
		b.mu.Unlock()
		f, err := b.disk.write(samples)
		b.mu.Lock()
		if b.diskErr = err; err != nil {
			return
		}
		if e.left {
			b.mu.Unlock()
			b.disk.remove(f)
			b.mu.Lock()
			continue
		}
		e.file, e.Job.Samples = f, nil
		b.inMemory, b.onDisk = b.inMemory-len(samples), b.onDisk+len(samples)
	}
}
