package ksum

import (
	"context"
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general"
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
}

// Frontier solves the problem for every k, at a fraction of the cost of n
// calls to [Solve]. It ignores the problem's K, and works with Auto only. If it
// has to stop, each point has its own best order and true lower bound.
func Frontier(ctx context.Context, problem Problem, options Options) (*Curve, error) {
	problem.K = 0
	in, err := problem.instance()
	if err != nil {
		return nil, err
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
	result, err := search(ctx, in, limits)
	if err != nil {
		return nil, err
	}
	curve := &Curve{Points: make([]Point, len(result.Values)), Stopped: result.Stopped, in: in, result: result}
	for i, value := range result.Values {
		curve.Points[i] = Point{K: i + 1, Value: value, LowerBound: result.Bounds[i], Status: statusOf(value, result.Bounds[i])}
	}
	return curve, nil
}

// Solution returns the order for one k, made sensible as [Solve] does.
func (c *Curve) Solution(ctx context.Context, k int) (Solution, error) {
	if k < 1 || k > len(c.result.Orders) {
		return Solution{}, fmt.Errorf("ksum: k is %d, but must be from 1 to %d", k, len(c.result.Orders))
	}
	in := c.in
	in.K = k
	return solutionOf(ctx, in, c.result.Orders[k-1], c.result.Bounds[k-1], c.Stopped), nil
}

// A Choice is one order that reaches the curve for every k from FirstK to LastK.
type Choice struct {
	FirstK, LastK int
	Order         []int

	_ struct{}
}

// choiceEffort bounds the swaps that Choices tries, over all its orders.
const choiceEffort = 10_000_000

// jobsPolishedAfterStop bounds that work with rules, once the context has ended.
const jobsPolishedAfterStop = 1000

// Choices covers k = 1..n with few of the curve's orders. They are the real
// alternatives, from sparing the worst job to lowering the total.
func (c *Curve) Choices(ctx context.Context) []Choice {
	choices := cover(ctx, c.in, c.result)
	for i, choice := range choices {
		in := c.in
		in.K, choices[i].Order = choice.FirstK, slices.Clone(choice.Order)
		switch {
		case in.Rules == nil && ctx.Err() == nil:
			in.PolishUpTo(ctx, choices[i].Order, choice.LastK, choiceEffort/len(choices))
		case in.Rules != nil && (ctx.Err() == nil || len(choices)*len(in.Jobs) <= jobsPolishedAfterStop):
			general.Polish(ctx, in, choices[i].Order, choice.LastK, 1)
		}
	}
	return choices
}

// cover is the greedy cover of 1..n by the runs of k on which an order is best.
func cover(ctx context.Context, in sequence.Instance, result anytime.Result) []Choice {
	n := len(result.Orders)
	// longest[i] is the longest run that starts at k = i+1.
	longest := make([]Choice, n)
	for i, order := range slices.Backward(result.Orders) {
		if longest[i] = (Choice{LastK: i + 1, Order: order}); i+1 < n && &result.Orders[i+1][0] == &order[0] {
			longest[i] = longest[i+1]
		}
	}
	// An order often ties on more k than it is listed for.
	seen := map[*int]bool{}
	for _, order := range result.Orders {
		if seen[&order[0]] || ctx.Err() != nil {
			continue
		}
		seen[&order[0]] = true
		last := 0
		for j, value := range slices.Backward(in.Sums(in.Costs(order))) {
			if value > result.Values[j] {
				last = 0
			} else if last = max(last, j+1); last > longest[j].LastK {
				longest[j] = Choice{LastK: last, Order: order}
			}
		}
	}
	var choices []Choice
	for k := 1; k <= n; k = longest[k-1].LastK + 1 {
		choices = append(choices, Choice{FirstK: k, LastK: longest[k-1].LastK, Order: longest[k-1].Order})
	}
	return choices
}
