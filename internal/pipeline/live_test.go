package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"mayday/alerts"
	"mayday/asr"
	"mayday/audio"
	"mayday/internal/fixture"
	"mayday/internal/recognition"
)

const (
	callWords   = "Mayday, mayday, mayday. Truck 8, third floor."
	answerWords = "Truck 8, Command copies your mayday."
)

// inTurn hears the texts one after another, and then the last for ever.
func inTurn(texts ...string) Options {
	return Options{Queue: recognition.QueueOptions{Workers: 1}, Recogniser: recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
		text := texts[0]
		if len(texts) > 1 {
			texts = texts[1:]
		}
		return asr.Transcript{Text: text}, nil
	})}
}

func uploadCall(m *Monitor, channel, radio string, samples []float32, at time.Time) {
	m.Hear(audio.Chunk{Channel: channel, Radio: radio, Samples: samples, Time: at, End: true})
	synctest.Wait()
}

func TestLateUploadsDoNotHoldBackAFreshMaydaysDeadline(t *testing.T) {
	call, routine := fixture.Call(t, "mayday00_analog"), fixture.Call(t, "routine12_analog")[:audio.Rate]
	for _, lateCalls := range []int{1, 20} {
		synctest.Test(t, func(t *testing.T) {
			m, c := monitor(t, inTurn(callWords, "Copy."), MonitorOptions{})
			defer m.Close()
			began := time.Now()
			uploadCall(m, "ops", "", call, began.Add(-4*time.Second))
			for i := range lateCalls {
				time.Sleep(2 * time.Second)
				uploadCall(m, "ops", "", routine, began.Add(time.Duration(i-600)*time.Second))
			}
			time.Sleep(time.Until(began.Add(25 * time.Second)))
			if len(c.of(alerts.TypeMaydayMissed)) == 0 {
				t.Errorf("not missed after %d late calls", lateCalls)
			}
		})
	}
}

func TestAnAnswerUploadedBeforeItsCallAndTenMinutesLateStillAnswers(t *testing.T) {
	call, answer := fixture.Call(t, "mayday00_analog"), fixture.Call(t, "routine12_analog")
	synctest.Test(t, func(t *testing.T) {
		m, c := monitor(t, inTurn(answerWords, callWords), MonitorOptions{})
		defer m.Close()
		spoken := time.Now().Add(-10 * time.Minute)
		uploadCall(m, "ops", "1", answer, spoken.Add(6*time.Second))
		uploadCall(m, "ops", "8", call, spoken)
		time.Sleep(time.Minute)
		opened, _ := c.one(t, alerts.TypeMaydayOpened)
		if !opened.Late || opened.Time.Sub(spoken) > 10*time.Second || len(c.of(alerts.TypeMaydayMissed)) > 0 {
			t.Fatalf("%+v", c.events)
		}
	})
}

func TestACallThatArrivesTwiceIsOneMayday(t *testing.T) {
	call := fixture.Call(t, "mayday00_analog")
	for name, copyOf := range map[string]struct {
		channel string
		samples []float32
	}{"from another site": {"ops", call}, "in part": {"ops", call[:2*audio.Rate]}, "on a patched talkgroup": {"tac", call}} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				m, c := monitor(t, inTurn(callWords), MonitorOptions{})
				defer m.Close()
				spoken := time.Now().Add(-5 * time.Second)
				uploadCall(m, "ops", "8", call, spoken)
				uploadCall(m, copyOf.channel, "8", copyOf.samples, spoken.Add(300*time.Millisecond))
				time.Sleep(20 * time.Second)
				c.one(t, alerts.TypeMaydayOpened)
				c.one(t, alerts.TypeMaydayMissed)
			})
		})
	}
}

func TestAnAnswerCountsOnEitherSideOfAPatch(t *testing.T) {
	call, answer := fixture.Call(t, "mayday00_analog"), fixture.Call(t, "routine12_analog")
	synctest.Test(t, func(t *testing.T) {
		m, c := monitor(t, inTurn(callWords, callWords, answerWords), MonitorOptions{})
		defer m.Close()
		spoken := time.Now().Add(-9 * time.Second)
		uploadCall(m, "ops", "8", call, spoken)
		uploadCall(m, "tac", "8", call, spoken)
		uploadCall(m, "tac", "1", answer, spoken.Add(5*time.Second))
		c.one(t, alerts.TypeMaydayOpened)
		c.one(t, alerts.TypeMaydayAcknowledged)
	})
}

