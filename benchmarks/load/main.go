// Command load feeds the real program in real time, and holds it to its budgets. See docs/performance.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"time"

	"mayday/internal/metrics"
)

const (
	allParts = "one,busy,overload,idle,peer"
	overload = 10 // times the busiest load that has a budget
)

type options struct {
	binary, out, labelled, feed, peer, parts string
	calls, beam, channels                    int
	seed                                     uint64
	hiss                                     bool
	one, busy, overload, idle                time.Duration
}

func main() {
	var o options
	flag.StringVar(&o.binary, "binary", "bin/mayday", "the program to measure")
	flag.StringVar(&o.out, "out", "dist/bench", "the folder for results and logs")
	flag.StringVar(&o.parts, "run", allParts, "the parts to run")
	flag.StringVar(&o.labelled, "labelled", "benchmarks/calls", "a folder of calls with labels.jsonl")
	flag.IntVar(&o.calls, "calls", 0, "use only this many of them")
	flag.StringVar(&o.feed, "feed", "", "a long recording to scan beside the peer")
	flag.StringVar(&o.peer, "peer", "", "the folder that benchmarks/peer/setup filled")
	flag.IntVar(&o.beam, "beam", 1, "the peer's beam size; its own default is 5")
	flag.IntVar(&o.channels, "channels", metrics.Budgets[len(metrics.Budgets)-1].Channels, "how many are busy; the overload has ten times as many")
	flag.Uint64Var(&o.seed, "seed", 1, "chooses the calls and their times")
	flag.BoolVar(&o.hiss, "hiss", false, "send faint hiss between calls, in place of digital silence")
	flag.DurationVar(&o.one, "one", 185*time.Second, "the length of the load on one channel")
	flag.DurationVar(&o.busy, "busy", 90*time.Second, "the length of the load on the busy channels")
	flag.DurationVar(&o.overload, "overload", 40*time.Second, "the length of the overload")
	flag.DurationVar(&o.idle, "idle", 8*time.Second, "the length of each idle measurement")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, o)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "error:", err)
		os.Exit(1)
	}
}

func say(format string, values ...any) { fmt.Fprintf(os.Stderr, "==> "+format+"\n", values...) }

func (o options) wants(part string) bool { return slices.Contains(strings.Split(o.parts, ","), part) }

func (o options) validate() error {
	for part := range strings.SplitSeq(o.parts, ",") {
		if !slices.Contains(strings.Split(allParts, ","), part) {
			return fmt.Errorf("there is no part %q: choose from %s", part, allParts)
		}
	}
	if o.channels < 2 || o.idle <= 0 {
		return errors.New("-channels must be at least 2, and -idle more than 0")
	}
	if o.wants("peer") && o.peer == "" {
		return errors.New("the peer needs -peer, which `make bench` sets")
	}
	if o.feed != "" {
		if _, err := os.Stat(o.feed); err != nil {
			return err
		}
	}
	return nil
}

func (o options) scenarios() []scenario {
	return slices.DeleteFunc([]scenario{
		{name: "one", channels: 1, length: o.one, packet: gatewayPacket},
		{name: "busy", channels: o.channels, unanswered: o.channels, length: o.busy, packet: gatewayPacket},
		{name: "overload", channels: overload * o.channels, unanswered: o.channels - o.channels/4, answered: o.channels / 4, length: o.overload, packet: sdrPacket},
	}, func(s scenario) bool { return !o.wants(s.name) })
}

func run(ctx context.Context, o options) error {
	if err := o.validate(); err != nil {
		return err
	}
	if err := os.MkdirAll(o.out, 0o755); err != nil {
		return err
	}
	version, err := outputOf(exec.CommandContext(ctx, o.binary, "--version"))
	if err != nil {
		return err
	}
	r := &report{Version: strings.TrimSpace(string(version)), Calls: o.labelled, Seed: o.seed, Hiss: o.hiss}
	if r.Hardware, err = hardware(); err != nil {
		return err
	}
	r.begin()
	if err := errors.Join(measure(ctx, o, r), r.save(o.out)); err != nil {
		return err
	}
	if len(r.Failures) > 0 {
		return fmt.Errorf("budgets were missed:\n  %s", strings.Join(r.Failures, "\n  "))
	}
	return nil
}

func measure(ctx context.Context, o options, r *report) error {
	calls, err := labelledCalls(ctx, o.labelled, o.calls)
	if err != nil {
		return err
	}
	var l *library
	for _, s := range o.scenarios() {
		if l == nil {
			if l, err = newLibrary(ctx, o.binary, calls); err != nil {
				return err
			}
		}
		load, err := s.run(ctx, o, l)
		if err != nil {
			return err
		}
		r.Loads = append(r.Loads, load)
		r.show(load.timesTable(), load.countsTable())
	}
	if o.wants("idle") {
		if r.Idle, err = measureIdle(ctx, o); err != nil {
			return err
		}
		r.show(idleTable(r.Idle))
	}
	if o.wants("peer") {
		if r.Peer, err = measurePeer(ctx, o, calls); err != nil {
			return err
		}
		if len(r.Loads) > 0 {
			r.show(r.Peer.delayTable(r.Loads[0], calls))
		}
		r.show(r.Peer.throughputTable(calls))
	}
	return nil
}
