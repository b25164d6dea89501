package pipeline

import (
	"time"

	"mayday/alerts"
	"mayday/internal/backlog"
	"mayday/internal/recognition"
)

// overdue is the delay past which words have missed the moment at which they were spoken.
const overdue = 2 * time.Second

// enqueue has a transmission recognised in its turn: at its own rank, or its group's if that is higher.
func (g *group) enqueue(clip *heardClip, own backlog.Rank, done func(recognition.Result)) {
	p, rank := g.pipeline, func() backlog.Rank { return min(own, g.rank(clip.start)) }
	job := recognition.Job{Samples: clip.samples, Priority: recognition.Routine, Done: done}
	if rank() <= backlog.Open {
		job.Priority = recognition.Emergency
	}
	raced := job.Priority != recognition.Routine && p.options.Offload != nil
	p.submit(job, func(job recognition.Job) {
		if g.line.pace != live { // the audio waits for this job, so nothing is gained by putting it off
			job.Priority = recognition.Emergency
			p.queue.Submit(job)
			return
		}
		entry := backlog.Entry{Job: job, Rank: rank(), Group: g, Start: clip.start, Leaving: func([]float32) {}}
		if !raced { // the line must not keep in memory what the backlog puts on disk
			clip.samples, entry.Leaving = nil, func(samples []float32) { clip.samples = samples }
		}
		p.backlog.Add(entry)
		if now := rank(); now < entry.Rank { // an alert opened just then
			p.backlog.Promote(g, entry.Start, entry.Start, now)
		}
	})
}

// transcribe gives the tracker a transmission's words. Of late ones it is told that they are late, so that
// an alert which they open leaves time for its answer to be recognised too. Their events keep their own time.
func (g *group) transcribe(x alerts.Transmission, delay time.Duration) []alerts.Event {
	spoken := x.At
	if g.line.pace == live && delay > overdue {
		// The clock may have gained on the wall's meanwhile, which must not come out of that time.
		x.At = min(spoken+delay.Seconds()+driftSeconds, g.now)
	}
	events := g.tracker.Transcript(x)
	for i, e := range events {
		if e.Offset == x.At && e.Channel == x.Channel && e.Start == x.Start {
			events[i].Offset = spoken
		}
	}
	return events
}
