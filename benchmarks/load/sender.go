package main

import (
	"context"
	"math/rand/v2"
	"net"
	"net/netip"
	"time"

	"mayday/audio"
	"mayday/internal/source/pcm"
)

const (
	sampleBytes = 2
	// A radio gateway sends 20 ms at a time, and an SDR program about 100 ms.
	gatewayPacket, sdrPacket = audio.Rate / 50, audio.Rate / 10
	hissLevel                = 0.001 // -60 dBFS
)

// background is one second of what a channel carries between calls.
func background(hiss bool) []byte {
	samples := make([]float32, audio.Rate)
	if hiss {
		random := rand.New(rand.NewPCG(1, 1))
		for i := range samples {
			samples[i] = float32(random.NormFloat64() * hissLevel)
		}
	}
	return pcm.AppendS16(nil, samples)
}

// fill writes the channel's audio from a sample on. A second must be a whole number of packets.
func (c *channel) fill(packet []byte, at int, background []byte) {
	copy(packet, background[at%audio.Rate*sampleBytes:])
	for _, p := range c.plays {
		if p.start < at+len(packet)/sampleBytes && p.end() > at {
			copy(packet[max(0, p.start-at)*sampleBytes:], p.encoded[max(0, at-p.start)*sampleBytes:])
		}
	}
}

// sender plays channels to the monitor's ports in real time.
type sender struct {
	channels   []*channel
	ports      []netip.AddrPort
	packet     int // samples
	background []byte
}

// send takes sample 0 to be spoken at start, and sends each packet once its last sample has been. It never
// slows for the monitor, and its own lateness, the worst of which it returns, counts against the monitor.
func (s sender) send(ctx context.Context, start time.Time, length time.Duration) (time.Duration, error) {
	conn, err := net.ListenUDP("udp4", &net.UDPAddr{IP: loopback})
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	var latest time.Duration
	packet := make([]byte, s.packet*sampleBytes)
	for at := 0; secondsOf(at) < length.Seconds() && ctx.Err() == nil; at += s.packet {
		due := start.Add(time.Duration(at+s.packet) * (time.Second / audio.Rate))
		time.Sleep(time.Until(due))
		for i, c := range s.channels {
			if at < c.from || at >= c.until {
				continue
			}
			c.fill(packet, at, s.background)
			if _, err := conn.WriteToUDPAddrPort(packet, s.ports[i]); err != nil {
				return 0, err
			}
		}
		latest = max(latest, time.Since(due))
	}
	return latest, ctx.Err()
}
