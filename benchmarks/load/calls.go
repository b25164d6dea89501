package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"mayday/audio"
	"mayday/internal/source/pcm"
)

// call is one push of the button, with its line of labels.jsonl if it has one.
type call struct {
	File, Kind, Text string
	KeywordEnd       float64 `json:"keyword_end"`
	FirstKeywordEnd  float64 `json:"first_keyword_end"`
	// Keyword is the phrase, in a set that leaves it out of Text.
	Keyword string

	samples []float32
	encoded []byte // as it is sent
	// heard says that scan opens a mayday for it.
	heard bool
}

var keyword = regexp.MustCompile(`(?i)\bmayday\b`)

func (c *call) setAudio(samples []float32) {
	c.samples, c.encoded = samples, pcm.AppendS16(nil, samples)
}

func (c *call) seconds() float64 { return secondsOf(len(c.samples)) }

func (c *call) isMayday() bool { return c.Kind == "mayday" }

func secondsOf(samples int) float64 { return float64(samples) / audio.Rate }

// labelledCalls reads a folder. With a limit, it takes that many calls, evenly spaced.
func labelledCalls(ctx context.Context, folder string, limit int) ([]*call, error) {
	lines, err := os.ReadFile(filepath.Join(folder, "labels.jsonl"))
	if err != nil {
		return nil, err
	}
	var calls []*call
	for line := range bytes.Lines(lines) {
		c := &call{}
		if err := json.Unmarshal(line, c); err != nil {
			return nil, fmt.Errorf("%s: label %d: %w", folder, len(calls)+1, err)
		}
		if c.isMayday() && c.KeywordEnd <= 0 {
			return nil, fmt.Errorf("%s: %s is a mayday with no keyword_end", folder, c.File)
		}
		if c.FirstKeywordEnd == 0 && len(keyword.FindAllString(c.Keyword+" "+c.Text, -1)) == 1 {
			c.FirstKeywordEnd = c.KeywordEnd
		}
		c.File = filepath.Join(folder, c.File)
		calls = append(calls, c)
	}
	if all := slices.Clone(calls); limit > 0 && limit < len(all) {
		calls = calls[:limit]
		for i := range calls {
			calls[i] = all[i*len(all)/limit]
		}
	}
	for _, c := range calls {
		samples, err := readAudio(ctx, c.File)
		if err != nil {
			return nil, err
		}
		c.setAudio(samples)
	}
	return calls, nil
}

// transmissionsOf cuts a recording wherever the squelch is closed for a second.
func transmissionsOf(name string, samples []float32) []*call {
	var calls []*call
	for first := 0; first < len(samples); first++ {
		if samples[first] == 0 {
			continue
		}
		last := first
		for i := first; i < min(len(samples), last+audio.Rate); i++ {
			if samples[i] != 0 {
				last = i
			}
		}
		c := &call{File: fmt.Sprintf("%s#%d", name, len(calls)+1)}
		c.setAudio(samples[first : last+1])
		calls, first = append(calls, c), last
	}
	return calls
}

func readAudio(ctx context.Context, path string) ([]float32, error) {
	reader, err := audio.Open(ctx, path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer reader.Close()
	var all []float32
	for buffer := make([]float32, audio.Rate); ; {
		n, err := reader.Read(buffer)
		all = append(all, buffer[:n]...)
		if errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
}
