package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
)

const peerScript = "benchmarks/peer/transcribe.py"

// peerRun is one pass of the peer over some files, as its script prints it.
type peerRun struct {
	Layout        string
	Load, Seconds float64
	Files         map[string]peerFile
}

type peerFile struct {
	Seconds float64
	Mayday  bool
}

// contest is scan and the peer on the same files.
type contest struct {
	Name           string
	Audio, Seconds float64
	// Opened lists the files in which scan opened a mayday.
	Opened []string
	// Peer has a run for each way of using the cores, the fastest first.
	Peer []peerRun
}

// peerResult is the whole comparison. Feed is nil if none was named.
type peerResult struct {
	Beam        int
	Calls, Feed *contest
}

func measurePeer(ctx context.Context, o options, calls []*call) (*peerResult, error) {
	r := &peerResult{Beam: o.beam, Calls: &contest{Name: fmt.Sprintf("%d calls", len(calls))}}
	var files []string
	for _, c := range calls {
		files, r.Calls.Audio = append(files, c.File), r.Calls.Audio+c.seconds()
	}
	if err := r.Calls.run(ctx, o, files, "threads", "workers"); err != nil || o.feed == "" {
		return r, err
	}
	samples, err := readAudio(ctx, o.feed)
	if err != nil {
		return nil, err
	}
	r.Feed = &contest{Name: filepath.Base(o.feed), Audio: secondsOf(len(samples))}
	return r, r.Feed.run(ctx, o, []string{o.feed}, "threads", "workers", "batched")
}

func (c *contest) run(ctx context.Context, o options, files []string, layouts ...string) error {
	say("scan: %s", c.Name)
	events, took, err := scan(ctx, o.binary, files)
	if err != nil {
		return err
	}
	c.Seconds = took
	c.Opened = slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !slices.ContainsFunc(events[file], opensMayday) })
	for _, layout := range layouts {
		say("peer, with %s: %s", layout, c.Name)
		arguments := []string{
			peerScript, "--model", filepath.Join(o.peer, "base"), "--layout", layout,
			"--cores", fmt.Sprint(runtime.NumCPU()), "--beam", fmt.Sprint(o.beam), "--",
		}
		printed, err := outputOf(exec.CommandContext(ctx, filepath.Join(o.peer, "venv/bin/python"), append(arguments, files...)...))
		if err != nil {
			return err
		}
		run := peerRun{Layout: layout}
		if err := json.Unmarshal(printed, &run); err != nil {
			return fmt.Errorf("the peer printed %q: %w", printed, err)
		}
		c.Peer = append(c.Peer, run)
	}
	slices.SortFunc(c.Peer, func(a, b peerRun) int { return cmp.Compare(a.Seconds, b.Seconds) })
	return nil
}

// quickest is the least time that the peer took over a file, in any run.
func (c *contest) quickest(file string) delay {
	least := never
	for _, run := range c.Peer {
		if f, ok := run.Files[file]; ok {
			least = min(least, delay(f.Seconds))
		}
	}
	return least
}
