package pipeline

import (
	"slices"

	"mayday/asr"
	"mayday/audio"
)

// The segmenter counts in the spotter's steps.
const (
	stepSeconds = float64(asr.Step) / audio.Rate

	onsetSteps    = 4  // of speech within the last onsetWindow, so that a click starts nothing
	onsetWindow   = 8  //
	leadInSteps   = 13 // before the onset is certain
	keywordLeadIn = 32 // before a keyword that was not taken for speech
	tailSteps     = 6
	pauseSteps    = 25 // of no speech end a transmission
	squelchSteps  = 14 // or this many of a closed squelch
	longSteps     = 225
	longPause     = 6 // is enough to divide a long transmission at
	capSteps      = 300
	cutWindow     = 75 // how far back from the cap to look for a gap between words

	speechOn, speechStays = 0.0, -1.0 // log-odds
	closedSquelch         = 1e-5      // of the transmission's peak power
)

// span is a run of steps, from first up to but not including last.
type span struct{ first, last int }

// boundary is what one step changed. Both are set where a long transmission is divided.
type boundary struct {
	ended   *span
	started *int
}

// segmenter cuts a stream of speech scores into transmissions.
type segmenter struct {
	step       int       // how many have been heard
	earliest   int       // where the next transmission may begin
	scores     []float32 // since start, or the last few while idle
	open       bool
	start      int
	lastSpeech int
	peak       float32
	squelched  int
}

// hear takes one step's speech score and power. A keyword opens a transmission whatever the score.
func (s *segmenter) hear(speech, power float32, keyword bool) boundary {
	s.step++
	s.scores = append(s.scores, speech)
	if !s.open {
		return s.waitForSpeech(power, keyword)
	}
	if speech > speechStays || keyword {
		s.lastSpeech, s.peak = s.step, max(s.peak, power)
	}
	if s.squelched++; power > s.peak*closedSquelch {
		s.squelched = 0
	}
	quiet, length := s.step-s.lastSpeech, s.step-s.start
	switch {
	case quiet >= pauseSteps || min(quiet, s.squelched) >= squelchSteps:
		return s.finish()
	case length >= longSteps && quiet == 0 && s.pauseJustEnded():
		return s.divide(s.step - longPause)
	case length >= capSteps && quiet < longPause:
		recent := s.scores[len(s.scores)-cutWindow:]
		return s.divide(s.step - cutWindow + slices.Index(recent, slices.Min(recent)) - 1)
	}
	return boundary{}
}

func (s *segmenter) waitForSpeech(power float32, keyword bool) boundary {
	s.scores = slices.Delete(s.scores, 0, max(0, len(s.scores)-onsetWindow))
	speaking := 0
	for _, score := range s.scores {
		if score > speechOn {
			speaking++
		}
	}
	lead := leadInSteps
	if keyword {
		lead = keywordLeadIn
	} else if speaking < onsetSteps {
		return boundary{}
	}
	start := max(s.step-lead, s.earliest)
	s.open, s.start, s.lastSpeech, s.peak, s.squelched = true, start, s.step, power, 0
	return boundary{started: &start}
}

func (s *segmenter) pauseJustEnded() bool {
	return slices.Max(s.scores[len(s.scores)-1-longPause:len(s.scores)-1]) <= speechStays
}

func (s *segmenter) divide(at int) boundary {
	ended := span{s.start, at}
	s.start, s.lastSpeech = at, max(s.lastSpeech, at+1)
	s.scores = slices.Delete(s.scores, 0, len(s.scores)-1)
	return boundary{ended: &ended, started: &at}
}

// finish ends the transmission on the air, if there is one.
func (s *segmenter) finish() boundary {
	if !s.open {
		return boundary{}
	}
	s.open, s.scores = false, s.scores[:0]
	s.earliest = min(s.step, s.end())
	return boundary{ended: &span{s.start, s.earliest}}
}

// end is where the transmission would end if no more were said. A closed squelch marks that
// exactly, which matters because deadlines count from there.
func (s *segmenter) end() int {
	if s.squelched == 0 {
		return s.lastSpeech + tailSteps
	}
	return max(min(s.step-s.squelched, s.lastSpeech+tailSteps), s.lastSpeech-tailSteps, s.start+1)
}

// keepFrom is the first step whose audio may still be needed.
func (s *segmenter) keepFrom() int {
	if s.open {
		return s.start
	}
	return max(s.step-keywordLeadIn, s.earliest)
}
