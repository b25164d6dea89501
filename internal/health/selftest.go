package health

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"time"

	"mayday/alerts"
	"mayday/audio"
	"mayday/internal/pipeline"
	"mayday/internal/source/pcm"
	"mayday/internal/wait"
)

// knownCall is the samples of benchmarks/calls/mayday00_analog.wav, a synthetic voice, in µ-law.
//
//go:embed known_call.ulaw
var knownCall []byte

const (
	// The first test leaves start-up to the audio that has been waiting.
	firstTestAfter = 20 * time.Second
	retestAfter    = time.Minute
)

// Prove plays a known mayday through the pipeline's own spotter, queue and recogniser, and returns
// the words heard. Its events go nowhere and count in no metric.
func Prove(ctx context.Context, p *pipeline.Pipeline, expectWords bool) (words string, err error) {
	var opened, failed bool
	err = p.Uncounted().Review(ctx, "self-test", knownSource{}, func(b pipeline.Batch) {
		for _, e := range b.Events {
			opened = opened || e.Type == alerts.TypeMaydayOpened
			if e.Type == alerts.TypeTransmission {
				words, failed = words+e.Text, failed || e.Failed
			}
		}
	})
	switch {
	case err != nil:
		return "", fmt.Errorf("playing the known call: %w", err)
	case !opened:
		return words, errors.New("a known mayday raised no alert")
	case expectWords && failed:
		return words, errors.New("the recogniser failed or hung on a known mayday")
	case expectWords && words == "":
		return words, errors.New("the recogniser found no words in a known mayday")
	}
	return words, nil
}

type knownSource struct{}

func (knownSource) Run(_ context.Context, emit func(audio.Chunk)) error {
	reader, err := pcm.NewReader(bytes.NewReader(knownCall), pcm.Format{Encoding: pcm.MuLaw, Rate: audio.Rate, Channels: 1})
	if err != nil {
		return err
	}
	samples := make([]float32, audio.Rate)
	for err == nil { // memory can only run out
		var n int
		n, err = reader.Read(samples)
		emit(audio.Chunk{Channel: "self-test", Samples: samples[:n]})
	}
	return nil
}

// Schedule runs test until ctx ends: soon after the start, then at each interval, and sooner after a failure.
func Schedule(ctx context.Context, every time.Duration, test func() error) {
	for pause := min(firstTestAfter, every); wait.For(ctx, pause); {
		if pause = every; test() != nil {
			pause = min(retestAfter, every)
		}
	}
}
