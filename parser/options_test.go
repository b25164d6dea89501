package parser_test

import (
	"strings"
	"testing"

	"mayday/internal/talk"
	"mayday/parser"
)

func check(t *testing.T, text string, o parser.Options, want map[string]string) {
	t.Helper()
	if wrong := (example{want: want}).mistakes(parser.Parse(text, o)); wrong != nil {
		t.Errorf("%q: %s", text, strings.Join(wrong, "; "))
	}
}

func TestRoster(t *testing.T) {
	o := parser.Options{
		Units: []string{"Engine 4", "Ladder 10", "Truck 7", "Pipeline 3", "E12", "Engine 241", "Engine 1-3", "Air Unit 9"},
		Names: []string{"Kowalski", "Van Horn", "Reed"},
	}
	for text, want := range map[string]map[string]string{
		"Mayday, Agent 4.":                    {"unit": "Engine 4", "unsure": ""},
		"Mayday, Indian 4.":                   {"unit": "Engine 4"},
		"Mayday, Agent 10.":                   {"unit": ""},
		"Mayday, track 4.":                    {"unit": ""},
		"Mayday, Pipeline 3.":                 {"unit": "Pipeline 3"},
		"Mayday, air unit nine.":              {"unit": "Air Unit 9"},
		"Mayday, Engine twelve.":              {"unit": "Engine 12", "unsure": ""},
		"Mayday, Engine thirteen.":            {"unit": "Engine 1-3"},
		"Mayday, mayday, 241.":                {"unit": "Engine 241"},
		"Mayday, Engine 42 command.":          {"unit": "Engine 4"},
		"Mayday, Engine 88.":                  {"unit": "Engine 88", "unsure": "unit"},
		"Mayday, Captain Kowalsky.":           {"name": "Kowalski", "unsure": ""},
		"mayday lieutenant van horn engine 4": {"name": "Van Horn"},
		"mayday reed is trapped":              {"name": "Reed"},
		"Mayday, Captain Singh.":              {"name": "Singh", "unsure": "name"},
		"Kowalski is trapped.":                {"kind": "distress"},
	} {
		check(t, text, o, want)
	}
}

func TestAPlaceReachedByGuessesGivesWayToAClearOne(t *testing.T) {
	const text = "Mayday, Engine 4, trapped in the attic, third floor."
	for lead, floor := range map[float32]string{0.95: "attic", 0.5: "3"} {
		check(t, text, parser.Options{Confidence: []float32{1, 1, 1, 1, lead, lead, 1, 1, 1}}, map[string]string{"floor": floor})
	}
}

func TestConfidence(t *testing.T) {
	const text = "Mayday, Engine 4, second floor, I'm trapped."
	for _, c := range []struct {
		confidence []float32
		want       map[string]string
	}{
		{[]float32{1, 1, 1, 1, 1, 1, 1}, map[string]string{"unit": "Engine 4", "floor": "2", "unsure": ""}},
		{[]float32{1, 1, 0.5, 1, 1, 1, 1}, map[string]string{"unit": "Engine 4", "unsure": "unit"}},
		{[]float32{1, 1, 1, 0.01, 1, 1, 1}, map[string]string{"unit": "Engine 4", "floor": "", "unsure": ""}},
		{make([]float32, 7), map[string]string{"kind": "mayday", "unit": "", "floor": "", "problems": ""}},
		{[]float32{0, 0}, map[string]string{"unit": "Engine 4", "floor": "2"}},
	} {
		check(t, text, parser.Options{Confidence: c.confidence}, c.want)
	}
}

func TestDepartmentPhrases(t *testing.T) {
	o := parser.Options{DivisionIsUnit: true, Phrases: parser.Phrases{
		Mayday: []string{"code black"}, Urgent: []string{"red flag"}, ClearAir: []string{"10-33"},
		Cancel: []string{"code ... is secure"}, Evacuate: []string{"signal 9"}, Command: []string{"the post"},
	}}
	for text, want := range map[string]map[string]string{
		"Code black, Engine 4.":                 {"kind": "mayday"},
		"Red flag, Engine 4, wires down.":       {"kind": "urgent"},
		"All units, 10-33.":                     {"kind": "ack"},
		"The code on Elm is secure.":            {"kind": "cancel"},
		"Signal nine, signal nine.":             {"kind": "evacuate"},
		"The post copies the mayday.":           {"kind": "ack"},
		"Mayday, Division 2 to command, attic.": {"unit": "Division 2", "floor": "attic"},
	} {
		check(t, text, o, want)
	}
}

func TestSpeaker(t *testing.T) {
	for text, want := range map[string]string{
		"Command to Ladder 10.":                  "command > crew",
		"Ladder 10 from command.":                "command > crew",
		"Ladder 10, this is command.":            "command > crew",
		"Ladder 10, command, take the roof.":     "command > crew",
		"Command, Ladder 10, roof is open.":      "crew > command",
		"Ladder 10 to Mill Road command.":        "crew > command",
		"County to command, ten minutes.":        "dispatch > command",
		"Battalion 1 to all companies, hold up.": "chief > everyone",
		"Notify command.":                        " > ",
	} {
		turn := talk.Open(parser.Parse(text, parser.Options{}).Turn)
		if got := string(turn.From.Role + " > " + turn.To.Role); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestGuessedWordsOfTroubleRaiseNothing(t *testing.T) {
	const text = "Command, I'm trapped."
	check(t, text, parser.Options{Confidence: []float32{0.9, 0.9, 0.6}}, map[string]string{"kind": "distress"})
	check(t, text, parser.Options{Confidence: []float32{0.9, 0.9, 0.05}}, map[string]string{"kind": "routine"})
}
