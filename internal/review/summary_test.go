package review

import (
	"testing"

	"mayday/alerts"
)

func TestTheSummaryCountsTransmissionsThatWhisperFailedOn(t *testing.T) {
	var s Summary
	s.Add(alerts.Event{Type: alerts.TypeTransmission, Text: "Copy."})
	s.Add(alerts.Event{Type: alerts.TypeTransmission, Failed: true})
	s.Add(alerts.Event{Type: alerts.TypeMaydayUpdated, Alert: "a", Failed: true})
	if s.Unrecognised != 1 {
		t.Errorf("%d, want 1", s.Unrecognised)
	}
}
