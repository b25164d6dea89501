package alerts_test

import (
	"testing"

	"mayday/alerts"
)

func TestNobodyIsCalledSilentWhileTheirAnswerIsInABacklog(t *testing.T) {
	const hail = "Command to Ladder 5."
	for _, c := range []struct {
		script []string
		silent int
	}{
		{lines(hail, hail, hail, "Ladder 5, go ahead."), 0},
		{lines(hail, hail, hail, "Engine 7 is on the roof."), 1},
		{lines("Command to Ladder 5, give me a PAR.", "Ladder 5 has PAR of three."), 0},
		{lines("Command to Ladder 5, give me a PAR.", "Engine 7 is on the roof."), 1},
	} {
		s := newScene(t, "")
		for i := range c.script {
			s.keep(s.KeyDown("ops", float64(5*i+2), float64(5*i+5)))
		}
		for i, text := range c.script {
			s.keep(s.Advance(float64(1800 + 20*i)))
			s.keep(s.Transcript(alerts.Transmission{Channel: "ops", Start: float64(5*i + 2), End: float64(5*i + 5), Text: text}))
		}
		s.keep(s.Advance(2000))
		silent := 0
		for _, e := range s.events {
			if e.Reason == "no_answer" || e.Reason == "unanswered" {
				silent++
			}
		}
		equal(t, c.script[len(c.script)-1], silent, c.silent)
	}
}
