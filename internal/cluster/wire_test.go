package cluster

import (
	"bytes"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/internal/console"
	"mayday/internal/source/sourcetest"
	"mayday/parser"
)

var opened = alerts.Event{
	Schema: alerts.Schema, ID: "e", Type: alerts.TypeMaydayOpened, Time: time.Unix(1e9, 0).UTC(), Alert: "a", State: alerts.StateOpen, Report: &parser.Report{},
}

func TestAJobsAudioSurvivesAtAnyLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		samples := sourcetest.AddNoise(make([]float32, 100+random.IntN(4000)), math.Pow(10, 1-5*random.Float64()), random)
		m, audio, err := decode[jobMessage](encodeJob("run", 7, samples))
		if got := m.samples(audio); err != nil || m.Number != 7 || len(got) != len(samples) || sourcetest.ErrorDB(got, samples) > -80 {
			t.Fatalf("%+v, %d samples of %d: %v", m, len(got), len(samples), err)
		}
	}
}

func TestWhatIsMalformedIsRefused(t *testing.T) {
	good := string(encode(eventMessage{"run", opened}, nil))
	if _, _, err := decode[eventMessage]([]byte(good)); err != nil {
		t.Fatal(err)
	}
	for _, bad := range []string{
		"", "null", `{"v":1}`, good[:40], good + strings.Repeat("x", largestMessage),
		strings.Replace(good, `"v":1`, `"v":2`, 1), strings.Replace(good, `"id":"e"`, `"id":""`, 1),
		strings.Replace(good, `"open"`, `"ajar"`, 1), strings.Replace(good, `"report":{}`, `"report":null`, 1),
	} {
		if _, _, err := decode[eventMessage]([]byte(bad)); err == nil {
			t.Errorf("took %.200q", bad)
		}
	}
	if _, _, err := decode[clipMessage](encode(clipMessage{ID: "c"}, []byte("this is some other kind of file"))); err == nil {
		t.Error("took a clip that is not WAV")
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(encode(eventMessage{"run", opened}, nil))
	f.Add(encodeJob("run", 1, []float32{0, 0.5}))
	f.Add(encode(clipMessage{ID: "c"}, sourcetest.WAV([]float32{0})))
	f.Add(encode(resultMessage{Text: "mayday", Confidence: []float32{1}}, nil))
	f.Add(encode(listenerMessage{Run: "r", Name: "n", Status: console.Status{Channels: []console.Channel{{Health: console.HealthOK}}}}, nil))
	f.Add(encode(actMessage{Action: alerts.Action{Kind: alerts.ActionSeen}}, nil))
	f.Add(encode(sightings{{ID: "a"}}, nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, _, ok := stable[eventMessage](t, data); ok {
			follow(m.Event, opened)
			follow(opened, m.Event)
		}
		if m, audio, ok := stable[jobMessage](t, data); ok {
			for _, x := range m.samples(audio) {
				if !(x >= -100 && x <= 100) {
					t.Fatalf("a sample is %v", x)
				}
			}
		}
		stable[clipMessage](t, data)
		stable[fetchMessage](t, data)
		stable[resultMessage](t, data)
		stable[listenerMessage](t, data)
		stable[actMessage](t, data)
		stable[actedMessage](t, data)
		stable[sightings](t, data)
		stable[turn](t, data)
	})
}

// stable requires that what is accepted can be passed on unchanged.
func stable[M message](t *testing.T, data []byte) (m M, audio []byte, ok bool) {
	m, audio, err := decode[M](data)
	if err != nil {
		return m, nil, false
	}
	first := encode(m, audio)
	again, sameAudio, err := decode[M](first)
	if err != nil || !bytes.Equal(encode(again, sameAudio), first) {
		t.Fatalf("%q became %q: %v", data, first, err)
	}
	return m, audio, true
}
