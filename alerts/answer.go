package alerts

import (
	"cmp"
	"fmt"
	"slices"

	"mayday/internal/talk"
	"mayday/parser"
)

// follows reports whether a transmission was spoken after the alert's first call.
// A copy of the call from another receiver was not.
func (a *alert) follows(tx *transmission) bool {
	return tx.Start > a.Call.Start && tx.Start >= a.Call.End-overlapSlack && !a.Call.overlaps(tx.source)
}

// namedBy says whether a transmission is about the alert's caller, or about another.
func (a *alert) namedBy(tx *transmission) likeness {
	about := tx.Report
	if tx.Kind != parser.KindAck && tx.Kind != parser.KindRelay && tx.Kind != parser.KindCancel {
		about.Unit = tx.Turn.To.Unit
	}
	units, members := compareUnits(a.Report, about), compareMembers(a.Report, about)
	switch {
	case members == different && (units != same || a.Report.Position != ""):
		return different
	case units == different && mayBeMisheard(a.Report, about) && shareProblem(a.Report, about) && compareField("floor", a.Report, about) == same:
		return unknown
	case units == same, slices.Contains(a.Also, about.Unit), members == same && units != different:
		return same
	}
	return units
}

// answered acknowledges each alert that the transmission answers.
func (t *Tracker) answered(tx *transmission) bool {
	// Decide first: one acknowledgement must not make the next look unambiguous.
	reasons := map[*alert]string{}
	for _, a := range t.state.Alerts {
		reasons[a] = t.answerTo(a, tx)
	}
	found := t.alerts(func(a *alert) bool { return reasons[a] != "" })
	for _, a := range found {
		t.acknowledge(a, tx, reasons[a])
		// An urgent that turned into a mayday is answered with it.
		for _, lesser := range t.alerts(func(b *alert) bool { return b.Level == WordUrgent && b.Call.is(a.Call) && reasons[b] == "" }) {
			t.acknowledge(lesser, tx, reasons[a])
		}
	}
	return len(found) > 0
}

// answerTo returns how a transmission answers the alert's caller, or nothing.
func (t *Tracker) answerTo(a *alert, tx *transmission) string {
	if !a.liveAt(tx.Start) || !a.follows(tx) || !t.speaksForCommand(tx, a) || isCall(tx.Kind) || tx.Kind == parser.KindRelay {
		return ""
	}
	turn, named := tx.Turn, a.namedBy(tx)
	byWord := tx.Kind == parser.KindAck && (a.Level == WordMayday && turn.Mayday || a.Level == WordUrgent && turn.Urgent)
	switch {
	case named == different, tx.Kind == parser.KindCancel, turn.Does(talk.SayAgain) && !byWord:
		return ""
	case a.Level == WordMayday && turn.Urgent && !turn.Mayday && (!turn.Does(talk.ClearsAir) || t.urgentIsLive(tx)):
		return "" // command has heard only the lesser call
	case named == same && byWord:
		return "word"
	case named == same && (tx.Kind == parser.KindAck || t.takesUp(a, tx)):
		return "unit"
	case tx.Kind != parser.KindAck && !a.readBackBy(tx) && !t.respondsTo(a, tx), !t.onlyCandidate(a, tx):
		return ""
	case byWord:
		return "word"
	}
	reason := a.wordlessAnswer(tx)
	if reason == "" && t.respondsTo(a, tx) {
		return "response"
	}
	return reason
}

// respondsTo reports whether the turn after the caller's questions or reassures them,
// without the word or their unit. One who has lost a partner may be calling that partner.
func (t *Tracker) respondsTo(a *alert, tx *transmission) bool {
	turn, before := tx.Turn, t.previous(tx)
	signed := turn.From.Role != talk.Unnamed
	responds := turn.Does(talk.Responds) && (signed || !slices.Contains(a.Report.Problems, "missing")) || signed && turn.Does(talk.Asks)
	next := before != nil && before.Alert == a.ID && tx.Start-before.End < exchange
	return responds && next && a.Level == WordMayday && turn.To.Role == talk.Unnamed && !turn.Does(talk.Self)
}

// takesUp reports whether talk to the caller's unit shows that the call was heard,
// as an order about something else does not.
func (t *Tracker) takesUp(a *alert, tx *transmission) bool {
	turn := tx.Turn
	if turn.From.Role != talk.Unnamed {
		return turn.Does(talk.Copies|talk.Invites|talk.Asks|talk.Coaches) || turn.Does(talk.Hails) && a.within(tx.Start, fresh) || a.echoedBy(tx)
	}
	before := t.previous(tx)
	return turn.Does(talk.Copies|talk.Invites|talk.Asks|talk.Coaches) && before != nil && before.Alert == a.ID && tx.Start-before.End < exchange
}

