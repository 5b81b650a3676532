package general

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/shop"
)

// spansPerRound is how many spans take a step from one state of the record. It is
// fixed, so that threads do not change the result.
const spansPerRound = 4

// errEffort says that a search has done the work that it was allowed.
var errEffort = errors.New("the effort is spent")

// A search is a branch and bound on the threshold, for one k.
type search struct {
	*engine
	k int
	// wanted is the greatest value that is of interest, whatever the record holds.
	wanted int64
	// within is the ranges known to hold the optimum's threshold, or nil.
	within []anytime.Range
	level  *level // or nil
	// tied is not nil if the record is optimal, and the search breaks ties. It is
	// then the optimal order with the least total tardiness so far.
	tied []int32

	typicalCost float64 // of one job's delay by another
	short       int64   // the duration of a short job
	spans       []*span // by rising bound
	outside     int64   // bounds the orders that are in none of them
	improver    improver
	work        int64
	// provableGap is the last that a span has found, for those that have not tried.
	provableGap float64
	oneByOne    bool // whether spans side by side have run out of memory
}

func (e *engine) newSearch(k int) *search {
	return &search{engine: e, k: k, wanted: math.MaxInt64}
}

func (s *search) value() int64 { return s.record.Values[s.k-s.record.FirstK] }
func (s *search) bound() int64 { return s.record.Bounds()[s.k-s.record.FirstK] }
func (s *search) done() bool   { return s.bound() > s.cutoff() }

func (s *search) best() []int32 {
	if s.tied != nil {
		return s.tied
	}
	return s.model.Open(s.record.Order(s.k - s.record.FirstK))
}

// cutoff is the greatest value that is still looked for.
func (s *search) cutoff() int64 {
	if s.tied != nil {
		return s.value()
	}
	return min(s.value()-1, s.wanted)
}

// goal is what the bounds aim for.
func (s *search) goal() int64 { return max(s.value(), s.cutoff()+1) }

// raise takes note that no order is below a bound.
func (s *search) raise(bound int64) { s.record.Raise(s.k, anytime.AtLeast(bound)) }

// run searches until k is proved, or about the given work is done.
func (s *search) run(work int64) error {
	if s.k == 1 {
		s.relaxToWindows()
	}
	if s.done() {
		return nil
	}
	s.report(anytime.Improving)
	s.improveFirst()
	return s.branch(work)
}

// branch works through the spans.
func (s *search) branch(work int64) error {
	whole := s.model.Thresholds(s.k, s.cutoff()+s.slack())
	if s.within == nil || s.k == s.model.Counted {
		s.within = []anytime.Range{{Lo: whole.Lo, Hi: whole.Hi}}
	}
	for _, r := range s.within {
		lo := max(whole.Lo, r.Lo)
		if hi := min(whole.Hi, r.Hi); lo <= hi {
			s.spans = append(s.spans, &span{lo: lo, hi: hi, bound: int64(s.k) * lo})
		}
	}
	s.typicalCost = s.model.MeanWeight() * float64(s.model.Work) / float64(len(s.model.Jobs))
	s.short, s.outside = s.model.ShortJob(), s.cutoff()+1
	for s.trim(); !s.done(); s.trim() {
		if s.work > work {
			return errEffort
		}
		err := s.ctx.Err()
		if err == nil {
			err = s.round()
		}
		if err != nil {
			s.trim()
			return err
		}
	}
	for _, sp := range s.spans { // the proof did not need them closed
		s.level.note(sp, s.value())
	}
	return nil
}

// trim drops what cannot hold a better order, and raises the bound to the rest's.
func (s *search) trim() {
	// An order that the last round found below every span's bound is a contradiction, and shows here.
	s.raiseToSpans()
	s.outside = s.cutoff() + 1
	s.spans = slices.DeleteFunc(s.spans, func(sp *span) bool {
		sp.shrink(s.k, s.cutoff()+s.slack())
		finished := sp.lo > sp.hi || sp.bound > s.cutoff() || sp.solved
		if finished {
			s.level.note(sp, s.value())
		}
		return finished
	})
	slices.SortStableFunc(s.spans, func(a, b *span) int { return cmp.Compare(a.bound, b.bound) })
	s.raiseToSpans()
}

