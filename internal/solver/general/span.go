package general

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/general/subset"
	"github.com/ksum/ksum/internal/solver/general/tail"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// mostSpans ends the splitting where the value hardly depends on the threshold,
// and halves would never be ruled out.
const mostSpans = 48

// A span is a range of thresholds at which a better order may still exist. What
// it refers to is read-only, so its halves can share it.
type span struct {
	lo, hi int64
	// An order in it with the threshold θ has a value of at least bound + θ − lo,
	// since fewer than k of its costs are above θ.
	bound   int64
	isLevel bool // whether its best order is known, and has the value least
	least   int64
	stuck   error // why no step can help it further

	prices      *rent.Prices
	pricedWidth int64 // of the span that they were fitted for

	tailWork int64     // the least that the search from the back is worth trying with
	tailDone shop.Span // the last question that it answered

	grid             network.Grid // the zero Grid until its first network
	earliest, latest []int64      // the ends left to each job, or nil
	multipliers      []float64
	doubt            float64
	stride           float64 // of the ascent
	effort           int64   // the work that its next step should take
}

// shrink drops the thresholds at which no order is within the cutoff.
func (sp *span) shrink(k int, cutoff int64) {
	sp.hi = min(sp.hi, sp.lo+cutoff-sp.bound, sequence.FloorDiv(cutoff, int64(k)))
}

func (sp *span) bytes() int64 {
	return int64(cap(sp.grid.Cells)*network.CellBytes + 8*len(sp.multipliers) + 1000)
}

// A step works on a copy of a span, apart from all other steps.
type step struct {
	span     span
	original *span
	search   *search // read-only
	question shop.Span
	best     []int32
	goal     int64 // its value

	found    [][]int32
	crowding float64
	split    bool
	branch   bool
	job      int32
	cut      int64
	blend    network.Blend
	again    bool // whether the span is to be narrowed before anything costly is done
	work     int64
	err      error
}

func (st *step) closed() bool {
	return st.span.bound >= st.goal || st.span.bound > st.question.Cutoff || st.span.isLevel
}
func (st *step) raise(bound int64) { st.span.bound = max(st.span.bound, bound) }

// loss is the most that the bound can gain from splitting the span alone.
func (st *step) loss() float64 {
	if len(st.search.spans) >= mostSpans {
		return 0
	}
	return float64(st.question.K) * float64(min(st.span.hi-st.span.lo, st.question.Cutoff-st.span.bound))
}

func (st *step) gap() float64 { return float64(st.goal - st.span.bound) }

func (st *step) take(ctx context.Context, memory *limit.Account) error {
	sp, m := &st.span, st.search.model
	networked := len(m.Jobs) <= st.search.tuning.networked
	if n := int64(len(m.Jobs)); sp.effort == 0 {
		sp.effort = n*n*int64(T("wpp", float64(st.search.tuning.workPerPair))) + int64(T("e0", 1e6))
	}
	if err := st.price(ctx, networked); err != nil || st.closed() {
		return err
	}
	if err := st.searchTail(ctx, memory); err != nil || st.closed() || st.again {
		return err
	}
	if sp.grid.Cells == nil {
		if !networked {
			if st.split = st.loss() > st.gap()/8; !st.split {
				sp.stuck = anytime.ErrOutOfReach
			}
			return nil
		}
		if st.split = st.loss() > T("psplit", 1)*st.gap() || st.loss() > T("prel", 0.25)*math.Abs(float64(st.goal)); st.split {
			return nil
		}
	}
	return st.narrow(ctx, memory)
}

// price bounds the span by prices, which it fits afresh if it has narrowed much.
func (st *step) price(ctx context.Context, networked bool) error {
	sp, m := &st.span, st.search.model
	if width := sp.hi - sp.lo; sp.prices == nil || width < sp.pricedWidth/3 && st.loss() > T("refit", 0.01)*math.Abs(float64(st.goal)) {
		request := rent.Request{Threshold: sp.lo + width/2, Order: st.best}
		if networked { // where changeovers pay rent too
			request.Padding = m.MeanChangeover(st.best)
		}
		sp.prices, sp.pricedWidth, sp.grid = rent.Fit(ctx, m, request), width, sp.grid.Repriced()
		st.work += sp.prices.Work
	}
	floor, err := rent.Floor(ctx, m, sp.prices.Curve, st.question)
	if st.work += 1000 * int64(len(m.Jobs)); err == nil {
		st.raise(floor)
	}
	if Verbose {
		fmt.Printf("[%d,%d] floor %d of %d, fit work %d\n", sp.lo, sp.hi, floor, st.goal, sp.prices.Work)
	}
	return err
}

