package main

import (
	"maps"
	"slices"
	"time"

	"mayday/alerts"
)

// maydayOutcome is what became of one mayday. Each delay ends at the webhook.
type maydayOutcome struct {
	File, Channel, Reason string
	Opened, Lost          bool
	// Alert counts from the end of the keyword phrase, and AlertFromFirst from the end of its first "mayday".
	Alert, AlertFromFirst delay
	// Words and Details count from the transmission's last sample. Details needs both the unit and the place.
	Words, Details delay
	// Missed counts from the deadline, and Answer from the last sample of command's answer.
	Missed, Answer delay
	// WronglyMissed says that the missed alarm sounded although command had answered.
	WronglyMissed bool
}

// outcome is what the events say of a scenario's traffic.
type outcome struct {
	Maydays            []maydayOutcome
	Calls, Transcribed int
	// ExtraMaydays counts, by reason, the alerts that are no played mayday's first.
	ExtraMaydays map[string]int
	// These count from the start of the load.
	LastTranscript, BacklogRaised, BacklogCleared delay
	OtherFaults                                   map[string]int
}

// timeline is events in the order that they came, and when sample 0 was spoken.
type timeline struct {
	start    time.Time
	arrivals []arrival
}

// first is the first event of a kind, and how long after the given second it came.
func (t timeline) first(second float64, is func(alerts.Event) bool) (alerts.Event, delay) {
	for _, a := range t.arrivals {
		if is(a.Event) {
			return a.Event, delay(a.at.Sub(t.start).Seconds() - second)
		}
	}
	return alerts.Event{}, never
}

func (t timeline) where(keep func(arrival) bool) timeline {
	return timeline{t.start, slices.DeleteFunc(slices.Clone(t.arrivals), func(a arrival) bool { return !keep(a) })}
}

func ofType(t alerts.Type) func(alerts.Event) bool {
	return func(e alerts.Event) bool { return e.Type == t }
}

func hasWhoAndWhere(e alerts.Event) bool {
	return e.Report != nil && e.Report.Unit != "" && e.Report.Floor+e.Report.Side+e.Report.Room != ""
}

func judge(channels []*channel, t timeline) outcome {
	o := outcome{
		ExtraMaydays: map[string]int{}, OtherFaults: map[string]int{},
		LastTranscript: unmeasured, BacklogRaised: never, BacklogCleared: never,
	}
	byChannel := map[string][]arrival{}
	for _, a := range t.arrivals {
		byChannel[a.Channel] = append(byChannel[a.Channel], a)
		switch at := delay(a.at.Sub(t.start).Seconds()); {
		case transcribed(a.Event):
			o.LastTranscript = at
		case a.Type == alerts.TypeMaydayOpened:
			o.ExtraMaydays[a.Reason]++
		case a.Type == alerts.TypeFault && a.Fault == "backlog":
			o.BacklogRaised, o.BacklogCleared = min(o.BacklogRaised, at), never
		case a.Type == alerts.TypeRecovered && a.Fault == "backlog":
			o.BacklogCleared = at
		case a.Type == alerts.TypeFault:
			o.OtherFaults[a.Reason]++
		}
	}
	for _, c := range channels {
		o.Calls += len(c.plays)
		o.Transcribed += min(len(c.plays), count(byChannel[c.name], func(a arrival) bool { return transcribed(a.Event) }))
		if c.mayday != nil {
			m := judgeMayday(c, timeline{t.start, byChannel[c.name]})
			o.Maydays = append(o.Maydays, m)
			o.ExtraMaydays[m.Reason]--
		}
	}
	maps.DeleteFunc(o.ExtraMaydays, func(_ string, n int) bool { return n <= 0 })
	return o
}

func judgeMayday(c *channel, t timeline) maydayOutcome {
	call, start, end := c.mayday, secondsOf(c.mayday.start), secondsOf(c.mayday.end())
	m := maydayOutcome{
		File: call.File, Channel: c.name,
		Alert: unmeasured, AlertFromFirst: unmeasured, Words: unmeasured, Details: unmeasured, Missed: unmeasured, Answer: unmeasured,
	}
	t = t.where(func(a arrival) bool { return a.at.Sub(t.start).Seconds() > start })
	opened, afterStart := t.first(start, opensMayday)
	if m.Opened = afterStart.came(); !m.Opened && !call.heard {
		return m
	}
	m.Lost, m.Reason = !m.Opened, opened.Reason
	if call.KeywordEnd > 0 {
		m.Alert = afterStart - delay(call.KeywordEnd)
	}
	if call.FirstKeywordEnd > 0 {
		m.AlertFromFirst = afterStart - delay(call.FirstKeywordEnd)
	}

	t = t.where(func(a arrival) bool { return m.Opened && a.Alert == opened.Alert && a.Type != alerts.TypeTransmission })
	_, m.Words = t.first(end, func(e alerts.Event) bool { return e.Text != "" })
	// Words that lack who or where are a matter of accuracy. Words that never come are a matter of load.
	if _, details := t.first(end, hasWhoAndWhere); details.came() || !m.Words.came() {
		m.Details = details
	}

	missed, afterDeadline := t.first(end+secondsOf(window), ofType(alerts.TypeMaydayMissed))
	if c.answer != nil {
		_, m.Answer = t.first(secondsOf(c.answer.end()), ofType(alerts.TypeMaydayAcknowledged))
		m.WronglyMissed = afterDeadline.came()
	} else if m.Missed = afterDeadline; missed.End > 0 {
		// A monitor that takes the call to have ended sooner starts its window sooner, which must not hide a late alarm.
		m.Missed += delay(max(0, end-secondsOf(c.from)-missed.End))
	}
	return m
}

// complete says that there is nothing left to wait for.
func (o outcome) complete() bool {
	return o.Transcribed == o.Calls && o.BacklogRaised.came() == o.BacklogCleared.came() &&
		!slices.ContainsFunc(o.Maydays, func(m maydayOutcome) bool {
			return slices.Contains([]delay{m.Words, m.Missed, m.Answer}, never)
		})
}
