package asr

import (
	"math"
	"slices"
)

// whisperLevel is the loudness that speech is brought to, as in training.
const whisperLevel = 0.1

// whisperFilters are Whisper's mel bands. Its 400-point window at 16 kHz has the same bins as
// 200 points at 8 kHz, with four times the power, so the audio need not be resampled.
func whisperFilters(bands int) spectrum {
	step := math.Log(6.4) / 27
	edges := make([]float64, bands+2)
	for i := range edges {
		mel := (15 + math.Log(8)/step) * float64(i) / float64(bands+1)
		if edges[i] = mel * 200 / 3; mel > 15 {
			edges[i] = 1000 * math.Exp(step*(mel-15))
		}
	}
	return triangles(edges, func(low, high float64) float64 { return 4 * 2 / (high - low) })
}

// activeLevel is the RMS of the 20 ms frames within 20 dB of the loudest, so that pauses do not count.
func activeLevel(samples []float32) float64 {
	const frame = 2 * hopSize
	powers := make([]float64, len(samples)/frame)
	for i := range powers {
		for _, x := range samples[i*frame:][:frame] {
			powers[i] += float64(x) * float64(x) / frame
		}
	}
	threshold, sum, count := slices.Max(powers)/100, 0.0, 0.0
	for _, power := range powers {
		if power >= threshold {
			sum, count = sum+power, count+1
		}
	}
	return math.Sqrt(sum/count) + 1e-9
}

// whisperInput is the log-mel spectrogram, band by band, padded with silence to the given frames.
func whisperInput(s spectrum, samples []float32, frames int) []float32 {
	padded := make([]float32, windowSize/2+len(samples)+windowSize)
	gain := float32(whisperLevel / activeLevel(samples))
	for i, x := range samples {
		padded[windowSize/2+i] = x * gain
	}
	bands := make([]float64, len(s))
	mel := slices.Repeat([]float32{float32(math.Log10(powerFloor))}, len(bands)*frames)
	for frame := 0; frame < frames && frame*hopSize+windowSize <= len(padded); frame++ {
		s.measure(bands, padded[frame*hopSize:])
		for band, power := range bands {
			if power > powerFloor {
				mel[band*frames+frame] = float32(math.Log10(power))
			}
		}
	}
	floor := slices.Max(mel) - 8
	for i, level := range mel {
		mel[i] = (max(level, floor) + 4) / 4
	}
	return mel
}
