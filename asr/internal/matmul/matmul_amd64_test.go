package matmul

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// exact makes weights that each storage holds without loss, so that only the product's own error is left.
func exact(rng *rand.Rand, size int, stored storage) []float32 {
	most := map[storage]int{halfFloats: 127, eightBits: 127, fiveBits: 16}[stored]
	weights, scale := make([]float32, size), float32(0)
	for i := range weights {
		value := rng.IntN(2*most-1) - most + 1
		if i%32 == 0 {
			value, scale = -most, 1/float32(int(64)<<rng.IntN(4))
		}
		weights[i] = float32(value) * scale
	}
	return weights
}

func noise(rng *rand.Rand, size int) []float32 {
	inputs := make([]float32, size)
	for i := range inputs {
		inputs[i] = float32(rng.NormFloat64() * math.Exp(rng.NormFloat64()))
	}
	return inputs
}

func dot(a, b []float32) (sum float64) {
	for i := range a {
		sum += float64(a[i]) * float64(b[i])
	}
	return sum
}

func check(t *testing.T, weights []float32, stored storage, inputs []float32, length int) {
	t.Helper()
	got, at := product(weights, stored, inputs, length), 0
	if got == nil {
		t.Fatal("left to ggml")
	}
	for input := range slices.Chunk(inputs, length) {
		for row := range slices.Chunk(weights, length) {
			if want := dot(row, input); !(math.Abs(float64(got[at])-want) <= 1e-3*math.Sqrt(dot(row, row)*dot(input, input))) {
				t.Fatalf("storage %d, %d by %d by %d: value %d is %v, not %v", stored, len(weights)/length, len(inputs)/length, length, at, got[at], want)
			}
			at++
		}
	}
}

func TestProductsOfEveryShape(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		m, n, length := 1+rng.IntN(50), 5+rng.IntN(20), 32*(1+rng.IntN(48))
		check(t, exact(rng, m*length, eightBits), eightBits, noise(rng, n*length), length)
		check(t, exact(rng, m*length, fiveBits), fiveBits, noise(rng, n*length), length)
		check(t, exact(rng, m*2*length, eightBits), eightBits, noise(rng, (1+n%4)*2*length), 2*length)
		length -= rng.IntN(32)
		check(t, exact(rng, m*length, halfFloats), halfFloats, noise(rng, n*length), length)
	}
}

func TestExtremesDoNotOverflow(t *testing.T) {
	const length = 5120
	spike := make([]float32, length)
	spike[7] = 127
	rows := slices.Concat(slices.Repeat([]float32{127}, length), slices.Repeat([]float32{-127}, length), spike, make([]float32, length))
	for _, stored := range []storage{halfFloats, eightBits} {
		got := product(rows, stored, slices.Concat(rows, rows), length)
		for i, want := range []float64{127 * 127 * length, -127 * 127 * length, 127 * 127, 0} {
			if math.Abs(float64(got[i])-want) > 0.005*math.Abs(want) {
				t.Errorf("storage %d: value %d is %v, not %v", stored, i, got[i], want)
			}
		}
	}
}

func TestOneInputOfAnotherStorageIsLeftToGgml(t *testing.T) {
	if product(make([]float32, 64), halfFloats, make([]float32, 64), 64) != nil {
		t.Error("taken")
	}
}
