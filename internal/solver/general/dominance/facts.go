// Package dominance works out what can be taken for granted of one optimal order.
//
// Fix a best threshold θ. Of the valid orders with the least Σ max(0, cost − θ),
// and if ties are to be broken then the least total tardiness,
// the target is the one that wins this comparison, made from the last place
// backward: the earlier end wins, and then the job of higher rank. No change can
// improve the target, so all the facts here hold of it together, and they agree
// with the way in which package subset compares partial orders.
package dominance

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Set has a bit for each job.
type Set []uint64

// Has reports whether a job is in the set.
func (s Set) Has(j int32) bool { return s[j>>6]>>(j&63)&1 != 0 }

// Add puts a job in the set.
func (s Set) Add(j int32) { s[j>>6] |= 1 << (j & 63) }

// Covers reports whether every job of another set is in this one.
func (s Set) Covers(other Set) bool {
	for i, word := range other {
		if word&^s[i] != 0 {
			return false
		}
	}
	return true
}

// Words is the length of a set of n jobs.
func Words(n int) int { return (n + 63) / 64 }

func newSets(n int) []Set {
	sets, block := make([]Set, n), make([]uint64, n*Words(n))
	for j := range sets {
		sets[j], block = block[:Words(n):Words(n)], block[Words(n):]
	}
	return sets
}

// Facts hold of the target, if it is an order that the span asks for.
type Facts struct {
	Model *packed.Model
	Span  packed.Span
	// Earliest and Latest bound each job's end.
	Earliest, Latest []int64
	Before, after    []Set // the jobs that run before each, and after it

	Rank   []int32
	pairs  []Pair
	lo, hi int64 // a change must be no worse at any threshold between these
}

// Bytes is about what the facts of n jobs hold.
func Bytes(n int) int64 { return int64(n) * int64(n) * 33 }

// Ranks orders the jobs by when they are due at a threshold. Any ranks would be
// right, but facts hold together only if they are for the same.
func Ranks(m *packed.Model, threshold int64) []int32 {
	order := m.Identity()
	sequence.SortBy(order, func(j int32) int64 { return -m.Jobs[j].Weight })
	sequence.SortBy(order, func(j int32) int64 { return m.Jobs[j].Duration })
	sequence.SortBy(order, func(j int32) int64 { return min(m.Jobs[j].Latest, max(0, m.Jobs[j].LastWithin(threshold))) })
	rank := make([]int32, len(order))
	for place, j := range order {
		rank[j] = int32(place)
	}
	return rank
}

// A Storage passes from one set of facts to the next, which voids the last.
type Storage struct{ pairs []Pair }

// Derive returns nil if the span cannot hold the target. earliest and latest,
// which it takes over, are ends already known to bound it; or both nil.
func (st *Storage) Derive(m *packed.Model, span packed.Span, rank []int32, earliest, latest []int64) *Facts {
	n := len(m.Jobs)
	f := &Facts{Model: m, Span: span, Rank: rank, Earliest: earliest, Latest: latest, Before: newSets(n), after: newSets(n)}
	if f.lo, f.hi = span.Lo, span.Hi; span.Ties { // total tardiness is the sum at the threshold 0
		f.lo, f.hi = min(0, f.lo), max(0, f.hi)
	}
	if earliest == nil {
		f.Earliest, f.Latest = make([]int64, n), slices.Repeat([]int64{m.Horizon}, n)
	}
	for j := range m.Jobs {
		job := &m.Jobs[j]
		f.Earliest[j], f.Latest[j] = max(f.Earliest[j], job.Earliest), min(f.Latest[j], m.Latest(span, job))
		for _, i := range job.Before {
			f.precede(i, int32(j))
		}
	}
	for round := 0; f.narrow(); round++ {
		if round == mostRounds || !f.findPrecedences() {
			st.pairs = slices.Grow(st.pairs[:0], n*n)[:n*n]
			f.pairs = st.pairs
			f.findPairs()
			return f
		}
	}
	return nil
}
