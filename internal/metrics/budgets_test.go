package metrics

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"mayday/internal/fixture"
)

func TestEveryTimeBudgetIsTheEdgeOfABucket(t *testing.T) {
	for _, budget := range Budgets {
		for stage, seconds := range budget.Seconds {
			if !slices.Contains(Stages, stage) || !slices.Contains(latencyBuckets(), seconds) {
				t.Errorf("%s has no bucket at %v", stage, seconds)
			}
		}
	}
}

// ruleCase is a promtool test, in which a monitor that has heard some channels has the series, and so many alerts fire.
func ruleCase(channels int, series map[string]string, firing int) string {
	for i := range channels {
		series[fmt.Sprintf(`mayday_last_frame_timestamp_seconds{channel="%d",`, i)] = "1x20"
	}
	text := "- input_series:\n"
	for _, name := range slices.Sorted(maps.Keys(series)) {
		text += fmt.Sprintf("  - {series: '%sjob=\"mayday\",instance=\"a\"}', values: %q}\n", name, series[name])
	}
	return text + fmt.Sprintf(`  interval: 1m
  promql_expr_test:
  - expr: count(ALERTS{alertstate="firing",alertname!="MonitorDown"}) or vector(0)
    eval_time: 20m
    exp_samples: [{labels: "{}", value: %d}]
`, firing)
}

// histogram has 1,000 times a minute: so many just over a limit, and the rest at it.
func histogram(stage string, limit float64, over int) map[string]string {
	series := map[string]string{fmt.Sprintf(`mayday_stage_seconds_bucket{stage=%q,le="+Inf",`, stage): "0+1000x20"}
	for _, edge := range latencyBuckets() {
		n := 0
		if edge == limit {
			n = 1000 - over
		} else if edge > limit {
			n = 1000
		}
		series[fmt.Sprintf(`mayday_stage_seconds_bucket{stage=%q,le="%g",`, stage, edge)] = fmt.Sprintf("0+%dx20", n)
	}
	return series
}

func TestAShippedRuleFiresJustOverEachBudgetAndNotJustUnder(t *testing.T) {
	const allowed = int(1000 * (1 - BudgetQuantile))
	var cases []string
	for _, budget := range Budgets {
		for firing, excess := range []int{-1, 1} {
			for stage, seconds := range budget.Seconds {
				cases = append(cases, ruleCase(budget.Channels, histogram(stage, seconds, allowed+excess), firing))
			}
			memory := map[string]string{"process_resident_memory_bytes{": fmt.Sprintf("%dx20", int(budget.MemoryBytes)+excess)}
			cases = append(cases, ruleCase(budget.Channels, memory, firing))
		}
	}
	file := filepath.Join(t.TempDir(), "test.yaml")
	text := fmt.Sprintf("rule_files: [%q]\ntests:\n%s", fixture.Path("deploy/prometheus-rules.yaml"), strings.Join(cases, ""))
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	if said, err := exec.CommandContext(t.Context(), "promtool", "test", "rules", file).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, said)
	}
}
