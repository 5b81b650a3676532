package general

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// narrow builds the span's network, raises its bound, prunes it and searches it.
func (a *attempt) narrow(ctx context.Context, memory *limit.Account) error {
	sp := &a.span
	if err := memory.Reserve(dominance.Bytes(len(a.search.model.Jobs))); err != nil {
		return err
	}
	facts := a.deriveFacts()
	if facts == nil {
		return a.ruleOut("facts")
	}
	first, goal := sp.grid.Cells == nil, a.goal
	net, err := a.build(ctx, facts, memory)
	if err != nil {
		return err
	}
	if net == nil {
		return a.ruleOut("build")
	}
	defer func() { a.Work += net.Work }()
	if err := a.ascend(ctx, net); err != nil || a.closed() {
		return err
	}
	if skip := !a.mayProve() && a.isWide() && a.search.uses(skipWideSpans); !skip {
		if err := a.searchSubsets(ctx, net, memory); err != nil || a.closed() {
			return err
		}
	}
	sp.keep(net)
	a.chooseNext(facts, !first && a.goal == goal)
	return nil
}

// deriveFacts returns nil if the span cannot hold the target.
func (a *attempt) deriveFacts() *dominance.Facts {
	defer a.search.trace.Time("facts")()
	sp, m := &a.span, a.search.model
	threshold := sp.lo + (sp.hi-sp.lo)/2
	if a.search.tied != nil { // ties are judged by total tardiness
		threshold = 0
	}
	rank := dominance.Ranks(m, threshold)
	if sp.rank == nil || sp.mayRerank(rank) && a.search.uses(rerankJobs) {
		sp.rerank(rank)
	}
	a.Work += factsWork * int64(len(rank)*len(rank))
	return a.facts.Derive(m, a.question, sp.rank, slices.Clone(sp.earliest), slices.Clone(sp.latest))
}

// build returns nil if a job has no cell left.
func (a *attempt) build(ctx context.Context, facts *dominance.Facts, memory *limit.Account) (*network.Network, error) {
	defer a.search.trace.Time("build")()
	sp, grid := &a.span, a.span.grid
	if grid.Cells == nil {
		grid = network.NewGrid(facts)
	}
	r := a.first.NewRefiner(facts, sp.curve, grid)
	for r.Shift > 0 && len(r.Cells) > 0 && a.wantsFiner(r) && a.affordsFiner(r, memory) {
		a.Work += halvingWork * 2 * int64(len(r.Cells))
		r.Halve()
	}
	if r.LostAJob() {
		return nil, nil
	}
	a.shift, sp.built = r.Shift, len(r.Cells)
	sp.follow(r.Shares)
	return a.first.Build(ctx, facts, a.search.links, sp.curve, r.Grid, sp.multipliers, memory)
}

// bucketLoss is about what the bound loses to buckets of the width 2^shift.
func (a *attempt) bucketLoss(shift uint) float64 {
	return float64(int64(1)<<shift-1) * a.span.curve.Highest() / 2
}

// wantsFiner reports whether the buckets should be halved. A first network is as fine as it can afford.
func (a *attempt) wantsFiner(r *network.Refiner) bool {
	sp, s, width := &a.span, a.search, int64(1)<<r.Shift
	switch {
	case sp.grid.Cells == nil:
		return true
	case r.Shift < sp.grid.Shift && 2*len(r.Cells) > sp.built && s.uses(levelByLevel):
		return false
	}
	return width > s.short || a.bucketLoss(r.Shift) > a.profile().bucketLoss*a.gap()
}

func (a *attempt) affordsFiner(r *network.Refiner, memory *limit.Account) bool {
	s, effort, cells := a.search, a.span.effort, 2*int64(len(r.Cells))
	if int64(1)<<r.Shift > coarseBucket*s.short && s.uses(passCoarse) {
		effort *= coarseEffort
	}
	return cellWork*cells+pairWork*r.Pairs(s.model.Families) <= effort && cellBytes*cells <= memory.Left()
}

// ascend raises the bound for as long as that pays, and prunes on the way.
func (a *attempt) ascend(ctx context.Context, net *network.Network) error {
	profile, retries := a.profile(), 0
	surveyed := a.search.trace.Time("ascent")
	ascent := net.Ascend(float64(a.goal), a.span.reach, profile.movesPrices && a.search.uses(movePrices))
	surveyed()
	for climbs := 1; climbs <= mostClimbs; climbs++ {
		before := float64(a.goal) - ascent.Bound
		err := a.stage("ascent", func() (packed.Finding, error) {
			return ascent.Climb(ctx, max(coreShare, leastCore/float64(net.Size())), profile.climbSteps)
		})
		a.span.reach = ascent.Reach
		if err != nil || a.closed() {
			return err
		}
		paid := float64(a.goal)-ascent.Bound < before*profile.worthClimbing
		if ascent.Misled && retries < mostMisled && a.search.uses(retryMisled) {
			retries++
		} else if climbs >= profile.leastClimbs && !paid {
			break
		}
	}
	ascent.Settle()
	a.fractional = ascent.Fractional()
	return nil
}
