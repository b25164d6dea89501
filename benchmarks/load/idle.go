package main

import (
	"context"
	"fmt"
	"math"
	"time"
)

const (
	idleChannels = 100
	idleWarmUp   = 2 * time.Second
)

// idleResult is what one more silent channel costs. For the baseline, it is what the whole monitor does.
type idleResult struct {
	Name          string
	Cores, Memory float64
}

// idleKind is a way for channels to be silent.
type idleKind struct {
	name          string
	channels      int
	streams, hiss bool
}

func measureIdle(ctx context.Context, o options) ([]idleResult, error) {
	var results []idleResult
	for i, kind := range []idleKind{
		{name: "The monitor, with one channel that sends nothing", channels: 1},
		{name: "Each further channel that sends nothing", channels: 1 + idleChannels},
		{name: "Each that streams digital silence", channels: 1 + idleChannels, streams: true},
		{name: "Each that streams hiss at -60 dBFS", channels: 1 + idleChannels, streams: true, hiss: true},
	} {
		r, err := kind.run(ctx, o, fmt.Sprintf("idle-%d", i))
		if err != nil {
			return nil, err
		}
		if i > 0 {
			r.Cores, r.Memory = (r.Cores-results[0].Cores)/idleChannels, (r.Memory-results[0].Memory)/idleChannels
		}
		results = append(results, r)
	}
	return results, nil
}

func (k idleKind) run(ctx context.Context, o options, name string) (idleResult, error) {
	channels := make([]*channel, k.channels)
	for i := range channels {
		// One packet makes the monitor set the channel up.
		channels[i] = &channel{name: fmt.Sprintf("FD %d", i+1), until: gatewayPacket}
		if k.streams && i > 0 {
			channels[i].until = math.MaxInt
		}
	}
	r := idleResult{Name: k.name}
	err := withMonitor(ctx, o, name, channels, func(m *monitor) error {
		s := sender{channels, m.ports, gatewayPacket, background(k.hiss)}
		if _, err := s.send(ctx, time.Now(), idleWarmUp); err != nil {
			return err
		}
		for _, c := range channels {
			if c.until == gatewayPacket {
				c.until = 0
			}
		}
		cpu, err := cpuDuring(func() error {
			_, err := s.send(ctx, time.Now(), o.idle)
			return err
		}, m.process)
		if err != nil {
			return err
		}
		used, err := usageOf(m.process)
		r.Cores, r.Memory = cpu[0]/o.idle.Seconds(), used.memory
		return err
	})
	return r, err
}

func idleTable(results []idleResult) table {
	t := table{title: "Idle channels", header: []string{"Case", "CPU, of one core", "Memory"}}
	for _, r := range results {
		t.add(r.Name, fmt.Sprintf("%.3f%%", 100*r.Cores), fmt.Sprintf("%.2f MB", r.Memory/1e6))
	}
	return t
}
