package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync/atomic"
	"time"

	"mayday/internal/source/sourcetest"
)

// stream is a server of endless WAV, which now and then hangs up and answers the next caller with garbage.
type stream struct {
	channel string
	server  *httptest.Server
	blocks  chan []byte // nil hangs up
	garbled atomic.Bool
}

func newStream(name string) *stream {
	s := &stream{channel: name, blocks: make(chan []byte)}
	s.server = httptest.NewServer(s)
	return s
}

func (s *stream) name() string { return s.channel }
func (s *stream) source() string {
	return fmt.Sprintf("{name: %s, url: '%s'}", s.channel, s.server.URL)
}
func (s *stream) close() { s.server.Close() }

func (s *stream) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "audio/wav")
	if s.garbled.Swap(false) {
		injected.add("streams of garbage")
		_, _ = w.Write(garbage(20_000))
		return
	}
	block := sourcetest.WAV(nil)
	copy(block[len(block)-4:], "\xff\xff\xff\xff") // no length
	for block != nil {
		if _, err := w.Write(block); err != nil || http.NewResponseController(w).Flush() != nil {
			return
		}
		select {
		case block = <-s.blocks:
		case <-time.After(time.Second / 4): // a feed never pauses
			block = make([]byte, secondBytes/4)
		case <-r.Context().Done():
			return
		}
	}
	injected.add("stream drop-outs")
	s.garbled.Store(true)
}

func (s *stream) play(ctx context.Context, _ *monitor, round int, script script) error {
	blocks := slices.Collect(slices.Chunk(script.pcm(), secondBytes))
	if round%3 == 1 {
		blocks = slices.Insert(blocks, script.cues[0].second+1, nil) // in the middle of a call
	}
	for _, block := range blocks {
		select {
		case s.blocks <- block:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
	return nil
}
