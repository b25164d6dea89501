package cluster

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

// What became of a job, on a listener and on a worker.
const (
	jobByWorker  = "worker"
	jobTakenBack = "taken_back"
	jobDone      = "done"
	jobFailed    = "failed"
)

type instruments struct {
	connected          prometheus.Gauge
	refused, unchecked prometheus.Counter
	jobs               *prometheus.CounterVec
}

func newInstruments(registry prometheus.Registerer, outcomes ...string) *instruments {
	with := promauto.With(registry)
	m := &instruments{
		connected: with.NewGauge(prometheus.GaugeOpts{
			Name: "mayday_cluster_connected", Help: "1 while NATS is connected.",
		}),
		refused: with.NewCounter(prometheus.CounterOpts{
			Name: "mayday_cluster_refused_total", Help: "Messages that were malformed, too large or of another version.",
		}),
		unchecked: with.NewCounter(prometheus.CounterOpts{
			Name: "mayday_cluster_unchecked_total", Help: "Times that a listener went ahead without knowing if another had, at the risk of a duplicate.",
		}),
		jobs: with.NewCounterVec(prometheus.CounterOpts{
			Name: "mayday_cluster_jobs_total", Help: "Recognition jobs that were offered to workers, by outcome.",
		}, []string{"outcome"}),
	}
	for _, outcome := range outcomes {
		m.jobs.WithLabelValues(outcome)
	}
	return m
}
