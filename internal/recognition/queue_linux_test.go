package recognition

import (
	"context"
	"testing"

	"golang.org/x/sys/unix"

	"mayday/asr"
)

func TestOnlyRoutineJobsRunAtALowPriority(t *testing.T) {
	niceness := func() int {
		inverted, _ := unix.Getpriority(unix.PRIO_PROCESS, unix.Gettid())
		return 20 - inverted
	}
	usual, seen := niceness(), make(chan int, 1)
	q := NewQueue(recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
		seen <- niceness()
		return asr.Transcript{}, nil
	}), QueueOptions{})
	for range 20 {
		for priority, want := range map[Priority]int{Routine: min(usual+backgroundNiceness, 19), Emergency: usual, Check: usual} {
			q.Submit(Job{Priority: priority, Done: func(Result) {}})
			if got := <-seen; got != want {
				t.Fatalf("priority %d ran at niceness %d, want %d", priority, got, want)
			}
		}
	}
}
