package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"mayday/asr"
	"mayday/audio"
)

// Traffic is timed in samples from the start of the load.
const (
	talkShare   = 3 // a channel talks one part in so many
	leastGap    = 2 * audio.Rate
	window      = 5 * audio.Rate // for command to answer
	switchAhead = audio.Rate     // of silence on a channel before its first call
)

// play is a call at its place in the traffic.
type play struct {
	*call
	start int
}

func (p play) end() int { return p.start + len(p.samples) }

// channel is a stream, sent from one sample until another. It has one mayday at most, so that each is a fresh alert.
type channel struct {
	name           string
	from, until    int
	plays          []play
	mayday, answer *play
}

// turn is a call, with its answer if it gets one.
type turn struct {
	call, answer *call
	mayday       bool
}

func (t turn) speech() int {
	if t.answer != nil {
		return len(t.call.samples) + len(t.answer.samples)
	}
	return len(t.call.samples)
}

// span includes the silence that must follow. Nothing but an answer may begin before a mayday's deadline.
func (t turn) span() int {
	span := t.speech() + leastGap + 2*asr.Step
	if t.mayday {
		span += window
	}
	return span
}

// deck deals every call once before it deals any again.
type deck struct {
	calls, left []*call
	random      *rand.Rand
}

func (d *deck) deal() *call {
	if len(d.left) == 0 {
		d.left = slices.Clone(d.calls)
		d.random.Shuffle(len(d.left), func(i, j int) { d.left[i], d.left[j] = d.left[j], d.left[i] })
	}
	c := d.left[0]
	d.left = d.left[1:]
	return c
}

// plan makes a scenario's traffic, which depends on nothing but its arguments.
func plan(s scenario, l *library, seed uint64) ([]*channel, error) {
	random := rand.New(rand.NewPCG(seed, uint64(s.channels)))
	maydays, routine := &deck{calls: l.maydays, random: random}, &deck{calls: l.routine, random: random}
	length := int(s.length.Seconds() * audio.Rate)
	var channels []*channel
	for lane := range s.channels {
		var turns []turn
		filler := routine
		switch {
		case s.channels == 1:
			filler = maydays
		case lane < s.unanswered:
			turns = append(turns, turn{call: maydays.deal(), mayday: true})
		case lane < s.unanswered+s.answered:
			turns = append(turns, turn{call: l.answered, answer: l.answer, mayday: true})
		}
		speech, spare := 0, length-leastGap
		for _, t := range turns {
			speech, spare = speech+t.speech(), spare-t.span()
		}
		for {
			t := turn{call: filler.deal(), mayday: filler == maydays}
			if speech+t.speech()/2 > length/talkShare || t.span() > spare {
				break
			}
			turns, speech, spare = append(turns, t), speech+t.speech(), spare-t.span()
		}
		if spare < 0 || len(turns) == 0 {
			return nil, fmt.Errorf("%v is too short for a channel's calls", s.length)
		}
		random.Shuffle(len(turns), func(i, j int) { turns[i], turns[j] = turns[j], turns[i] })
		channels = append(channels, lay(turns, length, spare, random)...)
	}
	for i, c := range channels {
		c.name = fmt.Sprintf("FD %d", i+1)
	}
	return channels, nil
}

// lay spreads the spare silence at random between turns. The stream moves to a new channel for each further mayday.
func lay(turns []turn, length, spare int, random *rand.Rand) []*channel {
	delays := make([]int, len(turns))
	for i := range delays {
		delays[i] = random.IntN(spare + 1)
	}
	slices.Sort(delays)
	c := &channel{until: length}
	channels, earliest := []*channel{c}, leastGap
	for i, t := range turns {
		p := play{t.call, onStep(earliest + delays[i])}
		earliest += t.span()
		if t.mayday && c.mayday != nil {
			c.until = p.start - switchAhead
			c = &channel{from: c.until, until: length}
			channels = append(channels, c)
		}
		if c.plays = append(c.plays, p); t.mayday {
			c.mayday = &p
		}
		if t.answer != nil {
			c.answer = &play{t.answer, onStep(p.end() + leastGap)}
			c.plays = append(c.plays, *c.answer)
		}
	}
	return channels
}

// onStep has the spotter cut a call into the same frames as in the library's scan, so that only load can change the result.
func onStep(sample int) int { return (sample + asr.Step - 1) / asr.Step * asr.Step }

// talking is the share of all that is sent that is calls.
func talking(channels []*channel) float64 {
	var speech, sent int
	for _, c := range channels {
		sent += c.until - c.from
		for _, p := range c.plays {
			speech += len(p.samples)
		}
	}
	return float64(speech) / float64(sent)
}
