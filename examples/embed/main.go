// Embed follows maydays through recordings of one transmission each, given in the order they were spoken.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"mayday/alerts"
	"mayday/asr"
	"mayday/audio"
	"mayday/models"
	"mayday/parser"
)

const longest = 30 * audio.Rate // samples that Whisper takes at once

func main() {
	if err := follow(context.Background(), os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func follow(ctx context.Context, out io.Writer, paths []string) error {
	model, err := models.Find(models.Default)
	if err != nil {
		return err
	}
	whisper, err := asr.OpenWhisper(model, 1)
	if err != nil {
		return err
	}
	defer whisper.Close()

	tracker, now := alerts.NewTracker(alerts.Options{}), 0.0
	for _, path := range paths {
		samples, err := read(ctx, path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		heard, err := whisper.Recognise(ctx, samples)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		start := now
		now += float64(len(samples)) / audio.Rate
		show(out, tracker.Transcript(alerts.Transmission{
			Channel: "FD 1", Start: start, End: now, Text: heard.Text, Confidence: heard.Confidence,
		}))
	}
	// The tracker has no clock of its own. This tells it that 15 seconds passed in silence.
	show(out, tracker.Advance(now+15))
	return nil
}

func read(ctx context.Context, path string) ([]float32, error) {
	reader, err := audio.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	samples := make([]float32, longest+1)
	n, err := reader.Read(samples)
	if n > longest {
		return nil, errors.New("longer than 30 seconds")
	}
	return samples[:n], err
}

func show(out io.Writer, events []alerts.Event) {
	for _, e := range events {
		switch {
		case e.Type == alerts.TypeTransmission && e.Kind == parser.KindRoutine:
		case e.Alert != "" && e.Type != alerts.TypeTransmission && e.Report != nil:
			fmt.Fprintf(out, "%s: %s, floor %s\n", e.Type, e.Report.Unit, e.Report.Floor)
		default:
			fmt.Fprintf(out, "%s: %s\n", e.Type, e.Text)
		}
	}
}
