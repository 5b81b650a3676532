package network

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/bundle"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/linear"
	"github.com/ksum/ksum/internal/solver/price"
)

// An Ascent raises the bound. Its points are the multipliers, followed by the
// prices if those may change.
type Ascent struct {
	net *Network
	// Bound is the best so far, before its margin.
	Bound float64
	// Reach is for the next ascent on a like network to begin with.
	Reach float64
	// Misled says that the last climb gained much on its core, and nothing on the network.
	// The next core has the nodes that it lacked.
	Misled bool

	proved  anytime.Bound // by the surveys so far
	found   []int32       // a path that held every job once, or nil
	goal    float64
	stretch float64 // of a price in a point, or 0 if prices stay
	best    []float64
	strayed bool // whether the network was last surveyed at another point
	bundle  *bundle.Bundle[[]visit]

	// Scratch, if prices may change.
	prices     []float64
	trialCurve *price.Curve
}

// A visit is a job on a path.
type visit struct {
	job    int32
	charge float32
}

// Ascend starts an ascent. The reach is that of an earlier one, or 0. The goal is
// about the highest that the bound can be.
func (net *Network) Ascend(goal, reach float64, freePrices bool) *Ascent {
	a := &Ascent{net: net, goal: goal, Reach: reach, Bound: math.Inf(-1)}
	point := slices.Clone(net.Multipliers)
	if freePrices || net.links.Any() { // which are priced with the nodes
		a.stretch = priceStretch * float64(int64(1)<<net.shift)
		a.prices = net.Curve.Prices()
		a.trialCurve = net.Curve.With(a.prices)
		for _, price := range a.prices {
			point = append(point, price*a.stretch)
		}
	}
	a.best = point
	a.check(point)
	return a
}

// check surveys the network at its present point, which gives a true bound.
func (a *Ascent) check(point []float64) {
	bound, waste := a.net.survey()
	if waste > leastWaste {
		a.net.Prune()
	}
	a.proved = a.proved.Max(floor.Whole(bound-a.net.margin(), a.net.Span))
	if a.strayed = bound < a.Bound; !a.strayed {
		a.Bound, a.best = bound, slices.Clone(point)
	}
}

func (a *Ascent) moveTo(point []float64) {
	if copy(a.net.Multipliers, point); a.stretch > 0 {
		a.net.setPrices(a.net.Curve.With(a.pricesAt(point)))
	}
	a.check(point)
}

// pricesAt is valid until the next call.
func (a *Ascent) pricesAt(point []float64) []float64 {
	for i, stretched := range point[len(a.net.Multipliers):] {
		a.prices[i] = stretched / a.stretch
	}
	return a.prices
}

// Climb takes up to the given number of steps on a core with the given share of
// the nodes, and checks the result on the whole network.
func (a *Ascent) Climb(ctx context.Context, share float64, steps int) (packed.Finding, error) {
	err := a.climb(ctx, share, steps)
	found := packed.Finding{Bound: a.proved}
	if a.found != nil {
		found.Plans, a.found = [][]int32{a.found}, nil
	}
	return found, err
}

func (a *Ascent) climb(ctx context.Context, share float64, steps int) error {
	net := a.net
	if a.Misled = false; a.proved.Value() > net.Span.Cutoff {
		return nil
	}
	if net.chooseCore(share); a.stretch > 0 {
		net.locateCore()
	}
	value, slope, path := a.evaluate(a.best)
	if len(path) == 0 {
		return nil
	}
	if a.bundle == nil {
		first := firstReach * max(1, a.goal-value) / max(1, linear.Dot(slope, slope))
		if a.Reach > 0 {
			first = min(max(reachGrowth*a.Reach, leastReach*first), mostReach*first)
		}
		a.bundle = bundle.New[[]visit](len(a.best), int(net.jobs), first)
	} else if a.strayed {
		a.bundle.Reach *= strayedReach
	}
	a.bundle.Restart(a.best, value, slope, path)
	trial, ceiling := make([]float64, len(a.best)), a.goal+mostOvershot*(a.goal-value)
	for ; steps > 0 && a.bundle.Value < ceiling && a.bundle.Next(trial) > leastPromise; steps-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		a.bundle.Learn(a.evaluate(trial))
		net.Work += stepWork
	}
	a.Reach = a.bundle.Reach
	a.moveTo(a.bundle.Centre)
	a.Misled = a.strayed && a.bundle.Value-a.Bound > leastMisled*(a.goal-a.Bound)
	return nil
}

// Settle leaves the network pruned at the best point.
func (a *Ascent) Settle() {
	if a.strayed {
		a.moveTo(a.best)
	}
	a.net.Prune()
}

// evaluate returns the core's bound at a point, and its slope: how often the shortest
// path misses each job, how many too many it charges, and how much time it gains.
func (a *Ascent) evaluate(point []float64) (bound float64, slope []float64, path []visit) {
	net, core, n, curve := a.net, &a.net.core, a.net.jobs, a.net.Curve
	if a.stretch > 0 {
		curve = a.trialCurve
		curve.Set(a.pricesAt(point))
		net.priceCore(curve, point)
	}
	bound, last := core.shortest(point, scaleFor(net.magnitude(point, curve)))
	net.Work += core.Size()
	slope, path = make([]float64, len(point)), make([]visit, 0, n+4)
	for j := range n {
		slope[j] = 1
	}
	use, delays := slope[len(net.Multipliers):], make([]float64, n)
	for x, gap := range core.trace(last) {
		if s := &core.hot[x]; s.job() < n {
			path = append(path, visit{s.job(), float32(net.Span.Charge(net.Model.Jobs[s.job()].Cost(net.nodes[core.original[x]].Lo)))})
			if slope[s.job()]--; s.charged() {
				slope[n]++
			}
		}
		if a.stretch > 0 {
			net.addUse(use, delays, curve, x, gap)
		}
	}
	curve.AddUse(use, -1, 0, net.nodes[core.original[last]].Hi)
	net.links.slopes(slope[n+1:], delays)
	for i := range use {
		use[i] /= a.stretch
	}
	if slope[n] -= float64(net.Model.MostCharged(net.Span)); net.Span.K == net.Model.Counted {
		slope[n] = 0
	}
	if linear.Dot(slope[:n], slope) == 0 {
		a.found = a.found[:0]
		for _, v := range slices.Backward(path) {
			a.found = append(a.found, v.job)
		}
	}
	return bound + net.constant(point), slope, path
}
