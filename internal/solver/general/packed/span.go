package packed

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Span asks for an order of value at most Cutoff whose threshold is in Lo..Hi.
//
// The sum of the K largest costs c is the least K·θ + Σ max(0, c − θ) over the
// thresholds θ. At the best θ no more than K costs are above it, so with θ in the
// span the value is at least K·Lo + Σ Charge(c), which is a sum over the jobs.
type Span struct {
	K      int
	Lo, Hi int64
	Cutoff int64
	// Ties says that, of the orders of equal value, the least total tardiness is asked for.
	Ties bool
}

// Charge is what a cost adds to the span's bound.
func (s Span) Charge(cost int64) int64 {
	if cost > s.Hi {
		return cost - s.Lo
	}
	return 0
}

// Base is the span's bound before any open job is charged.
func (m *Model) Base(s Span) int64 {
	base := int64(s.K) * s.Lo
	for _, cost := range m.Fixed {
		base += s.Charge(cost)
	}
	return base
}

// MostCharged is how many open jobs can cost more than the span's Hi.
//
// Of the thresholds that are best for some optimal order, the search looks for the
// highest. Fewer than K costs are above that, or the K-th would be a higher one.
func (m *Model) MostCharged(s Span) int {
	if s.K == m.Counted {
		return s.K
	}
	most := s.K - 1
	for _, cost := range m.Fixed {
		if cost > s.Hi {
			most--
		}
	}
	return most
}

// Latest is the latest end that a job can have in an order that the span asks for.
func (m *Model) Latest(s Span, job *Job) int64 {
	if s.K == 1 && m.Counted > 1 {
		return min(job.Latest, job.LastWithin(s.Hi))
	}
	return min(job.Latest, job.LastWithin(s.Cutoff-int64(s.K-1)*s.Lo))
}

// Thresholds is a span that holds a best threshold of every order within the cutoff.
func (m *Model) Thresholds(k int, cutoff int64) Span {
	// When every job counts, any threshold below all costs is as good as the k-th.
	if k == m.Counted {
		return Span{K: k, Lo: m.lowest, Hi: m.lowest, Cutoff: cutoff}
	}
	return Span{K: k, Lo: m.leastThreshold(k), Hi: sequence.FloorDiv(cutoff, int64(k)), Cutoff: cutoff}
}

// leastThreshold is the k-th largest delay if every job ended as early as it can.
func (m *Model) leastThreshold(k int) int64 {
	costs := slices.Clone(m.Fixed)
	for j := range m.Jobs {
		costs = append(costs, m.Jobs[j].Cost(m.Jobs[j].Earliest))
	}
	if sequence.SelectLargest(costs, k); m.Tardiness {
		return max(0, costs[k-1])
	}
	return costs[k-1]
}

// A Finding is what a stage found in a span: orders of the model's jobs, which may
// break a rule, and a bound of at most the cutoff plus 1.
type Finding = anytime.Finding[[]int32]
