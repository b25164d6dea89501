package acceptance

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/audio"
	"mayday/internal/cluster/clustertest"
	"mayday/internal/source/sourcetest"
)

// county is a NATS server, the webhook that its listeners share, and a console with no sources.
type county struct {
	t       *testing.T
	nats    *clustertest.Server
	hook    *webhook
	console string
}

func newCounty(t *testing.T) *county {
	c := &county{t: t, nats: clustertest.New(t, clustertest.SignIn), hook: newWebhook(t, nil)}
	c.console = c.joined(c.run("listen", c.config("desk", "")).withoutModel().start()).url()
	return c
}

// config has the longest patience, since a loaded machine is no reason to expect duplicates.
func (c *county) config(name, more string) string {
	return configFile(c.t, "cluster: {servers: [%q], name: %s, patience: 5s, username: %s, password: {env: NATS_PASSWORD}}\n"+
		"health: {free_space: off, self_test_every: off}\n%s", c.nats.URL, name, clustertest.Username, more)
}

func (c *county) listener(name, sources string) string {
	return c.config(name, fmt.Sprintf("%snotifiers: [{webhook: {url: %q}}]\nhearing: {window: 6s, workers: 1}\n", sources, c.hook.URL))
}

func (c *county) run(command, config string, args ...string) *program {
	p := mayday(c.t, append([]string{command, "--config", config}, args...)...).with("NATS_PASSWORD=" + clustertest.Password)
	c.t.Cleanup(func() {
		if strings.Contains(p.stdout.String()+p.stderr.String(), clustertest.Password) {
			c.t.Error("the password was printed")
		}
	})
	return p
}

func (c *county) joined(p *program) *program {
	p.counts("mayday_cluster_connected", 1)
	return p
}

func (p *program) metric(series string) float64 {
	_, metrics := get(p.url()+"/metrics", "")
	match := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(series) + ` (.+)$`).FindStringSubmatch(metrics)
	if match == nil {
		return 0
	}
	value, _ := strconv.ParseFloat(match[1], 64)
	return value
}

func (p *program) counts(series string, least float64) {
	p.t.Helper()
	sourcetest.Eventually(p.t, series, func() bool { return p.metric(series) >= least })
}

// hasDelivered waits for a listener to know of its deliveries. One that is killed before then sends them again.
func (p *program) hasDelivered(count int) {
	p.t.Helper()
	p.counts(`mayday_deliveries_total{notifier="webhook",outcome="delivered"}`, float64(count))
}

// broadcast plays audio at its natural pace, and then silence until the test ends.
func broadcast(t *testing.T, samples []float32, radios ...io.Writer) {
	const piece = audio.Rate / 10
	for _, radio := range radios {
		go func() {
			began := time.Now()
			for i := 0; t.Context().Err() == nil; i++ {
				sound := make([]float32, piece)
				copy(sound, samples[min(i*piece, len(samples)):])
				if _, err := radio.Write(raw(sound)); err != nil {
					return
				}
				time.Sleep(time.Until(began.Add(time.Duration(i+1) * 100 * time.Millisecond)))
			}
		}()
	}
}

func (c *county) read(path string, into any) {
	c.t.Helper()
	status, body := get(c.console+"/api/v1"+path, "")
	if err := json.Unmarshal([]byte(body), into); status != http.StatusOK || err != nil {
		c.t.Fatalf("%s: %d %s", path, status, body)
	}
}

// events are the console's.
func (c *county) events() events {
	var page struct{ Events events }
	c.read("/events?limit=10000", &page)
	return page.Events
}

func (c *county) act(alert string, action alerts.ActionKind) {
	c.t.Helper()
	request, _ := http.NewRequest(http.MethodPost, c.console+"/api/v1/alerts/"+alert+"/actions", strings.NewReader(fmt.Sprintf(`{"action":%q}`, action)))
	request.Header.Set("Content-Type", "application/json")
	if status, body := send(request); status != http.StatusOK || !strings.Contains(body, `"alert":"`+alert+`"`) {
		c.t.Fatalf("%s: %d %s", action, status, body)
	}
}

func (c *county) plays(e alerts.Event) {
	c.t.Helper()
	if status, wav := get(c.console+"/api/v1/clips/"+e.Clip, ""); status != http.StatusOK || len(wav) < 2*int((e.End-e.Start-0.1)*audio.Rate) {
		c.t.Errorf("the clip of %+v: status %d, %d bytes", e, status, len(wav))
	}
}

// toldOnce clears the one mayday from the console. It requires the webhook and the console to have the same
// events, with each step once, and the call's words and audio.
func (c *county) toldOnce(steps ...alerts.Type) {
	c.t.Helper()
	id := await(c.t, c, alerts.TypeMaydayOpened).Alert
	c.act(id, alerts.ActionClear)
	ofMaydays := func(e alerts.Event) bool { return strings.HasPrefix(string(e.Type), "mayday.") }
	ids := map[string]map[string]int{}
	for name, from := range map[string]interface{ events() events }{"webhook": c.hook, "console": c} {
		await(c.t, from, alerts.TypeMaydayCleared)
		told, seen := from.events().where(ofMaydays), map[string]int{}
		ids[name] = map[string]int{}
		for _, e := range told {
			step := fmt.Sprint(e.Type, e.Reason, e.Action, e.Escalation, e.Report)
			ids[name][e.ID]++
			if seen[step]++; e.Alert != id || seen[step] > 1 {
				c.t.Errorf("the %s has %v; doubled: %+v", name, told.types(), e)
			}
		}
		for _, step := range append(steps, alerts.TypeMaydayOpened, alerts.TypeMaydayCleared) {
			if len(told.of(step).where(func(e alerts.Event) bool { return e.Escalation <= 1 || step != alerts.TypeMaydayMissed })) != 1 {
				c.t.Errorf("the %s has %v, and should have one %s", name, told.types(), step)
			}
		}
	}
	if !maps.Equal(ids["webhook"], ids["console"]) {
		c.t.Errorf("they differ: %v", ids)
	}
	var board struct {
		Alerts []struct{ Call, Latest alerts.Event }
	}
	if c.read("/alerts?recent=10", &board); len(board.Alerts) != 1 || board.Alerts[0].Latest.Report.Unit == "" || board.Alerts[0].Call.Text == "" {
		c.t.Fatalf("the console shows %+v", board.Alerts)
	}
	c.plays(board.Alerts[0].Call)
}
