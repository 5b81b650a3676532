package plain

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/plain/lawler"
	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/pwl"
)

const (
	coarsestKnots = 8
	maxKnots      = 512
	fewInReach    = 64   // due dates that the engine handles without good prices
	spanBytes     = 2000 // apart from its knots
	// jobsPerBatch bounds the spans that are priced at once, times their jobs. Threads
	// wait for each other after a batch, but one that is stopped is lost.
	jobsPerBatch = 50_000
)

// A span is a range of start times at which a better order may still exist.
type span struct {
	lo, hi int64
	knots  int
	prices *price.Prices
	middle int64    // the start that the prices were fitted for
	floor  pwl.Func // what they prove of the open jobs' total tardiness, in units

	// searched is the budget up to which the engine has tried everything, or −1.
	searched int64
	// room is the most by which an order can exceed the floor and still improve
	// the record, as of the last call to trim.
	room int64
	took time.Duration // by the engine's last search here
}

// finestKnots balances the cost of fitting against that of the larger graph
// that a looser bound leaves. Their sum is least near 3√n.
func (s *search) finestKnots() int {
	return max(coarsestKnots, min(maxKnots, int(3*math.Sqrt(float64(len(s.goal.jobs))))))
}

// knotsFor spaces knots about as widely as the span, which one set of prices
// has to cover: any finer would be lost at the span's ends.
func (s *search) knotsFor(lo, hi int64) int {
	if !s.tooWide(hi - lo) {
		return s.finestKnots()
	}
	// Its middle will be the end of two spans, whose room depends on the order found there.
	if s.EveryK {
		return max(coarsestKnots, s.finestKnots()*2/3)
	}
	return int(max(coarsestKnots, min(int64(s.finestKnots()), s.model.Work()/(hi-lo+1))))
}

// priceSpans fits prices to each span, and offers the orders that they suggest.
func (s *search) priceSpans(spans ...*span) error {
	knots := slices.MaxFunc(spans, func(a, b *span) int { return a.knots - b.knots }).knots
	bytes := int64(len(s.goal.jobs))*bytesPerPricedJob + price.FitBytes(knots)
	threads := max(1, min(int64(s.Threads), int64(len(spans)), s.Memory.Left()/bytes))
	if err := s.Memory.Reserve(threads * bytes); err != nil {
		return err
	}
	defer s.Memory.Release(threads * bytes)
	if err := s.hold(int64(len(spans)) * int64(spanBytes+16*knots)); err != nil {
		return err
	}

	orders := make([][]int, len(spans))
	var fits errgroup.Group
	fits.SetLimit(int(threads))
	for i, sp := range spans {
		fits.Go(func() (err error) {
			sp.middle, sp.searched = sp.lo+(sp.hi-sp.lo)/2, -1
			if sp.prices, err = s.model.Fit(s.ctx, sp.middle, sp.knots); err != nil {
				return err
			}
			sp.floor = sp.prices.Bound(sp.lo, sp.hi, s.unit).Floor(sp.lo, sp.hi)
			if err = s.ctx.Err(); err == nil {
				orders[i] = sp.prices.Order()
			}
			return err
		})
	}
	if err := fits.Wait(); err != nil {
		return err
	}
	for _, order := range orders {
		s.goal.Offer(order)
	}
	return nil
}

func (s *search) roomOver(sp *span) pwl.Func {
	return lawler.Room(s.goal, s.unit, sp.floor, sp.lo, sp.hi)
}

// trim cuts from every span the starts that cannot improve the record, drops
// the spans with nothing left, and puts the most promising first.
func (s *search) trim() {
	s.spans = slices.DeleteFunc(s.spans, func(sp *span) bool {
		sp.lo, sp.hi, sp.room = s.roomOver(sp).AtLeast(sp.searched + 1)
		return sp.lo > sp.hi
	})
	slices.SortStableFunc(s.spans, func(a, b *span) int {
		return cmp.Compare(b.room-b.searched, a.room-a.searched)
	})
}

// refine prices afresh those of the given number of leading spans that stand to
// gain from it, and reports whether there was one.
func (s *search) refine(among int) (refined bool, err error) {
	var fresh, all []*span
	for i, sp := range s.spans {
		var parts []*span
		if i < among && len(fresh)*len(s.goal.jobs) < jobsPerBatch {
			parts = s.refinement(sp)
		}
		if fresh = append(fresh, parts...); parts == nil {
			parts = []*span{sp}
		}
		all = append(all, parts...)
	}
	if fresh == nil {
		return false, nil
	}
	s.report(anytime.Bounding)
	if err := s.priceSpans(fresh...); err != nil {
		return false, err
	}
	s.spans = all
	return true, nil
}

// refinement returns the spans to price in place of sp, or nil if it is as
// tight as prices are worth making it.
func (s *search) refinement(sp *span) []*span {
	finest := s.finestKnots()
	switch {
	case sp.searched >= 0 || !s.EveryK && sp.room <= s.deepest:
		return nil
	case (s.tooWide(sp.hi-sp.lo) || s.tooSlanted(sp)) && !s.endless(sp):
		cut := sp.lo + (sp.hi-sp.lo)/2
		knots := max(sp.knots, s.knotsFor(sp.lo, cut))
		return []*span{{lo: sp.lo, hi: cut, knots: knots}, {lo: cut + 1, hi: sp.hi, knots: knots}}
	case sp.knots < finest:
		return []*span{{lo: sp.lo, hi: sp.hi, knots: finest}}
	}
	return nil
}

// endless reports whether halving might never rule anything out. Between
// clusters of due dates T is one straight line, level with the ceiling over a
// range of any length. The engine crosses that in one step.
func (s *search) endless(sp *span) bool {
	if len(s.spans) > 64+16*int(math.Sqrt(float64(len(s.goal.jobs)))) {
		return true
	}
	// A job whose due date is out of reach is late from all the span's starts or from none.
	dueBy := func(t int64) int {
		return sort.Search(len(s.goal.jobs), func(j int) bool { return s.goal.jobs[j].Due > t })
	}
	work := s.model.Work()
	return sp.hi-sp.lo > work && dueBy(sp.hi+work)-dueBy(sp.lo) < fewInReach
}

// averageJob is the width below which a span's floor can hardly bend.
func (s *search) averageJob() int64 { return s.model.Work() / int64(len(s.goal.jobs)) }

// tooWide reports whether one set of prices is bound to be loose somewhere on a
// span. Its loss grows with the square of the width, and the gap that is left
// anyway with n, so the limit is about √n jobs. With every k no span is ruled
// out, and the halves should lie on either side of that.
func (s *search) tooWide(width int64) bool {
	jobs := float64(len(s.goal.jobs))
	if s.EveryK {
		jobs *= 2
	}
	return float64(width) > math.Sqrt(jobs)*float64(s.averageJob())
}

// tooSlanted reports whether most of a span's room is due to the distance from
// the start that its prices were fitted for.
func (s *search) tooSlanted(sp *span) bool {
	atMiddle := lawler.Room(s.goal, s.unit, sp.floor, sp.middle, sp.middle).Eval(sp.middle)
	return !s.EveryK && sp.hi-sp.lo > s.averageJob() && atMiddle < sp.room/2
}
