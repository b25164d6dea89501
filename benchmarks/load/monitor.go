package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http/httptest"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/prometheus/procfs"
)

const startLimit = time.Minute

var loopback = net.IPv4(127, 0, 0, 1)

// monitor is a running `mayday listen`, with a UDP source for each channel.
type monitor struct {
	inbox
	process procfs.Proc
	ports   []netip.AddrPort
	address string // of its HTTP server
	exited  chan struct{}
}

// withMonitor runs f while a monitor is listening. Its data is kept beside its log, as a temporary folder may be in memory.
func withMonitor(ctx context.Context, o options, name string, channels []*channel, f func(*monitor) error) error {
	folder, err := os.MkdirTemp(o.out, "run-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	log, err := os.Create(filepath.Join(o.out, name+".log"))
	if err != nil {
		return err
	}
	defer log.Close()

	m := &monitor{exited: make(chan struct{})}
	webhook := httptest.NewServer(&m.inbox)
	defer webhook.Close()
	config := filepath.Join(folder, "mayday.yaml")
	if err := m.writeConfig(config, channels, webhook.URL); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, o.binary, "listen", "--json", "--config", config, "--data", filepath.Join(folder, "data"))
	cmd.Stderr = log
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	go func() {
		defer close(m.exited)
		m.follow(stdout)
		_ = cmd.Wait() // it is killed, since a stop would first work off any backlog
	}()
	defer func() {
		_ = cmd.Process.Kill()
		<-m.exited
	}()
	if m.process, err = procfs.NewProc(cmd.Process.Pid); err == nil {
		err = m.awaitSockets()
	}
	if err == nil {
		say("%s: mayday is process %d", name, cmd.Process.Pid)
		err = f(m)
	}
	if err != nil {
		return fmt.Errorf("%s: %w; see %s", name, err, log.Name())
	}
	return nil
}

// writeConfig holds each free port until it has them all, so that none is given twice.
func (m *monitor) writeConfig(path string, channels []*channel, webhook string) error {
	server, err := net.ListenTCP("tcp4", &net.TCPAddr{IP: loopback})
	if err != nil {
		return err
	}
	defer server.Close()
	m.address = server.Addr().String()
	config := fmt.Appendf(nil, "http: {address: %q}\nhearing: {window: %gs}\nnotifiers: [{webhook: {url: %q}}]\nsources:\n",
		m.address, secondsOf(window), webhook)
	for _, c := range channels {
		conn, err := net.ListenUDP("udp4", &net.UDPAddr{IP: loopback})
		if err != nil {
			return err
		}
		defer conn.Close()
		m.ports = append(m.ports, netip.MustParseAddrPort(conn.LocalAddr().String()))
		config = fmt.Appendf(config, "  - {name: %q, udp: %q, format: s16}\n", c.name, conn.LocalAddr())
	}
	return os.WriteFile(path, config, 0o600)
}

// awaitSockets returns once the monitor itself holds every port.
func (m *monitor) awaitSockets() error {
	for limit := time.After(startLimit); ; {
		select {
		case <-m.exited:
			return errors.New("mayday exited")
		case <-limit:
			return errors.New("mayday did not open its UDP ports")
		case <-time.After(100 * time.Millisecond):
		}
		if open, _, err := udpSockets(m.process); err == nil && open >= len(m.ports) {
			return nil
		}
	}
}
