package pipeline

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"mayday/alerts"
	"mayday/asr"
	"mayday/audio"
	"mayday/internal/fixture"
	"mayday/internal/recognition"
)

func TestTheDeadlineFiresWhileWhisperIsStuckAndTheSourceSilent(t *testing.T) {
	call := fixture.Call(t, "mayday00_analog")
	synctest.Test(t, func(t *testing.T) {
		unstick := make(chan struct{})
		m, c := monitor(t, Options{Recogniser: recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
			<-unstick
			return asr.Transcript{}, nil
		})}, MonitorOptions{})
		defer m.Close()
		defer close(unstick)
		play(m, call)
		ended := time.Now()
		c.one(t, alerts.TypeMaydayOpened)
		time.Sleep(20 * time.Second)
		if _, at := c.one(t, alerts.TypeMaydayMissed); (at.Sub(ended) - 10*time.Second).Abs() > time.Second/2 {
			t.Fatalf("missed %v after the call", at.Sub(ended))
		}
	})
}

func TestAudioThatComesInFitsIsOneTransmission(t *testing.T) {
	call := fixture.Call(t, "routine12_analog")
	synctest.Test(t, func(t *testing.T) {
		m, c := monitor(t, Options{Recogniser: slowly(0, "Medic 88 is responding.")}, MonitorOptions{})
		defer m.Close()
		for i, chunk := range split(call, 800) {
			time.Sleep([]time.Duration{0, 20, 600, 100}[i%4] * time.Millisecond)
			m.Hear(chunk)
		}
		time.Sleep(idleAfter + 2*tickEvery)
		c.one(t, alerts.TypeTransmission)
	})
}

func TestAMaydayPassesABacklogOnItsOwnChannel(t *testing.T) {
	routine, call := fixture.Call(t, "routine12_analog")[:audio.Rate], fixture.Call(t, "mayday00_analog")
	synctest.Test(t, func(t *testing.T) {
		m, c := monitor(t, Options{Recogniser: slowly(time.Second, "Copy."), Queue: recognition.QueueOptions{Workers: 1}}, MonitorOptions{})
		var done atomic.Int32
		upload := func(samples []float32, ago time.Duration) {
			m.Hear(audio.Chunk{Channel: "ops", Samples: samples, Time: time.Now().Add(-ago), End: true, Done: func() { done.Add(1) }})
		}
		for i := range 40 {
			upload(routine, time.Duration(50-i)*10*time.Second)
		}
		upload(call, 90*time.Second)
		synctest.Wait()
		if opened, _ := c.one(t, alerts.TypeMaydayOpened); !opened.Late {
			t.Errorf("not marked late: %+v", opened)
		}
		time.Sleep(2500 * time.Millisecond)
		if !slices.ContainsFunc(c.of(alerts.TypeTransmission), func(e alerts.Event) bool { return e.End-e.Start > 2 }) {
			t.Error("the mayday's words waited behind routine calls")
		}
		if n := done.Load(); n > 2 {
			t.Errorf("%d calls were called done before their words were", n)
		}
		m.Close()
		if heard := c.of(alerts.TypeTransmission); len(heard) != 41 || done.Load() != 41 {
			t.Errorf("%d transmissions, %d done", len(heard), done.Load())
		}
	})
}

func TestFastAudioDoesNotOutrunItsAnswer(t *testing.T) {
	call, answer := fixture.Call(t, "mayday00_analog"), fixture.Call(t, "routine12_analog")
	synctest.Test(t, func(t *testing.T) {
		texts := []string{"Mayday, mayday, mayday. Truck 8, third floor.", "Truck 8, Command copies your mayday."}
		m, c := monitor(t, Options{Queue: recognition.QueueOptions{Workers: 1}, Recogniser: recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
			time.Sleep(25 * time.Second)
			defer func() { texts = texts[1:] }()
			return asr.Transcript{Text: texts[0]}, nil
		})}, MonitorOptions{Piped: []string{"ops"}})
		m.Hear(audio.Chunk{Channel: "ops", Samples: slices.Concat(call, fixture.Silence(3), answer, fixture.Silence(120))})
		m.Close()
		c.one(t, alerts.TypeMaydayAcknowledged)
		if missed := c.of(alerts.TypeMaydayMissed); len(missed) > 0 {
			t.Fatalf("%+v", missed)
		}
	})
}

func TestAnOpenMaydayResumesFromASnapshotAndCanBeOperatedOn(t *testing.T) {
	call := fixture.Call(t, "mayday00_analog")
	synctest.Test(t, func(t *testing.T) {
		snapshots := map[string][]byte{}
		first, _ := build(t, Options{}).NewMonitor(MonitorOptions{Sink: func(b Batch) { snapshots[b.Group], _ = b.Snapshot() }})
		play(first, call)
		first.Close()

		m, c := monitor(t, Options{}, MonitorOptions{Snapshots: snapshots})
		defer m.Close()
		time.Sleep(11 * time.Second)
		missed, _ := c.one(t, alerts.TypeMaydayMissed)
		if _, err := m.Operate("ops", alerts.Action{Kind: alerts.ActionClear, Alert: missed.Alert, Operator: "kim"}); err != nil {
			t.Fatal(err)
		}
		if cleared, _ := c.one(t, alerts.TypeMaydayCleared); cleared.Operator != "kim" || time.Since(cleared.Time) > time.Second {
			t.Fatalf("%+v", cleared)
		}
	})
}
