package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"time"

	"mayday/internal/fixture"
)

const configuration = `
data: data
http: {address: '127.0.0.1:0'}
health: {self_test_every: 1m}
sources: [%s]
notifiers:
  - {webhook: {url: '%[2]s/hook'}, events: ['*'], timeout: 2s}
  - {ntfy: {url: '%[2]s/phone'}, events: [mayday.opened, fault], timeout: 2s}
  - {command: {run: [cat]}, events: [mayday.opened]}
`

// monitor is a running `mayday listen`.
type monitor struct {
	cmd      *exec.Cmd
	dir, url string
	log      fixture.Buffer
	// client keeps no connection open, which would count against the monitor.
	client http.Client
}

func startMonitor(ctx context.Context, program string, channels []channel, webhook string) (*monitor, error) {
	dir, err := os.MkdirTemp("", "mayday-soak-")
	if err != nil {
		return nil, err
	}
	sources := []string{"{name: uploads, upload_keys: [" + uploadKey + "]}"}
	for _, c := range channels {
		if c.source() != "" {
			sources = append(sources, c.source())
		}
	}
	file := filepath.Join(dir, "mayday.yaml")
	m := &monitor{cmd: exec.CommandContext(ctx, program, "listen", "--config", file), dir: dir}
	m.cmd.Stderr, m.client.Transport = &m.log, &http.Transport{DisableKeepAlives: true}
	if err = os.WriteFile(file, fmt.Appendf(nil, configuration, strings.Join(sources, ", "), webhook), 0o600); err == nil {
		err = m.cmd.Start()
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	starting, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	if err := await(starting, "the monitor to start", func() bool {
		_, m.url, _ = strings.Cut(regexp.MustCompile(`url=http://[\d.:]+`).FindString(m.log.String()), "=")
		return m.url != ""
	}); err != nil {
		return nil, errors.Join(err, m.stop(true))
	}
	return m, nil
}

// stop fails unless the monitor ends cleanly. After any failure its log is shown, and its data kept.
func (m *monitor) stop(failed bool) error {
	_ = m.cmd.Process.Signal(syscall.SIGTERM) // Wait says if it had died
	defer time.AfterFunc(time.Minute, func() { _ = m.cmd.Process.Kill() }).Stop()
	err := m.cmd.Wait()
	if err == nil && !failed {
		return os.RemoveAll(m.dir)
	}
	fmt.Fprintf(os.Stderr, "%s\nThe monitor's data is in %s\n", m.log.String(), m.dir)
	return err
}

func (m *monitor) request(ctx context.Context, method, path, body string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, m.url+path, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/json")
	return m.do(request)
}

func (m *monitor) do(request *http.Request) ([]byte, error) {
	response, err := m.client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if response.StatusCode >= http.StatusBadRequest {
		return nil, fmt.Errorf("%s: %s: %s", request.URL.Path, response.Status, body)
	}
	return body, err
}

func (m *monitor) clear(ctx context.Context, alert string) error {
	_, err := m.request(ctx, http.MethodPost, "/api/v1/alerts/"+alert+"/actions", `{"action":"clear"}`)
	return err
}

// visit opens consoles on the event stream: one that stays, one that never reads, and a run of others
// that load the lists and hang up.
func (m *monitor) visit(ctx context.Context) (leave func()) {
	ctx, cancel := context.WithCancel(ctx)
	watch := func(ctx context.Context, reads bool) {
		request, _ := http.NewRequestWithContext(ctx, http.MethodGet, m.url+"/api/v1/stream", http.NoBody)
		if response, err := m.client.Do(request); err == nil {
			defer response.Body.Close()
			if response.StatusCode == http.StatusOK {
				injected.add("consoles that hung up")
			}
			if reads {
				_, _ = io.Copy(io.Discard, response.Body)
			}
		}
		<-ctx.Done()
	}
	var visitors sync.WaitGroup
	visitors.Go(func() { watch(ctx, true) })
	visitors.Go(func() { watch(ctx, false) })
	visitors.Go(func() {
		for ctx.Err() == nil {
			brief, cancel := context.WithTimeout(ctx, 2*time.Second)
			for _, path := range []string{"/", "/api/v1/status", "/api/v1/alerts", "/api/v1/events"} {
				_, _ = m.request(brief, http.MethodGet, path, "") // some are cut short
			}
			watch(brief, true)
			cancel()
		}
	})
	return func() {
		cancel()
		visitors.Wait()
	}
}
