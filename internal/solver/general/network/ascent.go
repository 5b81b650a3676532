package network

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/bundle"
	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/linear"
)

// An Ascent raises the bound by changing the multipliers.
type Ascent struct {
	net *Network
	// Found is a path that held every job once, or nil. It may break a rule.
	Found []int32

	bundle *bundle.Bundle[[]visit]
	trial  []float64
}

// A visit is a job on a path.
type visit struct {
	job    int32
	charge float64
}

// Ascend starts an ascent. The reach is that of an earlier one, or 0. The goal is
// about the highest that the bound can be.
func (net *Network) Ascend(goal, reach float64) *Ascent {
	a := &Ascent{net: net, trial: make([]float64, len(net.Multipliers))}
	centre := slices.Clone(net.Multipliers)
	value, slope, path := a.evaluate(centre)
	first := 0.7 * max(1, goal-value) / max(1, linear.Dot(slope, slope))
	if reach > 0 {
		first = max(1.2*reach, first/10)
	}
	a.bundle = bundle.New(centre, value, slope, path, first)
	return a
}

// Bound is the best so far, before its margin.
func (a *Ascent) Bound() float64 { return a.bundle.Value }

// Reach is for the next ascent on a like network to begin with.
func (a *Ascent) Reach() float64 { return a.bundle.Reach }

// Proved is the bound as a whole number, which is above the cutoff if the span is closed.
func (a *Ascent) Proved() int64 {
	return rent.Whole(a.Bound()-a.net.margin(a.net.Multipliers), a.net.Span)
}

// evaluate returns the bound at a point, and its slope: how often the shortest
// path misses each job, and how many too many it charges.
func (a *Ascent) evaluate(point []float64) (bound float64, slope []float64, path []visit) {
	net, n := a.net, len(a.net.Model.Jobs)
	toll := point[n]
	point[n] = max(0, toll)
	bound, last := net.shortest(point)
	slope, path = slices.Repeat([]float64{1}, n+1), make([]visit, 0, n+4)
	slope[n] = -float64(net.Model.MostCharged(net.Span))
	for x := range net.trace(last) {
		if c := &net.nodes[x]; int(c.Job) < n {
			path = append(path, visit{c.Job, float64(net.Span.Charge(net.Model.Jobs[c.Job].Cost(c.Lo)))})
			slope[c.Job], slope[n] = slope[c.Job]-1, slope[n]+float64(net.steps[x].kind&1)
		}
	}
	if linear.Dot(slope[:n], slope) == 0 {
		a.Found = a.Found[:0]
		for _, v := range slices.Backward(path) {
			a.Found = append(a.Found, v.job)
		}
	}
	// A toll below 0 counts as 0, and a penalty leads back from there.
	if net.Span.K == net.Model.Counted {
		slope[n] = 0
	} else if toll < 0 {
		slope[n] = max(1, slope[n])
		bound += slope[n] * toll
	}
	return bound, slope, path
}

// Climb takes up to the given number of steps.
func (a *Ascent) Climb(ctx context.Context, steps int) error {
	toll := len(a.trial) - 1
	for ; steps > 0 && a.Proved() <= a.net.Span.Cutoff && a.bundle.Next(a.trial) > 1e-3; steps-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		a.bundle.Learn(a.evaluate(a.trial))
		a.net.Work += 10_000
		copy(a.net.Multipliers, a.bundle.Centre)
		a.net.Multipliers[toll] = max(0, a.net.Multipliers[toll])
	}
	return nil
}
