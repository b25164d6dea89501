package cluster

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/nats-io/nats.go"

	"mayday/internal/console"
)

const (
	announceEvery = time.Second
	// lostAfter is how long a listener may be silent.
	lostAfter             = 10 * time.Second
	mostPeers, mostFaults = 1000, 200
)

// peer is another listener, as it last described itself.
type peer struct {
	listenerMessage
	heard time.Time
}

type peers struct {
	mu     sync.Mutex
	byName map[string]peer
	joined time.Time
}

func newPeers() *peers { return &peers{byName: map[string]peer{}} }

func (n *Node) announce(s *session) error {
	n.announcing.Lock() // so that nothing follows the farewell
	defer n.announcing.Unlock()
	m := listenerMessage{Run: n.run, Name: n.name, Leaving: n.isLeaving()}
	if !m.Leaving {
		m.Status = n.host.Status()
		m.Status.Faults = m.Status.Faults[:min(len(m.Status.Faults), mostFaults)]
	}
	return s.conn.Publish(listenersSubject, encode(m, nil))
}

func (n *Node) hearPeer(msg *nats.Msg) {
	if m, _, ok := accept[listenerMessage](&n.link, msg.Data); ok && m.Run != n.run && !n.peers.hear(m, time.Now()) {
		n.metrics.refused.Inc()
	}
}

// hear reports whether there was room.
func (p *peers) hear(m listenerMessage, now time.Time) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if _, known := p.byName[m.Name]; m.Leaving {
		delete(p.byName, m.Name)
	} else if known || len(p.byName) < mostPeers {
		p.byName[m.Name] = peer{m, now}
	} else {
		return false
	}
	return true
}

// rejoin gives the others time to find the server again too.
func (p *peers) rejoin(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.joined = now
}

// list is in order of name. Settled says that a peer's silence is by now its own doing.
func (p *peers) list(now time.Time) (all []peer, settled bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.SortedFunc(maps.Values(p.byName), func(a, b peer) int { return cmp.Compare(a.Name, b.Name) }), now.Sub(p.joined) > lostAfter
}

func (p peer) silent(now time.Time) bool { return now.Sub(p.heard) > lostAfter }

// hearing lists the runs that may hold a channel's alerts, likeliest first. After a restart, a listener
// holds alerts on talkgroups that it has not heard again.
func (p *peers) hearing(channel string, now time.Time) []string {
	all, _ := p.list(now)
	var likely, others []string
	for _, peer := range all {
		switch {
		case peer.silent(now):
		case hears(peer.Status, channel):
			likely = append(likely, peer.Run)
		default:
			others = append(others, peer.Run)
		}
	}
	return append(likely, others...)
}

func hears(status console.Status, channel string) bool {
	return slices.ContainsFunc(status.Channels, func(c console.Channel) bool { return c.Name == channel })
}
