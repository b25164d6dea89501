package main

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
)

// delay is in seconds. It is never if what was awaited did not come, and unmeasured if nothing was awaited.
type delay float64

var never, unmeasured = delay(math.Inf(1)), delay(math.NaN())

func (d delay) measured() bool { return !math.IsNaN(float64(d)) }

func (d delay) came() bool { return d < never }

func (d delay) String() string {
	switch {
	case d.came():
		return fmt.Sprintf("%.2f s", float64(d))
	case d.measured():
		return "never"
	}
	return "-"
}

// MarshalJSON gives a number, "never" or null.
func (d delay) MarshalJSON() ([]byte, error) {
	switch {
	case d.came():
		return json.Marshal(math.Round(float64(d)*1000) / 1000)
	case d.measured():
		return json.Marshal(d.String())
	}
	return json.Marshal(nil)
}

// delays are in rising order.
type delays []delay

func delaysOf[T any](items []T, of func(T) delay) delays {
	var all delays
	for _, item := range items {
		if d := of(item); d.measured() {
			all = append(all, d)
		}
	}
	slices.Sort(all)
	return all
}

// rank is the place, from 1, of a quantile among n values. It is always a value that was seen, and never a blend.
func rank(quantile float64, n int) int { return max(1, int(math.Ceil(quantile*float64(n)-1e-9))) }

func (d delays) quantile(q float64) delay {
	if len(d) == 0 {
		return unmeasured
	}
	return d[rank(q, len(d))-1]
}

func count[T any](items []T, is func(T) bool) (n int) {
	for _, item := range items {
		if is(item) {
			n++
		}
	}
	return n
}
