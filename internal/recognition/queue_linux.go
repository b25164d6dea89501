package recognition

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// backgroundNiceness leaves a thread a quarter of a contested core. With much less, other programs
// could keep it off the processor while it holds something that the Go runtime needs.
const backgroundNiceness = 5

// inBackground runs f on a thread that gives way to the rest of the program.
func inBackground(f func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		// A thread cannot raise its priority again, so it stays locked, and ends with the goroutine.
		runtime.LockOSThread()
		thread := unix.Gettid()
		if thread == unix.Getpid() { // the main thread cannot end
			defer runtime.UnlockOSThread()
			inBackground(f)
			return
		}
		if inverted, err := unix.Getpriority(unix.PRIO_PROCESS, thread); err == nil {
			_ = unix.Setpriority(unix.PRIO_PROCESS, thread, 20-inverted+backgroundNiceness) // if refused, f only competes
		}
		f()
	}()
	<-done
}
