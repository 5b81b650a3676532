package general

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/general/tail"
	"github.com/ksum/ksum/internal/solver/steer"
)

// An attempt works on a copy of a span, apart from all other attempts. It tries the
// bounds from the cheapest to the dearest.
type attempt struct {
	span     span
	original *span
	search   *search // read-only
	question packed.Span
	best     []int32
	goal     int64 // its value

	*workspace
	fractional network.Fractional
	shift      uint // of its network

	// What it came to.
	anytime.Tally[[]int32]
	finders        []string // the stage that found each order
	halves         bool     // whether the span is to be halved
	branch         *endOf   // what it is to branch on, or nil
	nearsProof     bool     // whether a search that dropped nothing got most of the way
	awaitsBreeding bool
	err            error
}

// An endOf divides orders by whether a job ends by a time.
type endOf struct {
	job int32
	end int64
}

// stage runs one stage. It is the only way by which a bound reaches the span.
func (a *attempt) stage(name string, run func() (packed.Finding, error)) error {
	trace, before := a.search.trace, a.bound()
	defer trace.Time(name)()
	found, err := run()
	err = a.Take(found, err)
	a.finders = append(a.finders, slices.Repeat([]string{name}, len(found.Plans))...)
	if a.original == a.search.spans[0] {
		trace.Add(steer.Stage{Name: name, Raised: min(a.bound(), a.goal) - min(before, a.goal)})
	}
	return err
}

// ruleOut takes a stage's finished proof that no order of the span is within the cutoff.
func (a *attempt) ruleOut(stage string) error {
	return a.stage(stage, func() (packed.Finding, error) {
		return packed.Finding{Bound: anytime.AtLeast(a.question.Cutoff + 1)}, nil
	})
}

// bound is the span's, with what the attempt has proved.
func (a *attempt) bound() int64 { return max(a.span.bound, a.Bound().Value()) }

func (a *attempt) closed() bool {
	return a.bound() >= a.goal || a.bound() > a.question.Cutoff || a.span.solved
}

func (a *attempt) gap() float64 { return float64(a.goal - a.bound()) }

// scale is what tolerances are shares of. A value near 0 says nothing of the size of
// the numbers, so it is at least what one job's delay by another costs, k times over.
func (a *attempt) scale() float64 {
	return max(math.Abs(float64(a.goal)), float64(a.question.K)*a.search.typicalCost)
}

// widthLoss is the most that the bound can gain from halving the span alone.
func (a *attempt) widthLoss() float64 {
	if len(a.search.spans) >= mostSpans {
		return 0
	}
	return float64(a.question.K) * float64(min(a.span.hi-a.span.lo, a.question.Cutoff-a.bound()))
}

func (a *attempt) run(ctx context.Context, memory *limit.Account) error {
	sp, s := &a.span, a.search
	if sp.effort == 0 {
		sp.effort = s.firstEffort()
	}
	if err := a.price(ctx); err != nil || a.closed() {
		return err
	}
	if tooWide, err := a.searchTail(ctx, memory); err != nil || a.closed() || tooWide {
		return err
	}
	a.halves = a.halvesOnPrices()
	a.awaitsBreeding = !a.halves && s.mustBreed
	if !a.halves && !s.isNetworked() {
		sp.stuck = anytime.ErrOutOfReach
	}
	if a.halves || a.awaitsBreeding || sp.stuck != nil {
		return nil
	}
	a.workspace = s.workspaces.Take()
	if !s.thrift.savesMemory() { // or each would keep the most that it ever needed
		defer s.workspaces.Put(a.workspace)
	}
	defer func() { a.workspace = nil }()
	return a.narrow(ctx, memory)
}

// halvesOnPrices reports whether the span is to be halved before any network is built.
func (a *attempt) halvesOnPrices() bool {
	if !a.search.isNetworked() {
		return a.widthLoss() > pricedHalving*a.gap()
	}
	return a.span.multipliers == nil && a.isTooWideForANetwork() && a.search.uses(splitOnPrices)
}

