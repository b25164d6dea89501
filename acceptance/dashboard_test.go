package acceptance

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"mayday/internal/fixture"
	"mayday/internal/metrics"
	"mayday/internal/source/sourcetest"
)

type panel struct {
	Title       string
	Targets     []struct{ Expr, LegendFormat string }
	FieldConfig struct {
		Defaults struct {
			Thresholds struct{ Steps []struct{ Value float64 } }
		}
	}
}

func dashboardPanels(t *testing.T) []panel {
	var dashboard struct{ Panels []panel }
	if err := json.Unmarshal(sourcetest.ReadFile(t, fixture.Path("deploy/grafana-dashboard.json")), &dashboard); err != nil {
		t.Fatal(err)
	}
	panels := slices.DeleteFunc(dashboard.Panels, func(p panel) bool { return len(p.Targets) == 0 })
	if len(panels) == 0 {
		t.Fatal("the dashboard has no queries")
	}
	return panels
}

func TestTheDashboardsQueriesParse(t *testing.T) {
	variables := strings.NewReplacer("$__rate_interval", "1m", "$__range", "6h", "$instance", ".*")
	rules := "groups:\n- name: dashboard\n  rules:\n"
	for _, p := range dashboardPanels(t) {
		for _, target := range p.Targets {
			rules += fmt.Sprintf("  - {record: query%d, expr: %q}\n", len(rules), variables.Replace(target.Expr))
		}
	}
	if said, err := exec.Command("promtool", "check", "rules", write(t, "rules.yaml", []byte(rules))).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, said)
	}
}

var (
	seriesName = regexp.MustCompile(`(\w+)\{`)
	usedLabel  = regexp.MustCompile(`\{\{(\w+)\}\}|\b((?:stage|type)="[^"]+")`)
)

// unexported lists the metrics and labels that the dashboard names and a scrape lacks. Prometheus adds up and instance.
func unexported(panels []panel, scrape string) (missing []string) {
	for _, p := range panels {
		for _, target := range p.Targets {
			for _, name := range seriesName.FindAllStringSubmatch(target.Expr, -1) {
				series := strings.Join(regexp.MustCompile(`(?m)^`+name[1]+`[{ ].*`).FindAllString(scrape, -1), "\n")
				if series == "" && name[1] != "up" {
					missing = append(missing, name[1])
				}
				for _, label := range usedLabel.FindAllStringSubmatch(target.Expr+target.LegendFormat, -1) {
					if label[1] != "instance" && !regexp.MustCompile(`[{,]`+label[1]+label[2]+`[=,}]`).MatchString(series) {
						missing = append(missing, name[1]+" "+label[0])
					}
				}
			}
		}
	}
	return missing
}

// Some series need a channel, a notifier, a cluster or a fault. The missing model is the fault.
func TestTheDashboardNamesOnlyWhatIsExported(t *testing.T) {
	hook := newWebhook(t, nil)
	config := configFile(t, "notifiers: [{webhook: {url: %q}}]\ncluster: {servers: ['nats://%s']}\n", hook.URL, hook.Listener.Addr())
	p := mayday(t, "listen", "--config", config, "--rate", "8000", "-").withoutModel()
	if _, err := p.piped().Write(raw(fixture.Silence(2))); err != nil {
		t.Fatal(err)
	}
	panels, url := dashboardPanels(t), p.url()
	var missing []string
	defer func() { t.Log("not exported:", missing) }()
	sourcetest.Eventually(t, "every metric and label", func() bool {
		_, scrape := get(url+"/metrics", "")
		missing = unexported(panels, scrape)
		return len(missing) == 0
	})
}

func TestTheDashboardDrawsEveryBudget(t *testing.T) {
	drawn := func(query string, limit float64) {
		for _, p := range dashboardPanels(t) {
			for _, step := range p.FieldConfig.Defaults.Thresholds.Steps {
				if step.Value == limit && strings.Contains(p.Targets[0].Expr, query) {
					return
				}
			}
		}
		t.Errorf("no panel of %s has a line at %v", query, limit)
	}
	for _, budget := range metrics.Budgets {
		drawn("process_resident_memory_bytes", budget.MemoryBytes)
		for stage, seconds := range budget.Seconds {
			drawn(fmt.Sprintf("stage=%q", stage), seconds)
		}
	}
}
