package general

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// ExactTies is the most jobs for which BreakTies is meant.
const ExactTies = 20

// BreakTies replaces an optimal order, in place, by the optimal order with the
// least total weighted tardiness. If it is stopped, that is the least found.
//
// It is the search for the optimum again, with the optimum as its cutoff. Partial
// orders then carry their total tardiness too, and only changes that do no harm to
// either objective are taken for granted.
func BreakTies(ctx context.Context, in sequence.Instance, order []int, options anytime.Options) {
	breakTies(ctx, in.WithRules(), order, options, &defaultTuning)
}

func breakTies(ctx context.Context, in sequence.Instance, order []int, options anytime.Options, tuning *tuning) {
	total := in
	total.K, total.Tardiness = in.Counted(), true
	// No order's total is below its value, nor below 0.
	if total.Value(order) == max(0, in.Value(order)) {
		return
	}
	e := newEngine(ctx, in, anytime.Options{Threads: options.Threads, Memory: options.Memory}, tuning)
	defer e.record.Release()
	e.offerWhole(slices.Clone(order))
	s := e.newSearch(in.K)
	if s.tied = e.model.Open(order); len(s.tied) > 1 {
		_ = s.branch(unlimited, 0)
		copy(order, e.model.Whole(s.tied))
	}
}

func (s *search) offerTied(order []int32) {
	m := s.model
	if m.Value(order, s.k) <= s.value() && m.TotalTardiness(order) <= m.TotalTardiness(s.tied) && s.record.In.Obeys(m.Whole(order)) {
		s.tied = order
	}
}
