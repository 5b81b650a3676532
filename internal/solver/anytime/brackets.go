package anytime

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// Brackets hold the best value and the best bound so far, for each k that is wanted.
type Brackets struct {
	FirstK    int     // the wanted k are FirstK, FirstK+1, …
	Values    []int64 // by k − FirstK
	bounds    []int64
	tardiness bool
}

// NewBrackets know nothing yet of the k from first to last.
func NewBrackets(first, last int, tardiness bool) Brackets {
	count := last - first + 1
	return Brackets{first, slices.Repeat([]int64{math.MaxInt64}, count), slices.Repeat([]int64{Bound{}.Value()}, count), tardiness}
}

// LastK is the greatest k that is wanted.
func (b *Brackets) LastK() int { return b.FirstK + len(b.Values) - 1 }

// Value is the best so far for k.
func (b *Brackets) Value(k int) int64 { return b.Values[k-b.FirstK] }

// Bound is the best so far for k.
func (b *Brackets) Bound(k int) int64 { return b.bounds[k-b.FirstK] }

// Bounds go by k − FirstK. They must not be changed.
func (b *Brackets) Bounds() []int64 { return b.bounds }

// Raise takes a bound for k. One above the value is kept as it is, for Verdict to report.
func (b *Brackets) Raise(k int, bound Bound) { b.bounds[k-b.FirstK] = max(b.Bound(k), bound.Value()) }

// RaiseAll takes a bound for each k = 1..n.
func (b *Brackets) RaiseAll(bounds []int64) {
	for k := b.FirstK; k <= b.LastK(); k++ {
		b.Raise(k, AtLeast(bounds[k-1]))
	}
}

// Proved reports whether every bound meets its value.
func (b *Brackets) Proved() bool { return slices.Equal(b.bounds, b.Values) }

// Verdict is a contradiction if there is one, nil if all is proved, and else the reason for stopping.
func (b *Brackets) Verdict(stopped error) error {
	for i, value := range b.Values {
		if err := Check(value, b.bounds[i]); err != nil {
			return err
		}
	}
	if b.Proved() {
		return nil
	}
	return stopped
}

// Widest reports on the wanted k whose gap per job is widest.
func (b *Brackets) Widest(phase Phase) Report {
	gapPerJob := func(k int) int64 { return sequence.GapPerJob(b.Value(k), b.Bound(k), k-b.FirstK+1) }
	widest := b.FirstK
	for k := b.FirstK; k <= b.LastK(); k++ {
		if gapPerJob(k) > gapPerJob(widest) {
			widest = k
		}
	}
	return Report{Phase: phase, K: widest, Value: b.Value(widest), Bound: b.Bound(widest)}
}
