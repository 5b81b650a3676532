package general

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
)

// narrow builds the span's network, raises its bound, prunes it and searches it.
func (st *step) narrow(ctx context.Context, memory *limit.Account) error {
	sp, m := &st.span, st.search.model
	n := len(m.Jobs)
	if err := memory.Reserve(dominance.Bytes(n)); err != nil {
		return err
	}
	rankedAt := sp.lo + (sp.hi-sp.lo)/2
	if st.search.tied != nil { // ties are judged by total tardiness
		rankedAt = 0
	}
	sp.rerank(dominance.Ranks(m, rankedAt))
	facts := st.facts.Derive(m, st.question, sp.rank, slices.Clone(sp.earliest), slices.Clone(sp.latest))
	if st.Work += 40 * int64(n*n); facts == nil {
		return st.ruleOut()
	}
	first, goal := sp.grid.Cells == nil, st.goal
	sieve := st.refine(facts, memory)
	if slices.Contains(sieve.Shares, math.Inf(1)) { // a job has no cell left
		return st.ruleOut()
	}
	st.shift, sp.built = sieve.Shift, len(sieve.Cells)
	sp.follow(sieve.Shares)
	net, err := st.first.Build(ctx, facts, sp.curve, sieve.Grid, sp.multipliers, memory)
	if err != nil {
		return err
	}
	defer func() { st.Work += net.Work }()
	if err := st.ascend(ctx, net); err != nil || st.closed() {
		return err
	}
	// Orders are better looked for in the halves, unless a proof may spare those.
	if st.mayProve() || !st.isWide() {
		if err := st.searchSubsets(ctx, net, memory); err != nil || st.closed() {
			return err
		}
	}
	sp.keep(net)
	st.chooseNext(facts, !first && st.goal == goal)
	return nil
}

// slip is about what the bound loses to buckets of the given width.
func (st *step) slip(shift uint) float64 {
	return float64(int64(1)<<shift-1) * st.span.curve.Highest() / 2
}

// refine halves the span's buckets for as long as its effort allows.
func (st *step) refine(facts *dominance.Facts, memory *limit.Account) *network.Sieve {
	const cellWork, cellBytes = 1500, 600 // in a whole step, with its arcs
	grid, first, short := st.span.grid, st.span.grid.Cells == nil, st.search.short
	if first {
		grid = network.NewGrid(facts)
	}
	sieve := st.first.NewSieve(facts, st.span.curve, grid)
	for sieve.Shift > 0 && len(sieve.Cells) > 0 {
		effort, width, cells := st.span.effort, int64(1)<<sieve.Shift, 2*int64(len(sieve.Cells))
		if width > 2*short { // so many jobs would take no time that the network is weak, and has most arcs
			effort *= 10
		}
		// The slip is only a guess, and a bound that stalls may be cheating on deadlines.
		doubted := st.span.stalled && sieve.Shift == grid.Shift && width > short/16
		fineEnough := width <= short && !doubted && st.slip(sieve.Shift) <= st.pace().fineSlip*st.gap()
		// Each level's network prunes the next one's, so a level is skipped only if memory need not grow.
		tooFast := sieve.Shift < grid.Shift && cells > int64(st.span.built)
		if !first && (fineEnough || tooFast) || cellWork*cells+4*sieve.Pairs(facts.Model.Families) > effort || cellBytes*cells > memory.Left() {
			break
		}
		sieve.Halve()
		st.Work += 50 * cells
	}
	return sieve
}

// ascend raises the bound for as long as that pays, and prunes on the way.
func (st *step) ascend(ctx context.Context, net *network.Network) error {
	const coreShare, leastCore = 0.15, 30_000 // of the nodes, and in work
	const mostRounds, mostRetries = 50, 3
	pace, retries := st.pace(), 0
	ascent := net.Ascend(float64(st.goal), st.span.reach, pace.movesPrices)
	for round := 1; round <= mostRounds; round++ {
		before := float64(st.goal) - ascent.Bound
		err := st.Take(ascent.Climb(ctx, max(coreShare, leastCore/float64(net.Size())), pace.climbSteps))
		if st.span.reach = ascent.Reach; err != nil || st.closed() {
			return err
		}
		if ascent.Misled && retries < mostRetries {
			retries++
		} else if round >= pace.leastRounds && !(float64(st.goal)-ascent.Bound < before*pace.worthClimbing) {
			break
		}
	}
	ascent.Settle()
	st.blend = ascent.Blend()
	return nil
}
