package acceptance

import (
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/internal/fixture"
	"mayday/internal/source/sourcetest"
)

// notifySocket plays systemd's part.
func notifySocket(t *testing.T) (path string, told *fixture.Buffer) {
	dir, err := os.MkdirTemp("", "notify") // t.TempDir can be too long for a socket
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	path, told = filepath.Join(dir, "socket"), &fixture.Buffer{}
	socket, err := net.ListenPacket("unixgram", path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { socket.Close() })
	go func() {
		for message := make([]byte, 100); ; {
			n, _, err := socket.ReadFrom(message)
			if err != nil {
				return
			}
			_, _ = told.Write(message[:n])
		}
	}()
	return path, told
}

func TestAServiceShowsItsHealthAndGuardsTheRest(t *testing.T) {
	const token = "a-token-for-prometheus-to-use"
	beats := newWebhook(t, nil)
	socket, told := notifySocket(t)
	config := configFile(t, takingUploads+`
access: {tokens: [{name: prometheus, role: viewer, token: {env: TOKEN}}]}
health: {self_test_every: 1s, free_space: off, heartbeat: {url: %q, every: 1s}}
notifiers: [{name: cad, webhook: {url: %[1]q}}]`, beats.URL)
	p := mayday(t, "listen", "--json", "--config", config).with("TOKEN="+token, "NOTIFY_SOCKET="+socket, "WATCHDOG_USEC=1000000").start()
	url := p.url()

	var metrics string
	sourcetest.Eventually(t, "a self-test, a heartbeat and the watchdog", func() bool {
		_, metrics = get(url+"/metrics", token)
		return strings.Contains(metrics, "mayday_self_test_passed_timestamp_seconds 1") && len(beats.events()) > 0 &&
			regexp.MustCompile("READY=1.*WATCHDOG=1").MatchString(told.String())
	})
	for path, want := range map[string]int{"/healthz": http.StatusOK, "/readyz": http.StatusOK, "/metrics": http.StatusUnauthorized} {
		if status, body := get(url+path, ""); status != want {
			t.Errorf("%s: %d %s", path, status, body)
		}
	}
	upload(t, sourcetest.Call{Key: uploadKey, Talkgroup: 1, Start: time.Now(), Audio: sourcetest.WAV(fixture.Silence(1))}.FromSDRTrunk(url))

	rules := string(sourcetest.ReadFile(t, fixture.Path("deploy/prometheus-rules.yaml")))
	for _, name := range regexp.MustCompile(`\b(mayday|process)_[\w:]+`).FindAllString(rules, -1) {
		// A name with a colon is a recording rule's, and these two need a fault and a channel.
		absent := strings.Contains(name, ":") || name == "mayday_fault" || name == "mayday_last_frame_timestamp_seconds"
		if !absent && !regexp.MustCompile(`(?m)^`+name+`[{ ]`).MatchString(metrics) {
			t.Errorf("the shipped rules use %s, which is not exported", name)
		}
	}
	mayday(t, "listen", "--config", config).with("TOKEN=" + token).withoutModel().exits(1).says("another mayday process")
	if p.interrupt().exits(0); len(p.events()) > 0 {
		t.Errorf("the self-test showed: %+v", p.events())
	}
	sourcetest.Eventually(t, "word of the stop", func() bool { return strings.Contains(told.String(), "STOPPING=1") })
}

func TestADeadStreamAndAFailingNotifierAreFaultsThatLeakNoSecret(t *testing.T) {
	dead, working := newWebhook(t, func() bool { return true }), newWebhook(t, nil)
	config := configFile(t, `
sources: [{name: feed, url: "%s/stream?key=hunter2", username: kim, password: hunter2}]
notifiers: [{name: cad, webhook: {url: "%[1]s/hunter2", token: hunter2}}, {name: pager, events: [fault], webhook: {url: %q}}]`, dead.URL, working.URL)
	p := mayday(t, "listen", "--config", config).start()
	sourcetest.Eventually(t, "word of the notifier", func() bool {
		return len(working.events().where(func(e alerts.Event) bool { return e.Fault == "notifier:cad" })) > 0
	})
	if faults := working.events().where(func(e alerts.Event) bool { return e.Channel == "feed" }); len(faults) != 1 {
		t.Errorf("%+v", faults)
	}
	status, body := get(p.url()+"/healthz", "")
	_, metrics := get(p.url()+"/metrics", "")
	if status != http.StatusServiceUnavailable || !strings.Contains(metrics, `mayday_fault{channel="feed",fault="source:feed",severity="critical"} 1`) {
		t.Errorf("%d %s\n%s", status, body, metrics)
	}
	if strings.Contains(p.stdout.String()+p.stderr.String()+body+metrics, "hunter2") {
		t.Error("a secret was shown")
	}
}

func TestAMaydayItsDeadlineAndItsDeliverySurviveAKill(t *testing.T) {
	var up atomic.Bool
	hook := newWebhook(t, func() bool { return !up.Load() })
	config := configFile(t, takingUploads+"notifiers: [{webhook: {url: %q}}]\nhearing: {window: 6s}", hook.URL)
	first := mayday(t, "listen", "--json", "--config", config).start()
	spoken := sourcetest.Call{Key: uploadKey, Talkgroup: 1, Start: time.Now().Add(-3 * time.Second), Audio: sourcetest.WAV(call(t))}
	upload(t, spoken.FromTrunkRecorder(first.url()))
	opened := await(t, first, alerts.TypeMaydayOpened)
	await(t, first, alerts.TypeTransmission)
	first.kill()

	up.Store(true)
	mayday(t, "listen", "--config", config).start()
	missed := await(t, hook, alerts.TypeMaydayMissed)
	if sent := hook.events().of(alerts.TypeMaydayOpened); len(sent) != 1 || sent[0].ID != opened.ID || missed.Alert != opened.Alert {
		t.Fatalf("%+v", hook.events())
	}
}

func TestCheckProvesEachPartAndSendsOnlyWhenAsked(t *testing.T) {
	hook := newWebhook(t, nil)
	config := configFile(t, "sources: [{name: tape, file: %q}]\nnotifiers: [{name: cad, webhook: {url: %q}}]", callPath, hook.URL)
	mayday(t, "check", "--config", config).exits(0).says("ok +model", "ok +self-test", "ok +source tape", "notifier cad: add --notify")
	if _, err := os.Stat(filepath.Join(filepath.Dir(config), "record")); err == nil || len(hook.events()) > 0 {
		t.Error("it made the data directory, or sent something")
	}
	refusing := newWebhook(t, func() bool { return true })
	mayday(t, "check", "--config", config, "--notify", "--webhook", refusing.URL, write(t, "empty.wav", nil)).withoutModel().exits(1).
		says("FAIL +model.*mayday model get", "FAIL +source empty", "ok +notifier cad", "FAIL +notifier --webhook.*500")
	if sent := hook.events(); len(sent) != 1 || !sent[0].Test {
		t.Errorf("%+v", sent)
	}
}

func TestTheShippedAlertmanagerRoutesReachTheRightPeople(t *testing.T) {
	sourcetest.Need(t, "amtool")
	for alert, receivers := range map[string]string{"Mayday": "dispatch", "MaydayMissed": "chief,dispatch", "MonitorFault": "technician"} {
		out, err := exec.Command("amtool", "config", "routes", "test", "--config.file", fixture.Path("deploy/alertmanager.yaml"), "alertname="+alert).Output()
		if strings.TrimSpace(string(out)) != receivers {
			t.Errorf("%s goes to %s (%v)", alert, out, err)
		}
	}
}
