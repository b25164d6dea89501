package main

import (
	"math"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/audio"
	"mayday/parser"
)

func callOf(name string, seconds float64) *call {
	c := &call{File: name, heard: true}
	samples := make([]float32, int(seconds*audio.Rate))
	for i := range samples {
		samples[i] = float32(1+i%100) / 128
	}
	c.setAudio(samples)
	return c
}

// oneMayday has its keywords end at 10.5 s and 12 s, its call at 14 s, and its deadline at 19 s.
func oneMayday() *channel {
	c := callOf("call.wav", 4)
	c.Kind, c.FirstKeywordEnd, c.KeywordEnd = "mayday", 0.5, 2
	p := play{c, 10 * audio.Rate}
	return &channel{name: "FD 1", until: 30 * audio.Rate, plays: []play{p}, mayday: &p}
}

var (
	opened  = alerts.Event{Type: alerts.TypeMaydayOpened, Channel: "FD 1", Alert: "a", Reason: "keyword"}
	words   = alerts.Event{Type: alerts.TypeTransmission, Channel: "FD 1", Text: "Mayday"}
	vague   = alerts.Event{Type: alerts.TypeMaydayUpdated, Channel: "FD 1", Alert: "a", Text: "Mayday", Report: &parser.Report{Unit: "Truck 8"}}
	located = alerts.Event{Type: alerts.TypeMaydayUpdated, Channel: "FD 1", Alert: "a", Text: "Mayday", Report: &parser.Report{Unit: "Truck 8", Floor: "3"}}
	missed  = alerts.Event{Type: alerts.TypeMaydayMissed, Channel: "FD 1", Alert: "a", End: 14}
)

func at(second float64, e alerts.Event) arrival {
	return arrival{e, time.Time{}.Add(time.Duration(second * float64(time.Second)))}
}

func judged(c *channel, arrivals ...arrival) outcome {
	return judge([]*channel{c}, timeline{arrivals: arrivals})
}

func wantDelay(t *testing.T, name string, got, want delay) {
	t.Helper()
	if got.String() != want.String() || math.Abs(float64(got-want)) > 1e-6 {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}
