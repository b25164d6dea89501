package audio_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"mayday/audio"
	"mayday/internal/source/pcm"
	"mayday/internal/source/sourcetest"
)

func TestPCMAtAnyRateAndReadSize(t *testing.T) {
	raw := pcm.AppendS16(nil, sourcetest.Tone(1000, 0.25, 24000))
	var heard sourcetest.Recorder
	err := audio.PCM{Channel: "in", Input: iotest.OneByteReader(bytes.NewReader(append(raw, 1))), Rate: 24000}.Run(t.Context(), heard.Emit)
	got := heard.Samples("in")
	if err != nil || len(got) != 2000 || sourcetest.ErrorDB(got[80:1900], tone[80:]) > -70 || len(heard.Ends()) != 1 {
		t.Errorf("%d samples and %d ends, then %v", len(got), len(heard.Ends()), err)
	}
	if err := (audio.PCM{Input: bytes.NewReader(raw)}).Run(t.Context(), heard.Emit); err == nil {
		t.Error("a rate of 0 was accepted")
	}
}

func TestPCMReturnsWhileItsReadIsBlocked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		input, feeder := io.Pipe()
		defer feeder.Close()
		_, stop := sourcetest.Record(t, audio.PCM{Input: input, Rate: audio.Rate})
		synctest.Wait()
		if err := stop(); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestPlaybackKeepsItsNaturalPace(t *testing.T) {
	path := write(t, "a.wav", sourcetest.WAV(tone))
	synctest.Test(t, func(t *testing.T) {
		began, played, ended := time.Now(), 0, false
		err := audio.Playback{Path: path}.Run(t.Context(), func(chunk audio.Chunk) {
			played, ended = played+len(chunk.Samples), chunk.End
			if lag := time.Since(began) - time.Duration(played)*time.Second/audio.Rate; lag < 0 || lag > 10*time.Millisecond {
				t.Fatalf("after %d samples, %v behind", played, lag)
			}
			time.Sleep(5 * time.Millisecond) // a slow consumer must not stretch it
		})
		if err != nil || played != len(tone) || !ended {
			t.Errorf("played %d samples, ended %v, then %v", played, ended, err)
		}
	})
}
