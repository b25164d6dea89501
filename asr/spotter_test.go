package asr

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"mayday/audio"
	"mayday/internal/fixture"
	"mayday/internal/weights"
)

func pytorch(t *testing.T, name string) []float32 {
	t.Helper()
	data, err := os.ReadFile("testdata/pytorch.safetensors")
	if err != nil {
		t.Fatal(err)
	}
	tensors, err := weights.Read(data)
	if err != nil {
		t.Fatal(err)
	}
	return tensors[name].Data
}

func builtIn(t testing.TB) *Spotter {
	t.Helper()
	model, err := LoadSpotter(nil)
	if err != nil {
		t.Fatal(err)
	}
	return model.NewSpotter()
}

func spot(s *Spotter, samples []float32) (flat []float32) {
	for ; len(samples) >= Step; samples = samples[Step:] {
		scores := s.Hear((*[Step]float32)(samples))
		flat = append(flat, scores.Speech, scores.Mayday.Once, scores.Mayday.Again, scores.Urgent.Once, scores.Urgent.Again)
	}
	return flat
}

func assertClose(t *testing.T, got, want []float32, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("got %d values, want %d", len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(float64(got[i]-want[i])) <= tolerance) {
			t.Fatalf("value %d is %v, want %v", i, got[i], want[i])
		}
	}
}

func TestSpotterEqualsPyTorch(t *testing.T) {
	assertClose(t, spot(builtIn(t), fixture.Call(t, "mayday00_pass")), pytorch(t, "scores"), 0.01)
}

func TestWhisperInputEqualsPyTorch(t *testing.T) {
	samples := fixture.Call(t, "mayday00_pass")[:audio.Rate]
	assertClose(t, whisperInput(whisperFilters(80), samples, 128), pytorch(t, "mel"), 0.002)
}

func TestSpotterForgetsEverythingInSilence(t *testing.T) {
	call, used := fixture.Call(t, "mayday01_mask"), builtIn(t)
	spot(used, slices.Concat(fixture.Call(t, "mayday00_pass"), fixture.Silence(30)))
	assertClose(t, spot(used, call), spot(builtIn(t), call), 0.001)
}

func TestSpotterHearsAVeryQuietCall(t *testing.T) {
	best := func(gain float32) (score float32) {
		call := fixture.Call(t, "mayday00_analog")
		for i := range call {
			call[i] *= gain
		}
		for scores := range slices.Chunk(spot(builtIn(t), call), 5) {
			score = max(score, scores[1])
		}
		return score
	}
	if loud, quiet := best(1), best(0.003); loud <= 0 || quiet < loud-1 {
		t.Fatalf("scored %v, and %v at 50 dB less", loud, quiet)
	}
}

func TestSpotterDoesNotAllocate(t *testing.T) {
	s, step := builtIn(t), (*[Step]float32)(fixture.Call(t, "mayday00_pass")[audio.Rate:])
	if n := testing.AllocsPerRun(20, func() { s.Hear(step) }); n != 0 {
		t.Fatalf("%v allocations a step", n)
	}
}

func TestLoadSpotterRefusesOtherWeights(t *testing.T) {
	if _, err := LoadSpotter(weights.Adapter); err == nil || !strings.Contains(err.Error(), "not a spotter's weights") {
		t.Fatal(err)
	}
}

func BenchmarkSpotter(b *testing.B) {
	s, step := builtIn(b), (*[Step]float32)(fixture.Call(b, "mayday00_pass")[audio.Rate:])
	for b.Loop() {
		s.Hear(step)
	}
	b.ReportMetric(100*b.Elapsed().Seconds()/(float64(b.N)*Step/audio.Rate), "%core")
}
