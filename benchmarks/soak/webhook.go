package main

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"

	"mayday/alerts"
)

// webhook is a receiver that often fails, and remembers what it accepted of each alert.
type webhook struct {
	*httptest.Server

	mu       sync.Mutex
	requests int
	alerts   map[string]*story
}

type story struct {
	channel, unit  string
	opened, missed bool
}

func newWebhook() *webhook {
	h := &webhook{alerts: map[string]*story{}}
	h.Server = httptest.NewServer(h)
	return h
}

func (h *webhook) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	h.mu.Lock()
	h.requests++
	n := h.requests
	h.mu.Unlock()
	var e alerts.Event
	switch {
	case n%97 == 0:
		injected.add("deliveries left hanging")
		<-r.Context().Done()
	case n%31 == 0:
		injected.add("deliveries cut off")
		panic(http.ErrAbortHandler)
	case n%11 == 0:
		injected.add("deliveries refused")
		w.WriteHeader(http.StatusServiceUnavailable)
	case r.URL.Path == "/hook" && json.Unmarshal(body, &e) == nil:
		h.note(e)
	}
}

func (h *webhook) note(e alerts.Event) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if e.Type == alerts.TypeMaydayOpened || e.Type == alerts.TypeUrgentOpened {
		h.alerts[e.Alert] = &story{channel: e.Channel, opened: e.Type == alerts.TypeMaydayOpened}
	}
	if s := h.alerts[e.Alert]; s != nil && e.Type != alerts.TypeTransmission && e.Report != nil {
		s.unit, s.missed = e.Report.Unit, s.missed || e.Type == alerts.TypeMaydayMissed
	}
}

// followed reports whether a unit's mayday has been opened and missed since the alerts were last taken.
func (h *webhook) followed(channel, unit string) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	return slices.ContainsFunc(slices.Collect(maps.Values(h.alerts)), func(s *story) bool { return *s == story{channel, unit, true, true} })
}

func (h *webhook) takeAlerts() []string {
	h.mu.Lock()
	defer h.mu.Unlock()
	defer clear(h.alerts)
	return slices.Collect(maps.Keys(h.alerts))
}
