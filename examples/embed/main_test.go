package main

import (
	"strings"
	"testing"
)

func TestAnUnansweredMaydayIsOpenedAndThenMissed(t *testing.T) {
	var out strings.Builder
	calls := []string{"../../benchmarks/calls/routine12_analog.wav", "../../benchmarks/calls/mayday00_analog.wav"}
	if err := follow(t.Context(), &out, calls); err != nil {
		t.Fatal(err)
	}
	want := "mayday.opened: Truck 8, floor 3\nmayday.missed: Truck 8, floor 3\n"
	if !strings.HasSuffix(out.String(), want) || strings.Count(out.String(), "transmission") != 1 {
		t.Errorf("it printed:\n%s", &out)
	}
}

func TestALongRecordingIsRefusedAndNotCutShort(t *testing.T) {
	if _, err := read(t.Context(), "../../demo/fireground.wav"); err == nil || !strings.Contains(err.Error(), "30 seconds") {
		t.Errorf("got %v", err)
	}
}
