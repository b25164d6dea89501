package cluster

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/prometheus/client_golang/prometheus"

	"mayday/asr"
	"mayday/internal/cluster/clustertest"
	"mayday/internal/recognition"
	"mayday/internal/source/sourcetest"
)

// A job is known by its length.
type recogniserFunc func(length int) (asr.Transcript, error)

func (f recogniserFunc) Recognise(_ context.Context, samples []float32) (asr.Transcript, error) {
	return f(len(samples))
}

func says(text string) recogniserFunc {
	return func(int) (asr.Transcript, error) { return asr.Transcript{Text: text}, nil }
}

func startWorker(t *testing.T, server *clustertest.Server, adapted bool, r recogniserFunc) (stop func()) {
	w := NewWorker(signIn(server, "worker"), r, adapted, recognition.QueueOptions{}, prometheus.NewRegistry())
	ctx, stop := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- w.Run(ctx) }()
	t.Cleanup(func() { must(t, <-ended) })
	sourcetest.Eventually(t, "the worker", func() bool { return w.Trouble() == nil })
	return stop
}

// submit has the listener's own recogniser say "here", or never answer.
func (m *member) submit(priority recognition.Priority, length int, answersHere bool) <-chan recognition.Result {
	done := make(chan recognition.Result, 2)
	m.Offload(recognition.Job{Samples: make([]float32, length), Priority: priority, Done: func(r recognition.Result) { done <- r }}, func(job recognition.Job) {
		if answersHere {
			job.Done(recognition.Result{Transcript: asr.Transcript{Text: "here"}})
		}
	})
	return done
}

func awaitText(t *testing.T, done <-chan recognition.Result, want string) {
	t.Helper()
	sourcetest.Eventually(t, want, func() bool { return len(done) > 0 })
	if r := <-done; r.Text != want || r.Err != nil {
		t.Errorf("got %+v, want %q", r, want)
	}
}

// held is a recogniser that reports each job, and finishes none until it is released.
func held(t *testing.T) (r recogniserFunc, began chan int, release func()) {
	ctx, release := context.WithCancel(t.Context())
	began = make(chan int, 100)
	return func(length int) (asr.Transcript, error) {
		began <- length
		<-ctx.Done()
		return asr.Transcript{Text: "held"}, nil
	}, began, release
}

func TestWorkersTakeEmergenciesFirstAndHoldUpNone(t *testing.T) {
	server := clustertest.New(t, clustertest.SignIn)
	a := newMember(t, signIn(server, "a"))
	r, began, release := held(t)
	startWorker(t, server, true, r)
	sourcetest.Eventually(t, "word of the worker", a.offload.hasWorker)
	waiting := []<-chan recognition.Result{a.submit(recognition.Routine, 1, true)}
	<-began
	waiting = append(waiting, a.submit(recognition.Routine, 4, true), a.submit(recognition.Emergency, 3, false), a.submit(recognition.Call, 2, false))
	sourcetest.Eventually(t, "the jobs to be queued", func() bool {
		stream, err := a.current.Load().js.Stream(t.Context(), jobStream)
		return err == nil && stream.CachedInfo().State.Msgs == 4
	})
	for _, priority := range []recognition.Priority{recognition.Check, recognition.Call, recognition.Emergency} {
		if len(a.submit(priority, 9, true)) != 1 {
			t.Errorf("a job of priority %d waited for the worker", priority)
		}
	}
	release()
	for _, done := range waiting {
		awaitText(t, done, "held")
	}
	var order []int
	for len(began) > 0 {
		order = append(order, <-began)
	}
	if order = slices.DeleteFunc(order, func(length int) bool { return length == 9 }); !slices.Equal(order, []int{2, 3, 4}) {
		t.Errorf("the order was %v", order)
	}
}

func TestALostWorkersJobIsRedoneByAnotherOrTakenBack(t *testing.T) {
	t.Parallel()
	server := clustertest.New(t, clustertest.SignIn)
	a := newMember(t, signIn(server, "a"))
	r, began, _ := held(t)
	first := NewWorker(signIn(server, "first"), r, true, recognition.QueueOptions{}, prometheus.NewRegistry())
	ctx, stop := context.WithCancel(t.Context())
	go func() { _ = first.Run(ctx) }()
	sourcetest.Eventually(t, "word of the worker", a.offload.hasWorker)
	done := a.submit(recognition.Routine, 1, true)
	<-began
	stopSecond := startWorker(t, server, true, func(length int) (asr.Transcript, error) {
		if length == 2 {
			return asr.Transcript{}, errors.New("out of memory")
		}
		return asr.Transcript{Text: "second"}, nil
	})
	stop() // which closes its connection with the job in hand
	awaitText(t, done, "second")
	awaitText(t, a.submit(recognition.Routine, 2, true), "here")
	stopSecond()
	awaitText(t, a.submit(recognition.Routine, 2, true), "here")
}

func TestAWorkerWithAnotherKindOfModelGetsNothing(t *testing.T) {
	server := clustertest.New(t, clustertest.SignIn)
	a := newMember(t, signIn(server, "a"))
	startWorker(t, server, false, says("stock"))
	awaitText(t, a.submit(recognition.Routine, 1, true), "here")
	startWorker(t, server, true, says("adapted"))
	sourcetest.Eventually(t, "word of the worker", a.offload.hasWorker)
	for range 20 {
		awaitText(t, a.submit(recognition.Routine, 1, true), "adapted")
	}
}
