package ksum

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general"
	"github.com/ksum/ksum/internal/solver/plain"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// search gives an instance to the engine for its kind.
func search(ctx context.Context, in sequence.Instance, options anytime.Options) (anytime.Result, error) {
	if in.Rules == nil {
		return plain.Solve(ctx, in, options), nil
	}
	if deadline, ok := ctx.Deadline(); ok && !options.EveryK {
		var cancel func()
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-min(general.PolishTime(len(in.Jobs)), time.Until(deadline)/6)))
		defer cancel()
	}
	result, err := general.Solve(ctx, in, options)
	if conflict, ok := errors.AsType[*general.Conflict](err); ok {
		return result, &ConflictError{Jobs: conflict.Jobs, Late: conflict.Late}
	}
	if err != nil {
		return result, fmt.Errorf("ksum: %w: %w", ErrNoOrder, err)
	}
	return result, nil
}

// polish picks, in place, a sensible order among those of equal value.
func polish(ctx context.Context, in sequence.Instance, order []int, threads int) {
	if in.Rules == nil {
		in.Polish(ctx, order)
	} else {
		general.Polish(ctx, in, order, in.K, threads)
	}
}
