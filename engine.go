package ksum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general"
	"github.com/ksum/ksum/internal/solver/late"
	"github.com/ksum/ksum/internal/solver/plain"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// search gives an instance to the engine for its kind, and refuses a result that contradicts itself.
func search(ctx context.Context, in sequence.Instance, options anytime.Options) (anytime.Result, error) {
	result, err := searchUnchecked(ctx, in, options)
	if errors.Is(result.Stopped, anytime.ErrContradiction) {
		return anytime.Result{}, fmt.Errorf("ksum: %w", result.Stopped)
	}
	return result, err
}

func searchUnchecked(ctx context.Context, in sequence.Instance, options anytime.Options) (anytime.Result, error) {
	if in.Rules == nil && in.CountsLate {
		return late.Solve(ctx, in, options), nil
	}
	if in.Rules == nil {
		return plain.Solve(ctx, in, options), nil
	}
	if !options.EveryK {
		var cancel func()
		ctx, cancel = anytime.Leaving(ctx, general.PolishTime(len(in.Jobs)))
		defer cancel()
	}
	solve := general.Solve
	if in.CountsLate {
		solve = fewestLate
	}
	result, err := solve(ctx, in, options)
	if conflict, ok := errors.AsType[*general.Conflict](err); ok {
		return result, &ConflictError{Jobs: conflict.Jobs, Late: conflict.Late}
	}
	if err != nil {
		return result, fmt.Errorf("ksum: %w: %w", ErrNoOrder, err)
	}
	return result, nil
}

// fewestLate is late.Solve for an instance whose deadlines may be hard to keep.
func fewestLate(ctx context.Context, in sequence.Instance, options anytime.Options) (result anytime.Result, err error) {
	if options.Start == nil {
		options.Start, err = general.Valid(ctx, in, options)
	}
	if err != nil {
		return result, err
	}
	return late.Solve(ctx, in, options), nil
}

// annealedPlain is the most jobs of a plain problem for which annealing helps to pick an order.
const annealedPlain = 400

// sensible picks, among the orders that are as good as the given one, one with
// little total tardiness. It leaves the given one unchanged.
func sensible(ctx context.Context, in sequence.Instance, s Solution, thresholds []anytime.Range, options anytime.Options) (Solution, error) {
	s.Order = slices.Clone(s.Order)
	if len(in.Previous) > 0 {
		s.Order, s.TiesStopped = stayClose(ctx, in, s.Order, options)
		return s.scored(in)
	}
	if in.CountsLate {
		s.TiesStopped = late.Polish(ctx, in, s.Order, options)
		return s.scored(in)
	}
	var polishing, searching, repolishing error
	if in.Rules != nil || len(in.Jobs) <= annealedPlain {
		polishing = general.Polish(ctx, in, s.Order, in.K, options)
	}
	if len(in.Jobs) <= general.ExactTies && in.Value(s.Order) == s.LowerBound && ctx.Err() == nil {
		polished := slices.Clone(s.Order)
		searching = general.BreakTies(ctx, in, s.Order, thresholds, options)
		if !slices.Equal(s.Order, polished) {
			repolishing = general.Polish(ctx, in, s.Order, in.K, options)
		}
	}
	if in.Rules == nil {
		in.Polish(ctx, s.Order)
	}
	s.TiesStopped = cmp.Or(polishing, searching, repolishing, ctx.Err())
	return s.scored(in)
}
