package main

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"time"

	"github.com/prometheus/common/expfmt"
	"github.com/prometheus/common/model"
)

// stage is one of the monitor's own histograms.
type stage struct {
	N int
	// AtMost has the upper edge of the bucket that holds each of the printed quantiles.
	AtMost []delay
}

// counters is what the monitor says of itself.
type counters struct {
	Stages map[string]stage
	Drops  map[string]int
}

func (m *monitor) counters() (counters, error) {
	response, err := (&http.Client{Timeout: time.Minute}).Get("http://" + m.address + "/metrics")
	if err != nil {
		return counters{}, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return counters{}, fmt.Errorf("/metrics answered %s", response.Status)
	}
	return readCounters(response.Body)
}

func readCounters(text io.Reader) (counters, error) {
	parser := expfmt.NewTextParser(model.UTF8Validation)
	families, err := parser.TextToMetricFamilies(text)
	if err != nil {
		return counters{}, err
	}
	c := counters{Stages: map[string]stage{}, Drops: map[string]int{}}
	for _, series := range families["mayday_stage_seconds"].GetMetric() {
		s := stage{N: int(series.GetHistogram().GetSampleCount())}
		for _, q := range printedQuantiles {
			edge := math.Inf(1)
			for _, bucket := range series.GetHistogram().GetBucket() {
				if int(bucket.GetCumulativeCount()) >= rank(q, s.N) {
					edge = min(edge, bucket.GetUpperBound())
				}
			}
			s.AtMost = append(s.AtMost, delay(edge))
		}
		if s.N > 0 {
			c.Stages[series.GetLabel()[0].GetValue()] = s
		}
	}
	for _, series := range families["mayday_drops_total"].GetMetric() {
		if n := int(series.GetCounter().GetValue()); n > 0 {
			c.Drops[series.GetLabel()[0].GetValue()] = n
		}
	}
	return c, nil
}
