// Package pcm converts uncompressed audio of any encoding, rate and channel
// count to mono float32 at [Rate].
package pcm

import (
	"encoding/binary"
	"math"
	"slices"
)

// Rate is the sample rate of everything this package puts out.
const Rate = 8000

// An Encoding is a way to store one sample. Those wider than a byte are
// little-endian.
type Encoding int

// The supported encodings.
const (
	S16 Encoding = iota
	U8
	S24
	S32
	F32
	F64
	MuLaw
	ALaw
)

// Size is the number of bytes in a sample.
func (e Encoding) Size() int {
	return [...]int{S16: 2, U8: 1, S24: 3, S32: 4, F32: 4, F64: 8, MuLaw: 1, ALaw: 1}[e]
}

// Append decodes the whole samples in data and appends them to dst.
func (e Encoding) Append(dst []float32, data []byte) []float32 {
	start, count := len(dst), len(data)/e.Size()
	dst = slices.Grow(dst, count)[:start+count]
	out, le := dst[start:], binary.LittleEndian
	switch e {
	case S16:
		for i := range out {
			out[i] = float32(int16(le.Uint16(data[2*i:]))) / (1 << 15)
		}
	case U8:
		for i := range out {
			out[i] = (float32(data[i]) - 128) / 128
		}
	case S24:
		for i := range out {
			out[i] = float32(int32(int8(data[3*i+2]))<<16|int32(le.Uint16(data[3*i:]))) / (1 << 23)
		}
	case S32:
		for i := range out {
			out[i] = float32(int32(le.Uint32(data[4*i:]))) / (1 << 31)
		}
	case F32:
		for i := range out {
			out[i] = Clip(math.Float32frombits(le.Uint32(data[4*i:])))
		}
	case F64:
		for i := range out {
			out[i] = Clip(float32(math.Float64frombits(le.Uint64(data[8*i:]))))
		}
	case MuLaw:
		for i := range out {
			out[i] = muLawValues[data[i]]
		}
	case ALaw:
		for i := range out {
			out[i] = aLawValues[data[i]]
		}
	}
	return dst
}

// Clip limits x to -1..1. NaN becomes 0, since one would poison every filter
// downstream for good.
func Clip(x float32) float32 {
	switch {
	case x >= -1 && x <= 1:
		return x
	case x > 1:
		return 1
	case x < -1:
		return -1
	}
	return 0
}

// Silent reports whether every sample is zero, as a closed squelch leaves them.
func Silent(samples []float32) bool {
	return !slices.ContainsFunc(samples, func(x float32) bool { return x != 0 })
}

// ToInt16 rounds a sample to 16 bits.
func ToInt16(x float32) int16 {
	return int16(min(math.MaxInt16, math.RoundToEven(float64(Clip(x))*(1<<15))))
}

// AppendS16 appends samples to dst in the [S16] encoding.
func AppendS16(dst []byte, samples []float32) []byte {
	for _, x := range samples {
		dst = binary.LittleEndian.AppendUint16(dst, uint16(ToInt16(x)))
	}
	return dst
}