func TestChannelsThatSpeakAtOnceEachHaveTheirOwnMayday(t *testing.T) {
	call := fixture.Call(t, "mayday00_analog")
	m, c := monitor(t, realModel(t), MonitorOptions{})
	spoken := time.Now()
	var speaking sync.WaitGroup
	for i := range 3 {
		speaking.Go(func() {
			m.Hear(audio.Chunk{Channel: fmt.Sprint("ops \xff", i), Radio: fmt.Sprint(i + 1), Samples: call, Time: spoken, End: true})
			m.Channels()
		})
	}
	speaking.Wait()
	m.Close()
	if opened := c.of(alerts.TypeMaydayOpened); len(opened) != 3 {
		t.Fatalf("%+v", opened)
	}
}

func TestAnUploadDoesNotCutLiveAudioOnTheSameTalkgroup(t *testing.T) {
	speech := fixture.Call(t, "routine12_analog")
	synctest.Test(t, func(t *testing.T) {
		m, c := monitor(t, inTurn("Medic 88 is responding."), MonitorOptions{})
		play(m, speech[:len(speech)/2])
		m.From("uploads")(audio.Chunk{Channel: "ops", Samples: speech, Time: time.Now().Add(-30 * time.Second), End: true})
		play(m, speech[len(speech)/2:])
		if channels := m.Channels(); len(channels) != 1 || len(channels[0].Sources) != 2 {
			t.Errorf("%+v", channels)
		}
		m.Close()
		if heard := c.of(alerts.TypeTransmission); len(heard) != 2 {
			t.Fatalf("%+v", heard)
		}
	})
}

func TestAStreamThatComesInSegmentsKeepsTime(t *testing.T) {
	// The call straddles the first two segments.
	stream := slices.Concat(fixture.Silence(4), fixture.Call(t, "mayday00_analog"), fixture.Silence(17))
	synctest.Test(t, func(t *testing.T) {
		m, c := monitor(t, inTurn(callWords), MonitorOptions{Buffered: []string{"ops"}})
		defer m.Close()
		for _, segment := range split(stream, 6*audio.Rate) {
			m.Hear(segment)
			time.Sleep(lengthOf(segment.Samples))
		}
		c.one(t, alerts.TypeTransmission)
		if missed, at := c.one(t, alerts.TypeMaydayMissed); missed.Time.After(at) {
			t.Fatalf("the channel's clock ran %v ahead", missed.Time.Sub(at))
		}
	})
}

func TestAnAlertCanBeClearedAfterItsChannelChangesGroup(t *testing.T) {
	call := fixture.Call(t, "mayday00_analog")
	synctest.Test(t, func(t *testing.T) {
		var alert string
		snapshots := map[string][]byte{}
		first, _ := build(t, Options{}).NewMonitor(MonitorOptions{Sink: func(b Batch) {
			snapshots[b.Group], _ = b.Snapshot()
			alert = b.Events[0].Alert
		}})
		play(first, call)
		first.Close()

		m, c := monitor(t, Options{}, MonitorOptions{Snapshots: snapshots, GroupOf: map[string]string{"ops": "fireground"}})
		if _, err := m.Operate("ops", alerts.Action{Kind: alerts.ActionClear, Alert: "other"}); !errors.Is(err, alerts.ErrNoAlert) {
			t.Error(err)
		}
		if _, err := m.Operate("ops", alerts.Action{Kind: alerts.ActionClear, Alert: alert}); err != nil {
			t.Fatal(err)
		}
		if cleared, _ := c.one(t, alerts.TypeMaydayCleared); time.Since(cleared.Time) > time.Second {
			t.Errorf("cleared at %v", cleared.Time)
		}
		m.Close()
		if _, err := m.Operate("ops", alerts.Action{Kind: alerts.ActionSeen, Alert: alert}); !errors.Is(err, errClosed) {
			t.Error(err)
		}
	})
}

func TestACallPastTheChannelLimitIsLetGo(t *testing.T) {
	m, _ := monitor(t, Options{}, MonitorOptions{})
	defer m.Close()
	m.most = 3
	for i := range m.most {
		m.Hear(audio.Chunk{Channel: fmt.Sprint(i), End: true})
	}
	released := false
	m.Hear(audio.Chunk{Channel: "one more", End: true, Done: func() { released = true }})
	if !released || !m.Full() || len(m.Channels()) != m.most {
		t.Fatalf("released: %v, with %d channels", released, len(m.Channels()))
	}
}
