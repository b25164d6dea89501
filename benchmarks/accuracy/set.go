package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"mayday/alerts"
	"mayday/internal/pipeline"
	"mayday/internal/review"
	recordings "mayday/internal/source/recording"
)

// label is one line of labels.jsonl.
type label struct {
	File, Kind, Condition string
	Unit, Floor, Side     string
	Problems              []string
	KeywordEnd            float64 `json:"keyword_end"`
}

// recording is one file and what was heard in it.
type recording struct {
	label
	events    []alerts.Event
	weighings []pipeline.Weighing
	// textMatches counts the transmissions in which the stock model wrote "mayday".
	textMatches int
}

type set struct {
	name       string
	quiet      bool
	recordings []*recording
	hours      float64
	took       time.Duration
	stock      string
}

func labelledSet(folder string) (*set, error) {
	lines, err := os.ReadFile(filepath.Join(folder, "labels.jsonl"))
	if err != nil {
		return nil, err
	}
	s := &set{name: filepath.Base(folder)}
	for line := range bytes.Lines(lines) {
		r := &recording{}
		if err := json.Unmarshal(line, &r.label); err != nil {
			return nil, fmt.Errorf("%s: label %d: %w", folder, len(s.recordings)+1, err)
		}
		r.File = filepath.Join(folder, r.File)
		s.recordings = append(s.recordings, r)
	}
	return s, nil
}

func quietSet(pattern string) (*set, error) {
	files, _ := filepath.Glob(pattern)
	if len(files) == 0 {
		return nil, fmt.Errorf("no file matches %s", pattern)
	}
	s := &set{name: filepath.Join(filepath.Base(filepath.Dir(pattern)), filepath.Base(pattern)), quiet: true}
	for _, file := range files {
		s.recordings = append(s.recordings, &recording{label: label{File: file}})
	}
	return s, nil
}

func (s *set) scan(ctx context.Context, o options) error {
	h, err := o.Open()
	if err != nil {
		return err
	}
	defer h.Close()
	if h.ModelErr != nil {
		return h.ModelErr
	}
	if o.cache != "" {
		h.Options.Recogniser = cached{h.Options.Recogniser, filepath.Join(o.cache, h.Model.Version)}
	}
	byFile := map[string]*recording{}
	var timelines []review.Timeline
	for _, r := range s.recordings {
		byFile[r.File] = r
		timelines = append(timelines, review.Timeline{Name: r.File, Source: recordings.Recording{Path: r.File}.Source(r.File)})
	}
	var mu sync.Mutex
	h.Options.Weighed = func(w pipeline.Weighing) {
		mu.Lock()
		defer mu.Unlock()
		byFile[w.File].weighings = append(byFile[w.File].weighings, w)
	}
	p, err := pipeline.New(h.Options)
	if err != nil {
		return err
	}
	started := time.Now()
	review.Scan(ctx, p, timelines, review.Handler{
		Begin: func(review.Timeline) {},
		Batch: func(t review.Timeline, b pipeline.Batch) {
			byFile[t.Name].events = append(byFile[t.Name].events, b.Events...)
		},
		End:   func(_ review.Timeline, failed error) { err = errors.Join(err, failed) },
		Heard: func(seconds float64) { s.hours += seconds / 3600 },
	})
	s.took = time.Since(started)
	return err
}

// of lists the events whose type begins with prefix.
func (r *recording) of(prefix string) []alerts.Event {
	return slices.DeleteFunc(slices.Clone(r.events), func(e alerts.Event) bool { return !strings.HasPrefix(string(e.Type), prefix) })
}

func writeEvidence(path string, sets []*set) error {
	var lines bytes.Buffer
	for _, s := range sets {
		for _, r := range s.recordings {
			err := json.NewEncoder(&lines).Encode(map[string]any{"set": s.name, "label": r.label, "transmissions": r.weighings, "events": r.events})
			if err != nil {
				return err
			}
		}
	}
	return os.WriteFile(path, lines.Bytes(), 0o644)
}
