// Package clustertest runs a real nats-server for tests.
package clustertest

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"mayday/internal/source/sourcetest"
)

// The credentials that SignIn demands.
const (
	Username = "mayday"
	Password = "correct-horse-battery"
	// SignIn allows no more than docs/cluster.md does.
	SignIn = `authorization { users = [{user: ` + Username + `, password: "` + Password + `", permissions: {
		publish: ["mayday.>", "$JS.>", "$KV.MAYDAY_CLAIMS.>", "_INBOX.>"], subscribe: ["mayday.>", "_INBOX.>"]}}] }`
)

// Server keeps its address and its data across restarts.
type Server struct {
	URL string
	// Kill is kill -9.
	Kill func()

	t                     testing.TB
	program, dir, address string
	process               *exec.Cmd
}

// New starts a server with JetStream and more lines of config. The test is skipped if none is installed.
func New(t testing.TB, config string) *Server {
	t.Helper()
	s := &Server{t: t, program: "nats-server", dir: t.TempDir(), address: sourcetest.FreeAddress(t, "tcp")}
	if _, err := exec.LookPath(s.program); err != nil {
		s.program = "/usr/sbin/nats-server" // Debian's, which is not on a user's path
	}
	sourcetest.Need(t, s.program)
	s.URL = "nats://" + s.address
	sourcetest.WriteFile(t, filepath.Join(s.dir, "nats.conf"), fmt.Appendf(nil,
		"listen: %q\nlog_file: %q\njetstream { store_dir: %q, max_mem: 1G, max_file: 4G }\n%s\n", s.address, filepath.Join(s.dir, "log"), s.Data(), config))
	s.Start()
	return s
}

// Data is JetStream's directory.
func (s *Server) Data() string { return filepath.Join(s.dir, "data") }

// Start runs it again after Kill.
func (s *Server) Start() {
	s.t.Helper()
	s.process = exec.Command(s.program, "--config", filepath.Join(s.dir, "nats.conf"))
	s.Kill = sourcetest.Start(s.t, s.process)
	sourcetest.AwaitListener(s.t, "tcp", s.address)
}

// Freeze leaves its connections open and unanswered, as a broken network does.
func (s *Server) Freeze() {
	if err := s.process.Process.Signal(syscall.SIGSTOP); err != nil {
		s.t.Fatal(err)
	}
}
