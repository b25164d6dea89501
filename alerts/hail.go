package alerts

import (
	"fmt"
	"slices"

	"mayday/internal/profile"
	"mayday/internal/talk"
	"mayday/parser"
)

const (
	// hailLimit is how many calls a unit may leave unanswered.
	hailLimit = 3
	// hailWait is how long it has to answer the last of them, in seconds.
	hailWait = 5
)

// heardUnit is a crew that has spoken or been called.
type heardUnit struct {
	Name string `json:"name"`
	// Spoke is the start of its latest transmission, if it has made one.
	Spoke    float64 `json:"spoke,omitempty"`
	HasSpoke bool    `json:"has_spoke,omitempty"`
	// Hails counts the calls since, and LastHail is the latest.
	Hails       int    `json:"hails,omitempty"`
	LastHail    source `json:"last_hail,omitzero"`
	FromCommand bool   `json:"from_command,omitempty"`
	Raised      bool   `json:"raised,omitempty"`
}

// unit returns a crew's record, and makes it the last to be forgotten.
func (t *Tracker) unit(name string) *heardUnit {
	u := &heardUnit{Name: name}
	if i := slices.IndexFunc(t.state.Units, func(u *heardUnit) bool { return u.Name == name }); i >= 0 {
		u = t.state.Units[i]
		t.state.Units = slices.Delete(t.state.Units, i, i+1)
	}
	t.state.Units = appendBounded(t.state.Units, u, maxListed)
	return u
}

func (u *heardUnit) resetHails() { u.Hails, u.FromCommand, u.Raised = 0, false, false }

// noteHail counts command's calls to a unit until that unit speaks.
func (t *Tracker) noteHail(tx *transmission) {
	from, to := tx.Turn.From, tx.Turn.To
	switch {
	case tx.Turn.Does(talk.Hails) && from.Role != talk.Crew && from.Role != talk.Dispatch:
		u := t.unit(to.Unit)
		if u.HasSpoke && u.Spoke > tx.Start || u.Hails > 0 && u.LastHail.overlaps(tx.source) {
			return
		}
		if tx.Start-u.LastHail.End > fresh {
			u.resetHails()
		}
		if u.Hails++; u.Hails == 1 || tx.Start > u.LastHail.Start {
			u.LastHail = tx.source
		}
		u.FromCommand = u.FromCommand || from.Role != talk.Unnamed
	case from.Role == talk.Crew && from.Unit != "":
		u := t.unit(from.Unit)
		u.Spoke, u.HasSpoke = max(u.Spoke, tx.Start), true
		if tx.Start > u.LastHail.Start-exchange {
			u.resetHails()
		}
	case from.Role == talk.Unnamed && tx.Turn.Does(talk.Invites|talk.Copies|talk.Self), tx.Turn.Does(talk.Copies) && to.Role == talk.Crew:
		// A bare "go ahead" is the unit answering, and so is command's "copy" to it.
		for _, u := range t.state.Units {
			if tx.Start > u.LastHail.Start && tx.Start-u.LastHail.End < exchange && (to.Unit == "" || to.Unit == u.Name) {
				u.resetHails()
			}
		}
	}
}

func (t *Tracker) hailTimers(offer func(timer)) {
	for _, u := range t.state.Units {
		if u.Hails < hailLimit || u.Raised || !u.FromCommand || t.unread(u.LastHail.Start, u.LastHail.End+hailWait) {
			continue
		}
		offer(timer{t.patience(u.LastHail.Start, u.LastHail.End+hailWait), func() {
			u.Raised = true
			tx := &transmission{source: u.LastHail, Ended: true, Report: parser.Report{Unit: u.Name, Problems: []string{"missing"}}}
			detail := fmt.Sprintf("%s has not answered %d calls from command.", u.Name, u.Hails)
			t.trigger(profile.TriggerNoAnswer, tx, t.unitsMayday(u.Name, tx.Start), detail)
		}})
	}
}
