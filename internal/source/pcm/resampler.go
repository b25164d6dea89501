package pcm

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas/gonum"
)

const (
	minRate = 1_000
	maxRate = 768_000

	// Together these give a flat response to 0.88 of the lower Nyquist
	// frequency, and 80 dB of rejection from 1.04 of it.
	halfWidth  = 32 // in samples of the lower rate
	cutoff     = 0.96
	kaiserBeta = 7.9

	// Rates with no large common factor would need a phase per output sample.
	// Rounding to this many per sample of the lower rate errs by under -60 dB.
	maxPhases = 2048
)

// CheckRate reports a sample rate that cannot be real.
func CheckRate(rate int) error {
	if rate < minRate || rate > maxRate {
		return fmt.Errorf("sample rate %d Hz is outside %d to %d Hz", rate, minRate, maxRate)
	}
	return nil
}

// A Resampler is a streaming polyphase windowed-sinc filter.
type Resampler struct {
	up, down int         // the ratio of output to input, in lowest terms
	phases   [][]float32 // nil when the rates are equal
	history  []float32   // input, from the first tap of the next output
	fraction int         // how far the next output lies past an input sample, in 1/up
}

// NewResampler returns a Resampler between two rates in hertz.
func NewResampler(from, to int) (*Resampler, error) {
	for _, rate := range []int{from, to} {
		if err := CheckRate(rate); err != nil {
			return nil, err
		}
	}
	common := gcd(from, to)
	r := &Resampler{up: to / common, down: from / common}
	if from != to {
		r.phases = designPhases(r.up, r.down)
		r.reset()
	}
	return r, nil
}

// Append resamples src and appends the result to dst.
func (r *Resampler) Append(dst, src []float32) []float32 {
	if r.phases == nil {
		return append(dst, src...)
	}
	r.history = append(r.history, src...)
	taps, steps := len(r.phases[0]), len(r.phases)-1
	at, silent := 0, Silent(r.history)
	for at+taps <= len(r.history) {
		phase := r.fraction
		if steps != r.up {
			phase = (r.fraction*steps + r.up/2) / r.up
		}
		var sample float32
		if !silent {
			sample = gonum.Implementation{}.Sdot(taps, r.history[at:], 1, r.phases[phase], 1)
		}
		dst = append(dst, sample)
		r.fraction += r.down
		at += r.fraction / r.up
		r.fraction %= r.up
	}
	r.history = r.history[:copy(r.history, r.history[at:])]
	return dst
}

// Flush appends the samples that were waiting for later input, and starts anew.
func (r *Resampler) Flush(dst []float32) []float32 {
	if r.phases == nil {
		return dst
	}
	r.history = append(r.history, make([]float32, len(r.phases[0])/2)...)
	dst = r.Append(dst, nil)
	r.reset()
	return dst
}

// reset puts the centre of the filter on the first sample to come.
func (r *Resampler) reset() {
	r.history = append(r.history[:0], make([]float32, len(r.phases[0])/2-1)...)
	r.fraction = 0
}

// designPhases returns the filter for each of a range of fractional delays,
// from 0 to 1 inclusive.
func designPhases(up, down int) [][]float32 {
	scale := min(1, float64(up)/float64(down))
	half := int(math.Ceil(halfWidth / scale))
	steps := min(up, int(math.Ceil(maxPhases*scale)))
	phases := make([][]float32, steps+1)
	weights := make([]float64, 2*half)
	for p := range phases {
		sum := 0.0
		for i := range weights {
			distance := float64(i-half+1) - float64(p)/float64(steps)
			weights[i] = sinc(distance*scale*cutoff) * kaiser(distance/float64(half))
			sum += weights[i]
		}
		phases[p] = make([]float32, len(weights))
		for i, weight := range weights {
			phases[p][i] = float32(weight / sum)
		}
	}
	return phases
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}

// kaiser is the unnormalised window over -1..1, by the Bessel power series.
func kaiser(x float64) float64 {
	quarterSquare := kaiserBeta * kaiserBeta * max(0, 1-x*x) / 4
	sum, term := 1.0, 1.0
	for k := 1.0; term > 1e-9*sum; k++ {
		term *= quarterSquare / (k * k)
		sum += term
	}
	return sum
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
