package alerts

import (
	"cmp"
	"slices"
	"strings"

	"mayday/internal/profile"
	"mayday/internal/talk"
	"mayday/parser"
)

// onScene is how long after it last spoke a unit is expected to answer a PAR of everyone.
const onScene = 30 * 60

// roll is a PAR that has been asked for, and who has yet to answer it.
type roll struct {
	Request source   `json:"request"`
	Waiting []string `json:"waiting"`
}

func (t *Tracker) noteRollCall(tx *transmission, par *parser.RollCall) {
	if par != nil && par.Request {
		t.startRoll(tx, par)
	} else {
		t.answerRoll(tx, par)
	}
	if par == nil {
		return
	}
	if t.state.Roll != nil {
		par.Silent = slices.Clone(t.state.Roll.Waiting)
	}
	e := t.emit(TypePAR, tx.source, "")
	e.PAR, e.Report, e.TalkOver = copyRollCall(par), copyReport(tx.Report), t.talksOver(tx, par)
	if par.Short && tx.Kind != parser.KindMayday {
		if !slices.Contains(tx.Report.Problems, "missing") {
			tx.Report.Problems = append(tx.Report.Problems, "missing")
		}
		detail := cmp.Or(tx.Report.Unit, "A crew") + " is short in a PAR."
		t.trigger(profile.TriggerShortPAR, tx, t.unitsMayday(tx.Report.Unit, tx.Start), detail)
	}
}

func (t *Tracker) startRoll(tx *transmission, par *parser.RollCall) {
	asked := slices.Clone(par.Units)
	for _, u := range t.state.Units {
		if len(par.Units) == 0 && u.HasSpoke && tx.Start-u.Spoke < onScene {
			asked = append(asked, u.Name)
		}
	}
	if t.state.Roll != nil {
		asked = append(asked, t.state.Roll.Waiting...)
	}
	// A unit's answer may have been transcribed before the request.
	asked = slices.DeleteFunc(asked, func(name string) bool {
		return slices.ContainsFunc(t.state.Transmissions, func(other *transmission) bool {
			return other.Start > tx.Start && other.Kind == parser.KindPAR && other.Turn.From.Unit == name
		})
	})
	slices.Sort(asked)
	if asked = slices.Compact(asked); len(asked) > 0 {
		t.state.Roll = &roll{Request: tx.source, Waiting: asked[:min(len(asked), maxListed)]}
	}
}

func (t *Tracker) answerRoll(tx *transmission, par *parser.RollCall) {
	r := t.state.Roll
	if r == nil || tx.Start < r.Request.Start {
		return
	}
	unit := tx.Turn.From.Unit
	if par != nil && tx.Report.Unit == "" && len(r.Waiting) == 1 && tx.Turn.From.Role == talk.Unnamed {
		unit, tx.Report.Unit = r.Waiting[0], r.Waiting[0] // only one was asked
	} else if par != nil {
		unit = cmp.Or(tx.Report.Unit, tx.Turn.To.Unit)
	}
	if r.Waiting = slices.DeleteFunc(r.Waiting, func(name string) bool { return name == unit }); len(r.Waiting) == 0 {
		t.state.Roll = nil
	}
}

func (t *Tracker) rollTimer(offer func(timer)) {
	r := t.state.Roll
	if r == nil || t.unread(r.Request.Start, r.Request.End+float64(t.profile.PARWindow)) {
		return
	}
	offer(timer{t.patience(r.Request.Start, r.Request.End+float64(t.profile.PARWindow)), func() {
		t.state.Roll = nil
		e := t.emit(TypePAR, r.Request, "unanswered")
		e.PAR = &parser.RollCall{Request: true, Silent: r.Waiting}
		e.Detail = "No PAR was heard from " + strings.Join(r.Waiting, ", ") + "."
	}})
}

func copyRollCall(par *parser.RollCall) *parser.RollCall {
	if par == nil {
		return nil
	}
	copied := *par
	copied.Units, copied.Silent = slices.Clone(par.Units), slices.Clone(par.Silent)
	return &copied
}