// searchTail bounds the span from the back, unless that is known to take too long.
// If the relaxed order's only fault is the span's width, it asks for a split.
func (st *step) searchTail(ctx context.Context, memory *limit.Account) error {
	sp, m, q := &st.span, st.search.model, st.question
	allowed := min(memory.Left(), int64(T("tailw", 3))*sp.effort)
	if m.HasChangeovers || st.search.tied != nil || q.K == m.Counted || q.K > int(T("tailk", 12)) || allowed < sp.tailWork || sp.tailDone == q {
		return nil
	}
	result, err := tail.Search(ctx, m, q, sp.latest, allowed)
	if Verbose {
		fmt.Println("   tail", q, result.Bound, result.Work, err)
	}
	if st.work += result.Work; errors.Is(err, tail.ErrTooMany) {
		sp.tailWork = 4 * allowed
		return nil
	} else if err != nil {
		return err
	}
	if st.raise(result.Bound); result.Ends == nil {
		return nil
	}
	costs, keys := slices.Clone(m.Fixed), result.Ends
	for j, end := range result.Ends {
		costs, keys[j] = append(costs, m.Jobs[j].Cost(end)), max(end, min(m.Jobs[j].Latest, m.Jobs[j].LastWithin(q.Lo)))
	}
	sp.tailDone, st.found = q, append(st.found, local.Dispatch(m, keys, 0))
	// If the relaxed order is only within the cutoff for the span's width, narrowing that is all it takes.
	if st.again = q.Lo < q.Hi && m.ValueOf(costs, q.K) > q.Cutoff && !st.closed(); st.again {
		st.split = q.Cutoff-result.Bound > (q.Hi-q.Lo)*3/4
	}
	return nil
}

// narrow builds the span's network, raises its bound, prunes it and searches it.
func (st *step) narrow(ctx context.Context, memory *limit.Account) error {
	sp, m := &st.span, st.search.model
	n := len(m.Jobs)
	if err := memory.Reserve(dominance.Bytes(n)); err != nil {
		return err
	}
	facts := dominance.Derive(m, st.question, st.search.rank, slices.Clone(sp.earliest), slices.Clone(sp.latest))
	if st.work += 40 * int64(n*n); facts == nil {
		st.raise(st.question.Cutoff + 1)
		return nil
	}
	first := sp.grid.Cells == nil
	grid, shares := st.refine(facts, memory.Left())
	if sp.multipliers == nil {
		sp.multipliers = shares
	}
	if slices.Contains(shares, math.Inf(1)) { // a job has no cell left
		st.raise(st.question.Cutoff + 1)
		return nil
	}
	net, err := network.Build(ctx, facts, sp.prices.Curve, grid, sp.multipliers, memory)
	if err != nil {
		return err
	}
	defer func() { st.work += net.Work; net.Free() }()
	built, size := net.Work, net.Size()
	err = st.ascend(ctx, net)
	if Verbose {
		fmt.Printf("  [%d,%d] shift %d cells %d size %d->%d build %d ascent %d stride %.3f bound %d gap %.3f%%\n", sp.lo, sp.hi, grid.Shift, len(grid.Cells), size, net.Size(), built, net.Work-built, sp.stride, sp.bound, 100*st.gap()/float64(st.goal))
	}
	if err != nil || st.closed() {
		return err
	}
	goal := st.goal
	if err := st.searchSubsets(ctx, net, memory); err != nil || st.closed() {
		return err
	}
	sp.grid, sp.multipliers = net.Grid(), net.Multipliers
	sp.earliest, sp.latest = sp.grid.Windows(n)
	uncharged := max(1, float64(st.question.K)-st.blend.Charged) / float64(st.question.K)
	loss, slip := st.loss()*uncharged, st.slip(grid)
	growth := T("growth", 1.7)
	switch {
	case loss > T("split", 0.3)*st.gap():
		st.split, growth = true, T("sgrowth", 1.1)
	case 1<<grid.Shift > st.search.short || slip > T("slip", 0.15)*st.gap() || st.goal < goal || first:
	case st.crowding < T("crowd", 15) && st.blend.Charged > 12 || st.crowding < T("crowd2", 5):
	case n <= 24 || m.HasChangeovers && st.blend.Charged > 12 || st.gap() > T("bgap", 0.1)*math.Abs(float64(st.goal)):
	default:
		if st.job, st.cut = st.blend.Torn(facts); st.job >= 0 {
			st.branch, growth = true, T("bgrowth", 1.05)
			if Verbose {
				fmt.Println("      branch", st.job, st.cut, m.Jobs[st.job])
			}
		}
	}
	sp.effort = int64(min(float64(sp.effort)*growth, 1e12))
	return nil
}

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
	cost := func(g network.Grid) int64 {
		return g.Pairs(facts.Model.Families)*int64(T("pairw", 8)) + int64(len(g.Cells))*int64(T("cellw", 400))
	}
	for grid.Shift > 0 && len(grid.Cells) > 0 {
		effort := st.span.effort
		if 1<<grid.Shift > st.search.short {
			effort *= int64(T("rush", 6))
		} else if st.span.grid.Cells != nil && st.slip(grid) <= T("fine", 0.08)*st.gap() {
			break
		}
		if float64(cost(grid))*T("halve", 1.5) > float64(min(effort, bytes/4)) {
			break
		}
		grid, shares = grid.Halve().Sift(facts, st.span.prices.Curve)
		st.work += 40 * int64(len(grid.Cells))
	}
	return grid, shares
}