// echoedBy reports whether a transmission repeats the caller's problem, or their place and little else.
func (a *alert) echoedBy(tx *transmission) bool {
	place := compareText(a.Report.Floor, tx.Report.Floor) == same || a.Report.Floor == "" && compareText(a.Report.Side, tx.Report.Side) == same
	return shareProblem(a.Report, tx.Report) || place && tx.Turn.Does(talk.Bare)
}

// readBackBy reports whether command, naming nobody, says the report back.
func (a *alert) readBackBy(tx *transmission) bool {
	from := tx.Turn.From.Role
	return (from == talk.Command || from == talk.Chief) && tx.Turn.To.Role != talk.Dispatch && a.echoedBy(tx) && a.within(tx.Start, 2*exchange)
}

// wordlessAnswer judges an answer that has neither the keyword nor the caller's name.
func (a *alert) wordlessAnswer(tx *transmission) string {
	turn, prompt := tx.Turn, a.within(tx.Start, 2*exchange)
	switch {
	case turn.Mayday && a.Level == WordUrgent, turn.To.Role == talk.Crew && a.Report.Unit != "":
	case a.echoedBy(tx) && prompt:
		return "read_back"
	// Dispatch also calls for silence, but only once command has failed to.
	case turn.Does(talk.ClearsAir) && (turn.From.Role != talk.Unnamed || a.State != StateMissed) && a.within(tx.Start, fresh):
		return "cleared_air"
	case turn.Does(talk.Coaches) && prompt, a.Report.Unit == "" && prompt && len(tx.Report.Problems) > 0:
		return "reassurance"
	}
	return ""
}

// onlyCandidate reports whether an answer that names nobody can only be for this alert.
func (t *Tracker) onlyCandidate(a *alert, tx *transmission) bool {
	turn := tx.Turn
	rivals := t.alerts(func(b *alert) bool {
		contends := b.Level == a.Level || b.Level == WordMayday && !turn.Urgent
		return b != a && contends && b.liveAt(tx.Start) && b.follows(tx) && b.within(tx.Start, fresh) && b.namedBy(tx) != different
	})
	if turn.Mayday && turn.Does(talk.Every) {
		return true
	}
	return !slices.ContainsFunc(rivals, func(b *alert) bool {
		switch {
		case b.namedBy(tx) == same:
			return true
		case a.echoedBy(tx) && !b.echoedBy(tx):
			return false
		}
		// "Go ahead" is for whoever has not yet been heard.
		return b.unanswered() || !turn.Does(talk.Invites)
	})
}

func (t *Tracker) urgentIsLive(tx *transmission) bool {
	return t.latest(func(a *alert) bool { return a.Level == WordUrgent && !a.closed() && a.within(tx.Start, fresh) }) != nil
}

// acknowledge records an answer. Only the first changes the state.
func (t *Tracker) acknowledge(a *alert, tx *transmission, reason string) {
	a.involve(tx)
	if tx.Kind == parser.KindRoutine && a.unanswered() || tx.Kind == parser.KindDistress {
		tx.Kind = parser.KindAck
		tx.Report.Unit = cmp.Or(tx.Turn.To.Unit, tx.Report.Unit)
	}
	heard, mismatch := a.hearsay(tx), ""
	if compareField("floor", a.Report, heard) == different {
		mismatch = fmt.Sprintf("The answer said floor %s, but the caller said floor %s.", heard.Floor, a.Report.Floor)
	}
	changed := a.merge(heard, origin{At: tx.Start, Rank: byHearsay}, tx.ID, false)
	switch {
	case a.unanswered():
		a.setState(StateAcknowledged, tx.Start, tx.ID, "")
		t.tell(a, "acknowledged", tx, reason).Detail = mismatch
	case changed || mismatch != "":
		t.tell(a, "updated", tx, "read_back").Detail = mismatch
	}
}

// hearsay returns what another speaker says about the caller. A place counts only in
// a read-back: in "the RIT is coming in the Alpha side" it is somebody else's.
func (a *alert) hearsay(tx *transmission) parser.Report {
	r := tx.Report
	if len(r.Problems) == 0 && (!tx.Turn.Does(talk.Bare) || tx.Turn.Does(talk.Asks|talk.Coaches)) {
		r = parser.Report{Unit: r.Unit, Position: r.Position, Unsure: r.Unsure}
	}
	if !isCall(tx.Kind) && tx.Kind != parser.KindAck && tx.Kind != parser.KindRelay || compareUnits(a.Report, r) == different {
		r.Unit, r.Position = "", ""
	}
	r.Needs = nil
	return r
}
