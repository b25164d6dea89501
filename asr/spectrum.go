package asr

import (
	"math"
	"sync"

	"mayday/asr/internal/dense"
	"mayday/audio"
)

const (
	windowSize = 200 // 25 ms
	hopSize    = 80  // 10 ms
	binCount   = windowSize/2 + 1
	powerFloor = 1e-10
)

// filter is one triangular band, as its weights from the first bin that it touches.
type filter struct {
	first   int
	weights []float64
}

// triangles makes a band around each edge but the two outermost.
func triangles(edges []float64, height func(low, high float64) float64) spectrum {
	filters := make(spectrum, len(edges)-2)
	for i := range filters {
		low, middle, high := edges[i], edges[i+1], edges[i+2]
		for bin := range binCount {
			hertz := float64(bin) * audio.Rate / windowSize
			if weight := min((hertz-low)/(middle-low), (high-hertz)/(high-middle)); weight > 0 {
				if filters[i].weights == nil {
					filters[i].first = bin
				}
				filters[i].weights = append(filters[i].weights, weight*height(low, high))
			}
		}
	}
	return filters
}

// halfWindow is the size of a window folded about its middle. Its first sample has no weight.
const halfWindow = windowSize / 2

// fourier is the Hann window and the transform as two matrices, for the even and the odd part of a
// window. At this size vector code multiplies by them several times faster than an FFT runs.
var fourier = sync.OnceValues(func() (cosines, sines dense.Layer) {
	matrix := func(wave func(float64) float64) dense.Layer {
		var weights []float32
		for bin := range binCount {
			for i := 1; i <= halfWindow; i++ {
				angle := 2 * math.Pi * float64(i) / windowSize
				weights = append(weights, float32((0.5-0.5*math.Cos(angle))*wave(angle*float64(bin))))
			}
		}
		layer, _ := dense.New(weights, make([]float32, binCount)) // the sizes agree
		return layer
	}
	return matrix(math.Cos), matrix(math.Sin)
})

// spectrum measures the power in each band of one window of audio.
type spectrum []filter

func (s spectrum) measure(bands []float64, window []float32) {
	var (
		even, odd           [halfWindow]float32
		inPhase, quadrature [binCount]float32
		power               [binCount]float64
	)
	for i := 1; i < halfWindow; i++ {
		even[i-1], odd[i-1] = window[i]+window[windowSize-i], window[i]-window[windowSize-i]
	}
	even[halfWindow-1] = window[halfWindow]
	cosines, sines := fourier()
	cosines.Apply(inPhase[:], even[:])
	sines.Apply(quadrature[:], odd[:])
	for i := range power {
		power[i] = float64(inPhase[i]*inPhase[i] + quadrature[i]*quadrature[i])
	}
	for i, f := range s {
		sum := 0.0
		for j, weight := range f.weights {
			sum += weight * power[f.first+j]
		}
		bands[i] = sum
	}
}
