package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"time"

	"mayday/alerts"
)

// scan returns each file's events, and the seconds from starting the program to its exit.
func scan(ctx context.Context, binary string, files []string) (map[string][]alerts.Event, float64, error) {
	started := time.Now()
	lines, err := outputOf(exec.CommandContext(ctx, binary, append([]string{"scan", "--json", "--"}, files...)...))
	took := time.Since(started).Seconds()
	if err != nil {
		return nil, 0, err
	}
	events := map[string][]alerts.Event{}
	for line := range bytes.Lines(lines) {
		var e alerts.Event
		if err := json.Unmarshal(line, &e); err != nil {
			return nil, 0, fmt.Errorf("scan printed %q: %w", line, err)
		}
		if e.Failed {
			return nil, 0, fmt.Errorf("scan recognised no words in %s: is the model installed?", e.File)
		}
		events[e.File] = append(events[e.File], e)
	}
	return events, took, nil
}

func outputOf(cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd.Path, err, stderr.Bytes())
	}
	return stdout, nil
}

// opensMayday does not count an alert that only other people's talk gave away.
func opensMayday(e alerts.Event) bool {
	return e.Type == alerts.TypeMaydayOpened && e.Reason != "answer" && e.Reason != "relay"
}

func transcribed(e alerts.Event) bool {
	return e.Type == alerts.TypeTransmission && e.Text != "" && !e.Failed
}
