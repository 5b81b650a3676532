package shop

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A Curve holds the best plan for every k. It is safe for concurrent use.
type Curve struct {
	Points  []ksum.Point // for k = 1..n, in order; n counts the orders with a due date
	Stopped error        // nil if every point is optimal, and otherwise as in [ksum.Solution]

	problem Problem
	// Either the shop is one machine, or these are the engine's.
	one    *oneMachine
	alone  *ksum.Curve
	model  *model.Model
	given  *listing
	limits anytime.Options
	plans  []Plan              // by k − 1
	runs   []anytime.Run[Plan] // the choices, if the search was stopped
}

// Frontier solves the problem for every k. It ignores the problem's K, and works with Auto only. It refuses
// LateCount. If
// it has to stop, each point has its own best plan and true lower bound. Its errors are those of
// [Solve]. The curve refers to the problem, which must stay as it is.
func Frontier(ctx context.Context, problem Problem, options ksum.Options) (*Curve, error) {
	problem.K = 0
	if err := problem.check(); err != nil {
		return nil, err
	}
	if problem.Objective == ksum.LateCount {
		return nil, errors.New("shop: late-count has no k, and so no frontier; use Solve, or another objective")
	}
	if options.Algorithm != "" && options.Algorithm != ksum.Auto {
		return nil, fmt.Errorf("shop: the algorithm %q solves one k at a time; use auto for the frontier", options.Algorithm)
	}
	given, err := problem.given()
	if err != nil {
		return nil, err
	}
	c := &Curve{problem: problem, given: given}
	if one := problem.asOneMachine(given); one != nil {
		c.alone, err = ksum.Frontier(ctx, one.Problem, one.options(options))
		if err == nil {
			c.Points, c.Stopped, c.one = c.alone.Points, c.alone.Stopped, one
			return c, nil
		}
		if !errors.Is(err, ksum.ErrTooLarge) { // as in solveWhole
			return nil, one.refusal(err)
		}
	}
	ctx, cancel, limits, err := begin(ctx, options)
	if err != nil {
		return nil, err
	}
	defer cancel()
	c.model, c.limits = problem.model(), limits
	if err := c.search(ctx); err != nil {
		return nil, err
	}
	if c.Stopped == nil {
		return c, nil
	}
	chooser := c.chooser() // which can lower a curve that is not proved
	c.runs = chooser.Choose(ctx)
	if err := c.setPoints(chooser.Values, chooser.Bounds, chooser.Plans); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Curve) search(ctx context.Context) error {
	m, limits := c.model, c.limits
	first := starts(ctx, m, m.Counted, c.given, limits)
	ctx, cancel, limits := limits.Searching(ctx, anytime.AnyTime)
	defer cancel()
	limits.EveryK = true
	result, err := jobshop.Solve(ctx, m, m.Counted, first, limits)
	if err != nil {
		return refusal(m, err)
	}
	if errors.Is(result.Stopped, anytime.ErrContradiction) {
		return fmt.Errorf("shop: %w", result.Stopped)
	}
	c.Stopped = result.Stopped
	plans, made := make([]Plan, m.Counted), map[*model.Schedule]Plan{}
	for i, schedule := range result.Schedules {
		if made[schedule] == nil {
			made[schedule] = planOf(m, schedule)
		}
		plans[i] = made[schedule]
	}
	return c.setPoints(result.Values, result.Bounds, plans)
}

// setPoints has the checker confirm each plan.
func (c *Curve) setPoints(values, bounds []int64, plans []Plan) error {
	c.Points, c.plans = nil, plans
	p := c.problem
	for i, value := range values {
		p.K = i + 1
		if i == 0 || &plans[i][0] != &plans[i-1][0] || value < bounds[i] {
			if _, err := p.verified(Solution{Plan: plans[i], Value: value, LowerBound: bounds[i]}); err != nil {
				return err
			}
		}
		c.Points = append(c.Points, ksum.Point{K: p.K, Value: value, LowerBound: bounds[i], Status: statusOf(value, bounds[i])})
	}
	if slices.Equal(values, bounds) {
		c.Stopped = nil
	}
	return nil
}

// Solution returns the plan for one k. If that is proved, it is the one that [Solve] gives, as for [Curve.Choices].
func (c *Curve) Solution(ctx context.Context, k int) (Solution, error) {
	if k < 1 || k > len(c.Points) {
		return Solution{}, fmt.Errorf("shop: k is %d, but must be from 1 to %d", k, len(c.Points))
	}
	if c.alone == nil {
		return c.settle(ctx, k, c.plans[k-1], c.limits.Threads)
	}
	s, err := c.alone.Solution(ctx, k)
	if err != nil {
		return Solution{}, err
	}
	p := c.problem
	p.K = k
	return p.verified(c.one.solution(s))
}
