package general

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/general/tail"
)

const (
	// mostSpans ends the splitting where the value hardly depends on the threshold,
	// and halves would never be ruled out.
	mostSpans = 48
	// tailCharged is the greatest k for which the search from the back is tried.
	tailCharged = 12
)

// A step works on a copy of a span, apart from all other steps. It tries the
// bounds from the cheapest to the dearest.
type step struct {
	span     span
	original *span
	search   *search // read-only
	question shop.Span
	best     []int32
	goal     int64 // its value

	*lane
	blend network.Blend
	shift uint // of its network

	// What it came to.
	anytime.Tally[[]int32]
	split bool    // whether the span is to be halved
	torn  *tornAt // where it is to be parted, or nil
	err   error
}

type tornAt struct {
	job int32
	end int64
}

// bound is the span's, with what the step has proved.
func (st *step) bound() int64 { return max(st.span.bound, st.Bound().Value()) }

func (st *step) closed() bool {
	return st.bound() >= st.goal || st.bound() > st.question.Cutoff || st.span.solved
}

// ruleOut takes a finished proof that no order of the span is within the cutoff.
func (st *step) ruleOut() error {
	return st.Take(shop.Finding{Bound: anytime.AtLeast(st.question.Cutoff + 1)}, nil)
}

func (st *step) gap() float64 { return float64(st.goal - st.bound()) }

// scale is what tolerances are shares of. A value near 0 says nothing of the size of
// the numbers, so it is at least what one job's delay by another costs, k times over.
func (st *step) scale() float64 {
	return max(math.Abs(float64(st.goal)), float64(st.question.K)*st.search.typicalCost)
}

// loss is the most that the bound can gain from splitting the span alone.
func (st *step) loss() float64 {
	if len(st.search.spans) >= mostSpans {
		return 0
	}
	return float64(st.question.K) * float64(min(st.span.hi-st.span.lo, st.question.Cutoff-st.bound()))
}

func (st *step) take(ctx context.Context, memory *limit.Account) error {
	sp, n := &st.span, len(st.search.model.Jobs)
	networked := n <= st.search.tuning.networked
	if sp.effort == 0 {
		sp.effort = st.search.firstEffort()
	}
	if err := st.price(ctx, networked); err != nil || st.closed() {
		return err
	}
	if tooWide, err := st.searchTail(ctx, memory); err != nil || st.closed() || tooWide {
		return err
	}
	if !networked {
		if st.split = st.loss() > st.gap()/8; !st.split {
			sp.stuck = anytime.ErrOutOfReach
		}
		return nil
	}
	// Prices cost far less than a first network, so they do the coarse splitting.
	if st.split = sp.multipliers == nil && st.loss() > min(st.gap(), st.pace().widest*st.scale()); st.split {
		return nil
	}
	st.lane = st.search.lanes.take()
	defer st.search.lanes.put(st.lane)
	return st.narrow(ctx, memory)
}

// price bounds the span by prices, which it fits afresh if it has narrowed much.
func (st *step) price(ctx context.Context, networked bool) error {
	sp, m := &st.span, st.search.model
	width, refits := sp.hi-sp.lo, sp.multipliers == nil || st.pace().refits
	if sp.curve == nil || refits && float64(width) < 0.6*float64(sp.pricedWidth) && st.loss() > st.scale()/100 {
		request := rent.Request{Threshold: sp.lo + width/2, Order: st.best}
		if networked { // where changeovers pay rent too
			request.Padding = m.MeanChangeover(st.best)
			request.Fine = st.question.K == m.Counted && !m.HasChangeovers // the only span is priced once
		}
		prices := rent.Fit(ctx, m, request)
		sp.curve, sp.pricedWidth, sp.grid, sp.repriced = prices.Curve, width, sp.grid.Repriced(), true
		st.Work += prices.Work
	}
	return st.Take(rent.Floor(ctx, m, sp.curve, st.question))
}

// searchTail bounds the span from the back, unless that is known to take too long.
// tooWide says that the relaxed order is only within the cutoff for the span's
// width, so that narrowing that is all it takes.
func (st *step) searchTail(ctx context.Context, memory *limit.Account) (tooWide bool, err error) {
	sp, m, q := &st.span, st.search.model, st.question
	allowed := min(memory.Left(), 3*sp.effort)
	if m.HasChangeovers || st.search.tied != nil || q.K == m.Counted || q.K > tailCharged || allowed < sp.tailWork || sp.tailDone == q {
		return false, nil
	}
	result, err := tail.Search(ctx, m, q, sp.latest, allowed)
	if errors.Is(st.Take(result.Finding, err), tail.ErrTooMany) {
		sp.tailWork = 4 * allowed
		return false, nil
	}
	if err != nil || result.Ends == nil {
		return false, err
	}
	costs, keys := slices.Clone(m.Fixed), result.Ends
	for j, end := range result.Ends {
		costs, keys[j] = append(costs, m.Jobs[j].Cost(end)), max(end, min(m.Jobs[j].Latest, m.Jobs[j].LastWithin(q.Lo)))
	}
	sp.tailDone, st.Plans = q, append(st.Plans, local.Dispatch(m, keys, 0))
	if tooWide = q.Lo < q.Hi && m.ValueOf(costs, q.K) > q.Cutoff && !st.closed(); tooWide {
		st.split = q.Cutoff-result.Bound.Value() > (q.Hi-q.Lo)*3/4 // or else it shrinks by itself
	}
	return tooWide, nil
}
