package main

import (
	"maps"
	"testing"

	"mayday/alerts"
	"mayday/audio"
)

func TestEachDelayCountsFromItsOwnMoment(t *testing.T) {
	o := judged(oneMayday(), at(11.2, opened), at(14.7, words), at(14.8, vague), at(15, located), at(19.1, missed), at(29, missed))
	m := o.Maydays[0]
	wantDelay(t, "alert", m.Alert, -0.8)
	wantDelay(t, "alert from the first keyword", m.AlertFromFirst, 0.7)
	wantDelay(t, "words", m.Words, 0.8)
	wantDelay(t, "details", m.Details, 1)
	wantDelay(t, "missed", m.Missed, 0.1)
	if m.Lost || len(o.ExtraMaydays) > 0 || !o.complete() {
		t.Errorf("%+v", o)
	}
}

func TestTheDeadlineIsTheEarlierOfTheSendersAndTheMonitors(t *testing.T) {
	for end, want := range map[float64]delay{11.5: 0.7, 12: 0.2, 12.5: 0.2} {
		c, e := oneMayday(), missed
		c.from, e.End = 2*audio.Rate, end
		wantDelay(t, "missed", judged(c, at(11, opened), at(19.2, e)).Maydays[0].Missed, want)
	}
}

func TestOnlyTheCallsOwnAlertSavesItFromBeingLost(t *testing.T) {
	elsewhere, byAnswer := opened, opened
	elsewhere.Channel, byAnswer.Reason = "FD 2", "answer"
	for name, a := range map[string]arrival{"before it": at(9, opened), "elsewhere": at(11, elsewhere), "by its answer": at(18, byAnswer)} {
		o := judged(oneMayday(), a, at(19, located), at(20, missed))
		if m := o.Maydays[0]; !m.Lost || m.Alert != never || m.Details != never || m.Missed != never || o.ExtraMaydays[a.Reason] != 1 {
			t.Errorf("opened %s: %+v", name, o)
		}
	}
}

func TestAMaydayThatScanMissesIsNotLostToLoad(t *testing.T) {
	c := oneMayday()
	c.mayday.heard = false
	if m := judged(c).Maydays[0]; m.Lost || m.Opened || m.Alert.measured() {
		t.Errorf("%+v", m)
	}
}

func TestUnclearWordsAreLeftOutButAbsentOnesAreLate(t *testing.T) {
	other := located
	other.Alert = "b"
	wantDelay(t, "unclear", judged(oneMayday(), at(11, opened), at(15, vague)).Maydays[0].Details, unmeasured)
	wantDelay(t, "absent", judged(oneMayday(), at(11, opened), at(15, other)).Maydays[0].Details, never)
}

func TestAnAnswerAfterTheAlarmIsHeardButWronglyMissed(t *testing.T) {
	c, second := oneMayday(), opened
	c.answer = &play{callOf("answer.wav", 3), 16 * audio.Rate}
	second.Alert, second.Reason = "b", "keyword_unexplained"
	acknowledged := alerts.Event{Type: alerts.TypeMaydayAcknowledged, Channel: "FD 1", Alert: "a"}
	o := judged(c, at(11, opened), at(23, missed), at(24, second), at(25, acknowledged))
	wantDelay(t, "answer", o.Maydays[0].Answer, 6)
	if m := o.Maydays[0]; !m.WronglyMissed || m.Missed.measured() || !maps.Equal(o.ExtraMaydays, map[string]int{second.Reason: 1}) {
		t.Errorf("%+v", o)
	}
}

func TestOneChannelsTranscriptsDoNotMakeUpForAnothers(t *testing.T) {
	one, two := &channel{name: "FD 1", plays: make([]play, 1)}, &channel{name: "FD 2", plays: make([]play, 1)}
	failed := alerts.Event{Type: alerts.TypeTransmission, Channel: "FD 2", Failed: true}
	o := judge([]*channel{one, two}, timeline{arrivals: []arrival{at(1, words), at(2, words), at(3, failed)}})
	if o.Calls != 2 || o.Transcribed != 1 || o.complete() {
		t.Errorf("%+v", o)
	}
}

func TestABacklogIsOverOnlyWhenItsLastFaultHasCleared(t *testing.T) {
	raised, cleared := alerts.Event{Type: alerts.TypeFault, Fault: "backlog"}, alerts.Event{Type: alerts.TypeRecovered, Fault: "backlog"}
	events := []arrival{at(1, raised), at(2, cleared), at(3, raised), at(4, cleared)}
	for n, want := range []bool{true, false, true, false, true} {
		if got := judged(&channel{}, events[:n]...).complete(); got != want {
			t.Errorf("after %d events, complete is %v", n, got)
		}
	}
}
