package ksum

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general"
	"github.com/ksum/ksum/internal/solver/late"
	"github.com/ksum/ksum/internal/solver/plain"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// The most jobs of a plain problem for which annealing helps to pick an order, and prices are worth their time.
const annealedPlain, aimedPlain = 400, 200_000

// About how long ties can usefully take, for each job: without annealing, and with it.
const sortingTime, annealingTime = 10 * time.Microsecond, 3 * time.Millisecond

// tiesTime is what a search should leave of its time limit.
func tiesTime(in sequence.Instance) time.Duration {
	n := time.Duration(len(in.Jobs))
	switch {
	case len(in.Previous) > 0:
		return n * annealingTime
	case in.IsTotal() && in.Rules != nil:
		return general.PolishTime(len(in.Jobs))
	case in.Rules != nil || n <= annealedPlain:
		return n * annealingTime
	}
	return n * sortingTime
}

// sensible picks, among the orders that are as good as the given one, one that is close to the
// previous order, has little total tardiness, and has few late jobs. It leaves the given one unchanged.
func sensible(ctx context.Context, in sequence.Instance, s Solution, thresholds []anytime.Range, options anytime.Options) (Solution, error) {
	s.Order = slices.Clone(s.Order)
	switch {
	case len(in.Previous) > 0:
		s.Order, s.TiesStopped = stayClose(ctx, in, s.Order, options)
	case in.CountsLate:
		s.TiesStopped = late.Polish(ctx, in, s.Order, options)
	default:
		s.TiesStopped = lowerTotal(ctx, in, s, thresholds, options)
	}
	return s.scored(in)
}

// lowerTotal changes the solution's order in place. An error says that it was cut short.
func lowerTotal(ctx context.Context, in sequence.Instance, s Solution, thresholds []anytime.Range, options anytime.Options) error {
	refilling := refill(ctx, in, s.Order, options.Memory)
	var polishing, searching, repolishing error
	if in.Rules != nil || len(in.Jobs) <= annealedPlain {
		polishing = general.Polish(ctx, in, s.Order, options)
	}
	if len(in.Jobs) <= general.ExactTies && in.Value(s.Order) == s.LowerBound && ctx.Err() == nil {
		polished := slices.Clone(s.Order)
		searching = general.BreakTies(ctx, in, s.Order, thresholds, options)
		if !slices.Equal(s.Order, polished) {
			repolishing = general.Polish(ctx, in, s.Order, options)
		}
	}
	if in.Rules == nil {
		in.Polish(ctx, s.Order)
	}
	return cmp.Or(refilling, polishing, searching, repolishing, ctx.Err())
}

// refill fills an order from the back, in place. If every job counts, none has room to end later.
func refill(ctx context.Context, in sequence.Instance, order []int, memory *limit.Account) error {
	if in.K == in.Counted() || in.Ties(order).Total == 0 {
		return nil
	}
	if err := memory.Reserve(in.RefillBytes()); err != nil {
		return err
	}
	defer memory.Release(in.RefillBytes())
	in.Refill(order, in.SmithKeys())
	if in.Rules == nil && len(order) <= aimedPlain && ctx.Err() == nil {
		in.Refill(order, plain.Aims(ctx, in))
	}
	return nil
}
