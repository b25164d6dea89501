package cluster

import (
	"context"
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"mayday/alerts"
	"mayday/internal/console"
	"mayday/internal/store"
	"mayday/internal/wait"
)

const (
	// joinTime is how long a start waits for NATS, so that calls left on disk are not taken for new ones.
	joinTime  = time.Second
	leaveTime = 5 * time.Second
)

// Host is the listener that a Node serves.
type Host struct {
	// Record stores events and sends those that are not remote. It returns the ones that were new.
	Record  func(events []alerts.Event, snapshots map[string][]byte, shared *store.Shared) ([]store.Record, error)
	Operate func(channel string, a alerts.Action) ([]alerts.Event, error)
	// Status is the listener's own.
	Status func() console.Status
}

// Node is a listener's part in a cluster. Until it is started, and whenever NATS is away, it works alone.
type Node struct {
	link
	name, run string
	store     *store.Store
	host      Host

	names   *names
	peers   *peers
	offload *offloader
	lagging lagging

	// Each is used by one task of one session at a time.
	published, followed cursor
	clips               map[string]*citedClip
	followedSaved       time.Time

	announcing sync.Mutex
	leaving    chan struct{}
	stop       context.CancelFunc
	running    sync.WaitGroup
}

// NewNode takes up what the last run left in the store. Adapted is the kind of model that the listener judges by.
func NewNode(ctx context.Context, c Config, records *store.Store, adapted bool, registry prometheus.Registerer) (*Node, error) {
	saved, err := records.Snapshots(ctx)
	if err != nil {
		return nil, err
	}
	n := &Node{
		link: link{config: c, metrics: newInstruments(registry, jobByWorker, jobTakenBack)},
		name: c.name(), run: rand.Text(), store: records, names: restoreNames(saved), peers: newPeers(),
		published: restoreCursor(saved[publishedSnapshot]), followed: restoreCursor(saved[followedSnapshot]),
		clips: map[string]*citedClip{}, leaving: make(chan struct{}), stop: func() {},
	}
	n.offload = newOffloader(&n.link, n.run, kindOf(adapted))
	for _, alert := range n.names.live() {
		n.lagging.suspect(alert, time.Time{})
	}
	return n, nil
}

// Start joins the cluster, and keeps trying if it cannot.
func (n *Node) Start(host Host) {
	var ctx context.Context
	ctx, n.stop = context.WithCancel(context.Background())
	n.host = host
	n.running.Go(func() { n.keep(ctx, n.join) })
	n.running.Go(func() { n.keepTrackersUp(ctx) })
	for end := time.Now().Add(joinTime + n.config.patience()); n.current.Load() == nil && n.trouble() == nil && time.Now().Before(end); {
		time.Sleep(5 * time.Millisecond)
	}
}

func (n *Node) join(s *session) error {
	n.peers.rejoin(time.Now())
	s.handle(listenersSubject, n.hearPeer)
	s.handle(actSubject(n.run), n.serveAct)
	s.handle(fetchSubject, n.serveClip)
	n.offload.join(s)
	s.every(announceEvery, func() error { return n.announce(s) })
	// Both read the stream's state here, before either can change it.
	state := s.events.CachedInfo()
	n.published.within(state.Created)
	if n.followed.within(state.Created); n.followed.Seq > int64(state.State.LastSeq) {
		n.published.Seq, n.followed.Seq = 0, 0 // the server has lost some of what it had
	}
	s.run(n.publish)
	s.run(n.follow)
	return nil
}

var errLeft = errors.New("the listener is stopping")

// Close publishes what is left, if that is quick, and leaves.
func (n *Node) Close() {
	close(n.leaving)
	if s := n.current.Load(); s != nil {
		wait.For(s.ctx, leaveTime)
	}
	n.stop()
	n.running.Wait()
}

func (n *Node) isLeaving() bool {
	select {
	case <-n.leaving:
		return true
	default:
		return false
	}
}
