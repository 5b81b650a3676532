package sequence

import (
	"math/bits"
	"slices"
)

// SortedBounds returns a lower bound on the optimum for each k = 1..n, from
// the EDD and SPT orders alone. It is exact for k = 1, for total lateness, and
// when shorter jobs are never due later. With rules it is a cruder one.
//
// It is the better of two bounds. Pairing: no order ends its i-th job before
// SPT does, and matching sorted ends with sorted due dates makes every sum of
// largest differences least. Chord: each order's value is concave in k, so the
// optimum is too, and it lies above the line from k = 1 to k = n.
func (in Instance) SortedBounds(edd, spt []int) []int64 {
	if in.Rules != nil {
		return in.aloneBounds()
	}
	paired := make([]int64, len(edd))
	var end int64
	for i := range paired {
		end += in.Jobs[spt[i]].Duration
		paired[i] = end - in.Jobs[edd[i]].Due
	}
	bounds := in.Sums(paired)
	n := len(bounds)
	worst := in.counted(slices.Max(Latenesses(in.Jobs, edd)))
	total := bounds[n-1]
	if in.Tardiness {
		total = max(total, worst)
	}
	bounds[0] = worst
	for i := 1; i < n; i++ {
		bounds[i] = max(bounds[i], Between(worst, total, i, n-1))
	}
	return bounds
}

// aloneBounds takes each job's cost as if it had the machine to itself.
func (in Instance) aloneBounds() []int64 {
	var costs []int64
	for j, job := range in.Jobs {
		if rule := &in.Rules.Jobs[j]; !rule.Undated {
			costs = append(costs, rule.Weight*(rule.Release+job.Duration-job.Due))
		}
	}
	return in.Sums(costs)
}

// Between is a + (b−a)·step/steps, rounded up, for 0 ≤ step ≤ steps.
func Between(a, b int64, step, steps int) int64 {
	if b < a {
		a, b, step = b, a, steps-step
	}
	hi, lo := bits.Mul64(uint64(b-a), uint64(step))
	quotient, rest := bits.Div64(hi, lo, uint64(steps))
	return a + int64(quotient) + int64(min(rest, 1))
}

// Gap is how far a value may be from the optimum, as a share of the larger of
// it and its bound in magnitude. It is 0 exactly when the two meet.
func Gap(value, bound int64) float64 {
	if value == bound {
		return 0
	}
	return float64(value-bound) / float64(max(value, -value, bound, -bound))
}

// GapPerJob is how far a value may be from the optimum for each of its k jobs,
// rounded up.
func GapPerJob(value, bound int64, k int) int64 { return Between(0, value-bound, 1, k) }

// FloorDiv is a/b rounded down, for b > 0.
func FloorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}
