package asr

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"mayday/audio"
	"mayday/internal/fixture"
	"mayday/models"
)

func open(t testing.TB, name string) *Whisper {
	t.Helper()
	model, err := models.Find(name)
	if err != nil {
		t.Fatal(err)
	}
	w, err := OpenWhisper(model, 2)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(w.Close)
	return w
}

func recognise(t testing.TB, w *Whisper, samples []float32) Transcript {
	transcript, err := w.Recognise(t.Context(), samples)
	if err != nil {
		t.Error(err)
	}
	return transcript
}

func TestWhisperWritesAMaydayAndWeighsTheWord(t *testing.T) {
	w := open(t, models.Default)
	got := recognise(t, w, fixture.Call(t, "mayday00_analog"))
	if !strings.HasPrefix(got.Text, "Mayday") || !strings.Contains(strings.ToLower(got.Text), "third floor") || got.Mayday < 0.9 || got.Urgent > 0.1 {
		t.Errorf("%+v", got)
	}
	if len(got.Confidence) != len(strings.Fields(got.Text)) {
		t.Errorf("%d confidences for %q", len(got.Confidence), got.Text)
	}
	if got := recognise(t, w, fixture.Call(t, "distress10_analog")); got.Mayday > 0.1 {
		t.Errorf("%+v", got)
	}
}

func TestStockWhisperWorks(t *testing.T) {
	if got := recognise(t, open(t, "tiny.en"), fixture.Call(t, "distress10_analog")); !strings.Contains(got.Text, "trapped") {
		t.Errorf("%+v", got)
	}
}

func TestWhisperGivesTheSameWordsWhateverElseItIsDoing(t *testing.T) {
	w := open(t, models.Default)
	calls := [][]float32{fixture.Call(t, "mayday00_pass"), fixture.Call(t, "routine14_weak")}
	want := []Transcript{recognise(t, w, calls[0]), recognise(t, w, calls[1])}
	var all sync.WaitGroup
	for i := range 6 {
		all.Go(func() {
			if diff := cmp.Diff(want[i%2], recognise(t, w, calls[i%2])); diff != "" {
				t.Error(diff)
			}
		})
	}
	all.Wait()
}

func TestWhisperFindsNoWordsInNothing(t *testing.T) {
	w, rng := open(t, models.Default), rand.New(rand.NewPCG(1, 1))
	hiss := make([]float32, 3*audio.Rate)
	for i := range hiss {
		hiss[i] = float32(rng.NormFloat64() / 10)
	}
	for name, samples := range map[string][]float32{"no audio": nil, "50 ms": hiss[:400], "silence": fixture.Silence(2), "hiss": hiss} {
		if got := recognise(t, w, samples); got.Text != "" || got.Mayday > 0.05 {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestWhisperStopsWhenTold(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := open(t, models.Default).Recognise(ctx, fixture.Call(t, "mayday00_analog")); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}

func TestOpenWhisperNamesAFileThatIsNoModel(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.bin")
	if err := os.WriteFile(path, []byte("not a model"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := OpenWhisper(models.Model{Path: path}, 1); err == nil || !strings.Contains(err.Error(), "notes.bin") {
		t.Fatal(err)
	}
}

func BenchmarkWhisper(b *testing.B) {
	w, call := open(b, models.Default), fixture.Call(b, "mayday00_pass")
	for b.Loop() {
		recognise(b, w, call)
	}
	b.ReportMetric(float64(b.N*len(call))/audio.Rate/b.Elapsed().Seconds(), "×realtime")
}
