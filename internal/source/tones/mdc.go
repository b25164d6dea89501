package tones

import (
	"math"
	"math/bits"
	"math/cmplx"

	"mayday/internal/source/pcm"
)

const (
	ticksPerBit = 4 // the bit clock is unknown, so four timings are tried
	// Three ticks pass for every five samples.
	ticksPerCycle, samplesPerCycle = 3, 5
	filterTaps                     = 14 // two bits
	burstTicks                     = (mdcSyncBits + mdcCodeBits) * ticksPerBit
	ringTicks                      = 1024
	// This much digital silence leaves nothing else in the decoder's memory.
	settledSamples = 2 * ringTicks * samplesPerCycle / ticksPerCycle

	// The first look at the sync word is cheap and lenient, the second strict.
	maxSyncChangeErrors = 9
	maxSyncErrors       = 5
	// Noise is about a fifth wrong against the nearest code word.
	maxCodeErrors = 16
	// Follows a sender whose clock differs from ours.
	phaseGain = 0.06
)

var mdcFilter = designMDCFilter()

// An MDCDecoder finds MDC-1200 bursts in one channel's audio.
//
// It filters the audio into an analytic signal. Sampled between bits, that
// points one way for a 0 and the opposite way for a 1, and the sync word shows
// which is which. The zero value is ready to use.
type MDCDecoder struct {
	audio   [2 * filterTaps]float32 // a ring, written twice so that it reads straight
	next    int
	samples int

	ticks      int
	signal     [ringTicks]complex64
	candidate  [ringTicks]bool     // a sync word may have ended at this tick
	changes    [ticksPerBit]uint64 // for each timing, which bits differed from the last
	quietUntil int
	silent     int // samples
}

// Feed takes the next samples, split anywhere, and returns the packets that
// ended in them. A radio repeats an emergency until it is acknowledged, and
// each repeat is returned.
func (d *MDCDecoder) Feed(samples []float32) []MDCPacket {
	if !pcm.Silent(samples) {
		d.silent = 0
	} else if d.silent >= settledSamples {
		d.skip(len(samples))
		return nil
	} else {
		d.silent += len(samples)
	}
	return d.filter(samples)
}

// skip only counts, since more silence would write zeros over zeros.
func (d *MDCDecoder) skip(samples int) {
	d.samples += samples
	d.ticks = (d.samples*ticksPerCycle + samplesPerCycle - 1) / samplesPerCycle
}

func (d *MDCDecoder) filter(samples []float32) (packets []MDCPacket) {
	for _, x := range samples {
		d.audio[d.next], d.audio[d.next+filterTaps] = x, x
		d.next = (d.next + 1) % filterTaps
		d.samples++
		if d.samples*ticksPerCycle <= d.ticks*samplesPerCycle {
			continue
		}
		if !d.tick() {
			continue
		}
		if packet, ok := d.decode(); ok {
			d.quietUntil = d.ticks + ticksPerBit // the other timings would repeat it
			packet.At = float64(d.samples) / pcm.Rate
			packets = append(packets, packet)
		}
	}
	return packets
}

// tick filters one point of the signal, and reports whether a burst may end here.
func (d *MDCDecoder) tick() bool {
	var re, im float32
	audio, taps := (*[filterTaps]float32)(d.audio[d.next:]), &mdcFilter[d.ticks%ticksPerCycle]
	for i, x := range audio {
		re += x * real(taps[i])
		im += x * imag(taps[i])
	}
	now := uint(d.ticks)
	d.ticks++
	d.signal[now%ringTicks] = complex(re, im)

	before, changes := d.signal[(now-ticksPerBit)%ringTicks], &d.changes[now%ticksPerBit]
	*changes = *changes<<1 | uint64(math.Float32bits(re*real(before)+im*imag(before))>>31)
	const syncChanges, mask = mdcSync ^ mdcSync>>1, 1<<(mdcSyncBits-1) - 1
	d.candidate[now%ringTicks] = bits.OnesCount64((*changes^syncChanges)&mask) <= maxSyncChangeErrors
	return d.candidate[(now-mdcCodeBits*ticksPerBit)%ringTicks] && d.ticks > max(burstTicks, d.quietUntil)
}

// decode reads the burst that ends at the latest tick.
func (d *MDCDecoder) decode() (MDCPacket, bool) {
	symbol := func(bit int) complex128 {
		return complex128(d.signal[(d.ticks-1-burstTicks+(bit+1)*ticksPerBit)%ringTicks])
	}
	syncSign := func(bit int) float64 { return float64(uint64(mdcSync)>>(mdcSyncBits-1-bit)&1)*2 - 1 }

	var one complex128 // the direction of a 1
	for bit := range mdcSyncBits {
		one += symbol(bit) * complex(syncSign(bit)/mdcSyncBits, 0)
	}
	wrong := 0
	for bit := range mdcSyncBits {
		if real(symbol(bit)*cmplx.Conj(one))*syncSign(bit) <= 0 {
			wrong++
		}
	}
	if wrong > maxSyncErrors {
		return MDCPacket{}, false
	}

	var soft [mdcCodeBits]float32
	for bit := range soft {
		z := symbol(mdcSyncBits + bit)
		agreement := real(z * cmplx.Conj(one))
		soft[bit] = float32(agreement / cmplx.Abs(one))
		one += phaseGain * (z*complex(math.Copysign(1, agreement), 0) - one)
	}
	word := deconvolve(&soft)
	wrong = 0
	for bit, sent := range convolve(word) {
		if (soft[bit] > 0) != (sent == 1) {
			wrong++
		}
	}
	packet, ok := parseMDC(word)
	return packet, ok && wrong <= maxCodeErrors
}

// designMDCFilter returns the filter matched to minimum-shift keying about
// 1500 Hz, for each of the places where a tick can fall between two samples.
func designMDCFilter() (filter [ticksPerCycle][filterTaps]complex64) {
	for phase := range filter {
		late := float64(phase*samplesPerCycle%ticksPerCycle) / ticksPerCycle
		for i := range filter[phase] {
			seconds := (float64(i) - (filterTaps/2 - 1) - late) / pcm.Rate
			weight := max(0, math.Cos(math.Pi/2*seconds*mdcBaud))
			filter[phase][i] = complex64(cmplx.Rect(weight, -2*math.Pi*1500*seconds))
		}
	}
	return filter
}
