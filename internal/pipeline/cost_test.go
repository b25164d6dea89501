package pipeline

import (
	"math/rand/v2"
	"testing"
	"time"

	"mayday/audio"
	"mayday/internal/fixture"
)

const frameSamples = audio.Rate / 50

// idleSounds are a second of what a channel carries when nobody is talking.
func idleSounds() map[string][]float32 {
	hiss, random := fixture.Silence(1), rand.New(rand.NewPCG(1, 1))
	for i := range hiss {
		hiss[i] = float32(random.NormFloat64()) / 1000
	}
	return map[string][]float32{"silence": fixture.Silence(1), "hiss": hiss}
}

// idleChannel returns what sends a live channel one more second of a sound.
func idleChannel(t testing.TB, sound []float32) func() {
	m, err := build(t, Options{}).NewMonitor(MonitorOptions{Sink: func(Batch) {}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	frames := split(sound, frameSamples)
	second := func() {
		for _, frame := range frames {
			m.Hear(frame)
		}
	}
	for range 10 {
		second()
	}
	return second
}

func TestAnIdleChannelAllocatesNothing(t *testing.T) {
	for name, sound := range idleSounds() {
		if allocations := testing.AllocsPerRun(10, idleChannel(t, sound)); allocations > 0 {
			t.Errorf("%v allocations in a second of %s", allocations, name)
		}
	}
	m, _ := monitor(t, Options{}, MonitorOptions{})
	defer m.Close()
	m.Hear(audio.Chunk{Channel: "ops", End: true})
	if allocations := testing.AllocsPerRun(100, func() { m.list()[0].idle(time.Now().Add(time.Minute)) }); allocations > 0 {
		t.Errorf("%v allocations in a tick of a source that sends nothing", allocations)
	}
}

// BenchmarkIdleChannel times a second of audio, in 50 frames.
func BenchmarkIdleChannel(b *testing.B) {
	for name, sound := range idleSounds() {
		b.Run(name, func(b *testing.B) {
			second := idleChannel(b, sound)
			b.ReportAllocs()
			for b.Loop() {
				second()
			}
		})
	}
}

// BenchmarkLine times one tick, one new job and one finished job, in a line with 20,000 jobs waiting.
func BenchmarkLine(b *testing.B) {
	l, now, second := line{pace: live}, time.Now(), 0.0
	var jobs []*signal
	add := func(s *signal) {
		now, second = now.Add(time.Second), second+1
		s.at = second
		for l.add(s); s != nil; {
			s, _ = l.next(now)
		}
	}
	addJob := func() {
		jobs = append(jobs, &signal{pending: true})
		add(jobs[len(jobs)-1])
	}
	for range 20_000 {
		addJob()
	}
	for b.Loop() {
		addJob()
		l.resolve(jobs[0], false)
		jobs = jobs[1:]
		add(&signal{})
	}
}
