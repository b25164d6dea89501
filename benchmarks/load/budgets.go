package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"mayday/internal/metrics"
)

// backlogAfter is a wait for words that the monitor must own up to: its limit of 30 s, and time to notice.
const backlogAfter = 35

func (r loadResult) title() string {
	if r.Channels == 1 {
		return "1 channel"
	}
	return fmt.Sprintf("%d channels", r.Channels)
}

// budget is the zero value for a load that has none, where only losses can fail.
func (r loadResult) budget() metrics.Budget {
	if i := slices.IndexFunc(metrics.Budgets, func(b metrics.Budget) bool { return b.Channels >= r.Channels }); i >= 0 {
		return metrics.Budgets[i]
	}
	return metrics.Budget{}
}

func (r loadResult) timesTable() table {
	t := table{
		title:  r.title(),
		header: []string{"Time", "n", "p50", "p95", "p99", "Budget, p95", "Result"},
		note: fmt.Sprintf("%.0f s of load, talking %.0f%% of the time. The sender took %.1f%% of a core, and was %v late at worst.",
			r.Seconds, 100*r.Talking, 100*r.SenderCores, r.SenderLateness),
	}
	row := func(name, stage string, of func(maydayOutcome) delay) {
		d := delaysOf(r.Maydays, of)
		if limit, ok := r.budget().Seconds[stage]; ok {
			t.check(d.quantile(metrics.BudgetQuantile) <= delay(limit), append(spread(name, d), fmt.Sprintf("%g s", limit))...)
		} else if len(d) > 0 {
			t.add(spread(name, d)...)
		}
	}
	row("End of the keyword phrase to the webhook", metrics.StageAlert, func(m maydayOutcome) delay { return m.Alert })
	row("End of the first keyword to the webhook", "", func(m maydayOutcome) delay { return m.AlertFromFirst })
	row("End of the transmission to who and where", metrics.StageDetails, func(m maydayOutcome) delay { return m.Details })
	row("End of the transmission to its words", "", func(m maydayOutcome) delay { return m.Words })
	row("Deadline to the missed alarm", metrics.StageMissed, func(m maydayOutcome) delay { return m.Missed })
	row("End of an answer to the acknowledgement", "", func(m maydayOutcome) delay { return m.Answer })
	for _, name := range metrics.Stages {
		s, ok := r.Stages[name]
		if !ok {
			continue
		}
		cells := []string{"Stage `" + name + "`", fmt.Sprint(s.N)}
		for _, edge := range s.AtMost {
			if edge.came() {
				cells = append(cells, fmt.Sprintf("≤ %g s", float64(edge)))
			} else {
				cells = append(cells, "off the scale")
			}
		}
		t.add(cells...)
	}
	return t
}

func (r loadResult) countsTable() table {
	t := table{header: []string{"Measure", "Value", "Budget", "Result"}}
	maydays := func(is func(maydayOutcome) bool) int { return count(r.Maydays, is) }
	outOf := func(n, all int) string { return fmt.Sprintf("%d of %d", n, all) }

	lost, opened := maydays(func(m maydayOutcome) bool { return m.Lost }), maydays(func(m maydayOutcome) bool { return m.Opened })
	t.check(lost == 0, "Maydays lost to load", outOf(lost, lost+opened), "0")
	t.add("Maydays that `scan` does not hear either", fmt.Sprint(len(r.Maydays)-lost-opened))
	t.add("False or doubled maydays", tally(r.ExtraMaydays))
	if answers := maydays(func(m maydayOutcome) bool { return m.Answer.measured() }); answers > 0 {
		heard := maydays(func(m maydayOutcome) bool { return m.Answer.came() })
		t.check(heard == answers, "Answers heard", outOf(heard, answers), "all")
		t.add("Answers heard only after a missed alarm", fmt.Sprint(maydays(func(m maydayOutcome) bool { return m.WronglyMissed })))
	}
	t.check(r.Transcribed == r.Calls, "Calls transcribed", outOf(r.Transcribed, r.Calls), "all")

	behind := r.LastTranscript - delay(r.Seconds)
	if behind > 0 {
		t.add("Last transcript, after the load", fmt.Sprintf("%.0f s", behind))
	}
	if behind > backlogAfter || r.BacklogRaised.came() {
		t.check(r.BacklogRaised.came() && r.BacklogCleared.came(), "Backlog fault, from the start",
			fmt.Sprintf("raised: %v; cleared: %v", r.BacklogRaised, r.BacklogCleared), "both")
	}
	if memory, limit := megabytes(r.PeakMemory), r.budget().MemoryBytes; limit > 0 {
		t.check(r.PeakMemory <= limit, "Peak memory", memory, megabytes(limit))
	} else {
		t.add("Peak memory", memory)
	}
	t.add("CPU during the load", fmt.Sprintf("%.2f cores", r.Cores))
	t.add("Drops", tally(r.Drops))
	t.add("Other faults", tally(r.OtherFaults))
	return t
}

func tally(counts map[string]int) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, fmt.Sprintf("%d `%s`", counts[name], name))
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

func megabytes(bytes float64) string { return fmt.Sprintf("%.0f MB", bytes/1e6) }
