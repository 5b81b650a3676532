package bundle

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The function is −Σ weight·|x − peak|, so its best is at the peak, or at 0 where
// that is out of bounds.
func TestReachesTheTopWithinTheWalls(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		size := 1 + random.IntN(30)
		free, peak, weight, top := random.IntN(size+1), make([]float64, size), make([]float64, size), 0.0
		for i := range peak {
			if peak[i], weight[i] = 100*random.NormFloat64(), float64(1+random.IntN(5)); i >= free {
				top += weight[i] * min(0, peak[i])
			}
		}
		at := func(x []float64) (value float64, slope []float64, _ int) {
			for i := range x {
				value, slope = value-weight[i]*math.Abs(x[i]-peak[i]), append(slope, math.Copysign(weight[i], peak[i]-x[i]))
			}
			return value, slope, 0
		}
		b, trial := New[int](size, free, 1), make([]float64, size)
		value, slope, _ := at(trial)
		b.Restart(trial, value, slope, 0)
		for step := 0; step < 500 && b.Next(trial) > 1e-6; step++ {
			if slices.ContainsFunc(trial[free:], func(x float64) bool { return x < 0 }) {
				t.Fatalf("the trial %v is past a wall", trial)
			}
			b.Learn(at(trial))
		}
		if math.Abs(b.Value-top) > 0.01 {
			t.Fatalf("size %d: reached %v, want %v", size, b.Value, top)
		}
	}
}
