package service

import (
	"runtime/pprof"
	"strings"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/internal/fixture"
	"mayday/internal/source/sourcetest"
)

func TestNothingOfTheClusterRunsUnlessOneIsConfigured(t *testing.T) {
	for name, servers := range map[string][]string{"alone": nil, "with its server down": {"nats://" + sourcetest.FreeAddress(t, "tcp")}} {
		t.Run(name, func(t *testing.T) {
			c := takingUploads(t)
			c.Cluster.Servers = servers
			r := start(t, c, hears("Mayday, mayday, mayday. Engine 4."))
			r.upload(fixture.Call(t, "mayday00_analog"), time.Now())
			r.await(alerts.TypeMaydayOpened, "")
			if servers != nil {
				r.await(alerts.TypeFault, "cluster")
			}
			var goroutines strings.Builder
			if err := pprof.Lookup("goroutine").WriteTo(&goroutines, 1); err != nil {
				t.Fatal(err)
			}
			_, metrics := r.get("/metrics")
			for sign, text := range map[string]string{"internal/cluster": goroutines.String(), "mayday_cluster_": metrics, `"listener":`: r.stdout.String()} {
				if strings.Contains(text, sign) != (servers != nil) {
					t.Errorf("%q, in:\n%.2000s", sign, text)
				}
			}
		})
	}
}
