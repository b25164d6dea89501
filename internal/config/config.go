// Package config reads and checks the file that configures `mayday listen` and `mayday worker`.
package config

import (
	"os"
	"path/filepath"
	"time"

	"mayday/internal/access"
	"mayday/internal/cluster"
	"mayday/internal/hearing"
	"mayday/internal/outbox"
	"mayday/internal/secret"
	"mayday/internal/source"
)

// Off is the HTTP address that opens no port.
const Off = "off"

// Config is the whole file. docs/configuration.md describes each key.
type Config struct {
	// Data is the data directory. Empty means a temporary one.
	Data      string                  `yaml:"data"`
	Sources   []source.Config         `yaml:"sources"`
	Channels  []Channel               `yaml:"channels"`
	Hearing   hearing.Settings        `yaml:"hearing"`
	Notifiers []outbox.NotifierConfig `yaml:"notifiers"`
	HTTP      HTTP                    `yaml:"http"`
	Access    access.Config           `yaml:"access"`
	Retention Retention               `yaml:"retention"`
	Health    Health                  `yaml:"health"`
	Cluster   cluster.Config          `yaml:"cluster"`

	sourcesReplaced bool
	file            string
	lines           map[string]int // by path, such as sources[0].name
}

// Channel says more about a radio channel than its source does.
type Channel struct {
	Name  string `yaml:"name"`
	Group string `yaml:"group"`
	// FlatAfter is nil to let the kind of source decide, and zero for never.
	FlatAfter  *time.Duration `yaml:"flat_after"`
	QuietAfter time.Duration  `yaml:"quiet_after"`
}

// HTTP is the server for the console, uploads, metrics and health checks.
type HTTP struct {
	Address string `yaml:"address"`
	TLS     TLS    `yaml:"tls"`
}

// TLS names two PEM files.
type TLS struct {
	Certificate string `yaml:"certificate"`
	Key         string `yaml:"key"`
}

// Retention bounds the data directory. A zero Age or Size sets no bound.
type Retention struct {
	Age    time.Duration `yaml:"age"`
	Size   Bytes         `yaml:"size"`
	Margin time.Duration `yaml:"margin"`
}

// Health tunes how the monitor watches itself.
type Health struct {
	SelfTestEvery time.Duration `yaml:"self_test_every"`
	FreeSpace     Bytes         `yaml:"free_space"`
	Heartbeat     Heartbeat     `yaml:"heartbeat"`
}

// Heartbeat is a dead man's switch that somebody else runs.
type Heartbeat struct {
	URL   secret.Value  `yaml:"url"`
	Token secret.Value  `yaml:"token"`
	Every time.Duration `yaml:"every"`
}

// Default is the configuration of a run without a file, which keeps nothing and opens no port.
func Default() Config {
	return Config{
		HTTP:      HTTP{Address: Off},
		Retention: Retention{Age: 90 * day, Size: 20e9, Margin: 15 * time.Minute},
		Health:    Health{SelfTestEvery: 15 * time.Minute, FreeSpace: 500e6, Heartbeat: Heartbeat{Every: time.Minute}},
	}
}

// fileDefault is what an empty file means: a service, with a console and a lasting record.
func fileDefault() Config {
	c := Default()
	c.HTTP.Address = "127.0.0.1:8911"
	if state := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(state) {
		c.Data = filepath.Join(state, "mayday")
	} else if home, err := os.UserHomeDir(); err == nil {
		c.Data = filepath.Join(home, ".local", "state", "mayday")
	}
	return c
}

// FromFile reports whether the configuration began as a file.
func (c Config) FromFile() bool { return c.file != "" }

// Serves reports whether there is to be an HTTP server.
func (h HTTP) Serves() bool { return h.Address != Off }
