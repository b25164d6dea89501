// Package metrics defines what the monitor reports to Prometheus.
package metrics

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"mayday/internal/source/drop"
)

// The stages whose time is measured.
const (
	StageQueue       = "queue"       // waiting for Whisper
	StageRecognition = "recognition" // in Whisper
	StageAlert       = "alert"       // from the audio that gave a keyword away to its event
	StageDetails     = "details"     // from the end of a transmission about an alert to its words
	StageMissed      = "missed"      // from the deadline for an answer to the missed alarm
	StageDelivery    = "delivery"    // from an event to a notifier's acceptance of it
)

// Stages lists every stage.
var Stages = []string{StageQueue, StageRecognition, StageAlert, StageDetails, StageMissed, StageDelivery}

// The reasons for a drop that are not a source's.
const (
	DropQueueFull  = "queue_full"        // a transmission was not recognised, for lack of room
	DropRecogniser = "recogniser"        // or because Whisper failed
	DropChannel    = "too_many_channels" // audio came on a channel past the limit
	DropUnsaved    = "unsaved_event"
	DropClip       = "unsaved_clip"
	DropOutput     = "output" // a line of stdout or stderr
)

// Metrics is one monitor's instruments, on a registry of its own.
type Metrics struct {
	Registry  *prometheus.Registry
	Stages    *prometheus.HistogramVec
	Events    *prometheus.CounterVec
	Drops     *prometheus.CounterVec
	Level     *prometheus.GaugeVec
	LastFrame *prometheus.GaugeVec

	Build             *prometheus.GaugeVec
	Faults            *prometheus.GaugeVec
	Deliveries        *prometheus.CounterVec
	DeliveriesWaiting *prometheus.GaugeVec
	UploadsWaiting    prometheus.Gauge
	SelfTestPassed    prometheus.Gauge
	FreeBytes         prometheus.Gauge
}

// New returns instruments that have counted nothing.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(registry)
	m := &Metrics{
		Registry: registry,
		Stages: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "mayday_stage_seconds", Help: "Time taken by each stage.", Buckets: latencyBuckets(),
		}, []string{"stage"}),
		Events: with.NewCounterVec(prometheus.CounterOpts{
			Name: "mayday_events_total", Help: "Events raised, by type.",
		}, []string{"type"}),
		Drops: with.NewCounterVec(prometheus.CounterOpts{
			Name: "mayday_drops_total", Help: "Audio or work that was lost, by reason.",
		}, []string{"reason"}),
		Level: with.NewGaugeVec(prometheus.GaugeOpts{
			Name: "mayday_audio_level_dbfs", Help: "Recent loudness of each channel.",
		}, []string{"channel"}),
		LastFrame: with.NewGaugeVec(prometheus.GaugeOpts{
			Name: "mayday_last_frame_timestamp_seconds", Help: "When each channel last sent audio.",
		}, []string{"channel"}),
		Build: with.NewGaugeVec(prometheus.GaugeOpts{
			Name: "mayday_build_info", Help: "Always 1, with the versions in use.",
		}, []string{"version", "model", "spotter"}),
		Faults: with.NewGaugeVec(prometheus.GaugeOpts{
			Name: "mayday_fault", Help: "1 for each open fault.",
		}, []string{"fault", "channel", "severity"}),
		Deliveries: with.NewCounterVec(prometheus.CounterOpts{
			Name: "mayday_deliveries_total", Help: "Attempts to deliver an event, by outcome.",
		}, []string{"notifier", "outcome"}),
		DeliveriesWaiting: with.NewGaugeVec(prometheus.GaugeOpts{
			Name: "mayday_deliveries_waiting", Help: "Events that a notifier has yet to accept.",
		}, []string{"notifier"}),
		UploadsWaiting: with.NewGauge(prometheus.GaugeOpts{
			Name: "mayday_uploads_waiting", Help: "Accepted uploads that have not been fully processed.",
		}),
		SelfTestPassed: with.NewGauge(prometheus.GaugeOpts{
			Name: "mayday_self_test_passed_timestamp_seconds", Help: "When the self-test last passed, or 0.",
		}),
		FreeBytes: with.NewGauge(prometheus.GaugeOpts{
			Name: "mayday_data_free_bytes", Help: "Room left on the data directory's disk.",
		}),
	}
	// A series that starts at one is invisible to increase(), and the first mayday is the one that matters.
	for _, stage := range Stages {
		m.Stages.WithLabelValues(stage)
	}
	for _, kind := range []string{"mayday.opened", "mayday.missed", "urgent.opened", "distress", "evacuation", "pass", "fault"} {
		m.Events.WithLabelValues(kind)
	}
	for _, reason := range []string{
		DropQueueFull, DropRecogniser, DropChannel, DropUnsaved, DropClip, DropOutput,
		string(drop.Overflow), string(drop.LostPacket), string(drop.BadPacket),
		string(drop.RefusedUpload), string(drop.BadRecording), string(drop.OldRecording),
	} {
		m.Drops.WithLabelValues(reason)
	}
	return m
}

// Gauge adds a gauge that is read at each scrape.
func (m *Metrics) Gauge(name, help string, read func() float64) {
	m.Registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, read))
}

// Handler serves the metrics.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.Registry, promhttp.HandlerOpts{})
}
