// Package backlog holds the transmissions that can wait for Whisper, on disk if there are many, and
// feeds them to its queue no faster than it takes them.
package backlog

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"mayday/audio"
	"mayday/internal/recognition"
)

// Rank orders the backlog. Equals are taken oldest first.
type Rank int

// The ranks, most pressing first.
const (
	// Now does not wait at all: it may answer a mayday whose deadline is running.
	Now Rank = iota
	// Suspect may hold a keyword.
	Suspect
	// Open is on a channel whose mayday has not been closed.
	Open
	// Hot is on a channel that has lately had any sign of trouble.
	Hot
	// Routine is the rest.
	Routine
)

const (
	// Audio goes to disk once there is more than spillAbove in memory. If it cannot, routine work is
	// dropped at routineSamples, and all work at twice that.
	spillAbove     = 2 * 60 * audio.Rate
	routineSamples = 15 * 60 * audio.Rate
	routineEntries = 50_000
)

// Entry is a job, and what decides its turn.
type Entry struct {
	Job  recognition.Job
	Rank Rank
	// Group and Start say whose it is, and when it was spoken.
	Group any
	Start float64
	// Leaving is given the audio before the job is done, so that nobody else need keep it meanwhile.
	Leaving func(samples []float32)
}

type entry struct {
	Entry
	serial int
	added  time.Time
	file   *file
	left   bool
}

// Status is a Backlog's state at one moment.
type Status struct {
	Waiting   int
	Oldest    time.Duration
	Audio     time.Duration
	DiskBytes int64
	// DiskErr says why audio is not reaching the disk.
	DiskErr error
}

// Backlog is safe for concurrent use, and has goroutines only while it has work.
type Backlog struct {
	submit func(recognition.Job)
	disk   *Disk

	mu                sync.Mutex
	waiting           [Routine + 1][]*entry
	serial, count     int
	inMemory, onDisk  int // samples
	places            int // that are free in the queue
	feeding, spilling bool
	toSpill           []*entry
	diskErr           error
}

// New returns a Backlog that has so many jobs submitted at a time. The disk may be nil.
func New(submit func(recognition.Job), atOnce int, disk *Disk) *Backlog {
	return &Backlog{submit: submit, places: atOnce, disk: disk}
}

// Add never waits. A job for which there is no room fails with recognition.ErrDropped.
func (b *Backlog) Add(added Entry) {
	e := &entry{Entry: added, added: time.Now()}
	b.mu.Lock()
	allowance := 2
	if e.Rank == Routine {
		allowance = 1
	}
	fits := e.Rank == Now || b.inMemory < allowance*routineSamples && b.count < allowance*routineEntries
	if fits {
		b.serial, b.count, b.inMemory = b.serial+1, b.count+1, b.inMemory+len(e.Job.Samples)
		e.serial, b.waiting[e.Rank] = b.serial, append(b.waiting[e.Rank], e)
		if b.disk != nil && b.inMemory > spillAbove {
			b.toSpill = append(b.toSpill, e)
		}
	}
	if len(b.toSpill) > 0 && !b.spilling {
		b.spilling = true
		go b.spill()
	}
	b.feedAndUnlock()
	if !fits {
		added.Leaving(added.Job.Samples)
		added.Job.Done(recognition.Result{Err: recognition.ErrDropped})
	}
}

// Promote raises a group's jobs that were spoken between two times to at least a rank.
func (b *Backlog) Promote(group any, from, until float64, to Rank) {
	b.mu.Lock()
	for rank := to + 1; rank <= Routine; rank++ {
		b.waiting[rank] = slices.DeleteFunc(b.waiting[rank], func(e *entry) bool {
			raised := e.Group == group && e.Start >= from && e.Start <= until
			if raised {
				e.Rank, b.waiting[to] = to, append(b.waiting[to], e)
			}
			return raised
		})
	}
	slices.SortFunc(b.waiting[to], func(x, y *entry) int { return cmp.Compare(x.serial, y.serial) })
	b.feedAndUnlock()
}

// Status reports what has yet to be submitted.
func (b *Backlog) Status() Status {
	b.mu.Lock()
	defer b.mu.Unlock()
	s := Status{Waiting: b.count, Audio: time.Duration(b.inMemory+b.onDisk) * (time.Second / audio.Rate)}
	for _, entries := range b.waiting {
		if len(entries) > 0 {
			s.Oldest = max(s.Oldest, time.Since(entries[0].added))
		}
	}
	if b.disk != nil {
		s.DiskBytes = b.disk.used.Load()
	}
	if b.inMemory > spillAbove {
		s.DiskErr = b.diskErr
	}
	return s
}
