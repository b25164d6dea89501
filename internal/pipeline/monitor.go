package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"mayday/alerts"
	"mayday/audio"
	"mayday/internal/metrics"
)

const (
	tickEvery = 100 * time.Millisecond
	// MostChannels is how many channels one Monitor takes. One that two sources carry counts twice.
	MostChannels = 2000

	// resumeGrace lets calls that were waiting on disk be heard before a resumed deadline fires.
	resumeGrace = 2 * time.Second
	// resumeEscort is how long a resumed group keeps to the wall's clock, however old the audio that it hears.
	resumeEscort = 2 * time.Minute
)

var errClosed = errors.New("the monitor is stopping")

// MonitorOptions configures a Monitor.
type MonitorOptions struct {
	Sink Sink
	// GroupOf names the group of a channel. One that is not listed is a group of its own.
	GroupOf map[string]string
	// Piped lists channels whose audio may come faster than real time and can be made to wait, such as stdin's.
	// It does not apply to a channel in GroupOf, whose neighbours cannot wait.
	Piped []string
	// Buffered lists channels whose audio may come seconds at a time, as an HLS stream's does.
	Buffered []string
	// Snapshots are the groups' trackers as an earlier run left them.
	Snapshots map[string][]byte
}

// Monitor runs live audio through a Pipeline. It is safe for concurrent use.
type Monitor struct {
	pipeline *Pipeline
	options  MonitorOptions
	most     int // channels
	started  time.Time
	stop     chan struct{}
	stopped  chan struct{}

	operating sync.RWMutex
	closed    bool

	mu       sync.Mutex
	channels map[listener]*liveChannel
	listed   []*liveChannel // only ever added to
	midCall  map[feed]*liveChannel
	patches  patches
	groups   map[string]*group
	// escorted groups have their clocks moved by the Monitor. The value says whether an ear does so too.
	escorted map[*group]bool
}

// feed is a channel as one source carries it. Each has its own ear, or two would chop each other's audio.
type feed struct{ source, channel string }

// listener names an ear. A feed has a second one while it is patched into another group.
type listener struct {
	feed
	group *group
}

// NewMonitor starts a Monitor, which must be closed. An error says that a snapshot could not be
// restored; the Monitor is running all the same.
func (p *Pipeline) NewMonitor(o MonitorOptions) (*Monitor, error) {
	m := &Monitor{
		pipeline: p, options: o, most: MostChannels, started: time.Now(), stop: make(chan struct{}), stopped: make(chan struct{}),
		channels: map[listener]*liveChannel{}, midCall: map[feed]*liveChannel{}, patches: patches{links: map[string]link{}},
		groups: map[string]*group{}, escorted: map[*group]bool{},
	}
	var problems []error
	for name, snapshot := range o.Snapshots {
		g := m.group(name)
		if err := g.tracker.Restore(snapshot); err != nil {
			problems = append(problems, fmt.Errorf("resuming %s: %w", name, err))
		}
		m.escorted[g] = false
	}
	go m.keepTime()
	return m, errors.Join(problems...)
}

// Uncounted returns a Pipeline with the same detectors and queue, whose work shows in no metric.
func (p *Pipeline) Uncounted() *Pipeline {
	twin := *p
	twin.options.Metrics, twin.options.Clips = metrics.New(), false
	return &twin
}

func (m *Monitor) groupName(channel string) string {
	return cmp.Or(m.options.GroupOf[channel], channel)
}

func (m *Monitor) group(name string) *group {
	if m.groups[name] == nil {
		pace := live
		if slices.Contains(m.options.Piped, name) && !slices.Contains(slices.Collect(maps.Values(m.options.GroupOf)), name) {
			pace = piped
		}
		m.groups[name] = m.pipeline.newGroup(name, pace, m.options.Sink)
	}
	return m.groups[name]
}

// Hear takes audio. It does not wait for recognition, except on a piped channel that has run far ahead of it.
func (m *Monitor) Hear(c audio.Chunk) { m.hear("", c) }

// From returns Hear for one of several sources, which may carry the same channels.
func (m *Monitor) From(source string) func(audio.Chunk) {
	return func(c audio.Chunk) { m.hear(source, c) }
}

