//go:build !linux

package recognition

// inBackground only runs f, since a thread has no niceness of its own here.
func inBackground(f func()) { f() }
