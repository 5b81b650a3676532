package general

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
)

// Shares of the gap. A span is halved if its width may cost the bound more than
// wideLoss, and is not parted while its buckets cost more than coarseSlip.
const wideLoss, coarseSlip = 0.3, 0.15

// How a span's effort grows with each step.
const growthIfKept, growthIfHalved, growthIfParted = 1.7, 1.1, 1.05

// narrow builds the span's network, raises its bound, prunes it and searches it.
func (st *step) narrow(ctx context.Context, memory *limit.Account) error {
	sp, m := &st.span, st.search.model
	n := len(m.Jobs)
	if err := memory.Reserve(dominance.Bytes(n)); err != nil {
		return err
	}
	facts := dominance.Derive(m, st.question, st.search.rank, slices.Clone(sp.earliest), slices.Clone(sp.latest))
	if st.work += 40 * int64(n*n); facts == nil {
		st.ruleOut()
		return nil
	}
	first, goal := sp.grid.Cells == nil, st.goal
	grid, shares := st.refine(facts, memory.Left())
	if slices.Contains(shares, math.Inf(1)) { // a job has no cell left
		st.ruleOut()
		return nil
	}
	if sp.multipliers == nil {
		sp.multipliers = shares
	}
	net, err := network.Build(ctx, facts, sp.prices.Curve, grid, sp.multipliers, memory)
	if err != nil {
		return err
	}
	defer func() { st.work += net.Work; net.Free() }()
	if err := st.ascend(ctx, net); err != nil || st.closed() {
		return err
	}
	if err := st.searchSubsets(ctx, net, memory); err != nil || st.closed() {
		return err
	}
	sp.grid, sp.multipliers = net.Grid(), net.Multipliers
	sp.earliest, sp.latest = sp.grid.Windows(n)
	st.chooseNext(facts, !first && st.goal == goal)
	return nil
}

// chooseNext decides how to go on with a span that is still open. It is settled if
// another step like this one would not find much more.
func (st *step) chooseNext(facts *dominance.Facts, settled bool) {
	k, growth := float64(st.question.K), growthIfKept
	// The span's width is lost only for those of the k jobs that are not charged.
	if st.split = st.loss()*max(1, k-st.blend.Charged)/k > wideLoss*st.gap(); st.split {
		growth = growthIfHalved
	} else if settled && st.partingPays() || st.partsFirst() {
		if job, end := st.blend.Torn(facts); job >= 0 {
			st.torn, growth = &tornAt{job, end}, growthIfParted
		}
	}
	st.span.effort = int64(min(float64(st.span.effort)*growth, 1e12))
}

// partingPays reports whether branching on a job's end is likely to beat finer
// buckets and wider beams. It moves the bound most when few jobs are charged.
func (st *step) partingPays() bool {
	m, grid, manyCharged := st.search.model, st.span.grid, st.blend.Charged > 12
	switch {
	case 1<<grid.Shift > st.search.short || st.slip(grid) > coarseSlip*st.gap():
		return false
	case len(m.Jobs) <= smallShop || st.gap() > st.scale()/10:
		return false
	case manyCharged:
		return !m.HasChangeovers && st.crowding >= 15
	}
	return st.crowding >= 5
}

func (st *step) partsFirst() bool { return st.span.effort < st.search.tuning.partedBelow }

// slip is about what the bound loses to the width of the buckets.
func (st *step) slip(grid network.Grid) float64 {
	return float64(int64(1)<<grid.Shift-1) * st.span.prices.Highest() / 2
}

// refine halves the span's buckets for as long as its effort allows.
func (st *step) refine(facts *dominance.Facts, bytes int64) (grid network.Grid, shares []float64) {
	if grid = st.span.grid; grid.Cells == nil {
		grid = network.NewGrid(facts)
	}
	grid, shares = grid.Sift(facts, st.span.prices.Curve)
	for grid.Shift > 0 && len(grid.Cells) > 0 {
		effort := st.span.effort
		if 1<<grid.Shift > st.search.short { // jobs that fit in a bucket take no time there
			effort *= 6
		} else if st.span.grid.Cells != nil && st.slip(grid) <= st.pace().fineSlip*st.gap() {
			break
		}
		if ifHalved := 12*grid.Pairs(facts.Model.Families) + 600*int64(len(grid.Cells)); ifHalved > min(effort, bytes/4) {
			break
		}
		grid, shares = grid.Halve().Sift(facts, st.span.prices.Curve)
		st.work += 40 * int64(len(grid.Cells))
	}
	return grid, shares
}

// ascend raises the bound for as long as that pays, and prunes on the way.
func (st *step) ascend(ctx context.Context, net *network.Network) error {
	const worthPruning = 0.7 // the share to which the gap must have fallen
	const stepsPerRound, mostRounds = 8, 50
	ascent := net.Ascend(float64(st.goal), st.span.reach)
	prunedAt := math.Inf(1)
	for round, pace := 1, st.pace(); ; round++ {
		before := float64(st.goal) - ascent.Bound()
		err := ascent.Climb(ctx, stepsPerRound)
		if st.raise(ascent.Proved()); ascent.Found != nil {
			st.found, ascent.Found = append(st.found, ascent.Found), nil
		}
		if st.span.reach = ascent.Reach(); err != nil || st.closed() {
			return err
		}
		gap := float64(st.goal) - ascent.Bound()
		last := round >= pace.leastRounds && !(gap < before*pace.worthClimbing) || round > mostRounds
		if last || gap < prunedAt*worthPruning {
			net.Prune()
			prunedAt = gap
		}
		if last {
			st.blend = ascent.Blend()
			return nil
		}
	}
}
