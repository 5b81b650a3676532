package ksum

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general"
	"github.com/ksum/ksum/internal/solver/late"
	"github.com/ksum/ksum/internal/solver/plain"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// solveAuto is the default algorithm.
func solveAuto(ctx context.Context, in sequence.Instance, options anytime.Options) (Solution, error) {
	if len(in.Jobs) <= general.ExactTies { // their ties take the thresholds from the proof
		options.Optimum = anytime.Bound{}
	}
	tooLate := ctx.Err()
	options.Start = resume(ctx, in, options)
	result, err := search(ctx, in, tiesTime(in), options)
	if err != nil {
		return Solution{}, err
	}
	s := Solution{Order: result.Orders[0], LowerBound: max(result.Bounds[0], options.Optimum.Value()), Stopped: result.Stopped}
	if tooLate != nil && options.Start == nil { // a caller with many problems must not wait for each to be made sensible
		s.TiesStopped = tooLate
		return s.scored(in)
	}
	options.Thorough = result.Values[0] > s.LowerBound
	return sensible(ctx, in, s, result.Thresholds, options)
}

// search gives an instance to the engine for its kind, and refuses a result that contradicts itself.
// It leaves some of a time limit for ties.
func search(ctx context.Context, in sequence.Instance, ties time.Duration, options anytime.Options) (anytime.Result, error) {
	ctx, cancel, options := options.Searching(ctx, ties)
	defer cancel()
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
