package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"mayday/alerts"
	"mayday/audio"
	"mayday/parser"
)

const (
	demoFile = "demo/fireground.wav"
	// demoMayday is the place, among its transmissions, of the mayday that the next one answers.
	demoMayday = 2
)

// library is the calls that traffic is made from.
type library struct {
	maydays, routine []*call
	answered, answer *call
}

// newLibrary has scan hear each call between silences, as a live channel will, but with no load.
func newLibrary(ctx context.Context, binary string, labelled []*call) (*library, error) {
	recording, err := readAudio(ctx, demoFile)
	if err != nil {
		return nil, err
	}
	demo := transmissionsOf(demoFile, recording)
	if len(demo) < demoMayday+2 {
		return nil, fmt.Errorf("%s has only %d transmissions", demoFile, len(demo))
	}
	folder, err := os.MkdirTemp("", "mayday-bench-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)

	all, silence := slices.Concat(labelled, demo), make([]float32, 2*audio.Rate)
	var files []string
	for i, c := range all {
		var wav bytes.Buffer
		files = append(files, filepath.Join(folder, fmt.Sprintf("call%d.wav", i)))
		if err := audio.WriteWAV(&wav, slices.Concat(silence, c.samples, silence)); err != nil {
			return nil, err
		}
		if err := os.WriteFile(files[i], wav.Bytes(), 0o600); err != nil {
			return nil, err
		}
	}
	events, _, err := scan(ctx, binary, files)
	if err != nil {
		return nil, err
	}
	l := &library{answered: demo[demoMayday], answer: demo[demoMayday+1]}
	for i, c := range all {
		c.heard = slices.ContainsFunc(events[files[i]], opensMayday)
		if c.isMayday() {
			l.maydays = append(l.maydays, c)
		} else if (c.Kind == "routine" || c.Kind == "") && onlyRoutine(events[files[i]]) {
			l.routine = append(l.routine, c)
		}
	}
	if len(l.maydays) == 0 || len(l.routine) == 0 {
		return nil, errors.New("the calls must include a mayday and a routine call")
	}
	return l, nil
}

// onlyRoutine keeps out a call that raises an alert, since the next mayday on its channel would then wait for its words.
func onlyRoutine(events []alerts.Event) bool {
	events = slices.DeleteFunc(slices.Clone(events), func(e alerts.Event) bool { return e.Type == alerts.TypePass })
	return len(events) == 1 && transcribed(events[0]) && events[0].Kind == parser.KindRoutine
}
