// Package hearing turns a user's choice of model, sensitivity and procedure into a pipeline's options.
package hearing

import (
	"fmt"
	"os"
	"time"

	"mayday/alerts"
	"mayday/asr"
	"mayday/internal/pipeline"
	"mayday/internal/recognition"
	"mayday/models"
)

// Settings are the choices that scan, listen and the config file share. Every zero value works.
type Settings struct {
	Model       string        `yaml:"model"`
	Spotter     string        `yaml:"spotter"`
	Sensitivity float64       `yaml:"sensitivity"`
	Workers     int           `yaml:"workers"`
	Profile     string        `yaml:"profile"`
	Roster      string        `yaml:"roster"`
	Window      time.Duration `yaml:"window"`
}

// Hearing is what Settings name, loaded.
type Hearing struct {
	Options pipeline.Options
	Model   models.Model
	// ModelErr says why there is no Whisper, and what to do. The spotter works without it.
	ModelErr error

	whisper *asr.Whisper
}

const mostWorkers = 256

// Validate checks the numbers.
func (s Settings) Validate() error {
	switch {
	case !(s.Sensitivity >= -2 && s.Sensitivity <= 2):
		return fmt.Errorf("sensitivity is %v, and must be from -2 to 2", s.Sensitivity)
	case s.Workers < 0 || s.Workers > mostWorkers:
		return fmt.Errorf("workers is %d, and must be from 1 to %d", s.Workers, mostWorkers)
	case s.Window != 0 && (s.Window < time.Second || s.Window > time.Hour):
		return fmt.Errorf("window is %v, and must be from 1s to 1h", s.Window)
	}
	return nil
}

// Tracker loads the procedure and the roster.
func (s Settings) Tracker() (alerts.Options, error) {
	if err := s.Validate(); err != nil {
		return alerts.Options{}, err
	}
	profile, err := alerts.LoadProfile(s.Profile, s.Roster)
	return alerts.Options{Profile: profile, Window: s.Window.Seconds()}, err
}

// Open loads everything. A speech model that cannot be loaded is not an error: see ModelErr.
func (s Settings) Open() (*Hearing, error) {
	tracker, err := s.Tracker()
	if err != nil {
		return nil, err
	}
	if s.Workers == 0 {
		s.Workers = pipeline.Workers()
	}
	h := &Hearing{Options: pipeline.Options{Tracker: tracker, Sensitivity: s.Sensitivity, Queue: recognition.QueueOptions{Workers: s.Workers}}}
	if s.Spotter != "" {
		if h.Options.Spotter, err = loadSpotter(s.Spotter); err != nil {
			return nil, fmt.Errorf("spotter %s: %w", s.Spotter, err)
		}
	}
	if h.Model, h.ModelErr = models.Find(s.Model); h.ModelErr == nil {
		h.whisper, h.ModelErr = asr.OpenWhisper(h.Model, s.Workers)
	}
	if h.ModelErr == nil {
		h.Options.Recogniser, h.Options.Adapted = h.whisper, h.Model.Adapted
		h.Options.Queue.Deadline = deadline(h.Model)
	}
	return h, nil
}

// deadline allows for a large model being slow, which is not the same as stuck.
func deadline(m models.Model) time.Duration {
	return 30*time.Second + time.Duration(m.Size/(100<<20))*15*time.Second
}

func loadSpotter(path string) (*asr.SpotterModel, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return asr.LoadSpotter(data)
}

// Close frees the model.
func (h *Hearing) Close() {
	if h.whisper != nil {
		h.whisper.Close()
	}
}
