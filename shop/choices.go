package shop

import (
	"cmp"
	"context"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Choice is one plan that reaches the curve for every k from FirstK to LastK.
type Choice struct {
	FirstK, LastK int
	Plan          Plan
	TiesStopped   error // as in [ksum.Choice]

	_ struct{}
}

// Choices covers k = 1..n with few plans, from sparing the worst order to lowering the total.
// They agree with [Solve] as those of [ksum.Curve.Choices] do.
func (c *Curve) Choices(ctx context.Context) (choices []Choice) {
	if c.alone != nil {
		for _, choice := range c.alone.Choices(ctx) {
			choices = append(choices, Choice{FirstK: choice.FirstK, LastK: choice.LastK, Plan: c.one.plan(choice.Order), TiesStopped: choice.TiesStopped})
		}
		return choices
	}
	runs := c.runs
	if runs == nil {
		runs = c.chooser().Choose(ctx)
	}
	for _, run := range runs {
		choice := Choice{FirstK: run.FirstK, LastK: run.LastK, TiesStopped: run.TiesStopped}
		for _, steps := range run.Plan {
			choice.Plan = append(choice.Plan, slices.Clone(steps))
		}
		choices = append(choices, choice)
	}
	return choices
}

func (c *Curve) chooser() *anytime.Chooser[Plan] {
	m := c.model
	chooser := &anytime.Chooser[Plan]{
		Plans: slices.Clone(c.plans), Threads: c.limits.Threads,
		Identity: func(plan Plan) any { return &plan[0] },
		Measure: func(plan Plan) ([]int64, sequence.Score) {
			schedule := c.schedule(plan)
			costs, _ := m.Costs(schedule)
			score := m.Score(schedule, 1)
			return m.Objective(1).Sums(costs), sequence.Score{Total: score.Total, Late: score.Late}
		},
		Settle: func(ctx context.Context, k int, plan Plan, threads int) (Plan, error) {
			s, err := c.settle(ctx, k, plan, threads)
			if err != nil {
				return plan, err
			}
			return s.Plan, s.TiesStopped
		},
	}
	for _, point := range c.Points {
		chooser.Values, chooser.Bounds = append(chooser.Values, point.Value), append(chooser.Bounds, point.LowerBound)
	}
	return chooser
}

// schedule is for a plan that has passed the checker.
func (c *Curve) schedule(plan Plan) *model.Schedule {
	r, _ := c.problem.run(plan)
	return (&listing{r.timed, r.Steps}).schedule(c.model)
}

// settle solves k afresh if the plan is proved for it, since Solve's ties depend on the plan
// that its own search finds. Otherwise it makes the plan sensible.
func (c *Curve) settle(ctx context.Context, k int, plan Plan, threads int) (Solution, error) {
	p, schedule := c.problem, c.schedule(plan)
	p.K = k
	s, limits := Solution{LowerBound: c.Points[k-1].LowerBound, Stopped: c.Stopped}, anytime.Options{Threads: threads, Memory: c.limits.Memory}
	if c.model.Score(schedule, k).Value == s.LowerBound {
		limits.Optimum = anytime.AtLeast(s.LowerBound)
		fresh, err := p.solveParts(ctx, c.given, ksum.Options{Threads: threads, MemoryLimit: max(1, limits.Memory.Left())}, limits)
		if err == nil && fresh.Value <= s.LowerBound {
			fresh.LowerBound = s.LowerBound
			return p.verified(fresh)
		}
		s.TiesStopped = cmp.Or(err, fresh.Stopped)
	}
	schedule, err := jobshop.Polish(ctx, c.model, schedule, k, limits)
	s.TiesStopped = cmp.Or(s.TiesStopped, err)
	return p.verified(s.with(c.model, schedule, k))
}
