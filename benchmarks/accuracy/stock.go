package main

import (
	"context"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"mayday/asr"
	"mayday/audio"
	"mayday/internal/pipeline"
	recordings "mayday/internal/source/recording"
	"mayday/models"
)

// teacherEvery thins the transmissions put to the teacher, whose full window takes seconds each.
const teacherEvery = 5

var (
	writtenMayday = regexp.MustCompile(`(?i)\bmay[ -]?day`)
	notWord       = regexp.MustCompile(`[^a-z0-9' ]+`)
)

// transcribe runs a stock model over one in every so many of the transmissions that the scan found.
func (s *set) transcribe(ctx context.Context, name string, every int, heard func(*recording, pipeline.Weighing, string)) error {
	model, err := models.Get(ctx, name, nil)
	if err != nil {
		return err
	}
	whisper, err := asr.OpenWhisper(model, pipeline.Workers())
	if err != nil {
		return err
	}
	defer whisper.Close()
	var (
		work  errgroup.Group
		mu    sync.Mutex
		count int
	)
	work.SetLimit(pipeline.Workers())
	for _, r := range s.recordings {
		var samples []float32
		if samples, err = recordings.Load(ctx, r.File); err != nil {
			break
		}
		for _, w := range r.weighings {
			if count++; count%every != 0 {
				continue
			}
			work.Go(func() error {
				t, err := whisper.Recognise(ctx, samples[int(w.Start*audio.Rate):min(int(w.End*audio.Rate), len(samples))])
				mu.Lock()
				defer mu.Unlock()
				heard(r, w, t.Text)
				return err
			})
		}
	}
	if failed := work.Wait(); failed != nil {
		return failed
	}
	return err
}

func (s *set) matchText(ctx context.Context, model string) error {
	s.stock = "stock " + model
	return s.transcribe(ctx, model, 1, func(r *recording, _ pipeline.Weighing, text string) {
		if writtenMayday.MatchString(text) {
			r.textMatches++
		}
	})
}

// printDisagreement stands in for a word error rate on real radio, for which there are no true transcripts.
func printDisagreement(ctx context.Context, out io.Writer, s *set, o options) error {
	taught := map[string][]string{}
	key := func(w pipeline.Weighing) string { return fmt.Sprint(w.File, " ", w.Start) }
	var total, ours, stock int
	err := s.transcribe(ctx, o.teacher, teacherEvery, func(_ *recording, w pipeline.Weighing, text string) {
		taught[key(w)] = words(text)
		total += len(taught[key(w)])
		ours += edits(taught[key(w)], words(w.Text))
	})
	if err != nil {
		return err
	}
	err = s.transcribe(ctx, "tiny.en", teacherEvery, func(_ *recording, w pipeline.Weighing, text string) {
		stock += edits(taught[key(w)], words(text))
	})
	fmt.Fprintf(out, "\nOn %d transmissions of %s (%d words), disagreement with stock %s: %.3f; stock tiny.en's: %.3f\n",
		len(taught), s.name, total, o.teacher, float64(ours)/float64(total), float64(stock)/float64(total))
	return err
}

func words(text string) []string {
	return strings.Fields(notWord.ReplaceAllString(strings.ToLower(text), " "))
}

// edits counts the words to change, add or drop to make a into b.
func edits(a, b []string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
