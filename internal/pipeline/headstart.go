package pipeline

import (
	"slices"
	"sync"
	"sync/atomic"

	"mayday/asr"
	"mayday/internal/recognition"
)

// headStart is the recognition of a sure call, begun at a pause that may prove to be its end.
type headStart struct {
	samples    []float32
	lastSpeech int
	stale      atomic.Bool

	mu      sync.Mutex
	result  *recognition.Result
	claimed func(recognition.Result)
}

// anticipate starts on a sure call's words once its audio would be complete if the caller said no more.
// Stalled says that the source has stopped sending, so that silence is to be assumed.
func (e *ear) anticipate(stalled bool) {
	t, s := e.onAir, &e.segmenter
	if t == nil || !e.isCall(t) {
		return
	}
	if h := t.headStart; h != nil {
		if h.lastSpeech == s.lastSpeech {
			return
		}
		if h.stale.Store(true); !h.finished() { // one worker is enough to risk
			return
		}
	}
	if s.step < s.lastSpeech+tailSteps && !stalled || e.pipeline.queue.Status().Waiting > 0 {
		return
	}
	h := &headStart{samples: make([]float32, (s.end()-t.firstStep)*asr.Step), lastSpeech: s.lastSpeech}
	heard := copy(h.samples, e.kept[(t.firstStep-e.keptFrom)*asr.Step:])
	copy(h.samples[heard:], e.partial)
	t.headStart = h
	job := recognition.Job{Samples: h.samples, Priority: recognition.Call, Wanted: func() bool { return !h.stale.Load() }, Done: h.finish}
	e.pipeline.submit(job, e.pipeline.queue.Submit)
}

func (h *headStart) finished() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.result != nil
}

func (h *headStart) finish(r recognition.Result) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.result = &r; h.claimed != nil {
		h.claimed(r)
	}
}

// claim passes the result to done, now or when it comes, if it is for this very audio. H may be nil.
func (h *headStart) claim(samples []float32, done func(recognition.Result)) bool {
	if h == nil {
		return false
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.stale.Load() || h.result != nil && h.result.Err != nil || !slices.Equal(trimSilence(samples), trimSilence(h.samples)) {
		h.stale.Store(true)
		return false
	}
	if h.claimed = done; h.result != nil {
		done(*h.result)
	}
	return true
}

func trimSilence(samples []float32) []float32 {
	for len(samples) > 0 && samples[len(samples)-1] == 0 {
		samples = samples[:len(samples)-1]
	}
	return samples
}