func (m *Monitor) hear(source string, c audio.Chunk) {
	c.Channel = strings.ToValidUTF8(c.Channel, "\ufffd") // a metric's label must be
	if channel := m.channelFor(feed{source, c.Channel}, c); channel != nil {
		channel.hear(c)
		return
	}
	m.pipeline.options.Metrics.Drops.WithLabelValues(metrics.DropChannel).Inc()
	if c.Done != nil { // or such calls would fill the spool, and shut out the channels that are heard
		c.Done()
	}
}

// channelFor returns nil if there are too many.
func (m *Monitor) channelFor(f feed, c audio.Chunk) *liveChannel {
	m.mu.Lock()
	defer m.mu.Unlock()
	channel := m.midCall[f]
	if channel == nil {
		name := m.groupName(c.Channel)
		full := len(m.channels) >= m.most
		if full && m.groups[name] == nil {
			return nil
		}
		key := listener{f, m.group(name)}
		if !c.Time.IsZero() && !full {
			key.group = m.patches.route(c, key.group)
		}
		if channel = m.channels[key]; channel == nil && full {
			return nil
		} else if channel == nil {
			channel = m.pipeline.newLiveChannel(key.group, f.source, c, slices.Contains(m.options.Buffered, c.Channel))
			m.channels[key], m.listed = channel, append(m.listed, channel)
		}
		if _, ok := m.escorted[key.group]; ok {
			m.escorted[key.group] = true
		}
	}
	if m.midCall[f] = channel; c.End {
		delete(m.midCall, f)
	}
	return channel
}

// Full reports whether a new channel would be turned away.
func (m *Monitor) Full() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return len(m.channels) >= m.most
}

// Operate applies an operator's act to the alerts of a channel, and returns the events that it
// caused, which have also gone to the sink. A transmission to raise is timed in Unix seconds.
func (m *Monitor) Operate(channel string, a alerts.Action) ([]alerts.Event, error) {
	m.operating.RLock()
	defer m.operating.RUnlock()
	if m.closed {
		return nil, errClosed
	}
	m.mu.Lock()
	name := m.groupName(channel)
	if a.Kind == alerts.ActionRaise && m.groups[name] == nil && len(m.groups) < m.most {
		m.escorted[m.group(name)] = false
	}
	// The channel may have been in another group when its alert was opened.
	groups := slices.Collect(maps.Values(m.groups))
	if own := m.groups[name]; own != nil {
		groups = slices.Insert(groups, 0, own)
	} else if a.Kind == alerts.ActionRaise {
		groups = nil
	}
	m.mu.Unlock()
	for _, g := range groups {
		if events, err := g.operate(a); !errors.Is(err, alerts.ErrNoAlert) {
			return events, err
		}
	}
	return nil, fmt.Errorf("%w: %q on channel %q", alerts.ErrNoAlert, a.Alert, channel)
}

// Channels describes each channel that has sent audio, in order of name.
func (m *Monitor) Channels() []ChannelStatus {
	merged := map[string]ChannelStatus{}
	for _, channel := range m.list() {
		status := channel.meter.read()
		if other, ok := merged[status.Name]; ok {
			status = status.with(other)
		}
		merged[status.Name] = status
	}
	return slices.SortedFunc(maps.Values(merged), func(a, b ChannelStatus) int { return cmp.Compare(a.Name, b.Name) })
}

// Close finishes what has been heard. Hear must not be called from then on.
func (m *Monitor) Close() {
	m.operating.Lock()
	m.closed = true
	m.operating.Unlock()
	close(m.stop)
	<-m.stopped
	for _, channel := range m.list() {
		channel.end()
	}
	for _, g := range m.groups {
		g.close()
	}
}

func (m *Monitor) list() []*liveChannel {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.listed
}

func (m *Monitor) keepTime() {
	defer close(m.stopped)
	ticker := time.NewTicker(tickEvery)
	defer ticker.Stop()
	for {
		select {
		case <-m.stop:
			return
		case <-ticker.C:
		}
		for _, channel := range m.list() {
			channel.idle(time.Now())
		}
		m.escort(time.Now())
	}
}

// escort keeps the deadlines of an earlier run going.
func (m *Monitor) escort(now time.Time) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for g, heard := range m.escorted {
		switch age := now.Sub(m.started); {
		case age < resumeGrace:
		case !heard:
			g.tick(signal{at: unixSeconds(now)})
		case age < resumeEscort:
			g.tick(signal{at: unixSeconds(now.Add(-recorderLag))})
		default:
			delete(m.escorted, g)
		}
	}
}
