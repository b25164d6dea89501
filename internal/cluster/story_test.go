package cluster

import (
	"testing"

	"mayday/alerts"
	"mayday/parser"
)

func TestAListenerThatHeardLessTakesNothingBack(t *testing.T) {
	event := func(listener string, kind alerts.Type, state alerts.State, floor string) alerts.Event {
		return alerts.Event{Listener: listener, Type: kind, State: state, Cites: "call", Report: &parser.Report{Floor: floor}}
	}
	const updated, isOpen = alerts.TypeMaydayUpdated, alerts.StateOpen
	details, answered := event("a", updated, isOpen, "2"), event("a", alerts.TypeMaydayAcknowledged, alerts.StateAcknowledged, "2")
	for name, c := range map[string]struct {
		latest, next alerts.Event
		want         string // state and floor, or nothing for no news
	}{
		"the same details, less a field": {details, event("b", updated, isOpen, ""), ""},
		"other details":                  {details, event("b", updated, isOpen, "3"), "open 3"},
		"its own withdrawal":             {details, event("a", updated, isOpen, ""), "open "},
		"missed, without the floor":      {details, event("b", alerts.TypeMaydayMissed, alerts.StateMissed, ""), "missed 2"},
		"missed after an answer":         {answered, event("b", alerts.TypeMaydayMissed, alerts.StateMissed, "2"), ""},
		"details after an answer":        {answered, event("b", updated, isOpen, "3"), "acknowledged 3"},
	} {
		got := ""
		if e, news := follow(c.latest, c.next); news {
			got = string(e.State) + " " + e.Report.Floor
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
