package cluster

import (
	"fmt"
	"testing"

	"mayday/audio"
	"mayday/internal/console"
)

// BenchmarkSizes gives the bytes of the messages whose size docs/cluster.md scales up.
func BenchmarkSizes(b *testing.B) {
	var seen sightings
	for i := range mostSightings {
		seen = append(seen, sighting{ID: fmt.Sprint(token()[:12], "-t", 10_000+i), By: token()[:8], Start: epoch + 0.123, Radio: "4021001"})
	}
	var status console.Status
	for i := range 1000 {
		status.Channels = append(status.Channels, console.Channel{Name: fmt.Sprint("County Fire ", 4000+i), Level: -42.5, Health: console.HealthOK})
	}
	var job []byte
	for samples := make([]float32, 5*audio.Rate); b.Loop(); {
		job = encodeJob(token(), 1e6, samples)
	}
	b.ReportMetric(float64(len(job)), "B/5s-job")
	b.ReportMetric(float64(len(encode(seen, nil))), "B/sightings")
	b.ReportMetric(float64(len(encode(listenerMessage{Status: status}, nil)))/1000, "B/channel")
}
