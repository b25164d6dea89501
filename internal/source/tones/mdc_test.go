package tones

import (
	"encoding/hex"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"mayday/internal/source/pcm"
	"mayday/internal/source/sourcetest"
)

func TestMDCCodingMatchesWorkedExamples(t *testing.T) {
	if got := mdcCRC([]byte("123456789")); got != 0xDE76 {
		t.Errorf("CRC check value = %04X", got)
	}
	for op, want := range map[byte]string{
		MDCEmergency: "08162c2b001f22000c12102c2c04",
		MDCPTTID:     "8e942a2e06992204001c18a22c88",
	} {
		air := make([]byte, mdcCodeBits/8)
		for i, bit := range convolve(MDCPacket{Op: op, Arg: 0x80, Unit: 0x1234}.word()) {
			air[i/8] |= bit << (7 - i%8)
		}
		if got := hex.EncodeToString(air); got != want {
			t.Errorf("opcode %02X is sent as %s, want %s", op, got, want)
		}
	}
}

// overTheAir pads a burst with silence, and changes its level, polarity and clock.
func overTheAir(packet MDCPacket, clock *pcm.Resampler, snrDB float64, random *rand.Rand) []float32 {
	burst := slices.Concat(make([]float32, random.IntN(400)), packet.Samples(), make([]float32, 400))
	burst = sourcetest.AddNoise(clock.Flush(clock.Append(nil, burst)), math.Sqrt(0.125)*math.Pow(10, -snrDB/20), random)
	gain := float32(math.Pow(10, -4*random.Float64())) * float32(2*random.IntN(2)-1)
	for i := range burst {
		burst[i] *= gain
	}
	return burst
}

func TestMDCDecodesInNoise(t *testing.T) {
	var clocks []*pcm.Resampler
	for _, rate := range []int{7992, 8000, 8008} {
		clock, err := pcm.NewResampler(pcm.Rate, rate)
		if err != nil {
			t.Fatal(err)
		}
		clocks = append(clocks, clock)
	}
	for _, test := range []struct {
		snrDB   float64
		atLeast int
	}{{30, 200}, {0, 200}, {-3, 185}, {-6, 0}} {
		random, heard := rand.New(rand.NewPCG(1, 2)), 0
		for range 200 {
			sent := MDCPacket{Op: byte(random.IntN(2)), Arg: 0x80, Unit: uint16(random.Uint32())}
			var decoder MDCDecoder
			var got []MDCPacket
			for _, piece := range sourcetest.Split(overTheAir(sent, clocks[random.IntN(3)], test.snrDB, random), 300, random) {
				got = append(got, decoder.Feed(piece)...)
			}
			if len(got) == 0 {
				continue
			}
			heard++
			if sent.At = got[0].At; len(got) != 1 || got[0] != sent || sent.At < 0.17 || sent.At > 0.23 {
				t.Fatalf("at %v dB, sent %+v and got %+v", test.snrDB, sent, got)
			}
		}
		t.Logf("%v dB: %d of 200", test.snrDB, heard)
		if heard < test.atLeast {
			t.Errorf("at %v dB, decoded %d of 200, want %d", test.snrDB, heard, test.atLeast)
		}
	}
}

func TestMDCPacketMeaning(t *testing.T) {
	for _, test := range []struct {
		packet             MDCPacket
		radio              string
		emergency, leading bool
	}{
		{MDCPacket{Op: MDCEmergency, Arg: 0x80, Unit: 0x0A21}, "0A21", true, false},
		{MDCPacket{Op: MDCPTTID, Arg: 0x80, Unit: 0x4021}, "4021", false, true},
		{MDCPacket{Op: MDCPTTID, Unit: 0x4021}, "4021", false, false},
		{MDCPacket{Op: 0x20, Unit: 0x4021}, "", false, false}, // dispatch acknowledging 4021
	} {
		if p := test.packet; p.Radio() != test.radio || p.Emergency() != test.emergency || p.Leading() != test.leading {
			t.Errorf("%+v: radio %q, emergency %v, leading %v", p, p.Radio(), p.Emergency(), p.Leading())
		}
	}
}

func TestMDCIgnoresNoise(t *testing.T) {
	var decoder MDCDecoder
	if got := decoder.Feed(sourcetest.AddNoise(make([]float32, 120*pcm.Rate), 0.1, rand.New(rand.NewPCG(3, 4)))); got != nil {
		t.Errorf("decoded %+v", got)
	}
}

func TestMDCOnRealRadio(t *testing.T) {
	var decoder MDCDecoder
	packets := decoder.Feed(sourcetest.Load(t, sourcetest.Corpus(t, "noise/icad_mdc.wav")[0]))
	t.Logf("%+v", packets)
	if len(packets) < 2 || slices.ContainsFunc(packets, func(p MDCPacket) bool { return p.Op != MDCPTTID }) {
		t.Errorf("want only PTT IDs, and several")
	}
}

func FuzzMDC(f *testing.F) {
	f.Add(byte(0), byte(0x80), uint16(0x1234), []byte{})
	f.Add(byte(1), byte(0), uint16(0xFFFF), pcm.AppendS16(nil, MDCPacket{}.Samples()[:900]))
	f.Fuzz(func(t *testing.T, op, arg byte, unit uint16, before []byte) {
		var decoder MDCDecoder
		decoder.Feed(pcm.S16.Append(nil, before))
		sent := MDCPacket{Op: op, Arg: arg, Unit: unit}
		got := decoder.Feed(append(sent.Samples(), make([]float32, 20)...))
		if len(got) == 0 || got[len(got)-1].word() != sent.word() {
			t.Errorf("sent %+v and got %+v", sent, got)
		}
	})
}

func BenchmarkMDC(b *testing.B) {
	benchmarkFeed(b, func(samples []float32) { new(MDCDecoder).Feed(samples) })
}

func TestSkippingSilenceChangesNoPacket(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	var skipping, plain MDCDecoder
	for i := range 40 {
		burst := MDCPacket{Op: MDCPTTID, Arg: 0x80, Unit: uint16(i + 1)}.Samples()
		var got, want []MDCPacket
		for part := range slices.Chunk(slices.Concat(make([]float32, random.IntN(4*settledSamples)), burst, make([]float32, 100)), 1+random.IntN(400)) {
			got, want = append(got, skipping.Feed(part)...), append(want, plain.filter(part)...)
		}
		if len(want) != 1 || !slices.Equal(got, want) || skipping.signal != plain.signal {
			t.Fatalf("burst %d: got %+v, want %+v", i, got, want)
		}
	}
}
