package acceptance

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/internal/fixture"
	"mayday/internal/source/sourcetest"
)

const onStdin = "sources: [{name: 'FD 1.*', stdin: true, rate: 8000}]\n"

func TestAListenerKilledInMidMaydayLeavesItToItsTwin(t *testing.T) {
	c := newCounty(t)
	configs := map[string]string{"north": c.listener("north", onStdin), "south": c.listener("south", onStdin)}
	twins := map[string]*program{"north": c.run("listen", configs["north"]), "south": c.run("listen", configs["south"])}
	north, south := twins["north"].piped(), twins["south"].piped()
	c.joined(twins["north"])
	c.joined(twins["south"])
	broadcast(t, slices.Concat(fixture.Silence(0.3), call(t)), north, south)

	opened := await(t, c, alerts.TypeMaydayOpened)
	twins[opened.Listener].hasDelivered(1)
	twins[opened.Listener].kill()
	if missed := await(t, c.hook, alerts.TypeMaydayMissed); missed.Alert != opened.Alert || missed.Listener == opened.Listener {
		t.Errorf("opened as %+v, and missed as %+v", opened, missed)
	}
	c.act(opened.Alert, alerts.ActionAnswered)

	// It comes back believing that the mayday is open and overdue.
	back := c.run("listen", configs[opened.Listener])
	back.piped()
	c.joined(back).counts(`mayday_events_total{type="mayday.acknowledged"}`, 1)
	c.toldOnce(alerts.TypeMaydayMissed, alerts.TypeMaydayAcknowledged)
}

func TestAServerKilledInMidMaydayLosesNothing(t *testing.T) {
	c := newCounty(t)
	config := c.listener("north", onStdin)
	c.run("check", config).reading(raw(call(t))).exits(0).says(`ok +cluster: north signed in to NATS 2\.`)
	north := c.run("listen", config)
	radio := north.piped()
	c.joined(north)
	broadcast(t, call(t), radio)
	await(t, c, alerts.TypeMaydayOpened)
	c.nats.Kill()

	await(t, c.hook, alerts.TypeMaydayMissed)
	await(t, c.hook, alerts.TypeMaydayUpdated)
	if fault := await(t, c.hook, alerts.TypeFault); fault.Fault != "cluster" {
		t.Errorf("%+v", fault)
	}
	if status, _ := get(north.url()+"/healthz", ""); status != http.StatusOK {
		t.Errorf("a listener that still hears has the status %d", status)
	}
	north.hasDelivered(len(c.hook.events()))
	north.kill()
	north = c.run("listen", config)
	north.piped()
	north.url()

	c.nats.Start()
	await(t, c, alerts.TypeMaydayMissed)
	await(t, c.hook, alerts.TypeRecovered)
	c.toldOnce(alerts.TypeMaydayMissed)
}

func TestAWorkerKilledInMidMaydayLosesNothing(t *testing.T) {
	c := newCounty(t)
	config := c.listener("north", takingUploads)
	worker := func() *program { return c.joined(c.run("worker", config, "--http", "127.0.0.1:0").start()) }
	north, first := c.joined(c.run("listen", config).start()), worker()
	routine := sourcetest.WAV(between(fixture.Audio(t, "demo/fireground.wav"), 0.5, 4))
	calls := 0
	say := func(wav []byte) {
		calls++
		upload(t, sourcetest.Call{Key: uploadKey, Talkgroup: calls, Start: time.Now(), Audio: wav}.FromTrunkRecorder(north.url()))
	}
	transcribed := func() events {
		t.Helper()
		sourcetest.Eventually(t, "every call", func() bool { return len(c.events().of(alerts.TypeTransmission)) >= calls })
		return c.events().of(alerts.TypeTransmission)
	}
	const byWorker = `mayday_cluster_jobs_total{outcome="worker"}`
	for north.metric(byWorker) == 0 { // the listener may not yet have heard of the worker
		if say(routine); calls > 10 {
			t.Fatal("no job went to the worker")
		}
		transcribed()
	}
	second := worker()
	for range 4 {
		say(routine)
	}
	say(sourcetest.WAV(call(t)))
	await(t, c.hook, alerts.TypeMaydayOpened)
	first.kill()

	heard, channels := transcribed(), map[string]bool{}
	for _, e := range heard {
		if channels[e.Channel] || e.Failed || len(strings.Fields(e.Text)) < 3 {
			t.Errorf("doubled, or without its words: %+v", e)
		}
		channels[e.Channel] = true
	}
	c.plays(heard[0]) // routine audio is fetched from its listener
	c.toldOnce()
	second.interrupt().exits(0)
}

func TestClusterSettingsThatCannotWorkAreNamed(t *testing.T) {
	c := newCounty(t)
	c.run("check", c.config("north", "")).with("NATS_PASSWORD=wrong").withoutModel().exits(1).says(`FAIL +cluster: .*Authorization`)
	c.run("worker", c.config("north", "")).withoutModel().exits(1).says(`model`)
	c.run("worker", configFile(t, "")).exits(1).says(`cluster\.servers`)
}
