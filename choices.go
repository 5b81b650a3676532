package ksum

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Choice is one order that reaches the curve for every k from FirstK to LastK.
type Choice struct {
	FirstK, LastK int
	Order         []int

	_ struct{}
}

// choiceEffort bounds the swaps that Choices tries, over all its orders.
const choiceEffort = 10_000_000

// alwaysAnnealed is the most jobs, over all its orders, that Choices anneals even
// without rules or time.
const alwaysAnnealed = 1000

// Choices covers k = 1..n with few of the curve's orders. They are the real
// alternatives, from sparing the worst job to lowering the total. For up to
// 20 jobs, each has the total tardiness that [Solve] reaches for all of its k.
func (c *Curve) Choices(ctx context.Context) []Choice {
	if len(c.in.Jobs) <= general.ExactTies && c.Stopped == nil {
		return c.exactChoices(ctx)
	}
	choices := cover(ctx, c.in, c.result)
	limit.Each(len(choices), c.limits.Threads, func(i int) { choices[i].Order = c.polished(ctx, choices[i], len(choices)) })
	return choices
}

// polished is a sensible order for one of the given number of choices.
func (c *Curve) polished(ctx context.Context, choice Choice, choices int) []int {
	in, order := c.in, slices.Clone(choice.Order)
	in.K = choice.FirstK
	if choices*len(in.Jobs) <= alwaysAnnealed || in.Rules != nil && ctx.Err() == nil {
		_ = general.Polish(ctx, in, order, choice.LastK, anytime.Options{Threads: 1, Memory: c.limits.Memory}) // any order that it leaves is as good
	}
	if in.Rules == nil && ctx.Err() == nil {
		in.PolishUpTo(ctx, order, choice.LastK, choiceEffort/choices)
	}
	// Polishing can beat a curve that is not proved, but a choice must be on it.
	if c.Stopped != nil && !slices.Equal(in.Sums(in.Costs(order))[in.K-1:choice.LastK], c.result.Values[in.K-1:choice.LastK]) {
		copy(order, choice.Order)
	}
	return order
}

// exactChoices takes each k's own solution, unless the last choice is as good.
func (c *Curve) exactChoices(ctx context.Context) (choices []Choice) {
	in, total := c.in, c.in
	total.K, total.Tardiness = len(c.Points), true
	for _, point := range c.Points {
		in.K = point.K
		last := len(choices) - 1
		reaches := last >= 0 && in.Value(choices[last].Order) == point.Value
		// With tardiness, no order has a lower total than the curve's end.
		if reaches && in.Tardiness && total.Value(choices[last].Order) == c.Points[total.K-1].Value {
			choices[last].LastK = point.K
			continue
		}
		s, err := c.Solution(ctx, point.K)
		if err != nil {
			s.Order = slices.Clone(c.result.Orders[point.K-1])
		}
		if reaches && total.Value(choices[last].Order) <= total.Value(s.Order) {
			choices[last].LastK = point.K
		} else {
			choices = append(choices, Choice{FirstK: point.K, LastK: point.K, Order: s.Order})
		}
	}
	return choices
}

// cover finds few of a result's orders that reach it for every k.
func cover(ctx context.Context, in sequence.Instance, result anytime.Result) (choices []Choice) {
	var summer sequence.Summer
	identity := func(order []int) *int { return &order[0] }
	for _, run := range anytime.Cover(ctx, result.Values, result.Orders, identity, func(order []int) []int64 { return summer.Sums(in, order) }) {
		choices = append(choices, Choice{FirstK: run.FirstK, LastK: run.LastK, Order: run.Plan})
	}
	return choices
}
