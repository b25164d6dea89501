package pipeline

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"mayday/alerts"
	"mayday/asr"
	"mayday/audio"
	"mayday/internal/backlog"
	"mayday/internal/fixture"
	"mayday/internal/recognition"
)

// script is a recogniser that tells transmissions apart by the mark that say puts in their audio.
type script struct {
	takes time.Duration

	mu    sync.Mutex
	texts []string
}

const markAt = audio.Rate / 2

// say returns a copy of some speech, which will be recognised as the text.
func (s *script) say(speech []float32, text string) []float32 {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.texts = append(s.texts, text)
	marked := slices.Clone(speech)
	copy(marked[markAt:], []float32{0, 0, 0, 1. / 128, float32(len(s.texts)) / (1 << 15)})
	return marked
}

func (s *script) Recognise(ctx context.Context, samples []float32) (asr.Transcript, error) {
	select {
	case <-time.After(s.takes):
	case <-ctx.Done():
		return asr.Transcript{}, ctx.Err()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for i := range len(samples) - 4 {
		if slices.Equal(samples[i:i+4], []float32{0, 0, 0, 1. / 128}) {
			return asr.Transcript{Text: s.texts[int(samples[i+4]*(1<<15))-1]}, nil
		}
	}
	return asr.Transcript{}, nil
}

// county is a monitor with one slow worker, whose channels can be made to speak.
type county struct {
	*Monitor
	*collector
	script       *script
	speech, call []float32
}

func inCounty(t *testing.T, test func(*testing.T, county)) {
	c := county{script: &script{takes: 3 * time.Second}, speech: fixture.Call(t, "routine12_analog")[:audio.Rate], call: fixture.Call(t, "mayday00_analog")}
	synctest.Test(t, func(t *testing.T) {
		disk, _ := backlog.OpenDisk(t.TempDir(), func() (int64, error) { return 1e12, nil })
		c.Monitor, c.collector = monitor(t, Options{Recogniser: c.script, Queue: recognition.QueueOptions{Workers: 1}, Disk: disk, Clips: true}, MonitorOptions{})
		defer c.Close()
		test(t, c)
	})
}

// speak takes as long as the audio does.
func (c county) speak(channel string, speech []float32, text string) {
	time.Sleep(lengthOf(speech))
	c.Hear(audio.Chunk{Channel: channel, Samples: c.script.say(speech, text), End: true})
}

// swamp has many channels speak at once.
func (c county) swamp(channels int, emergency bool) {
	marked := c.script.say(c.speech, "Copy.")
	for i := range channels {
		if emergency {
			c.Hear(audio.Chunk{Channel: fmt.Sprint(i), Emergency: true, End: true})
		}
		c.Hear(audio.Chunk{Channel: fmt.Sprint(i), Samples: marked, End: true})
	}
	synctest.Wait()
}

func (c county) catchUp() {
	for c.pipeline.Queue().Waiting > 0 {
		time.Sleep(time.Second)
	}
	time.Sleep(2 * c.script.takes)
}

func liveBytes() int {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestABacklogWaitsOnDiskAndIsCaughtUpWithItsOwnTimesAndClips(t *testing.T) {
	inCounty(t, func(t *testing.T, c county) {
		const calls = 220
		c.script.takes = 20 * time.Second
		spoken, before := map[string]time.Time{}, 0
		for i := range calls {
			if i == calls-60 {
				before = liveBytes()
			}
			text := fmt.Sprintf("Engine %d is available.", i+1)
			c.speak("ops", c.speech, text)
			synctest.Wait()
			channel := c.list()[0]
			channel.mu.Lock()
			spoken[text] = unixTime(channel.ear.now())
			channel.mu.Unlock()
		}
		if grown, heard := liveBytes()-before, 60*4*len(c.speech); grown > heard/4 || c.pipeline.Backlog().DiskBytes == 0 {
			t.Errorf("memory grew by %d bytes for %d of audio, with %+v", grown, heard, c.pipeline.Backlog())
		}
		c.catchUp()
		heard := c.of(alerts.TypeTransmission)
		for _, e := range heard {
			words, _ := (&script{texts: c.script.texts}).Recognise(t.Context(), c.clips[e.Clip])
			if e.Failed || e.Time.Sub(spoken[e.Text]).Abs() > time.Second/2 || words.Text != e.Text {
				t.Fatalf("spoken at %v, with a clip that says %q: %+v", spoken[e.Text], words.Text, e)
			}
		}
		if len(heard) != calls || heard[0].Late || !heard[calls-1].Late || c.pipeline.Backlog() != (backlog.Status{}) {
			t.Errorf("%d transmissions, and %+v", len(heard), c.pipeline.Backlog())
		}
	})
}

func TestAnOpenMaydayGoesAheadOfHotChannelsAndOfItsOwnBacklog(t *testing.T) {
	inCounty(t, func(t *testing.T, c county) {
		c.swamp(40, true)
		for range 5 {
			c.speak("ops", c.speech, "Copy.")
		}
		c.speak("ops", c.call, callWords)
		ended := time.Now()
		time.Sleep(2 * time.Second)
		c.speak("ops", c.speech, answerWords)
		time.Sleep(4 * time.Second)
		if _, at := c.one(t, alerts.TypeMaydayAcknowledged); at.Sub(ended) > 2*c.script.takes+time.Second/10 {
			t.Errorf("answered %v after the call", at.Sub(ended))
		}
		c.speak("ops", c.speech, "Command to all units, the mayday is cleared.")
		time.Sleep(2*c.script.takes + time.Second)
		c.one(t, alerts.TypeMaydayCleared)
		if waiting := c.pipeline.Queue().Waiting; waiting < 30 {
			t.Errorf("only %d were waiting", waiting)
		}
	})
}

func TestLateWordsFromBeforeAMaydayLeaveItAndItsDeadlineAlone(t *testing.T) {
	inCounty(t, func(t *testing.T, c county) {
		c.swamp(60, false)
		c.speak("ops", c.speech, "Truck 8, Command copies, go ahead.")
		c.speak("ops", c.speech, "Command to all units, the mayday is cleared.")
		time.Sleep(5 * time.Second)
		c.speak("ops", c.call, callWords)
		ended := time.Now()
		c.catchUp()
		missed := c.of(alerts.TypeMaydayMissed)
		first := c.arrived[slices.IndexFunc(c.events, func(e alerts.Event) bool { return e.Type == alerts.TypeMaydayMissed })]
		if (first.Sub(ended)-10*time.Second).Abs() > time.Second/2 || missed[len(missed)-1].State != alerts.StateMissed {
			t.Errorf("missed %v after the call", first.Sub(ended))
		}
		if c.one(t, alerts.TypeMaydayOpened); len(c.of(alerts.TypeMaydayAcknowledged))+len(c.of(alerts.TypeMaydayCleared)) > 0 {
			t.Errorf("%+v", c.events)
		}
	})
}

func TestLateWordsDoNotReopenAClearedMayday(t *testing.T) {
	inCounty(t, func(t *testing.T, c county) {
		c.swamp(60, false)
		c.speak("ops", c.speech, callWords) // the spotter misses this first try
		time.Sleep(5 * time.Second)
		c.speak("ops", c.call, callWords)
		for _, text := range []string{answerWords, "Command to all units, the mayday is cleared."} {
			time.Sleep(3 * time.Second)
			c.speak("ops", c.speech, text)
		}
		c.catchUp()
		c.one(t, alerts.TypeMaydayOpened)
		c.one(t, alerts.TypeMaydayCleared)
		if last := c.events[len(c.events)-1]; last.State != alerts.StateCleared || len(c.of(alerts.TypeMaydayMissed)) > 0 {
			t.Errorf("%+v", last)
		}
	})
}

func TestAMaydayFoundLateIsNotMissedWhileItsAnswerIsInTheBacklog(t *testing.T) {
	inCounty(t, func(t *testing.T, c county) {
		c.script.takes = 3500 * time.Millisecond // the answer needs nearly all of the tracker's 4 s of grace
		c.swamp(40, false)
		spoken := time.Now()
		c.speak("ops", c.speech, callWords)
		c.swamp(20, false)
		time.Sleep(3 * time.Second)
		c.speak("ops", c.speech, answerWords)
		c.catchUp()
		opened, _ := c.one(t, alerts.TypeMaydayOpened)
		if c.one(t, alerts.TypeMaydayAcknowledged); !opened.Late || opened.Time.Sub(spoken) > 2*time.Second || len(c.of(alerts.TypeMaydayMissed)) > 0 {
			t.Errorf("%+v, and %d missed", opened, len(c.of(alerts.TypeMaydayMissed)))
		}
	})
}

func TestAJobThatIsDoneElsewhereWhileItWaitsHereKeepsItsClip(t *testing.T) {
	speech := fixture.Call(t, "routine12_analog")
	synctest.Test(t, func(t *testing.T) {
		m, c := monitor(t, Options{Recogniser: slowly(time.Second, ""), Queue: recognition.QueueOptions{Workers: 1}, Clips: true, Offload: func(job recognition.Job, local func(recognition.Job)) {
			if job.Priority != recognition.Emergency {
				local(job)
				return
			}
			local(recognition.Job{Samples: job.Samples, Priority: job.Priority, Done: func(recognition.Result) {}})
			job.Done(recognition.Result{Transcript: asr.Transcript{Text: "Copy."}})
		}}, MonitorOptions{})
		m.Hear(audio.Chunk{Channel: "ops", End: true})
		m.groups["ops"].note("acknowledged", backlog.Open, unixSeconds(time.Now()))
		for _, channel := range []string{"other", "ops"} {
			m.Hear(audio.Chunk{Channel: channel, Samples: speech, End: true})
		}
		m.Close()
		time.Sleep(time.Minute)
		if heard, _ := c.one(t, alerts.TypeTransmission); len(c.clips[heard.Clip]) < len(speech)*3/4 {
			t.Errorf("a clip of %d samples", len(c.clips[heard.Clip]))
		}
	})
}

func TestASureCallsWordsAreReadyWhenItsEndIsCertain(t *testing.T) {
	call := fixture.Call(t, "mayday00_analog")
	for name, after := range map[string][]float32{"a closed squelch": fixture.Silence(2), "a source that stops": nil} {
		t.Run(name, func(t *testing.T) {
			scanned, _ := review(t, Options{}, split(slices.Concat(call, after), audio.Rate)).one(t, alerts.TypeTransmission)
			synctest.Test(t, func(t *testing.T) {
				const takes = 200 * time.Millisecond
				var asked atomic.Int32
				m, c := monitor(t, Options{Recogniser: recogniserFunc(func(_ context.Context, samples []float32) (asr.Transcript, error) {
					time.Sleep(takes)
					asked.Add(1)
					return asr.Transcript{Text: fmt.Sprint(len(trimSilence(samples)))}, nil
				}), Clips: true}, MonitorOptions{})
				defer m.Close()
				began := time.Now()
				play(m, slices.Concat(call, after))
				time.Sleep(2 * time.Second)
				heard, at := c.one(t, alerts.TypeTransmission)
				certain := began.Add(time.Duration(heard.Offset * float64(time.Second)))
				if after == nil {
					certain = certain.Add(idleAfter)
				}
				if at.Sub(certain) > tickEvery || asked.Load() > 3 {
					t.Errorf("the words came %v after the end was certain, from %d jobs", at.Sub(certain), asked.Load())
				}
				if heard.Text != fmt.Sprint(len(trimSilence(c.clips[heard.Clip]))) || math.Abs(heard.End-scanned.End) > 0.002 {
					t.Errorf("not the words of the whole call: %+v", heard)
				}
			})
		})
	}
}
