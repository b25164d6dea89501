package main

import (
	"fmt"
	"slices"

	"mayday/internal/metrics"
)

// The aims are printed beside the ratios. They are not budgets, and do not fail the run.
const soonerAim, fasterAim = 10, 4

func aimCells(ratio, aim float64) []string {
	verdict := "met"
	if ratio < aim {
		verdict = "**not met**"
	}
	return []string{fmt.Sprintf("%.1f×", ratio), fmt.Sprintf("%g×: %s", aim, verdict)}
}

// sooner is the ratio at the budgets' quantile. An alert before its starting point gives none, and not a huge one.
func sooner(ours, peers delays) []string {
	our, peer := ours.quantile(metrics.BudgetQuantile), peers.quantile(metrics.BudgetQuantile)
	if !our.measured() || our <= 0 {
		return []string{"no ratio"}
	}
	return aimCells(float64(peer/our), soonerAim)
}

// delayTable pairs each mayday of a live run with the peer's time for the same call, whether or not the peer matched the word.
func (r *peerResult) delayTable(live loadResult, calls []*call) table {
	t := table{
		title:  "Alert delay beside the peer",
		header: []string{"Time to the alert", "n", "p50", "p95", "p99", "Sooner, at p95", "Aim"},
		note: fmt.Sprintf("mayday is live on %s, and opened %d of %d maydays. The peer, with a beam of %d, has the cores to itself; it matched the word in %d, and is timed as if it had in all.",
			live.title(), count(live.Maydays, func(m maydayOutcome) bool { return m.Opened }), len(live.Maydays), r.Beam,
			count(live.Maydays, func(m maydayOutcome) bool { return r.Calls.Peer[0].Files[m.File].Mayday })),
	}
	compare := func(from string, our func(maydayOutcome) delay, keywordEnd func(*call) float64) {
		ours := delaysOf(live.Maydays, our)
		peers := delaysOf(live.Maydays, func(m maydayOutcome) delay {
			if !our(m).measured() {
				return unmeasured
			}
			c := calls[slices.IndexFunc(calls, func(c *call) bool { return c.File == m.File })]
			return delay(c.seconds()-keywordEnd(c)) + r.Calls.quickest(c.File)
		})
		if len(ours) == 0 {
			return
		}
		t.add(append(spread("mayday, from "+from, ours), sooner(ours, peers)...)...)
		t.add(spread("The peer, from "+from, peers)...)
	}
	compare("the end of the phrase", func(m maydayOutcome) delay { return m.Alert }, func(c *call) float64 { return c.KeywordEnd })
	compare("the end of the first keyword", func(m maydayOutcome) delay { return m.AlertFromFirst }, func(c *call) float64 { return c.FirstKeywordEnd })
	maydays := slices.DeleteFunc(slices.Clone(calls), func(c *call) bool { return !c.isMayday() })
	t.add(spread("The peer's transcription alone", delaysOf(maydays, func(c *call) delay { return r.Calls.quickest(c.File) }))...)
	return t
}

func (r *peerResult) throughputTable(calls []*call) table {
	t := table{
		title:  "Throughput beside the peer",
		header: []string{"Audio", "Program", "Time", "Times real time", "Maydays found", "Other files with an alert", "Faster", "Aim"},
		note:   fmt.Sprintf("`scan` is timed from start to exit. The peer, with a beam of %d, is timed once it has loaded and warmed up.", r.Beam),
	}
	for _, c := range []*contest{r.Calls, r.Feed} {
		if c == nil {
			continue
		}
		row := func(program string, seconds float64, alerted func(file string) bool) []string {
			found, others := "-", "-"
			if c == r.Calls {
				found = fmt.Sprintf("%d of %d", count(calls, func(c *call) bool { return c.isMayday() && alerted(c.File) }), count(calls, (*call).isMayday))
				others = fmt.Sprint(count(calls, func(c *call) bool { return !c.isMayday() && c.Kind != "incident" && alerted(c.File) }))
			}
			return []string{fmt.Sprintf("%s, %.0f s", c.Name, c.Audio), program, delay(seconds).String(), fmt.Sprintf("%.1f", c.Audio/seconds), found, others}
		}
		ours := row("`mayday scan`", c.Seconds, func(file string) bool { return slices.Contains(c.Opened, file) })
		t.add(append(ours, aimCells(c.Peer[0].Seconds/c.Seconds, fasterAim)...)...)
		for _, run := range c.Peer {
			t.add(row("The peer, "+run.Layout, run.Seconds, func(file string) bool { return run.Files[file].Mayday })...)
		}
	}
	return t
}
