package udp

import (
	"context"
	"encoding/binary"
	"net"
	"slices"
	"testing"
	"time"

	"github.com/pion/rtp"

	"mayday/audio"
)

// frames starts a listener, and returns what sends it 20 ms of audio and waits for that to come out.
func frames(t testing.TB, format Format) func() {
	free, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := free.LocalAddr().String()
	conn, err := net.Dial("udp", address)
	if free.Close(); err != nil {
		t.Fatal(err)
	}
	heard, ended := make(chan struct{}, 1000), make(chan struct{})
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		defer close(ended)
		_ = Listener{Address: address, Format: format, Rate: 16000}.Run(ctx, func(audio.Chunk) { heard <- struct{}{} })
	}()
	t.Cleanup(func() {
		stop()
		<-ended
		conn.Close()
	})

	const header = `{"talkgroup":4101,"src":71,"short_name":"county","audio_sample_rate":8000}`
	data, sequence := slices.Repeat([]byte{1}, 2*packetSamples), uint16(0)
	if format == Simplestream {
		data = slices.Concat(binary.LittleEndian.AppendUint32(nil, uint32(len(header))), []byte(header), data)
	}
	patience := time.NewTimer(0)
	frame := func() {
		for {
			if sequence++; format == RTP {
				_, _ = rtp.Header{Version: 2, SequenceNumber: sequence, Timestamp: uint32(sequence) * packetSamples}.MarshalTo(data)
				data = data[:12+packetSamples]
			}
			_, _ = conn.Write(data) // it is refused until the listener is up
			patience.Reset(time.Second / 2)
			select {
			case <-heard:
				return
			case <-patience.C:
			}
		}
	}
	for range 20 {
		frame()
	}
	return frame
}

func TestADatagramAllocatesNothing(t *testing.T) {
	for _, format := range []Format{S16, Simplestream, RTP} {
		if allocations := testing.AllocsPerRun(100, frames(t, format)); allocations > 0 {
			t.Errorf("%v allocations for a datagram of %s", allocations, format)
		}
	}
}

func BenchmarkDatagram(b *testing.B) {
	for _, format := range []Format{S16, Simplestream, RTP} {
		b.Run(string(format), func(b *testing.B) {
			frame := frames(b, format)
			b.ReportAllocs()
			for b.Loop() {
				frame()
			}
		})
	}
}
