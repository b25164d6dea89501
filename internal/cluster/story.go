package cluster

import (
	"slices"

	"mayday/alerts"
	"mayday/internal/notify"
	"mayday/parser"
)

// An alert only ever moves forward through these.
const (
	open = iota + 1
	missed
	acknowledged
	closed
)

func progress(state alerts.State) int {
	return map[alerts.State]int{
		alerts.StateOpen: open, alerts.StateMissed: missed, alerts.StateAcknowledged: acknowledged,
		alerts.StateCleared: closed, alerts.StateDismissed: closed,
	}[state]
}

// follow makes one story of several listeners' events. One that heard less cannot take back what another heard.
func follow(latest, e alerts.Event) (fitted alerts.Event, news bool) {
	if !notify.IsAlert(e) {
		return e, true
	}
	if progress(e.State) < progress(latest.State) {
		if verb(e) != "updated" && !isOpening(e) && e.Action == "" {
			return e, false
		}
		e.State, e.History, e.Escalation = latest.State, historyAfter(latest, e), latest.Escalation
	}
	e.Seen = e.Seen || latest.Seen
	// A listener's own update may withdraw what it had misheard, and so may an operator.
	withdraws := e.Action == alerts.ActionCorrect || verb(e) == "updated" && e.Action == "" && e.Listener == latest.Listener
	if withdraws || !covers(latest.Report, e.Report) {
		return e, true
	}
	if !covers(e.Report, latest.Report) {
		e.Report, e.Say = latest.Report, latest.Say
	}
	retold := verb(e) == "updated" && e.Action == "" && e.Type == latest.Type && e.Reason == latest.Reason &&
		e.Cites != "" && e.Cites == latest.Cites && within(stepsHeard(e), stepsHeard(latest))
	return e, !retold
}

// historyAfter keeps a correction last, where the console looks for it.
func historyAfter(latest, e alerts.Event) []alerts.Change {
	if e.Action == alerts.ActionCorrect && len(e.History) > 0 {
		return append(slices.Clip(latest.History), e.History[len(e.History)-1])
	}
	return latest.History
}

// covers reports whether known holds all that told does.
func covers(known, told *parser.Report) bool {
	if known == nil || told == nil {
		return false
	}
	return holds(known.Unit, told.Unit) && holds(known.Position, told.Position) && holds(known.Name, told.Name) &&
		holds(known.Rank, told.Rank) && holds(known.Floor, told.Floor) && holds(known.Side, told.Side) && holds(known.Room, told.Room) &&
		holds(known.AirPSI, told.AirPSI) && holds(known.AirPercent, told.AirPercent) && holds(known.Assignment, told.Assignment) &&
		within(told.Problems, known.Problems) && within(told.Needs, known.Needs)
}

func holds[T comparable](known, told T) bool { return told == known || told == *new(T) }

func within(some, all []string) bool {
	return !slices.ContainsFunc(some, func(s string) bool { return !slices.Contains(all, s) })
}

func stepsHeard(e alerts.Event) (ids []string) {
	for _, step := range e.Steps {
		if step.Heard {
			ids = append(ids, step.ID)
		}
	}
	return ids
}
