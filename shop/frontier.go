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
	result jobshop.Result
	limits anytime.Options
}

// A Choice is one plan that reaches the curve for every k from FirstK to LastK.
type Choice struct {
	FirstK, LastK int
	Plan          Plan

	_ struct{}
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
	c := &Curve{problem: problem}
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
	c.model, c.limits, limits.EveryK = problem.model(), limits, true
	c.result, err = jobshop.Solve(ctx, c.model, problem.k(), starts(ctx, c.model, problem.k(), given, limits), limits)
	if err != nil {
		return nil, refusal(c.model, err)
	}
	if errors.Is(c.result.Stopped, anytime.ErrContradiction) {
		return nil, fmt.Errorf("shop: %w", c.result.Stopped)
	}
	c.Stopped = c.result.Stopped
	for i, value := range c.result.Values {
		if i == 0 || c.result.Schedules[i] != c.result.Schedules[i-1] {
			problem.K = i + 1
			if _, err := problem.verified(Solution{Plan: planOf(c.model, c.result.Schedules[i]), Value: value, LowerBound: c.result.Bounds[i]}); err != nil {
				return nil, err
			}
		}
		c.Points = append(c.Points, ksum.Point{K: i + 1, Value: value, LowerBound: c.result.Bounds[i], Status: statusOf(value, c.result.Bounds[i])})
	}
	return c, nil
}

// Solution returns the plan for one k, made sensible as [Solve] does.
func (c *Curve) Solution(ctx context.Context, k int) (Solution, error) {
	if k < 1 || k > len(c.Points) {
		return Solution{}, fmt.Errorf("shop: k is %d, but must be from 1 to %d", k, len(c.Points))
	}
	p := c.problem
	p.K = k
	if c.alone == nil {
		return p.verified(sensible(ctx, c.model, c.result, k-1, k, c.limits))
	}
	s, err := c.alone.Solution(ctx, k)
	if err != nil {
		return Solution{}, err
	}
	return p.verified(c.one.solution(s))
}

// Choices covers k = 1..n with few of the curve's plans, from sparing the worst order to lowering the total.
func (c *Curve) Choices(ctx context.Context) (choices []Choice) {
	if c.alone != nil {
		for _, choice := range c.alone.Choices(ctx) {
			choices = append(choices, Choice{FirstK: choice.FirstK, LastK: choice.LastK, Plan: c.one.plan(choice.Order)})
		}
		return choices
	}
	m, values := c.model, c.result.Values
	sums := func(s *model.Schedule) []int64 {
		costs, _ := m.Costs(s)
		return m.Objective(1).Sums(costs)
	}
	for _, run := range anytime.Cover(ctx, values, c.result.Schedules, func(s *model.Schedule) *model.Schedule { return s }, sums) {
		polished, _ := jobshop.Polish(ctx, m, run.Plan, run.LastK, c.limits.Memory) // any schedule that it leaves is as good
		// Polishing can beat a curve that is not proved, but a choice must be on it. The curve's own plan has been checked.
		p := c.problem
		p.K = run.FirstK
		_, err := p.verified(Solution{Plan: planOf(m, polished), Value: values[p.K-1], LowerBound: c.result.Bounds[p.K-1]})
		if err == nil && slices.Equal(sums(polished)[run.FirstK-1:run.LastK], values[run.FirstK-1:run.LastK]) {
			run.Plan = polished
		}
		choices = append(choices, Choice{FirstK: run.FirstK, LastK: run.LastK, Plan: planOf(m, run.Plan)})
	}
	return choices
}