// ascend raises the bound for as long as that pays, and prunes on the way.
func (st *step) ascend(ctx context.Context, net *network.Network) error {
	ascent := net.Ascend(float64(st.goal), st.span.stride)
	prunedAt := math.Inf(1)
	for round := 0; ; round++ {
		before := float64(st.goal) - ascent.Bound()
		err := ascent.Climb(ctx, int(T("climb", 8)))
		if st.raise(ascent.Proved()); ascent.Found != nil {
			st.found, ascent.Found = append(st.found, ascent.Found), nil
		}
		if st.span.stride = ascent.Reach(); err != nil || st.closed() {
			return err
		}
		gap := float64(st.goal) - ascent.Bound()
		last := !(gap < before*T("slow", 0.96)) && round >= int(T("minround", 1)) || round > 50
		if last || gap < prunedAt*T("reprune", 0.7) {
			net.Prune()
			prunedAt = gap
		}
		if last {
			st.blend = ascent.Blend()
			return nil
		}
	}
}

// searchSubsets runs a narrow beam, which mostly serves to find an order, and then
// one as wide as the step's effort allows.
func (st *step) searchSubsets(ctx context.Context, net *network.Network, memory *limit.Account) error {
	effort := float64(max(net.Work, st.span.effort))
	allowed := T("beam", 0.5) * effort
	trying := false
	var total *subset.Total
	if st.search.tied != nil {
		second, err := st.boundTotal(ctx, net, memory)
		if second == nil {
			return err
		}
		defer second.Free()
		total = subset.NewTotal(second.Guide())
	}
	for width, guide := st.search.tuning.firstWidth, net.Guide(); ; {
		result, err := subset.Search(ctx, guide, total, width, limit.NewAccount(memory.Left()))
		if st.work += result.Work; err != nil {
			return err
		}
		if Verbose {
			fmt.Printf("      width %d widest %d work %d found %v bound %d\n", width, result.Widest, result.Work, result.Order != nil, result.Bound)
		}
		if result.Order == nil || st.search.tied != nil {
			if st.raise(result.Bound); result.Order != nil {
				st.found = append(st.found, result.Order)
			}
		} else {
			value := st.search.model.Value(result.Order, st.question.K)
			st.found = append(st.found, result.Order)
			if result.Bound >= value {
				st.span.isLevel, st.span.least = true, value
				return nil
			}
			if st.raise(result.Bound); value < st.goal {
				st.goal, st.question.Cutoff, net.Span.Cutoff = value, value-1+st.search.slack, value-1+st.search.slack
				net.Prune()
				guide = net.Guide()
			}
		}
		crowding := math.Pow(float64(result.Widest)/float64(width), T("cexp", 1.7))
		if trying {
			st.span.doubt += T("doubt", 1)
		}
		st.crowding = math.Exp2(st.span.doubt) * crowding * float64(result.Work) / effort
		allowed -= float64(result.Work)
		growth := min(allowed/float64(result.Work+1), T("maxgrow", 30))
		if width > st.search.tuning.firstWidth && st.crowding < T("finish", 6) {
			growth, trying = 2*crowding, true
		}
		if st.closed() || growth < 2 {
			return nil
		}
		width = int(min(float64(width)*growth, 1e8))
	}
}
