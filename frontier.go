package ksum

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Point is what is known for one k.
type Point struct {
	K          int
	Value      int64
	LowerBound int64
	Status     Status

	_ struct{}
}

// A Curve holds the best order for every k. It is safe for concurrent use.
type Curve struct {
	Points []Point // for k = 1..n, in order; n counts the jobs with a due date
	// Stopped is nil if every point is optimal, and otherwise as in [Solution].
	Stopped error

	in     sequence.Instance
	result anytime.Result
	limits anytime.Options
	runs   []anytime.Run[[]int] // the choices, if the search was stopped
}

// Frontier solves the problem for every k, at a fraction of the cost of n
// calls to [Solve]. It ignores the problem's K, and works with Auto only. It refuses
// LateCount. If it
// has to stop, each point has its own best order and true lower bound.
func Frontier(ctx context.Context, problem Problem, options Options) (*Curve, error) {
	problem.K = 0
	in, err := problem.instance()
	if err != nil {
		return nil, err
	}
	if in.CountsLate {
		return nil, errors.New("ksum: late-count has no k, and so no frontier; use Solve, or another objective")
	}
	if options.Algorithm != "" && options.Algorithm != Auto {
		return nil, fmt.Errorf("ksum: the algorithm %q solves one k at a time; use auto for the frontier", options.Algorithm)
	}
	ctx, cancel, limits, err := options.begin(ctx, in)
	if err != nil {
		return nil, err
	}
	defer cancel()
	limits.EveryK = true
	in = in.Detached() // the curve outlives the call
	limits.Start = resume(ctx, in, limits)
	result, err := search(ctx, in, anytime.AnyTime, limits)
	if err != nil {
		return nil, err
	}
	curve := &Curve{Stopped: result.Stopped, in: in, result: result, limits: limits}
	if curve.Stopped != nil { // choosing can then lower the curve
		chooser := curve.chooser()
		curve.runs = chooser.Choose(ctx)
		curve.result.Values, curve.result.Orders = chooser.Values, chooser.Plans
	}
	for i, value := range curve.result.Values {
		if err := anytime.Check(value, result.Bounds[i]); err != nil {
			return nil, fmt.Errorf("ksum: %w", err)
		}
		curve.Points = append(curve.Points, Point{K: i + 1, Value: value, LowerBound: result.Bounds[i], Status: statusOf(value, result.Bounds[i])})
	}
	if slices.Equal(curve.result.Values, result.Bounds) {
		curve.Stopped = nil
	}
	return curve, nil
}

// Solution returns the order for one k. If that is proved, it is the one that [Solve] gives, as for [Curve.Choices].
func (c *Curve) Solution(ctx context.Context, k int) (Solution, error) {
	if k < 1 || k > len(c.result.Orders) {
		return Solution{}, fmt.Errorf("ksum: k is %d, but must be from 1 to %d", k, len(c.result.Orders))
	}
	return c.settle(ctx, k, c.result.Orders[k-1], c.limits.Threads)
}
