package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/steer"
)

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
	links       network.Links
	spans       []*span // by rising bound
	outside     int64   // bounds the orders that are in none of them
	improver    improver
	work        int64
	mustBreed   bool    // before its first network
	thrift      *thrift // or nil
	oneByOne    bool    // whether spans side by side have run out of memory
}

func (e *engine) newSearch(k int) *search {
	return &search{engine: e, k: k, wanted: math.MaxInt64}
}

func (s *search) value() int64 { return s.record.Value(s.k) }
func (s *search) bound() int64 { return s.record.Bound(s.k) }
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

// raise takes note that no plan is below a bound.
func (s *search) raise(bound int64) { s.record.Raise(s.k, anytime.AtLeast(bound)) }

func (s *search) spend(work int64) {
	s.work += work
	s.panel.Spend(work)
}

// offerFrom is offer, with credit to the stage that found the order.
func (s *search) offerFrom(stage string, order []int32) bool {
	before := s.value()
	improved := s.offer(order)
	s.trace.Add(steer.Stage{Name: stage, Lowered: before - s.value()})
	return improved
}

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
		hi := min(whole.Hi, r.Hi)
		if lo <= hi {
			s.spans = append(s.spans, &span{lo: lo, hi: hi, bound: int64(s.k) * lo})
		}
	}
	s.typicalCost = s.model.MeanWeight() * float64(s.model.Horizon) / float64(len(s.model.Jobs))
	if s.isNetworked() && s.model.HasLinks && s.uses(priceLinks) {
		s.links = network.NewLinks(s.model, s.best())
	}
	s.short, s.outside = s.model.ShortJob(), s.cutoff()+1
	for s.trim(); !s.done(); s.trim() {
		if s.work > work {
			return anytime.ErrEffort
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
	s.trace.Round(s.k, s.value(), s.bound(), len(s.spans))
}

func (s *search) raiseToSpans() {
	least := s.outside
	for _, sp := range s.spans {
		least = min(least, sp.bound)
	}
	s.raise(least)
}
