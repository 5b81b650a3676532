package plain

import (
	"slices"
	"sort"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// ceiling is the greatest of value(k) + k·t over the wanted k, on lo..hi. An
// order whose total tardiness from the start t is below it improves some k, and
// an order that improves some k is below it at some t (equation 4.1).
//
// The values are concave in k, so the lines take the lead in order of k.
func ceiling(r *anytime.Record, lo, hi int64) pwl.Func {
	overtaken := func(i int) int64 { return r.Values[i] - r.Values[i+1] }
	last := len(r.Values) - 1
	var f pwl.Func
	for t := lo; t <= hi; {
		i := sort.Search(last, func(i int) bool { return overtaken(i) > t })
		k := int64(r.FirstK + i)
		f = append(f, pwl.Piece{At: t, Value: r.Values[i] + k*t, Slope: k})
		if i == last {
			break
		}
		t = overtaken(i)
	}
	return f.Close(hi)
}

// starts is a range that holds a best start time for every wanted k. That start
// is minus the k-th largest lateness of an optimal order, which is at most
// EDD's worst, and at least the k-th largest of duration − due.
func starts(r *anytime.Record, edd []int) (lo, hi int64) {
	least := make([]int64, len(r.In.Jobs))
	for j, job := range r.In.Jobs {
		least[j] = job.Duration - job.Due
	}
	sequence.SelectLargest(least, r.LastK())
	lo, hi = -slices.Max(sequence.Latenesses(r.In.Jobs, edd)), -least[r.LastK()-1]
	switch {
	case !r.In.Tardiness:
		return lo, hi
	case r.FirstK == len(r.In.Jobs):
		return 0, 0
	default:
		return min(lo, 0), min(hi, 0)
	}
}
