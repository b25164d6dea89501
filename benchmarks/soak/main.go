// Soak plays hours of audio into the real program as fast as it is taken, with faults injected, and
// fails if a mayday is lost or anything grows. docs/overload.md gives the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"time"

	"golang.org/x/sync/errgroup"
)

type options struct {
	program, calls string
	hours          float64
	channels       int
}

func main() {
	var o options
	flag.StringVar(&o.program, "program", "bin/mayday", "the `binary` to soak")
	flag.StringVar(&o.calls, "calls", "benchmarks/calls", "the `folder` of bundled calls")
	flag.Float64Var(&o.hours, "hours", 24, "hours of audio, over all channels")
	flag.IntVar(&o.channels, "channels", 6, "channels, which are streams, UDP and uploads in turn")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := soak(ctx, o)
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "soak:", err)
		os.Exit(1)
	}
}

func soak(ctx context.Context, o options) error {
	rounds := int(o.hours*3600/roundSeconds/float64(max(o.channels, 1)) + 0.5)
	if o.channels < 1 || rounds < quarters {
		return errors.New("it needs a channel, and 40 minutes of audio for each")
	}
	calls, err := loadCalls(ctx, o.calls)
	if err != nil {
		return err
	}
	hook := newWebhook()
	defer hook.Close()
	channels, err := newChannels(o.channels, time.Now().Add(-time.Duration(rounds)*roundSeconds*time.Second))
	if err != nil {
		return err
	}
	defer func() {
		for _, c := range channels {
			c.close()
		}
	}()
	m, err := startMonitor(ctx, o.program, channels, hook.URL)
	if err != nil {
		return err
	}
	began := time.Now()
	var samples []sample
	for round := 0; round < rounds && err == nil; round++ {
		var s sample
		if err = playRound(ctx, round, m, channels, calls, hook); err == nil {
			s, err = m.sample(ctx)
			samples = append(samples, s)
			fmt.Fprintf(os.Stderr, "round %d of %d: %v\n", round+1, rounds, s)
		}
	}
	if err = errors.Join(err, m.stop(err != nil)); err != nil {
		return err
	}
	last := samples[len(samples)-1]
	fmt.Printf("%.1f hours of synthetic audio on %d channels, in %v and %.0f s of the monitor's CPU time.\n",
		float64(rounds*o.channels*roundSeconds)/3600, o.channels, time.Since(began).Round(time.Second), last.cpu)
	fmt.Printf("All %d planted maydays reached the webhook: opened, with the right unit, and missed.\n", rounds*o.channels)
	fmt.Printf("Injected: %s.\nDrops counted: %v.\n\n", injected, last.drops)
	return judge(os.Stdout, samples)
}

// playRound returns once every channel's mayday has come through and been cleared, and the monitor is at rest.
func playRound(ctx context.Context, round int, m *monitor, channels []channel, calls *calls, hook *webhook) error {
	ctx, cancel := context.WithTimeoutCause(ctx, 5*time.Minute, fmt.Errorf("round %d did not end in 5 minutes", round+1))
	defer cancel()
	leave := m.visit(ctx)
	playing, playCtx := errgroup.WithContext(ctx)
	for i, c := range channels {
		playing.Go(func() error {
			script := calls.script(round + i)
			if err := c.play(playCtx, m, round, script); err != nil {
				return fmt.Errorf("%s: %w", c.name(), err)
			}
			return await(playCtx, script.unit+"'s mayday on "+c.name(), func() bool { return hook.followed(c.name(), script.unit) })
		})
	}
	err := playing.Wait()
	if leave(); err != nil {
		return err
	}
	for _, alert := range hook.takeAlerts() {
		if err := m.clear(ctx, alert); err != nil {
			return err
		}
	}
	return await(ctx, "the queues to empty", func() bool {
		s, err := m.sample(ctx)
		return err == nil && s.waiting == 0
	})
}

func await(ctx context.Context, what string, happened func() bool) error {
	for pause := time.Millisecond; !happened(); pause = min(2*pause, 200*time.Millisecond) {
		select {
		case <-ctx.Done():
			return fmt.Errorf("waiting for %s: %w", what, context.Cause(ctx))
		case <-time.After(pause):
		}
	}
	return nil
}
