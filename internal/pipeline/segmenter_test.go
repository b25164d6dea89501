package pipeline

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type sound struct {
	steps         int
	speech, power float32
}

func speech(steps int) sound  { return sound{steps, 5, 1} }
func hiss(steps int) sound    { return sound{steps, -5, 0.01} }
func squelch(steps int) sound { return sound{steps, -5, 0} }

func cut(sounds ...sound) (spans []span) {
	var s segmenter
	keep := func(b boundary) {
		if b.ended != nil {
			spans = append(spans, *b.ended)
		}
	}
	for _, sound := range sounds {
		for range sound.steps {
			keep(s.hear(sound.speech, sound.power, false))
		}
	}
	keep(s.finish())
	return spans
}

func TestSegmenter(t *testing.T) {
	for name, c := range map[string]struct {
		sounds []sound
		want   []span
	}{
		"keeps a lead-in and a tail":    {[]sound{hiss(50), speech(20), hiss(50)}, []span{{41, 76}}},
		"ignores a click":               {[]sound{hiss(50), speech(2), hiss(50)}, nil},
		"bridges a breath":              {[]sound{speech(20), hiss(20), speech(20)}, []span{{0, 60}}},
		"ends sooner at a shut squelch": {[]sound{speech(20), squelch(20), speech(20)}, []span{{0, 20}, {31, 60}}},
		"divides a long one at a pause": {[]sound{speech(230), hiss(8), speech(50)}, []span{{0, 233}, {233, 288}}},
		"or at its weakest moment":      {[]sound{speech(260), {1, 0.5, 1}, speech(80)}, []span{{0, 259}, {259, 341}}},
	} {
		if got := cut(c.sounds...); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAKeywordOpensATransmissionWithoutSpeech(t *testing.T) {
	var s segmenter
	for range 100 {
		s.hear(-5, 1, false)
	}
	if b := s.hear(-5, 1, true); b.started == nil || *b.started != 101-keywordLeadIn {
		t.Fatalf("%+v", b)
	}
}

func TestNoSpeechIsLostOrHeardTwice(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		var sounds []sound
		for range 30 {
			sounds = append(sounds, speech(onsetSteps+rng.IntN(1+rng.IntN(400))), []func(int) sound{hiss, squelch}[rng.IntN(2)](rng.IntN(40)))
		}
		covered, last := map[int]bool{}, 0
		for _, s := range cut(sounds...) {
			if s.first < last || s.last <= s.first || s.last-s.first > capSteps+pauseSteps {
				t.Fatalf("%v follows step %d", s, last)
			}
			for step := s.first; step < s.last; step++ {
				covered[step] = true
			}
			last = s.last
		}
		step := 0
		for _, sound := range sounds {
			for range sound.steps {
				if sound.speech > 0 && !covered[step] {
					t.Fatalf("step %d of %v is lost", step, sounds)
				}
				step++
			}
		}
	}
}
