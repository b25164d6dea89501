package console_test

import (
	"context"
	"io"
	"regexp"
	"testing"

	"mayday/alerts"
	"mayday/asr"
	"mayday/audio"
	"mayday/internal/config"
	"mayday/internal/fixture"
	"mayday/internal/pipeline"
	"mayday/internal/review/incident"
	"mayday/internal/service"
	"mayday/internal/source/pcm"
	"mayday/internal/source/recording"
)

const demo = "demo/fireground.wav"

func TestFromAudioToTheScreen(t *testing.T) {
	calls := demoTransmissions(t)
	mayday, answer, allClear := calls[2], calls[3], calls[5] // as in demo/fireground.txt
	stdin, radio := io.Pipe()
	tab := open(t, listen(t, "-", stdin))
	t.Cleanup(func() { radio.Close() })
	play := func(samples []float32, silence float64) {
		_, err := radio.Write(pcm.AppendS16(pcm.AppendS16(nil, samples), fixture.Silence(silence)))
		check(t, err)
	}

	play(fixture.Silence(1), 0)
	play(mayday, 1)
	tab.See("#maydays .card", "MAYDAY")
	tab.Await(`["mayday", "missed"].includes(document.body.dataset.alarm)`) // a slow machine may be past the deadline
	play(nil, 20)
	tab.See(".card .state", "MISSED")
	hear(t, tab, "missed")
	tab.See(".card .traffic li", "")
	replays(tab, func() { tab.Press("r") })

	play(answer, 3)
	tab.See(".card .state", "Acknowledged")
	play(allClear, 3)
	tab.SeeNo(".card")
	tab.See("#closed", "cleared")

	// The console must name a transmission to the tracker exactly, or the raised mayday would lack its audio.
	play(calls[0], 3)
	tab.Await(`document.querySelectorAll("#transcript li").length === 4`)
	tab.Click("#transcript .raise")
	tab.Click("#ask-yes")
	tab.Await(`document.querySelector(".traffic .play").dataset.clip === document.querySelector("#transcript .play").dataset.clip`)
}

type sameWords struct{}

func (sameWords) Recognise(context.Context, []float32) (asr.Transcript, error) {
	return asr.Transcript{Text: "copy"}, nil
}

// demoTransmissions cuts the bundled recording up where the pipeline does.
func demoTransmissions(t *testing.T) (calls [][]float32) {
	p, err := pipeline.New(pipeline.Options{Recogniser: sameWords{}})
	check(t, err)
	var events []alerts.Event
	check(t, p.Review(t.Context(), demo, recording.Recording{Path: fixture.Path(demo)}.Source("demo"), func(b pipeline.Batch) {
		events = append(events, b.Events...)
	}))
	samples := fixture.Audio(t, demo)
	for _, e := range incident.Transmissions(events) {
		calls = append(calls, samples[int(e.Start*audio.Rate):min(int(e.End*audio.Rate), len(samples))])
	}
	if len(calls) < 6 {
		t.Fatalf("found only %d transmissions in %s", len(calls), demo)
	}
	return calls
}

// listen runs the whole monitor, with the real models, and gives its console's URL.
func listen(t *testing.T, source string, stdin io.Reader) string {
	c, err := config.Flags{HTTP: "127.0.0.1:0", Data: t.TempDir(), Sources: []string{source}, Rate: audio.Rate}.Resolve()
	check(t, err)
	urls, ended := make(urlCatcher, 1), make(chan error, 1)
	go func() {
		ended <- service.Run(t.Context(), service.Options{Config: c, Version: "dev", Stdin: stdin, Stdout: io.Discard, Stderr: urls})
	}()
	select {
	case url := <-urls:
		t.Cleanup(func() { check(t, <-ended) })
		return url
	case err := <-ended:
		t.Fatalf("the monitor stopped: %v", err)
		return ""
	}
}

type urlCatcher chan string

var consoleURL = regexp.MustCompile(`http://127\.0\.0\.1:\d+`)

func (c urlCatcher) Write(line []byte) (int, error) {
	if url := consoleURL.Find(line); url != nil && len(c) == 0 {
		c <- string(url)
	}
	return len(line), nil
}
