package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strconv"
	"strings"
)

const quarters = 4

// measures are what must stay flat. The last quarter may exceed the second by a share and an amount,
// for the collector's timing and for idle connections. The first quarter is warming up.
var measures = [...]struct {
	name, metric       string
	unit, share, extra float64
}{
	{"Resident memory, MB", "process_resident_memory_bytes", 1e6, 0.05, 0},
	{"Go heap at which it is collected, MB", "go_memstats_next_gc_bytes", 1e6, 0.1, 1},
	{"Goroutines", "go_goroutines", 1, 0, 4},
	{"File handles", "process_open_fds", 1, 0, 3},
}

// sample is the monitor's metrics at one moment.
type sample struct {
	values       [len(measures)]float64
	waiting, cpu float64
	drops        map[string]float64
}

func (s sample) String() string { return fmt.Sprintf("%.0f", s.values) }

func (m *monitor) sample(ctx context.Context) (sample, error) {
	s := sample{drops: map[string]float64{}}
	page, err := m.request(ctx, http.MethodGet, "/metrics", "")
	if err != nil {
		return s, err
	}
	totals := map[string]float64{}
	for line := range strings.Lines(string(page)) {
		value, _ := strconv.ParseFloat(strings.TrimSpace(line[strings.LastIndex(line, " ")+1:]), 64)
		name := line[:max(strings.IndexAny(line, "{ "), 0)]
		if totals[name] += value; name == "mayday_drops_total" && value > 0 {
			s.drops[strings.Split(line, `"`)[1]] = value
		}
	}
	for i, measure := range measures {
		if s.values[i] = totals[measure.metric] / measure.unit; s.values[i] == 0 {
			return s, fmt.Errorf("the metrics lack %s", measure.metric)
		}
	}
	s.waiting = totals["mayday_queue_depth"] + totals["mayday_uploads_waiting"] + totals["mayday_deliveries_waiting"]
	s.cpu = totals["process_cpu_seconds_total"]
	return s, nil
}

// judge prints each measure's median by quarter, and fails if one has grown.
func judge(w io.Writer, samples []sample) (err error) {
	fmt.Fprint(w, "| Median, by quarter | 1 | 2 | 3 | 4 | Limit |\n| --- | --- | --- | --- | --- | --- |\n")
	for i, m := range measures {
		var medians [quarters]float64
		fmt.Fprintf(w, "| %s |", m.name)
		for q := range medians {
			var values []float64
			for _, s := range samples[q*len(samples)/quarters : (q+1)*len(samples)/quarters] {
				values = append(values, s.values[i])
			}
			slices.Sort(values)
			medians[q] = values[len(values)/2]
			fmt.Fprintf(w, " %.0f |", medians[q])
		}
		limit := medians[1]*(1+m.share) + m.extra
		if fmt.Fprintf(w, " %.0f |\n", limit); medians[quarters-1] > limit {
			err = errors.Join(err, fmt.Errorf("%s: grew from %.1f to %.1f", m.name, medians[1], medians[quarters-1]))
		}
	}
	return err
}
