package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"

	"mayday/internal/metrics"
)

func TestAQuantileIsAValueThatWasSeen(t *testing.T) {
	var values []delay
	for i := range 20 {
		values = append(values, delay(20-i), unmeasured)
	}
	itself := func(d delay) delay { return d }
	for q, want := range map[float64]delay{0.5: 10, 0.95: 19, 0.99: 20} {
		wantDelay(t, "the quantile", delaysOf(values, itself).quantile(q), want)
	}
	wantDelay(t, "with one that never came", delaysOf([]delay{never, 1, 2}, itself).quantile(0.95), never)
	wantDelay(t, "of nothing", delays{}.quantile(0.5), unmeasured)
	if got, err := json.Marshal([]delay{1.23456, never, unmeasured}); string(got) != `[1.235,"never",null]` {
		t.Error(string(got), err)
	}
}

func TestEachBudgetCanFailTheRunByItself(t *testing.T) {
	for want, spoil := range map[string]func(*loadResult){
		"": func(*loadResult) {},
		"End of the keyword phrase to the webhook": func(r *loadResult) { r.Maydays[0].Alert = 0.501 },
		"End of the transmission to who and where": func(r *loadResult) { r.Maydays[0].Details = unmeasured },
		"Deadline to the missed alarm":             func(r *loadResult) { r.Maydays[0].Missed = never },
		"Maydays lost to load":                     func(r *loadResult) { r.Maydays[0].Lost = true },
		"Answers heard":                            func(r *loadResult) { r.Maydays[0].Answer = never },
		"Calls transcribed":                        func(r *loadResult) { r.Calls++ },
		"Backlog fault, from the start":            func(r *loadResult) { r.LastTranscript = 100 },
		"Peak memory":                              func(r *loadResult) { r.PeakMemory++ },
	} {
		r := loadResult{Channels: 1, Seconds: 30, PeakMemory: 350e6}
		r.outcome = judged(oneMayday(), at(12.5, opened), at(15, words), at(15.5, located), at(19.25, missed))
		spoil(&r)
		got := append(r.timesTable().failures, r.countsTable().failures...)
		if want == "" && len(got) > 0 || want != "" && !slices.Equal(got, []string{want}) {
			t.Errorf("%q failed, want %q", got, want)
		}
	}
}

func TestALoadIsHeldToTheSmallestBudgetThatCoversIt(t *testing.T) {
	for channels, want := range map[int]int{1: 1, 2: 32, 32: 32, 320: 0} {
		if got := (loadResult{Channels: channels}).budget().Channels; got != want {
			t.Errorf("%d channels get the budget for %d", channels, got)
		}
	}
}

func TestStagesAreReadFromTheRealMetrics(t *testing.T) {
	m := metrics.New()
	for _, seconds := range append(slices.Repeat([]float64{0.25}, 18), 0.9, 1000) {
		m.Stages.WithLabelValues(metrics.StageAlert).Observe(seconds)
	}
	m.Drops.WithLabelValues(metrics.DropClip).Add(3)
	page := httptest.NewRecorder()
	m.Handler().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/metrics", nil))
	c, err := readCounters(page.Body)
	if s := c.Stages[metrics.StageAlert]; err != nil || len(c.Stages) != 1 || s.N != 20 || !slices.Equal(s.AtMost, []delay{0.3, 1, never}) {
		t.Errorf("%+v, %v", c.Stages, err)
	}
	if got := tally(c.Drops); got != "3 `unsaved_clip`" {
		t.Error(got)
	}
}

func TestThePeerIsTimedFromTheKeywordAtItsBestAndAnEarlyAlertGivesNoRatio(t *testing.T) {
	c := oneMayday()
	peer := &peerResult{Calls: &contest{Audio: 4, Seconds: 0.2, Opened: []string{"call.wav"}, Peer: []peerRun{
		{Layout: "workers", Seconds: 0.7, Files: map[string]peerFile{"call.wav": {Seconds: 0.9}}},
		{Layout: "threads", Seconds: 1, Files: map[string]peerFile{"call.wav": {Seconds: 0.5}}},
	}}}
	calls := []*call{c.mayday.call}
	delay, throughput := peer.delayTable(loadResult{outcome: judged(c, at(11, opened))}, calls), peer.throughputTable(calls)
	for _, row := range [][2][]string{
		{delay.rows[0][3:], {"-1.00 s", "-1.00 s", "no ratio", ""}},
		{delay.rows[1][3:5], {"2.50 s", "2.50 s"}},
		{delay.rows[2][3:], {"0.50 s", "0.50 s", "8.0×", "10×: **not met**"}},
		{delay.rows[3][3:5], {"4.00 s", "4.00 s"}},
		{throughput.rows[0][3:], {"20.0", "1 of 1", "0", "3.5×", "4×: **not met**"}},
		{throughput.rows[1][4:6], {"0 of 1", "0"}},
	} {
		if !slices.Equal(row[0], row[1]) {
			t.Errorf("got %q, want %q", row[0], row[1])
		}
	}
}