func (s *search) raiseToSpans() {
	least := s.outside
	for _, sp := range s.spans {
		least = min(least, sp.bound)
	}
	s.raise(least)
}

// round takes a step on each of the leading spans, beside a burst of annealing.
func (s *search) round() error {
	steps := s.planSteps()
	stuck := s.spans[0].stuck
	if stuck != nil && s.improver.stalled() {
		return stuck
	}
	s.reportRound(steps)
	var held, expected int64
	for _, sp := range s.spans {
		held += sp.bytes()
	}
	share := (s.Memory.Left() - held) / int64(max(1, len(steps)))
	for _, st := range steps {
		expected += st.span.effortAfter(st.span.lastWork)
	}
	burst := s.planBurst(expected, len(steps))
	// The burst is of no use once every span is closed, so it is then stopped and left out.
	needed, stop := context.WithCancel(s.ctx)
	defer stop()
	var open atomic.Int64
	open.Store(int64(len(s.spans)))
	var running errgroup.Group
	running.SetLimit(s.Threads)
	for _, st := range steps {
		running.Go(func() error {
			if st.err = st.take(s.ctx, s.Memory.Share(share)); st.closed() && open.Add(-1) == 0 {
				stop()
			}
			return nil
		})
	}
	if burst != nil {
		running.Go(func() error {
			burst.run(needed, 1+(s.Threads-1)*max(0, 1-len(steps)))
			return nil
		})
	}
	if _ = running.Wait(); burst != nil && open.Load() > 0 {
		s.endBurst(burst)
	}
	for _, st := range steps {
		s.endStep(st, len(steps))
	}
	return s.ctx.Err()
}

func (s *search) planSteps() (steps []*step) {
	best := s.best()
	for _, sp := range s.spans {
		if len(steps) == spansPerRound || s.oneByOne && len(steps) == 1 || sp.stuck != nil {
			break
		}
		// A span that is far harder than the leading one waits until it leads.
		if len(steps) == 0 || sp.effort <= 4*steps[0].span.effort {
			question := shop.Span{K: s.k, Lo: sp.lo, Hi: sp.hi, Cutoff: s.cutoff() + s.slack(), Ties: s.tied != nil || s.level != nil}
			sp.provableGap = cmp.Or(sp.provableGap, s.provableGap)
			steps = append(steps, &step{span: *sp, original: sp, search: s, best: best, goal: s.goal(), question: question})
		}
	}
	return steps
}

func (s *search) reportRound(steps []*step) {
	switch {
	case len(steps) == 0:
		s.report(anytime.Improving)
	case steps[0].span.grid.Cells == nil:
		s.report(anytime.Bounding)
	default:
		s.report(anytime.Proving)
	}
}

// endStep takes over what a step has found, also if it was cut short.
func (s *search) endStep(st *step, sideBySide int) {
	s.work += st.Work
	for _, order := range st.Plans {
		if s.tied != nil {
			s.offerTied(order)
		} else if s.offer(order) {
			s.improver.restart()
		}
	}
	sp := st.original
	sp.bound, st.span.bound = st.bound(), st.bound()
	switch {
	case errors.Is(st.err, limit.ErrMemory) && sideBySide > 1:
		s.oneByOne = true
	case errors.Is(st.err, limit.ErrMemory):
		sp.stuck = st.err
	case st.err == nil:
		*sp = st.span
		sp.lastWork, s.provableGap = st.Work, cmp.Or(sp.provableGap, s.provableGap)
		if sp.shrink(s.k, s.cutoff()+s.slack()); st.split && sp.lo < sp.hi {
			s.spans = append(s.spans, sp.halve())
		} else if st.torn != nil {
			s.spans = append(s.spans, sp.part(st.torn.job, st.torn.end))
		}
	}
}
