package main

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"slices"
	"sync"
	"time"

	"mayday/alerts"
)

// arrival is an event, and when it got here.
type arrival struct {
	alerts.Event
	at time.Time
}

// inbox collects alerts and faults as a webhook, and transmissions, which a webhook does not get by default, from stdout.
type inbox struct {
	mu       sync.Mutex
	arrivals []arrival
}

func (b *inbox) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var e alerts.Event
	if err := json.NewDecoder(r.Body).Decode(&e); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	b.add(e)
}

func (b *inbox) follow(stdout io.Reader) {
	for lines := json.NewDecoder(stdout); ; {
		var e alerts.Event
		if lines.Decode(&e) != nil {
			return
		}
		if e.Type == alerts.TypeTransmission {
			b.add(e)
		}
	}
}

func (b *inbox) add(e alerts.Event) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.arrivals = append(b.arrivals, arrival{e, time.Now()})
}

func (b *inbox) all() []arrival {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clip(b.arrivals)
}

// save writes every event, with the second of the load at which it came.
func (b *inbox) save(path string, start time.Time) error {
	var lines bytes.Buffer
	for _, a := range b.all() {
		if err := json.NewEncoder(&lines).Encode(map[string]any{"came": delay(a.at.Sub(start).Seconds()), "event": a.Event}); err != nil {
			return err
		}
	}
	return os.WriteFile(path, lines.Bytes(), 0o644)
}
