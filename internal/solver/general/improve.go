package general

import (
	"context"
	"math"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/rent"
)

// patience is how many bursts in a row may fail before annealing has stalled.
const patience = 12

// firstSweeps is how often a long order is swept before its first network, whose size follows the gap.
const firstSweeps = 6

// An improver is the state of a search's annealing.
type improver struct {
	failures int     // in a row
	rest     int     // rounds to sit out
	current  []int32 // of a long order, which may be a little worse than the record's
}

func (i *improver) stalled() bool { return i.failures >= patience }
func (i *improver) restart()      { i.failures, i.rest, i.current = 0, 0, nil }

// A burst is one run of annealing, apart from all else.
type burst struct {
	search *search // read-only
	order  []int32
	effort local.Effort
}

func (s *search) isLong() bool { return len(s.model.Jobs) > s.tuning.annealedWhole }

// improveFirst finds the order that the first bounds are measured against.
func (s *search) improveFirst() {
	if s.tuning.movesPerJob == 0 {
		return
	}
	if s.dispatchByPrices(); s.isLong() {
		for sweeps := 0; sweeps < firstSweeps && len(s.model.Jobs) <= s.tuning.networked; sweeps++ {
			b := s.planBurst(0, 0)
			b.run(s.ctx, s.Threads)
			s.endBurst(b)
		}
		return
	}
	bursts, moves := [2]*burst{}, s.tuning.movesPerJob*len(s.model.Jobs)
	if s.model.HasChangeovers && len(s.model.Jobs) > smallShop { // batches take long to form
		moves *= 5
	} else if s.isEasy() {
		moves /= 3
	}
	for i, heat := range [...]float64{1, 0.05} {
		bursts[i] = &burst{s, s.best(), local.Effort{Moves: moves, Heat: heat, Seed: s.nextSeed()}}
	}
	limit.Each(len(bursts), s.Threads, func(i int) { bursts[i].run(s.ctx, 1) })
	for _, b := range bursts {
		s.endBurst(b)
	}
}

// planBurst sizes a burst to run beside the given steps, or returns nil. The
// more bursts have failed, the more rounds go without.
func (s *search) planBurst(beside int64, steps int) *burst {
	i, n := &s.improver, len(s.model.Jobs)
	if s.tuning.movesPerJob == 0 || s.tied != nil {
		i.failures = patience
		return nil
	}
	if i.rest--; i.rest >= 0 && steps > 1 {
		return nil
	}
	b := &burst{search: s, order: i.current, effort: local.Effort{Seed: s.nextSeed()}}
	if b.order == nil {
		b.order = s.best()
	}
	least := s.tuning.movesPerJob * n
	if steps > 0 && (s.isEasy() || s.isLong() && s.spans[0].multipliers != nil) { // or a network would wait for it
		least /= 3
	}
	b.effort.Moves = max(least, int(min(beside/int64(max(1, steps))/local.MoveWork, 1e8)))
	if steps == 0 && !s.isLong() {
		b.effort.Moves <<= min(i.failures, 8)
	}
	b.effort.Heat = [...]float64{0.3, 1.5, 0.03, 0.1}[b.effort.Seed%4]
	if s.isLong() {
		b.effort.Heat = 0.1
	}
	return b
}

func (b *burst) run(ctx context.Context, threads int) {
	s := b.search
	if s.isLong() {
		b.order = local.Sweep(ctx, s.model, s.model.Pivot(b.order, s.k), b.order, b.effort, threads)
	} else {
		b.order = local.Anneal(ctx, s.model, s.k, b.order, b.effort)
	}
}

func (s *search) endBurst(b *burst) {
	i, before := &s.improver, s.value()
	s.work += int64(b.effort.Moves) * local.MoveWork
	s.offer(b.order)
	// A gain of under a thousandth of the gap does not keep the search going.
	if i.failures++; before-s.value() > (before-s.bound())/1000 {
		i.restart()
	}
	if i.rest = i.failures; s.isLong() && i.failures%4 > 0 {
		i.current = b.order
	} else {
		i.current = nil
	}
}

// dispatchByPrices builds long orders from the ends that prices favour. Windows
// cannot move a job far, so the order must be right in the large.
func (s *search) dispatchByPrices() {
	m := s.model
	for round := 0; round < 1 || s.isLong() && round < 4; round++ {
		best, before := s.best(), s.value()
		prices := rent.Fit(s.ctx, m, rent.Request{Threshold: m.Pivot(best, s.k), Order: best, Padding: m.MeanChangeover(best)})
		if s.ctx.Err() != nil {
			return
		}
		s.work += prices.Work
		s.dispatchToward(prices.Aims(m))
		if s.value() == before {
			return
		}
	}
}

// dispatchToward tries ever more patience with a family, and for each as little
// haste before the deadlines as keeps them.
func (s *search) dispatchToward(aims []int64) {
	m := s.model
	job, keys := m.Work/int64(len(m.Jobs))+1, make([]int64, len(aims))
	haste, last := int64(0), int64(math.MaxInt64)
	for patience := job; patience <= m.Horizon && s.ctx.Err() == nil; {
		for j, aim := range aims {
			keys[j] = min(aim, m.Jobs[j].Deadline-haste)
		}
		order := local.Dispatch(m, keys, patience)
		if s.work += 200 * int64(len(keys)); m.Overrun(order) > 0 {
			if haste > m.Horizon {
				return
			}
			haste = 2*haste + job
			continue
		}
		value := m.Value(order, s.k)
		if s.offer(order); !m.HasChangeovers || value > last {
			return
		}
		patience, last = 2*patience, value
	}
}
