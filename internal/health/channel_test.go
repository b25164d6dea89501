package health

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"mayday/audio"
	"mayday/internal/pipeline"
	"mayday/internal/recognition"
)

type sound int

const (
	nothing sound = iota
	flat
	hiss
	speech
	shouting
)

type stretch struct {
	sound   sound
	seconds int
}

// hearing returns what a board makes of a channel that sounds so.
func hearing(w ChannelWatch, stretches ...stretch) (told []string) {
	board, status, now := NewBoard("run", epoch), pipeline.ChannelStatus{Name: "FD 1"}, epoch
	for _, s := range stretches {
		for range s.seconds {
			now = now.Add(time.Second)
			if s.sound >= flat {
				status.LastAudio, status.Samples, status.Flat = now, status.Samples+audio.Rate, status.Flat+time.Second
			}
			if s.sound >= hiss {
				status.Flat = 0
			}
			if s.sound >= speech {
				status.LastOnAir = now
			}
			if s.sound == shouting {
				status.Clipped += audio.Rate / 10
			}
			for _, e := range board.Update(now, w.Look(now, status)) {
				told = append(told, fmt.Sprint(e.Type, " ", e.Fault))
			}
		}
	}
	return told
}

func TestHowAChannelSounds(t *testing.T) {
	const hour = 3600
	never, soon := time.Duration(0), 5*time.Second
	card, stream := ChannelWatch{SoundCard: true, Supervised: true}, ChannelWatch{Supervised: true}
	loudCalls := slices.Repeat([]stretch{{shouting, 4}, {hiss, 900}}, 8)
	for name, c := range map[string]struct {
		watch ChannelWatch
		hears []stretch
		want  Kind
	}{
		"a quiet sound card":               {card, []stretch{{hiss, 24 * hour}}, ""},
		"a muted sound card":               {card, []stretch{{flat, hour}, {hiss, 20}}, FlatAudio},
		"a card with a noise gate":         {ChannelWatch{SoundCard: true, FlatAfter: &never}, []stretch{{flat, hour}}, ""},
		"a squelched stream":               {stream, []stretch{{speech, 200}, {flat, 24 * hour}}, ""},
		"a stream that loses its hiss":     {stream, []stretch{{hiss, hour}, {flat, 200}, {hiss, 20}}, FlatAudio},
		"a stream that should never be so": {ChannelWatch{FlatAfter: &soon}, []stretch{{flat, 6}, {hiss, 20}}, FlatAudio},
		"a stream that is already down":    {stream, []stretch{{hiss, hour}, {nothing, hour}}, ""},
		"UDP that stops between calls":     {ChannelWatch{}, []stretch{{speech, 20}, {nothing, 24 * hour}}, ""},
		"a steady sender that stops":       {ChannelWatch{}, []stretch{{hiss, hour}, {nothing, 200}, {hiss, 20}}, NoAudio},
		"a busy channel gone quiet":        {ChannelWatch{QuietAfter: time.Hour}, []stretch{{nothing, hour + 5}, {speech, 2}}, Quiet},
		"one shout":                        {card, []stretch{{shouting, 5}, {speech, 60}, {shouting, 5}}, ""},
		"every call clipped, then mended":  {card, append(loudCalls, stretch{speech, 40}), Clipping},
	} {
		var want []string
		if c.want != "" {
			want = []string{"fault " + string(c.want), "recovered " + string(c.want)}
		}
		if got := hearing(c.watch, c.hears...); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestOnlyRepeatedLossesAreAFault(t *testing.T) {
	w, cause := LossWatch{Source: "gateway"}, errors.New("not RTP")
	for i := range 10 { // a burst an hour
		for range 100 {
			w.Note(after(i*3600), cause)
		}
		if got := w.Look(after(i * 3600)); got != nil {
			t.Fatal(got)
		}
	}
	for i := range 5 {
		w.Note(after(40_000+i*60), cause)
	}
	if len(w.Look(after(40_300))) != 1 || len(w.Look(after(40_600))) != 0 {
		t.Fatal("want a fault that ends five minutes after the last loss")
	}
}

func TestLookAtQueue(t *testing.T) {
	for _, c := range []struct {
		queue   recognition.QueueStatus
		uploads int
		want    []Kind
	}{
		{recognition.QueueStatus{Waiting: 20, Oldest: 5 * time.Second}, 20, nil},
		{recognition.QueueStatus{Waiting: 2, Oldest: time.Minute}, 0, []Kind{Backlog}},
		{recognition.QueueStatus{}, 200, []Kind{Backlog}},
		{recognition.QueueStatus{Stuck: 1}, 0, []Kind{Recogniser}},
	} {
		var got []Kind
		for _, condition := range LookAtQueue(c.queue, c.uploads) {
			got = append(got, condition.Kind)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
