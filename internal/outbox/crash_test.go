package outbox

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"mayday/alerts"
	"mayday/internal/store"
)

const (
	crashRounds = 10
	crashAlerts = 5
)

func numbered(n int) alerts.Event {
	return alerts.Event{ID: strconv.Itoa(n), Type: alerts.TypeMaydayUpdated, Alert: strconv.Itoa(n % crashAlerts)}
}

func startWebhook(t *testing.T, s *store.Store, url string) *Outbox {
	routes, err := Routes([]NotifierConfig{WebhookConfig("cad", url)})
	check(t, err)
	return start(t, s, Hooks{}, routes...)
}

// publishUntilKilled is the child process. Its snapshot is its count, and it prints each number once it is stored.
func publishUntilKilled(t *testing.T, dir, url string) {
	s := openStore(t, dir)
	snapshots, err := s.Snapshots(t.Context())
	check(t, err)
	o := startWebhook(t, s, url)
	first, _ := strconv.Atoi(string(snapshots["count"]))
	for n := first; n < first+1000; n++ {
		records, err := o.Publish([]alerts.Event{numbered(n)}, map[string][]byte{"count": []byte(strconv.Itoa(n + 1))}, nil)
		if err != nil || len(records) != 1 {
			t.Fatalf("the snapshot and the events disagree at %d: %v", n, err)
		}
		if records[0].Seq != 0 {
			fmt.Println(n)
		}
	}
}

// flakyWebhook fails half the time until it is mended, and notes an event that overtakes another of its alert.
type flakyWebhook struct {
	t      *testing.T
	mended atomic.Bool
	got    sync.Map
}

func (f *flakyWebhook) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var e alerts.Event
	if json.NewDecoder(r.Body).Decode(&e) != nil || !f.mended.Load() && rand.IntN(2) == 0 {
		w.WriteHeader(http.StatusInternalServerError)
		return
	}
	n, _ := strconv.Atoi(e.ID)
	if _, ok := f.got.Load(n - crashAlerts); !ok && n >= crashAlerts || r.Header.Get("webhook-id") != e.ID {
		f.t.Errorf("event %d came out of order, or under id %q", n, r.Header.Get("webhook-id"))
	}
	f.got.Store(n, true)
}

func TestKillNineLosesNothing(t *testing.T) {
	if dir := os.Getenv("OUTBOX_CHILD_DIR"); dir != "" {
		publishUntilKilled(t, dir, os.Getenv("OUTBOX_CHILD_URL"))
		return
	}
	dir, webhook := t.TempDir(), &flakyWebhook{t: t}
	server := httptest.NewServer(webhook)
	defer server.Close()

	accepted := -1
	for range crashRounds {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestKillNineLosesNothing$")
		child.Env = append(os.Environ(), "OUTBOX_CHILD_DIR="+dir, "OUTBOX_CHILD_URL="+server.URL)
		output, err := child.StdoutPipe()
		check(t, err)
		check(t, child.Start())
		lines := bufio.NewScanner(output)
		for countdown := rand.IntN(20); lines.Scan(); countdown-- {
			if accepted, err = strconv.Atoi(lines.Text()); err != nil {
				t.Errorf("the child said: %s", lines.Text())
			}
			if countdown == 0 {
				if _, err := store.Open(dir); !errors.Is(err, store.ErrInUse) {
					t.Errorf("opening the child's data: %v", err)
				}
				time.Sleep(rand.N(3 * time.Millisecond))
				check(t, child.Process.Kill())
			}
		}
		_ = child.Wait() // it was killed
	}

	webhook.mended.Store(true)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	check(t, startWebhook(t, openStore(t, dir), server.URL).Close(ctx))
	if accepted < crashRounds-1 {
		t.Fatalf("only %d events were accepted", accepted+1)
	}
	for n := range accepted + 1 {
		if _, ok := webhook.got.Load(n); !ok {
			t.Errorf("event %d was lost", n)
		}
	}
}
