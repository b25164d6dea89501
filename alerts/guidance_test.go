package alerts_test

import (
	"os"
	"path/filepath"
	"testing"

	"mayday/alerts"
	"mayday/internal/profile"
)

func TestTheSentenceToRead(t *testing.T) {
	for text, want := range map[string]string{
		engineCalls: "Command, mayday from Captain Ortiz, Engine 7, on ops. Location: floor 2, side B. Problem: trapped.",
		"Mayday!":   "Command, mayday from an unknown caller, on ops. Location: not heard. Problem: not heard.",
		"#88 Mayday, basement, low on air, 700 psi, I need a bottle.": "Command, mayday from radio 88, on ops. " +
			"Location: basement. Problem: low on air, 700 psi. Needs: air.",
		"Mayday, Agent 7, third floor, Bravo Charlie corner.": "Command, mayday from possibly Engine 7, on ops. " +
			"Location: floor 3, B/C corner. Problem: not heard.",
	} {
		s := newScene(t, "")
		s.play(text)
		equal(t, text, s.last("mayday.opened").Say, want)
	}
}

func TestUnheardFollowsTheMnemonic(t *testing.T) {
	want := map[string][]string{
		"general": {"what"}, "m-www": {"what"}, "ann-arbor": nil,
		"county":       {"name", "problem", "resources"},
		"ocean-city":   {"name", "problem", "air", "resources"},
		"rowan-county": {"name", "assignment", "air", "resources"},
	}
	equal(t, "profiles", len(profile.Names()), len(want))
	for _, name := range profile.Names() {
		s := newScene(t, name)
		s.play("Mayday, Engine 7, second floor.")
		equal(t, name, s.last("mayday.opened").Report.Unheard, want[name])
	}
}

func heardSteps(e alerts.Event) []string {
	var ids []string
	for _, step := range e.Steps {
		if step.Heard {
			ids = append(ids, step.ID)
		}
	}
	return ids
}

func TestStepsAreTickedAsTheyAreHeard(t *testing.T) {
	s := newScene(t, "")
	s.play("Mayday, Engine 7, second floor, trapped, send the RIT.")
	equal(t, "after the call", heardSteps(s.last("mayday.")), nil)
	var want []string
	for _, turn := range [][2]string{
		{"Dispatch to command, you have a mayday from Engine 7.", "relay"},
		{engineHeard, "acknowledged"},
		{"Command to dispatch, give me a Signal 1000.", "radio_silence"},
		{"Engine 7, Command copies, trapped, second floor.", "read_back"},
		{"Do not deploy the RIT yet.", ""},
		{"Command to RIT, deploy to the second floor.", "rit"},
		{"All fireground operations switch to tac 3.", "channel_move"},
		{"Command to all units, stand by for a PAR.", "par"},
		{allClear, "cleared"},
	} {
		if s.play(turn[0]); turn[1] != "" {
			want = append(want, turn[1])
		}
		equal(t, turn[0], heardSteps(s.last("mayday.")), want)
	}
	s.expect(cleared)
}

func TestOceanCityWantsItsPARAfterwards(t *testing.T) {
	const par = "Command to all units, give me a PAR."
	s := newScene(t, "ocean-city")
	s.play(engineCalls, engineHeard, par, allClear)
	equal(t, "before", heardSteps(s.last("mayday.")), lines("acknowledged", "cleared"))
	s.play(par)
	equal(t, "after", heardSteps(s.last("mayday.")), lines("acknowledged", "cleared", "par"))
}

func TestADepartmentsOwnProfileAndRoster(t *testing.T) {
	dir := t.TempDir()
	for name, content := range map[string]string{
		"ours.yaml":  "name: Harbor\nwindow: 5s\nroster: roster.csv\nraise: {short_par: mayday}\nphrases: {mayday: [code black]}\n",
		"roster.csv": "unit,name,radio,role\nEngine 7,Ana Ortiz,7001,\nLadder 5,Sam Yang,5001,\n,,9000,command\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	profile := filepath.Join(dir, "ours.yaml")
	runIncidents(t, profile, []incident{
		{"its window and its word", lines("Code black, Engine 7.", "+6", engineHeard), lines(late)},
		{"command's radio", lines(engineCalls, "#9000 Engine 7."), lines(answered)},
		{"a crew's radio", lines(engineCalls, "#5001 Copy your mayday."), lines(missed)},
		{"a short PAR", lines("Ladder 5, PAR minus one."), lines(missed)},
	})

	s := newScene(t, profile)
	s.play("#07001 Mayday!")
	equal(t, "who", s.last("mayday.").Report.Unit+" "+s.last("mayday.").Report.Name, "Engine 7 Ortiz")
	s.play("#7001 Mayday, this is Firefighter Yang on Ladder 5.")
	equal(t, "a borrowed radio", s.last("mayday.").Report.Unit+" "+s.last("mayday.").Report.Name, "Ladder 5 Yang")
}
