package alerts

import (
	"slices"
	"strings"

	"mayday/internal/profile"
	"mayday/internal/talk"
	"mayday/parser"
)

// likeness is how two clues to a speaker compare.
type likeness int

const (
	unknown likeness = iota
	same
	different
)

func compareText(a, b string) likeness {
	switch {
	case a == "" || b == "":
		return unknown
	case strings.EqualFold(a, b):
		return same
	}
	return different
}

func compareRadios(a, b string) likeness {
	return compareText(profile.RadioKey(a), profile.RadioKey(b))
}

// compareField does not let a doubtful value tell two reports apart.
func compareField(name string, a, b parser.Report) likeness {
	f := fieldNamed(name)
	result := compareText(f.get(&a), f.get(&b))
	if result == different && (isUnsure(a, name) || isUnsure(b, name)) {
		return unknown
	}
	return result
}

// compareUnits allows for half of a doubtful call sign having been misheard.
func compareUnits(a, b parser.Report) likeness {
	result := compareText(a.Unit, b.Unit)
	if result != different {
		return result
	}
	kindA, numberA := splitUnit(a.Unit)
	kindB, numberB := splitUnit(b.Unit)
	doubtful := isUnsure(a, "unit") || isUnsure(b, "unit")
	switch {
	case numberA == numberB && (doubtful || kindA == "" || kindB == ""):
		return same
	case kindA == kindB && doubtful:
		return unknown
	}
	return different
}

// soundAlike reports whether two units differ only as "fourteen" does from "forty".
func soundAlike(a, b string) bool {
	kindA, x := splitUnit(min(a, b))
	kindB, y := splitUnit(max(a, b))
	return kindA == kindB && len(x) == 2 && x[0] == '1' && y == x[1:]+"0"
}

// mayBeMisheard reports whether two reports could be one caller's, but for such a slip.
func mayBeMisheard(a, b parser.Report) bool {
	return soundAlike(a.Unit, b.Unit) && compareField("floor", a, b) != different && compareMembers(a, b) != different
}

// compareMembers tells apart two people of one crew.
func compareMembers(a, b parser.Report) likeness {
	if names := compareField("name", a, b); names != unknown {
		return names
	}
	if compareText(a.Position, b.Position) == different {
		return different
	}
	return unknown
}

func splitUnit(unit string) (kind, number string) {
	i := strings.LastIndexByte(unit, ' ')
	return unit[:max(i, 0)], unit[i+1:]
}

func isUnsure(r parser.Report, field string) bool { return slices.Contains(r.Unsure, field) }

// knownRadio is whom a radio has said that it is.
type knownRadio struct {
	Radio string     `json:"radio"`
	Party talk.Party `json:"party"`
	At    float64    `json:"at"`
}

// holder is who carries a radio, by the roster or by what it has said.
type holder struct {
	profile.Holder
	learnt bool
}

func (h holder) answersCalls() bool { return h.Role == talk.Command || h.Role == talk.Dispatch }

func (t *Tracker) holderOf(tx *transmission) holder {
	listed, ok := t.profile.Roster.Holder(tx.Radio)
	for _, known := range t.state.Radios {
		// Whoever has been speaking as command is command, whatever their seat.
		if compareRadios(known.Radio, tx.Radio) == same && tx.Start-known.At < dormant && (!ok || known.Party.Role == talk.Command) {
			return holder{profile.Holder{Unit: known.Party.Unit, Role: known.Party.Role}, true}
		}
	}
	return holder{Holder: listed}
}

// identify learns whose radio this is, or uses what is known to name the speaker.
func (t *Tracker) identify(tx *transmission) {
	if profile.RadioKey(tx.Radio) == "" {
		return
	}
	turn, h := &tx.Turn, t.holderOf(tx)
	addressed := turn.To.Role != talk.Unnamed && turn.From.Role != talk.Unnamed
	switch {
	case addressed, turn.From.Role == talk.Command, turn.From.Role == talk.Dispatch:
		radios := slices.DeleteFunc(t.state.Radios, func(k knownRadio) bool { return compareRadios(k.Radio, tx.Radio) == same })
		t.state.Radios = appendBounded(radios, knownRadio{tx.Radio, turn.From, tx.Start}, maxListed)
	case turn.From.Role == talk.Unnamed && turn.To.Role != h.Role:
		turn.From = talk.Party{Role: h.Role, Unit: h.Unit}
	case h.answersCalls() && turn.From.Role == talk.Crew && !isCall(tx.Kind) && !turn.Does(talk.Self):
		// A lone call sign from command's radio is whom it is calling.
		turn.From, turn.To = talk.Party{Role: h.Role}, turn.From
		if tx.Kind == parser.KindRoutine && turn.Does(talk.Bare) && !turn.Does(talk.Copies|talk.Invites) {
			turn.Cues |= talk.Hails
		}
	}
}

// commandIsElsewhere reports whether command is known to be using some other radio.
func (t *Tracker) commandIsElsewhere(tx *transmission) bool {
	return slices.ContainsFunc(t.state.Radios, func(k knownRadio) bool {
		return k.Party.Role == talk.Command && tx.Start-k.At < dormant && compareRadios(k.Radio, tx.Radio) == different
	})
}

// speaksForCommand reports whether the speaker is one whose answer to the alert counts.
func (t *Tracker) speaksForCommand(tx *transmission, a *alert) bool {
	from := tx.Turn.From
	isCaller := compareRadios(a.Radio, tx.Radio) == same && !a.Call.is(tx.source) || from.Unit != "" && from.Unit == a.Report.Unit
	return !isCaller && t.profile.MayAcknowledge(from.Role) && (from.Role != talk.Unnamed || !t.commandIsElsewhere(tx))
}

// learnCaller takes what a radio's ID says about a caller who has not said it.
func (t *Tracker) learnCaller(a *alert, tx *transmission) {
	h := t.holderOf(tx)
	if h.answersCalls() {
		return
	}
	if a.Radio == "" {
		a.Radio = tx.Radio
	}
	a.merge(h.report(), origin{At: tx.Start, Rank: byRadioID}, tx.ID, false)
}

func (h holder) report() parser.Report {
	r := parser.Report{Unit: h.Unit, Name: h.Name}
	if h.learnt && h.Unit != "" {
		r.Unsure = []string{"unit"}
	}
	return r
}
