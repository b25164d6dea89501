package main

import (
	"context"
	"math/rand/v2"
	"path/filepath"

	"mayday/audio"
	"mayday/internal/source/pcm"
	"mayday/internal/source/recording"
)

const roundSeconds = 600

var (
	otherCalls = []string{"routine12_analog", "routine13_mask", "routine11_pass", "distress10_analog", "routine14_weak", "routine11_p25", "urgent07_p25"}
	maydays    = []struct{ call, unit string }{{"mayday00_analog", "Truck 8"}, {"mayday03_analog", "Ladder 15"}, {"mayday02_p25", "Rescue 2"}}
)

// calls is the bundled audio, by name.
type calls struct{ audio map[string][]float32 }

// script is one round on one channel: a few transmissions, with a closed squelch between them.
type script struct {
	cues []cue
	unit string // that calls the mayday
}

type cue struct {
	second  int
	samples []float32
}

func loadCalls(ctx context.Context, dir string) (_ *calls, err error) {
	c, names := &calls{map[string][]float32{}}, otherCalls
	for _, m := range maydays {
		names = append(names, m.call)
	}
	for _, name := range names {
		if c.audio[name], err = recording.Load(ctx, filepath.Join(dir, name+".wav")); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *calls) script(n int) script {
	static, random := make([]float32, 10*audio.Rate), rand.New(rand.NewPCG(uint64(n), 0))
	for i := range static {
		static[i] = pcm.Clip(float32(random.NormFloat64()) / 10)
	}
	other := func(i int) []float32 { return c.audio[otherCalls[(2*n+i)%len(otherCalls)]] }
	mayday := maydays[n%len(maydays)]
	// The last call moves a recorder's clock past the mayday's deadline.
	return script{unit: mayday.unit, cues: []cue{
		{60, other(0)}, {180, static}, {300, other(1)}, {480, c.audio[mayday.call]}, {540, c.audio[otherCalls[0]]},
	}}
}

// pcm returns the whole round as signed 16-bit samples.
func (s script) pcm() []byte {
	data := make([]byte, roundSeconds*secondBytes)
	for _, c := range s.cues {
		copy(data[c.second*secondBytes:], pcm.AppendS16(nil, c.samples))
	}
	return data
}

const secondBytes = 2 * audio.Rate
