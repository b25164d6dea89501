package main

import (
	"math"
	"testing"
)

// The bounds are the built-in weights' results.
func TestAccuracyHasNotRegressed(t *testing.T) {
	s, err := labelledSet("../calls")
	if err == nil {
		err = s.scan(t.Context(), options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	f := s.figures()
	for name, least := range map[string]int{
		"mayday recall": 13, "mayday or distress": 14, "urgent recall": 2, "distress recall": 1,
		"unit right": 11, "floor right": 9, "problems right": 6,
	} {
		if got := f.shares[name]; got.hits < least {
			t.Errorf("%s: %d of %d, and should be at least %d", name, got.hits, got.of, least)
		}
	}
	for name, most := range map[string]int{
		"routine: false mayday": 0, "routine: false distress": 1, "opened twice": 0, "unit wrong": 1, "floor wrong": 1,
	} {
		if got := f.shares[name]; got.of == 0 || got.hits > most {
			t.Errorf("%s: %d of %d, and should be at most %d", name, got.hits, got.of, most)
		}
	}
	if len(f.delays) == 0 || f.delay(90) > 0.5 {
		t.Errorf("alerts came %.2f s of audio after the keywords", f.delays)
	}
}

func TestUpperBoundIsPoissons(t *testing.T) {
	for count, want := range []float64{2.996, 4.744, 6.296} {
		if got := upperBound(count, 2); math.Abs(got-want/2) > 0.001 {
			t.Errorf("%d in two hours: got %v, want %v", count, got, want/2)
		}
	}
}

func TestEdits(t *testing.T) {
	if got := edits(words("Engine 4, second floor."), words("agent 4 on second")); got != 3 {
		t.Fatal(got)
	}
}
