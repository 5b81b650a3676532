package ksum

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Choice is one order that reaches the curve for every k from FirstK to LastK.
type Choice struct {
	FirstK, LastK int
	Order         []int
	// TiesStopped says why the choice among equally good orders was cut short, or is nil.
	TiesStopped error

	_ struct{}
}

// The choices are solved afresh if they are few, or have at most mostSolvedJobs jobs together.
// That is a few seconds' work, and covers every list of up to 300 jobs.
const fewChoices, mostSolvedJobs = 20, 90_000

// Choices covers k = 1..n with few orders. They are the real alternatives, from
// sparing the worst job to lowering the total.
//
// If LastK is proved and TiesStopped is nil, the order is the very one that [Solve] gives
// for LastK when no limit stops it. So each choice costs up to one such call. Where that
// would be hundreds of long ones, none is made, and TiesStopped is [ErrOutOfReach]. For a k that
// is not proved, no order that was found has a lower value, or the same and less total
// weighted tardiness, or the same of both and fewer late jobs.
func (c *Curve) Choices(ctx context.Context) (choices []Choice) {
	runs := c.runs
	if runs == nil {
		chooser := c.chooser()
		chooser.MostRuns = max(fewChoices, mostSolvedJobs/len(c.Points))
		runs = chooser.Choose(ctx)
	}
	for _, run := range runs {
		choices = append(choices, Choice{FirstK: run.FirstK, LastK: run.LastK, Order: slices.Clone(run.Plan), TiesStopped: run.TiesStopped})
	}
	limit.Each(len(choices), c.limits.Threads, func(i int) { c.tidy(ctx, choices[i]) })
	return choices
}

// tidy fills a choice that was not solved afresh from the back, in place. No rank up to LastK then costs more.
func (c *Curve) tidy(ctx context.Context, choice Choice) {
	if c.Stopped != nil || !errors.Is(choice.TiesStopped, ErrOutOfReach) || len(c.in.Previous) > 0 || ctx.Err() != nil {
		return
	}
	in := c.in
	in.K = choice.LastK
	in.Refill(choice.Order, in.SmithKeys())
}

func (c *Curve) chooser() *anytime.Chooser[[]int] {
	var summer sequence.Summer
	return &anytime.Chooser[[]int]{
		Values: slices.Clone(c.result.Values), Bounds: c.result.Bounds, Plans: slices.Clone(c.result.Orders), Threads: c.limits.Threads,
		Identity: func(order []int) any { return &order[0] },
		Measure:  func(order []int) ([]int64, sequence.Score) { return summer.Sums(c.in, order), c.in.Ties(order) },
		Settle: func(ctx context.Context, k int, order []int, threads int) ([]int, error) {
			s, err := c.settle(ctx, k, order, threads)
			if err != nil {
				return order, err
			}
			return s.Order, s.TiesStopped
		},
	}
}

// settle solves k afresh if the order is proved for it, since Solve's ties depend on the
// order that its own search finds. Otherwise it makes the order sensible.
func (c *Curve) settle(ctx context.Context, k int, order []int, threads int) (Solution, error) {
	in, limits := c.in, anytime.Options{Threads: threads, Memory: c.limits.Memory}
	in.K = k
	known := Solution{Order: order, LowerBound: c.result.Bounds[k-1], Stopped: c.Stopped}
	if in.Value(order) > known.LowerBound {
		return sensible(ctx, in, known, nil, limits)
	}
	limits.Optimum = anytime.AtLeast(known.LowerBound)
	fresh, err := solveAuto(ctx, in, limits)
	if err == nil && fresh.Status == Optimal || errors.Is(err, anytime.ErrContradiction) {
		return fresh, err
	}
	s, failure := sensible(ctx, in, known, nil, limits)
	s.TiesStopped = cmp.Or(err, fresh.Stopped)
	return s, failure
}
