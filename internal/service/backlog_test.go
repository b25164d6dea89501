package service

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"mayday/asr"
	"mayday/audio"
	"mayday/internal/backlog"
	"mayday/internal/fixture"
	"mayday/internal/health"
	"mayday/internal/metrics"
	"mayday/internal/outbox"
	"mayday/internal/pipeline"
	"mayday/internal/recognition"
)

func TestABacklogOnAFullDiskIsTwoFaultsThatClear(t *testing.T) {
	speech := fixture.Call(t, "routine12_analog")
	synctest.Test(t, func(t *testing.T) {
		s := &service{metrics: metrics.New(), board: health.NewBoard("test", time.Now())}
		box, _ := outbox.New(t.Context(), nil, nil, outbox.Hooks{})
		defer box.Close(t.Context())
		s.recorder = &recorder{outbox: box, clips: &clipSaver{}, screen: newScreen(Options{Stdout: io.Discard, Stderr: io.Discard}, s.metrics)}
		full, _ := backlog.OpenDisk(filepath.Join(t.TempDir(), "backlog"), func() (int64, error) { return 0, nil })
		s.pipeline, _ = pipeline.New(pipeline.Options{Disk: full, Queue: recognition.QueueOptions{Workers: 1}, Recogniser: recogniserFunc(func() asr.Transcript {
			time.Sleep(2 * time.Second)
			return asr.Transcript{Text: "Copy."}
		})})
		s.monitor, _ = s.pipeline.NewMonitor(pipeline.MonitorOptions{Sink: func(pipeline.Batch) {}})
		defer s.monitor.Close()
		for i := range 80 {
			s.monitor.Hear(audio.Chunk{Channel: fmt.Sprint(i), Samples: speech, End: true})
		}
		w := &watcher{service: s, watches: map[string]*health.ChannelWatch{}}
		var seen []health.Kind
		for range 200 {
			time.Sleep(time.Second)
			w.look(time.Now())
			for _, f := range s.board.Faults() {
				if !slices.Contains(seen, f.Kind) {
					seen = append(seen, f.Kind)
				}
			}
		}
		if !slices.Equal(seen, []health.Kind{health.Disk, health.Backlog}) || len(s.board.Faults()) > 0 {
			t.Errorf("saw %v, and %+v are left", seen, s.board.Faults())
		}
	})
}
