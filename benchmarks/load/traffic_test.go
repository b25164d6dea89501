package main

import (
	"bytes"
	"math"
	"reflect"
	"testing"
	"time"

	"mayday/asr"
	"mayday/audio"
	"mayday/internal/fixture"
)

func smallLibrary() *library {
	return &library{
		maydays:  []*call{callOf("short mayday", 3.39), callOf("long mayday", 5.36)},
		routine:  []*call{callOf("short", 2.01), callOf("long", 4.77)},
		answered: callOf("answered", 6.5), answer: callOf("answer", 5.1),
	}
}

func TestTrafficKeepsItsRulesWhateverTheSeed(t *testing.T) {
	o, l := options{parts: allParts, channels: 32, one: 185 * time.Second, busy: 90 * time.Second, overload: 40 * time.Second}, smallLibrary()
	for _, s := range o.scenarios() {
		for seed := range uint64(20) {
			channels, err := plan(s, l, seed)
			if err != nil {
				t.Fatal(err)
			}
			if share := talking(channels); math.Abs(share-1.0/3) > 0.02 {
				t.Errorf("%s, seed %d: talking %.3f of the time", s.name, seed, share)
			}
			for at := 0; secondsOf(at) < s.length.Seconds(); at += audio.Rate / 2 {
				if n := count(channels, func(c *channel) bool { return c.from <= at && at < c.until }); n != s.channels {
					t.Fatalf("%s, seed %d: %d streams at sample %d", s.name, seed, n, at)
				}
			}
			if n := count(channels, func(c *channel) bool { return c.mayday != nil }); s.channels > 1 && n != 32 {
				t.Errorf("%s, seed %d: %d maydays", s.name, seed, n)
			}
			for _, c := range channels {
				checkChannel(t, c)
			}
		}
	}
}

func checkChannel(t *testing.T, c *channel) {
	t.Helper()
	free := c.from + switchAhead
	for _, p := range c.plays {
		if p.start < free || (p.start-c.from)%asr.Step != 0 {
			t.Fatalf("%s starts at %d on a channel from %d that is free at %d", p.File, p.start, c.from, free)
		}
		if free = p.end() + leastGap; c.mayday != nil && p == *c.mayday && c.answer == nil {
			free += window
		}
	}
	if c.until < free-switchAhead {
		t.Fatalf("%s stops at %d, too long before %d", c.name, c.until, free)
	}
	if c.answer != nil && c.answer.start > c.mayday.end()+window {
		t.Fatalf("%s is answered late", c.name)
	}
}

func TestTheSeedAloneChoosesTheTraffic(t *testing.T) {
	starts := func(seed uint64) (all []int) {
		channels, _ := plan(scenario{channels: 4, unanswered: 4, length: time.Minute}, smallLibrary(), seed)
		for _, c := range channels {
			all = append(all, c.mayday.start)
		}
		return all
	}
	if a, again, b := starts(1), starts(1), starts(2); !reflect.DeepEqual(a, again) || reflect.DeepEqual(a, b) || a[0] == a[1] {
		t.Error(a, again, b)
	}
}

func TestALoadTooShortForAMaydayAndItsDeadlineIsRefused(t *testing.T) {
	if _, err := plan(scenario{channels: 2, unanswered: 2, length: 8 * time.Second}, smallLibrary(), 1); err == nil {
		t.Error("no error")
	}
}

func TestPacketsJoinIntoTheCallBetweenItsBackground(t *testing.T) {
	p, hiss := play{callOf("call", 0.333), 3 * asr.Step}, background(true)
	want := bytes.Repeat(hiss, 2)
	copy(want[p.start*sampleBytes:], p.encoded)
	for _, size := range []int{gatewayPacket, sdrPacket} {
		var got []byte
		for at, packet := 0, make([]byte, size*sampleBytes); at < 2*audio.Rate; at += size {
			(&channel{plays: []play{p}}).fill(packet, at, hiss)
			got = append(got, packet...)
		}
		if !bytes.Equal(got, want) {
			t.Errorf("packets of %d samples differ", size)
		}
	}
}

func TestTheDemoIsCutIntoItsNineTransmissions(t *testing.T) {
	if calls := transmissionsOf(demoFile, fixture.Audio(t, demoFile)); len(calls) != 9 {
		t.Errorf("%d transmissions", len(calls))
	}
}

func TestALoneKeywordIsAlsoTheFirst(t *testing.T) {
	calls, err := labelledCalls(t.Context(), fixture.Path("benchmarks/calls"), 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range calls {
		if lone := len(keyword.FindAllString(c.Text, -1)) == 1; c.isMayday() && lone != (c.FirstKeywordEnd == c.KeywordEnd) {
			t.Errorf("%s: the first keyword ends at %v, and the last at %v", c.File, c.FirstKeywordEnd, c.KeywordEnd)
		}
	}
}
