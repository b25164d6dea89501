package service

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/asr"
	"mayday/audio"
	"mayday/internal/console"
	"mayday/internal/fixture"
	"mayday/internal/health"
	"mayday/internal/pipeline"
	"mayday/internal/recognition"
	"mayday/internal/source"
	"mayday/internal/source/sourcetest"
)

func (r *running) expectHealth(wantStatus int, wantBody string) {
	r.t.Helper()
	if status, body := r.get("/healthz"); status != wantStatus || !strings.Contains(body, wantBody) {
		r.t.Errorf("/healthz: %d %s", status, body)
	}
}

// stuck never answers until the test ends.
func stuck(t *testing.T, deadline time.Duration) pipeline.Options {
	return pipeline.Options{Queue: recognition.QueueOptions{Workers: 1, Deadline: deadline}, Recogniser: recogniserFunc(func() asr.Transcript {
		<-t.Context().Done()
		return asr.Transcript{}
	})}
}

func TestARecogniserThatReturnsNothingFailsTheHealthCheck(t *testing.T) {
	c := takingUploads(t)
	c.Health.SelfTestEvery = 500 * time.Millisecond
	var mended atomic.Bool
	r := start(t, c, pipeline.Options{Recogniser: recogniserFunc(func() asr.Transcript {
		if mended.Load() {
			return asr.Transcript{Text: "Mayday, mayday, Truck 8."}
		}
		return asr.Transcript{}
	})})
	r.await(alerts.TypeFault, "self_test")
	r.expectHealth(http.StatusServiceUnavailable, "self_test")
	mended.Store(true)
	r.await(alerts.TypeRecovered, "self_test")
	r.expectHealth(http.StatusOK, "ok")

	if events := r.events(); len(events) != 2 {
		t.Errorf("the self-test showed: %+v", events)
	}
	_, metrics := r.get("/metrics")
	for _, want := range []string{`mayday_events_total{type="mayday.opened"} 0`, `mayday_stage_seconds_count{stage="alert"} 0`} {
		if !strings.Contains(metrics, want) {
			t.Errorf("the metrics lack %s", want)
		}
	}
	if strings.Contains(metrics, "mayday_fault{") || strings.Contains(metrics, "passed_timestamp_seconds 0") {
		t.Error("the metrics do not show the recovery")
	}
}

func TestARecogniserThatHangsFailsTheHealthCheck(t *testing.T) {
	c := takingUploads(t)
	c.Health.SelfTestEvery = 500 * time.Millisecond
	r := start(t, c, stuck(t, 100*time.Millisecond))
	r.await(alerts.TypeFault, "recogniser")
	r.await(alerts.TypeFault, "self_test")
	r.expectHealth(http.StatusServiceUnavailable, "recogniser")
}

// The queue never moves here, so an alert at all is an alert that did not wait for it.
func TestAMaydayPassesTwoHundredQueuedCallsWhichAreAFault(t *testing.T) {
	r := start(t, takingUploads(t), stuck(t, time.Hour))
	routine := fixture.Call(t, "routine12_analog")[:audio.Rate]
	for i := range 200 {
		r.upload(routine, time.Now().Add(time.Duration(i-220)*3*time.Second))
	}
	sourcetest.Eventually(t, "the queue to fill", func() bool {
		_, metrics := r.get("/metrics")
		return regexp.MustCompile(`(?m)^mayday_queue_depth (199|[2-9]\d\d)$`).MatchString(metrics)
	})
	r.upload(fixture.Call(t, "mayday00_analog"), time.Now())
	r.await(alerts.TypeMaydayOpened, "")
	r.await(alerts.TypeFault, "backlog")
}

func TestAnAlertGoesOutWhenItsAudioCannotBeSaved(t *testing.T) {
	c := takingUploads(t)
	c.Health.FreeSpace = 1 << 60
	r := start(t, c, hears("Mayday, mayday, Truck 8."))
	r.await(alerts.TypeFault, "disk_space")
	r.expectHealth(http.StatusOK, "ok")

	clips := filepath.Join(c.Data, "clips")
	if err := os.RemoveAll(clips); err != nil {
		t.Fatal(err)
	}
	sourcetest.WriteFile(t, clips, nil)
	r.upload(fixture.Call(t, "mayday00_analog"), time.Now())
	r.await(alerts.TypeMaydayOpened, "")
	r.await(alerts.TypeFault, "disk")
	r.expectHealth(http.StatusServiceUnavailable, "disk")
}

func TestAChannelIsAsHealthyAsItsSourcesAndItsSound(t *testing.T) {
	card := &input{config: source.Config{Name: "card"}, channels: []string{"left", "right"}}
	s := &service{inputs: []*input{card, {config: source.Config{Name: "live"}}, {config: source.Config{Name: "uploads"}}}}
	faults := []health.Fault{
		{Condition: health.Condition{Key: card.faultKey()}},
		{Condition: health.Condition{Key: s.inputs[1].faultKey()}},
		{Condition: health.Condition{Key: health.Key{Kind: health.Clipping, Channel: "loud"}}},
		{Condition: health.Condition{Key: health.Key{Kind: health.FlatAudio, Channel: "muted"}}},
	}
	for _, c := range []struct {
		channel pipeline.ChannelStatus
		want    console.Health
	}{
		{pipeline.ChannelStatus{Name: "unheard"}, console.HealthWaiting},
		{pipeline.ChannelStatus{Name: "right"}, console.HealthDeaf},
		{pipeline.ChannelStatus{Name: "muted"}, console.HealthDeaf},
		{pipeline.ChannelStatus{Name: "loud"}, console.HealthDegraded},
		{pipeline.ChannelStatus{Name: "4101", Sources: []string{"live", "uploads"}}, console.HealthDegraded},
		{pipeline.ChannelStatus{Name: "4102", Sources: []string{"uploads"}, LastAudio: time.Now()}, console.HealthOK},
	} {
		if got, _ := s.healthOf(c.channel, faults); got != c.want {
			t.Errorf("%s is %s, want %s", c.channel.Name, got, c.want)
		}
	}
}

func TestSystemdIsLeftToRestartARecogniserThatStaysStuck(t *testing.T) {
	began := time.Now()
	w := watchdog{timeout: 30 * time.Second, lastUnstuck: began}
	var told time.Duration
	for at := time.Duration(0); at < 10*time.Minute; at += time.Second {
		if w.due(began.Add(at), at > 5*time.Minute) {
			if at-told > w.timeout/2 {
				t.Fatalf("nothing from %v to %v", told, at)
			}
			told = at
		}
	}
	if told < 6*time.Minute || told > 7*time.Minute {
		t.Fatalf("last told at %v", told)
	}
}
