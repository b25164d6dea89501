package cluster

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"mayday/internal/console"
	"mayday/internal/health"
)

// faultSettles makes one fault of a connection that comes and goes.
const faultSettles = 5 * time.Second

var bestHealthFirst = []console.Health{console.HealthOK, console.HealthDegraded, console.HealthWaiting, console.HealthDeaf}

// Conditions is what is wrong with this listener's place in the cluster.
func (n *Node) Conditions(now time.Time) (conditions []health.Condition) {
	add := func(key health.Key, format string, args ...any) {
		conditions = append(conditions, health.Condition{Key: key, Detail: fmt.Sprintf(format, args...), Settle: faultSettles})
	}
	if err := n.trouble(); err != nil {
		add(health.Key{Kind: health.Cluster}, "Listener %s is cut off from NATS, and carries on alone. It shows no other listener's alerts, and some may be sent twice: %v", n.name, err)
		return conditions
	}
	all, settled := n.peers.list(now)
	for _, p := range all {
		key := health.Key{Kind: health.Listener, Subject: p.Name}
		if p.Name == n.name && !p.silent(now) {
			add(key, "Two listeners are named %s, so their alerts come twice. Give each its own cluster.name.", p.Name)
		} else if p.Name != n.name && settled && p.silent(now) && len(p.Status.Channels) > 0 {
			add(key, "Listener %s has stopped, or is cut off from NATS.", p.Name)
		}
	}
	return conditions
}

// Status is the whole cluster's. A channel is as well heard as its best listener hears it.
func (n *Node) Status() console.Status {
	status, now := n.host.Status(), time.Now()
	all, _ := n.peers.list(now)
	for _, p := range all {
		away := p.silent(now) || n.current.Load() == nil
		for _, c := range p.Status.Channels {
			if away {
				c = console.Channel{Name: c.Name, Level: -120, Health: console.HealthDeaf, Detail: "Listener " + p.Name + " cannot be reached."}
			}
			status.Channels = append(status.Channels, c)
		}
		for _, f := range p.Status.Faults {
			// This listener has its own word on who is lost.
			if !away && !strings.HasPrefix(f.Fault, string(health.Listener)+":") {
				f.Detail = "On " + p.Name + ": " + f.Detail
				status.Faults = append(status.Faults, f)
			}
		}
		status.Model = cmp.Or(status.Model, p.Status.Model)
	}
	slices.SortStableFunc(status.Channels, func(a, b console.Channel) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), slices.Index(bestHealthFirst, a.Health)-slices.Index(bestHealthFirst, b.Health))
	})
	status.Channels = slices.CompactFunc(status.Channels, func(a, b console.Channel) bool { return a.Name == b.Name })
	return status
}
