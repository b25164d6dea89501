package service

import (
	"context"
	"time"

	"mayday/internal/cluster"
	"mayday/internal/console"
	"mayday/internal/health"
	"mayday/internal/wait"
)

// prepareCluster leaves s.cluster nil, and does nothing, unless one is configured.
func (s *service) prepareCluster(ctx context.Context) (err error) {
	if !s.Config.Cluster.Enabled() {
		return nil
	}
	s.cluster, err = cluster.NewNode(context.WithoutCancel(ctx), s.Config.Cluster, s.store, s.hearing.Options.Adapted, s.metrics.Registry)
	if err == nil {
		s.hearing.Options.Offload = s.cluster.Offload
	}
	return err
}

func (s *service) joinCluster() {
	if s.cluster != nil {
		s.cluster.Start(cluster.Host{Record: s.recorder.keep, Operate: s.monitor.Operate, Status: s.status})
	}
}

func (s *service) leaveCluster() {
	if s.cluster != nil {
		s.cluster.Close()
	}
}

// widen has a console show the whole cluster, and act on it.
func (s *service) widen(o console.Options) console.Options {
	if s.cluster != nil {
		o.Operate, o.Status, o.FetchClip = s.cluster.Operate, s.cluster.Status, s.cluster.FetchClip
	}
	return o
}

func (s *service) watchCluster(ctx context.Context) {
	held := map[health.Key]bool{}
	for {
		present := map[health.Key]bool{}
		for _, c := range s.cluster.Conditions(time.Now()) {
			present[c.Key] = true
			s.latches.Set(c)
		}
		for key := range held {
			if !present[key] {
				s.latches.Clear(key)
			}
		}
		held = present
		if !wait.For(ctx, clusterLookEvery) {
			return
		}
	}
}

const clusterLookEvery = 250 * time.Millisecond
