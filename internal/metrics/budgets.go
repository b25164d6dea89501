package metrics

import "slices"

// BudgetQuantile is the share of maydays that must meet a time budget.
const BudgetQuantile = 0.95

// Budget is what a monitor may take on two cores, with each channel talking a third of the time.
type Budget struct {
	Channels int
	// Seconds has the limits of StageAlert, StageDetails and StageMissed.
	Seconds     map[string]float64
	MemoryBytes float64
}

// Budgets set the benchmark's marks, the histograms' buckets and the shipped alert rules.
var Budgets = []Budget{
	{Channels: 1, Seconds: map[string]float64{StageAlert: 0.5, StageDetails: 1.5, StageMissed: 0.3}, MemoryBytes: 350e6},
	{Channels: 32, Seconds: map[string]float64{StageAlert: 1, StageDetails: 3, StageMissed: 1}, MemoryBytes: 600e6},
}

// latencyBuckets has an edge at every budget, so that a quantile is over one only if the times are.
func latencyBuckets() []float64 {
	edges := []float64{0.005, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.75, 2, 5, 10, 30, 120}
	for _, budget := range Budgets {
		for _, seconds := range budget.Seconds {
			edges = append(edges, seconds)
		}
	}
	slices.Sort(edges)
	return slices.Compact(edges)
}
