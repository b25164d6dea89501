package recognition

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"mayday/asr"
	"mayday/audio"
)

type recogniserFunc func(context.Context, []float32) (asr.Transcript, error)

func (f recogniserFunc) Recognise(ctx context.Context, samples []float32) (asr.Transcript, error) {
	return f(ctx, samples)
}

func taking(d time.Duration) asr.Recogniser {
	return recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
		time.Sleep(d)
		return asr.Transcript{Text: "words"}, nil
	})
}

type outcomes struct {
	mu   sync.Mutex
	list []string
}

func (o *outcomes) job(name string, priority Priority) Job {
	return Job{Samples: make([]float32, audio.Rate), Priority: priority, Done: func(r Result) {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.list = append(o.list, fmt.Sprint(name, ": ", r.Text, r.Err))
	}}
}

func (o *outcomes) expect(t *testing.T, want ...string) {
	t.Helper()
	synctest.Wait()
	o.mu.Lock()
	defer o.mu.Unlock()
	if !slices.Equal(o.list, want) {
		t.Fatalf("got %q, want %q", o.list, want)
	}
	o.list = nil
}

const done = ": words<nil>"

func TestQueueTakesEmergenciesFirstAndDropsRoutineWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q, o := NewQueue(taking(time.Second), QueueOptions{Audio: 3 * time.Second}), &outcomes{}
		q.Submit(o.job("running", Routine))
		synctest.Wait()
		q.Submit(o.job("old", Routine))
		q.Submit(o.job("emergency", Emergency))
		q.Submit(o.job("new", Routine))
		q.Submit(o.job("check", Check))
		o.expect(t, "old: "+ErrDropped.Error())
		time.Sleep(time.Second / 2)
		if status := q.Status(); status != (QueueStatus{Waiting: 3, Oldest: time.Second / 2}) {
			t.Errorf("%+v", status)
		}
		time.Sleep(time.Minute)
		o.expect(t, "running"+done, "check"+done, "emergency"+done, "new"+done)
	})
}

func TestQueueAnswersForAStuckRecogniserAndRecovers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		unstick, o := make(chan struct{}), &outcomes{}
		q := NewQueue(recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
			<-unstick
			return asr.Transcript{Text: "words"}, nil
		}), QueueOptions{Deadline: 5 * time.Second})
		q.Submit(o.job("first", Routine))
		q.Submit(o.job("second", Routine))
		time.Sleep(5 * time.Second)
		o.expect(t, "second: "+ErrStuck.Error(), "first: "+ErrStuck.Error())
		q.Submit(o.job("third", Check))
		o.expect(t, "third: "+ErrStuck.Error())

		close(unstick)
		synctest.Wait()
		q.Submit(o.job("fourth", Routine))
		o.expect(t, "fourth"+done)
	})
}

func TestQueueSkipsWorkThatIsNoLongerWanted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := &outcomes{}
		job := o.job("check", Check)
		job.Wanted = func() bool { return false }
		NewQueue(recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
			return asr.Transcript{}, errors.New("ran")
		}), QueueOptions{}).Submit(job)
		o.expect(t, "check: <nil>")
	})
}

func TestQueueStopsTheYoungestRoutineJobForACheckAndBeginsItAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q, o := NewQueue(recogniserFunc(func(ctx context.Context, samples []float32) (asr.Transcript, error) {
			select {
			case <-time.After(time.Duration(len(samples)) * time.Second / audio.Rate):
				return asr.Transcript{Text: "words"}, nil
			case <-ctx.Done():
				return asr.Transcript{}, ctx.Err()
			}
		}), QueueOptions{Workers: 2}), &outcomes{}
		for _, name := range []string{"older", "younger", "waiting"} {
			job := o.job(name, Routine)
			job.Samples = make([]float32, 10*audio.Rate)
			q.Submit(job)
			time.Sleep(time.Second)
		}
		q.Submit(o.job("check", Check))
		time.Sleep(time.Second)
		o.expect(t, "check"+done)
		time.Sleep(6 * time.Second)
		o.expect(t, "older"+done)
		time.Sleep(time.Minute)
		o.expect(t, "younger"+done, "waiting"+done)
	})
}
