package main

import (
	"fmt"
	"strings"
)

var printedQuantiles = []float64{0.5, 0.95, 0.99}

// table is one section of the report.
type table struct {
	title, note string
	header      []string
	rows        [][]string
	failures    []string
}

// add fills out a short row with empty cells.
func (t *table) add(cells ...string) {
	t.rows = append(t.rows, append(cells, make([]string, len(t.header)-len(cells))...))
}

// check adds a row that ends in a mark, and can fail the run.
func (t *table) check(passed bool, cells ...string) {
	mark := "pass"
	if !passed {
		mark = "**FAIL**"
		t.failures = append(t.failures, cells[0])
	}
	t.add(append(cells, mark)...)
}

// spread is the cells for a name, n and the printed quantiles.
func spread(name string, d delays) []string {
	cells := []string{name, fmt.Sprint(len(d))}
	for _, q := range printedQuantiles {
		cells = append(cells, d.quantile(q).String())
	}
	return cells
}

func (t table) String() string {
	var b strings.Builder
	if t.title != "" {
		fmt.Fprintf(&b, "### %s\n\n", t.title)
	}
	if t.note != "" {
		fmt.Fprintf(&b, "%s\n\n", t.note)
	}
	fmt.Fprintf(&b, "| %s |\n|%s\n", strings.Join(t.header, " | "), strings.Repeat(" --- |", len(t.header)))
	for _, row := range t.rows {
		fmt.Fprintf(&b, "| %s |\n", strings.Join(row, " | "))
	}
	return b.String()
}