func (a *attempt) isTooWideForANetwork() bool {
	loss := a.widthLoss()
	return loss > a.profile().widthLoss*a.scale() || loss > a.gap() && !a.search.isTiny()
}

// price bounds the span by prices.
func (a *attempt) price(ctx context.Context) error {
	return a.stage("floor", func() (packed.Finding, error) {
		if a.span.curve == nil || a.wantsRefit() {
			a.fitPrices(ctx)
		}
		s, parts := a.search, 1
		if !s.isNetworked() && a.span.lo < a.span.hi && s.uses(boundInParts) {
			parts = max(leastParts, partedJobs/len(s.model.Jobs))
		}
		return floor.BoundInParts(ctx, s.model, a.span.curve, a.question, parts)
	})
}

func (a *attempt) wantsRefit() bool {
	sp := &a.span
	narrowed := float64(sp.hi-sp.lo) < refitWidth*float64(sp.pricedWidth)
	mayRefit := sp.multipliers == nil || a.profile().refits
	return narrowed && mayRefit && a.widthLoss() > refitLoss*a.scale() && a.search.uses(refitPrices)
}

func (a *attempt) fitPrices(ctx context.Context) {
	sp, s, m := &a.span, a.search, a.search.model
	sp.pricedWidth = sp.hi - sp.lo
	request := floor.Request{Threshold: sp.lo + sp.pricedWidth/2, Order: a.best}
	if s.isNetworked() && m.HasChangeovers && s.uses(padJobs) {
		request.Padding = m.MeanChangeover(a.best)
	}
	request.Fine = s.isNetworked() && s.k == m.Counted && !m.HasChangeovers && s.uses(fineKnots)
	prices := floor.Fit(ctx, m, request)
	sp.curve, sp.grid, sp.repriced = prices.Curve, sp.grid.Repriced(), true
	a.Work += prices.Work
}

// searchTail bounds the span from the back, unless that is known to take too long.
// tooWide says that the relaxed order is only within the cutoff for the span's
// width, so that narrowing that is all it takes.
func (a *attempt) searchTail(ctx context.Context, memory *limit.Account) (tooWide bool, err error) {
	sp, m, q := &a.span, a.search.model, a.question
	allowed := min(memory.Left(), tailEffort*sp.effort)
	applies := !m.HasChangeovers && a.search.tied == nil && q.K < m.Counted && q.K <= mostTailK
	if !applies || allowed < sp.tailWork || sp.tailDone == q || !a.search.uses(useTail) {
		return false, nil
	}
	var result tail.Result
	err = a.stage("tail", func() (_ packed.Finding, err error) {
		result, err = tail.Search(ctx, m, q, sp.latest, allowed)
		if result.Ends != nil {
			result.Plans = [][]int32{a.dispatchLike(result.Ends)}
		}
		return result.Finding, err
	})
	if errors.Is(err, tail.ErrTooMany) {
		sp.tailWork = tailRetry * allowed
		return false, nil
	}
	if err != nil || result.Ends == nil {
		return false, err
	}
	sp.tailDone = q
	tooWide = q.Lo < q.Hi && m.ValueAt(result.Ends, q.K) > q.Cutoff && !a.closed() && !a.search.isTiny()
	a.halves = tooWide && float64(q.Cutoff-result.Bound.Value()) > tailShrinkRoom*float64(q.Hi-q.Lo)
	return tooWide, nil
}

// dispatchLike makes a real order from a relaxed one's ends. A job may wait for as long as that is free.
func (a *attempt) dispatchLike(ends []int64) []int32 {
	m, keys := a.search.model, make([]int64, len(ends))
	for j, end := range ends {
		keys[j] = max(end, min(m.Jobs[j].Latest, m.Jobs[j].LastWithin(a.question.Lo)))
	}
	return local.Dispatch(m, keys, 0)
}
