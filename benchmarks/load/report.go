package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// report is everything that a run has measured so far.
type report struct {
	Version, Hardware, Calls string
	Seed                     uint64
	Hiss                     bool
	Loads                    []loadResult
	Idle                     []idleResult
	Peer                     *peerResult
	Failures                 []string

	markdown strings.Builder
}

func (r *report) begin() {
	between := "digital silence"
	if r.Hiss {
		between = "hiss"
	}
	r.print(fmt.Sprintf("%s, on %s. The calls are `%s` and `%s`, with %s between them and seed %d.\n",
		r.Version, r.Hardware, r.Calls, demoFile, between, r.Seed))
}

// show prints a section, whose first table has its title.
func (r *report) show(tables ...table) {
	for _, t := range tables {
		r.print("\n" + t.String())
		for _, failure := range t.failures {
			r.Failures = append(r.Failures, tables[0].title+": "+failure)
		}
	}
}

func (r *report) print(text string) {
	fmt.Print(text)
	r.markdown.WriteString(text)
}

func (r *report) save(folder string) error {
	data, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(folder, "results.json"), data, 0o644); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "results.md"), []byte(r.markdown.String()), 0o644)
}
