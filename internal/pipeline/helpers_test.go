package pipeline

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/asr"
	"mayday/audio"
	"mayday/models"
)

// Tests of timing need a recogniser whose delays are on fake time.
type recogniserFunc func(context.Context, []float32) (asr.Transcript, error)

func (f recogniserFunc) Recognise(ctx context.Context, samples []float32) (asr.Transcript, error) {
	return f(ctx, samples)
}

func slowly(d time.Duration, text string) asr.Recogniser {
	return recogniserFunc(func(context.Context, []float32) (asr.Transcript, error) {
		time.Sleep(d)
		return asr.Transcript{Text: text}, nil
	})
}

func realModel(t *testing.T) Options {
	t.Helper()
	model, err := models.Find(models.Default)
	if err != nil {
		t.Fatal(err)
	}
	whisper, err := asr.OpenWhisper(model, Workers())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(whisper.Close)
	return Options{Recogniser: whisper, Adapted: true}
}

func build(t testing.TB, o Options) *Pipeline {
	t.Helper()
	p, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

type collector struct {
	mu      sync.Mutex
	events  []alerts.Event
	arrived []time.Time
	clips   map[string][]float32
}

func (c *collector) sink(b Batch) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range b.Events {
		c.events, c.arrived = append(c.events, e), append(c.arrived, time.Now())
	}
	if b.Clip != nil {
		if c.clips == nil {
			c.clips = map[string][]float32{}
		}
		c.clips[b.Clip.ID] = b.Clip.Samples
	}
}

func (c *collector) of(kind alerts.Type) []alerts.Event {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(c.events), func(e alerts.Event) bool { return e.Type != kind })
}

// one returns the only event of a type, and when it reached the sink.
func (c *collector) one(t *testing.T, kind alerts.Type) (alerts.Event, time.Time) {
	t.Helper()
	found := c.of(kind)
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(found) != 1 {
		t.Fatalf("%d %s events among %+v", len(found), kind, c.events)
	}
	return found[0], c.arrived[slices.IndexFunc(c.events, func(e alerts.Event) bool { return e.Type == kind })]
}

type chunks []audio.Chunk

func (cs chunks) Run(_ context.Context, emit func(audio.Chunk)) error {
	for _, c := range cs {
		emit(c)
	}
	return nil
}

func split(samples []float32, size int) (cs chunks) {
	for part := range slices.Chunk(samples, size) {
		cs = append(cs, audio.Chunk{Channel: "ops", Samples: part})
	}
	return cs
}

func review(t *testing.T, o Options, source audio.Source) *collector {
	t.Helper()
	c := &collector{}
	if err := build(t, o).Review(t.Context(), "ops", source, c.sink); err != nil {
		t.Fatal(err)
	}
	return c
}

func monitor(t *testing.T, o Options, mo MonitorOptions) (*Monitor, *collector) {
	t.Helper()
	c := &collector{}
	mo.Sink = c.sink
	m, err := build(t, o).NewMonitor(mo)
	if err != nil {
		t.Fatal(err)
	}
	return m, c
}

// play sends audio at its natural pace.
func play(m *Monitor, samples []float32) {
	for _, c := range split(samples, audio.Rate/10) {
		time.Sleep(time.Duration(len(c.Samples)) * time.Second / audio.Rate)
		m.Hear(c)
	}
}
