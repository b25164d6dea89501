package config

import (
	"cmp"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"time"

	"mayday/internal/notify"
	"mayday/internal/outbox"
	"mayday/internal/source"
)

type validation struct {
	Config
	problems []error
}

// Validate lists every mistake, each with its line if it came from the file. It touches no network.
func (c Config) Validate() error {
	v := &validation{Config: c}
	if c.FromFile() && c.Data == "" {
		v.fail("data", "data: name a directory for the record, such as /var/lib/mayday")
	}
	v.sources()
	v.channels()
	v.notifiers()
	v.server()
	v.bounds()
	if err := c.Hearing.Validate(); err != nil {
		key, _, _ := strings.Cut(err.Error(), " ")
		v.fail("hearing."+key, "%v", err)
	}
	for _, err := range each(c.Access.Validate()) {
		entry, _, _ := strings.Cut(err.Error(), ".")
		v.fail("access."+entry, "access.%v", err)
	}
	for _, err := range each(c.Cluster.Validate()) {
		key, _, _ := strings.Cut(err.Error(), " ")
		v.fail("cluster."+key, "cluster.%v", err)
	}
	return errors.Join(v.problems...)
}

func each(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return joined.Unwrap()
	} else if err != nil {
		return []error{err}
	}
	return nil
}

func (v *validation) fail(path, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if line := v.lines[path]; line > 0 {
		message = fmt.Sprintf("%s:%d: %s", v.file, line, message)
	}
	v.problems = append(v.problems, errors.New(message))
}

func (v *validation) sources() {
	before := len(v.problems)
	for i, s := range v.Sources {
		path := fmt.Sprintf("sources[%d]", i)
		if err := s.Validate(); err != nil {
			v.fail(path, "%v", err)
		} else if len(s.UploadKeys) > 0 && !v.HTTP.Serves() {
			v.fail(path, "source %q takes uploads, which need the HTTP server, and that is off", s.Name)
		}
	}
	if len(v.problems) > before {
		return
	}
	if err := source.ValidateAll(v.Sources); err != nil {
		clash := 0
		for source.ValidateAll(v.Sources[:clash+1]) == nil {
			clash++
		}
		v.fail(fmt.Sprintf("sources[%d]", clash), "%v", err)
	}
}

func (v *validation) channels() {
	for i, channel := range v.Channels {
		path := fmt.Sprintf("channels[%d]", i)
		switch {
		case strings.TrimSpace(channel.Name) == "":
			v.fail(path, "a channel needs a name")
		case slices.ContainsFunc(v.Channels[:i], func(c Channel) bool { return c.Name == channel.Name }):
			v.fail(path, "channel %q is listed twice", channel.Name)
		default:
			v.channelExists(path, channel.Name, func(a, b string) bool { return a == b })
		}
		if channel.FlatAfter != nil {
			v.offOrAtLeast(path+".flat_after", *channel.FlatAfter, time.Second)
		}
		v.offOrAtLeast(path+".quiet_after", channel.QuietAfter, time.Minute)
	}
}

// channelExists catches a misspelt name, which would otherwise lose that channel's maydays without a word.
func (v *validation) channelExists(path, name string, same func(a, b string) bool) {
	if v.sourcesReplaced || len(v.Sources) == 0 {
		return
	}
	var known []string
	for _, s := range v.Sources {
		names := ChannelsOf(s)
		if len(names) == 0 {
			return
		}
		known = append(known, names...)
	}
	if !slices.ContainsFunc(known, func(k string) bool { return same(k, name) }) {
		v.fail(path, "no source has a channel %q; there are %q", name, known)
	}
}

func (v *validation) notifiers() {
	_, err := outbox.Routes(v.Notifiers)
	for _, err := range each(err) {
		var number int
		_, _ = fmt.Sscanf(err.Error(), "notifier %d", &number) // without it, the message only lacks its line
		v.fail(fmt.Sprintf("notifiers[%d]", number-1), "%v", err)
	}
	for i, n := range v.Notifiers {
		for _, name := range n.Channels {
			v.channelExists(fmt.Sprintf("notifiers[%d].channels", i), name, strings.EqualFold)
		}
	}
	if beat := v.Health.Heartbeat; !beat.URL.IsZero() || !beat.Token.IsZero() {
		if _, err := notify.NewEndpoint(beat.URL, beat.Token); err != nil {
			v.fail("health.heartbeat", "health.heartbeat: %v", err)
		}
	}
}

func (v *validation) server() {
	if tls := v.HTTP.TLS; (tls.Certificate == "") != (tls.Key == "") {
		v.fail("http.tls", "http.tls needs both a certificate and a key")
	}
	if !v.HTTP.Serves() {
		return
	}
	host, port, err := net.SplitHostPort(v.HTTP.Address)
	_, badPort := strconv.ParseUint(port, 10, 16)
	switch {
	case err != nil || badPort != nil:
		v.fail("http.address", "the HTTP address is HOST:PORT, such as 127.0.0.1:8911, or off; not %q", v.HTTP.Address)
	case !isLoopback(host) && !v.Access.HasCredentials():
		v.fail("http.address", "other machines could reach %s, and nobody would have to sign in: use 127.0.0.1:%s, "+
			"or list users or tokens under access in a config file", v.HTTP.Address, port)
	}
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return err == nil && address.IsLoopback() || strings.EqualFold(host, "localhost")
}

func (v *validation) bounds() {
	v.offOrAtLeast("retention.age", v.Retention.Age, time.Hour)
	v.offOrAtLeast("health.self_test_every", v.Health.SelfTestEvery, time.Second)
	for _, required := range []struct {
		path       string
		is, lowest time.Duration
	}{{"retention.margin", v.Retention.Margin, time.Minute}, {"health.heartbeat.every", v.Health.Heartbeat.Every, time.Second}} {
		if required.is < required.lowest {
			v.fail(required.path, "%s is %v, and must be at least %v", required.path, required.is, required.lowest)
		}
	}
}

func (v *validation) offOrAtLeast(path string, is, lowest time.Duration) {
	if cmp.Or(is, lowest) < lowest {
		v.fail(path, "%s is %v, and must be off or at least %v", path, is, lowest)
	}
}
