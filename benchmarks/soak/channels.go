package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"regexp"
	"slices"
	"time"

	"mayday/internal/source/sourcetest"
)

const uploadKey = "soak"

// channel is one way of getting audio to the monitor, with the faults that it is prone to.
type channel interface {
	name() string
	// source is its entry in the config file, or empty.
	source() string
	play(ctx context.Context, m *monitor, round int, s script) error
	close()
}

// newChannels takes the time at which a recorder's calls are to begin.
func newChannels(count int, start time.Time) (channels []channel, err error) {
	for i := range count {
		var c channel
		switch i % 3 {
		case 0:
			c = newStream(fmt.Sprint("stream ", i))
		case 1:
			if c, err = newDatagrams(fmt.Sprint("udp ", i)); err != nil {
				return nil, err
			}
		default:
			c = uploads{talkgroup: i, start: start}
		}
		channels = append(channels, c)
	}
	return channels, nil
}

type uploads struct {
	talkgroup int
	start     time.Time
}

func (u uploads) name() string { return fmt.Sprint("county ", u.talkgroup) }
func (uploads) source() string { return "" }
func (uploads) close()         {}

func (u uploads) play(ctx context.Context, m *monitor, round int, s script) error {
	send := func(second int, file []byte) error {
		spoken := u.start.Add(time.Duration(round*roundSeconds+second) * time.Second)
		call := sourcetest.Call{Key: uploadKey, Talkgroup: u.talkgroup, Radio: 1000*u.talkgroup + second, Start: spoken, Audio: file}
		_, err := m.do(call.FromTrunkRecorder(m.url).WithContext(ctx))
		return err
	}
	injected.add("uploads of garbage")
	_ = send(0, garbage(5000)) // it may be refused, or accepted and then dropped
	for _, c := range s.cues {
		if err := send(c.second, sourcetest.WAV(c.samples)); err != nil {
			return err
		}
	}
	return nil
}

type datagrams struct {
	channel string
	conn    net.PacketConn
	to      *net.UDPAddr
	drained *regexp.Regexp
}

func newDatagrams(name string) (*datagrams, error) {
	free, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return nil, err
	}
	defer free.Close()
	d := &datagrams{channel: name}
	if d.to, err = net.ResolveUDPAddr("udp", free.LocalAddr().String()); err != nil {
		return nil, err
	}
	d.drained = regexp.MustCompile(fmt.Sprintf(`0100007F:%04X \S+ \S+ \S+:00000000 `, d.to.Port))
	d.conn, err = net.ListenPacket("udp", "127.0.0.1:0")
	return d, err
}

func (d *datagrams) name() string { return d.channel }
func (d *datagrams) close()       { _ = d.conn.Close() }

func (d *datagrams) source() string {
	return fmt.Sprintf("{name: %s, udp: '%v', format: s16}", d.channel, d.to)
}

func (d *datagrams) play(ctx context.Context, _ *monitor, _ int, s script) error {
	injected.add("datagrams of garbage")
	all := slices.AppendSeq([][]byte{garbage(333)}, slices.Chunk(s.pcm(), secondBytes))
	for burst := range slices.Chunk(all, 6) {
		// UDP has no back-pressure, so the kernel is asked whether the last burst has been read.
		if err := await(ctx, "the socket to be read", func() bool {
			table, _ := os.ReadFile("/proc/net/udp")
			return d.drained.Match(table)
		}); err != nil {
			return err
		}
		for _, datagram := range burst {
			if _, err := d.conn.WriteTo(datagram, d.to); err != nil {
				return err
			}
		}
	}
	return nil
}
