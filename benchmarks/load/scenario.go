package main

import (
	"context"
	"errors"
	"path/filepath"
	"time"

	"github.com/prometheus/procfs"

	"mayday/alerts"
)

// patience is how long a wait goes on with no news. It is longer than the backlog fault takes to clear.
const patience = time.Minute

// scenario is a number of busy channels. On a single channel, every call is an unanswered mayday.
type scenario struct {
	name                 string
	channels             int
	unanswered, answered int // channels with such a mayday
	length               time.Duration
	packet               int // samples
}

// loadResult is the measurements of one scenario.
type loadResult struct {
	Channels         int
	Seconds, Talking float64
	outcome
	counters
	PeakMemory float64
	// Cores and SenderCores are CPU time as a share of the load's length.
	Cores, SenderCores float64
	SenderLateness     delay
}

func (s scenario) run(ctx context.Context, o options, l *library) (loadResult, error) {
	channels, err := plan(s, l, o.seed)
	if err != nil {
		return loadResult{}, err
	}
	self, err := procfs.Self()
	if err != nil {
		return loadResult{}, err
	}
	r := loadResult{Channels: s.channels, Seconds: s.length.Seconds(), Talking: talking(channels)}
	err = withMonitor(ctx, o, s.name, channels, func(m *monitor) error {
		start := time.Now()
		cpu, err := cpuDuring(func() error {
			late, err := sender{channels, m.ports, s.packet, background(o.hiss)}.send(ctx, start, s.length)
			r.SenderLateness = delay(late.Seconds())
			return err
		}, m.process, self)
		if err != nil {
			return err
		}
		r.Cores, r.SenderCores = cpu[0]/r.Seconds, cpu[1]/r.Seconds
		if r.outcome, err = m.settle(channels, start); err != nil {
			return err
		}
		used, err := usageOf(m.process)
		if err != nil {
			return err
		}
		r.PeakMemory = used.peakMemory
		if r.counters, err = m.counters(); err != nil {
			return err
		}
		_, dropped, err := udpSockets(m.process)
		if dropped > 0 {
			r.Drops["socket_full"] = dropped
		}
		return errors.Join(err, m.save(filepath.Join(o.out, s.name+".jsonl"), start))
	})
	return r, err
}

// settle waits until everything has come, or nothing more is coming.
func (m *monitor) settle(channels []*channel, start time.Time) (outcome, error) {
	for news := time.Now(); ; {
		select {
		case <-m.exited:
			return outcome{}, errors.New("mayday exited")
		case <-time.After(time.Second):
		}
		arrivals := m.all()
		for _, a := range arrivals {
			if a.Type == alerts.TypeTransmission && a.at.After(news) {
				news = a.at
			}
		}
		if o := judge(channels, timeline{start, arrivals}); o.complete() || time.Since(news) > patience {
			return o, nil
		}
	}
}
