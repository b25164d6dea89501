package main

import (
	"io"
	"strings"
	"testing"
)

func TestOnlySteadyGrowthFails(t *testing.T) {
	flat := func() []sample {
		samples := make([]sample, 24)
		for i := range samples {
			samples[i].values = [...]float64{200, 20, 50, 30}
		}
		samples[0].values[0], samples[23].values[2] = 100, 90 // warming up, and a busy moment
		return samples
	}
	if err := judge(io.Discard, flat()); err != nil {
		t.Error(err)
	}
	for leaking, m := range measures {
		samples := flat()
		for round := range samples {
			samples[round].values[leaking] += float64(round)
		}
		if err := judge(io.Discard, samples); err == nil || !strings.HasPrefix(err.Error(), m.name) {
			t.Errorf("one more of %q each round: %v", m.name, err)
		}
	}
}
