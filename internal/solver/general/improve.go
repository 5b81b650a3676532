package general

import (
	"context"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/local"
)

// An improver is the state of a search's annealing.
type improver struct {
	failures int // in a row
	rest     int // rounds to sit out
}

func (i *improver) stalled() bool { return i.failures >= mostFailures }
func (i *improver) restart()      { *i = improver{} }

// A burst is one run of annealing, apart from all else.
type burst struct {
	search *search // read-only
	order  []int32
	effort local.Effort
}

// improveFirst finds the order that the first bounds are measured against.
func (s *search) improveFirst() {
	if s.uses(dispatchPriced) {
		s.dispatchByPrices()
	}
	s.mustBreed = s.isBred()
	switch {
	case !s.uses(useAnnealing):
	case !s.isLong():
		s.annealFirst()
	case s.isNetworked() && !s.mustBreed && s.uses(sweepFirst):
		for range firstSweeps {
			b := s.planBurst(0, 0)
			b.run(s.ctx, s.Threads)
			s.endBurst(b)
		}
	}
}

func (s *search) annealFirst() {
	moves := s.tuning.movesPerJob * len(s.model.Jobs)
	if !s.mustBreed && s.isBatched() && s.uses(batchFirst) {
		moves *= batchingMoves
	} else if s.isEasy() {
		moves /= shortMoves
	}
	var bursts []*burst
	for _, heat := range firstHeats {
		bursts = append(bursts, &burst{s, s.best(), local.Effort{Moves: moves, Heat: heat, Seed: s.nextSeed()}})
	}
	limit.Each(len(bursts), s.Threads, func(i int) { bursts[i].run(s.ctx, 1) })
	for _, b := range bursts {
		s.endBurst(b)
	}
}

// planBurst sizes a burst to run beside attempts of the given work, or returns nil.
// The more bursts have failed, the more rounds go without.
func (s *search) planBurst(work int64, attempts int) *burst {
	i := &s.improver
	if s.tied != nil || !s.uses(useAnnealing) {
		i.failures = mostFailures
		return nil
	}
	if s.mustBreed {
		return nil
	}
	i.rest--
	if i.rest >= 0 && attempts > 1 && s.uses(restBursts) {
		return nil
	}
	b := &burst{s, s.best(), local.Effort{Moves: s.burstMoves(work, attempts), Heat: sweepHeat, Seed: s.nextSeed()}}
	if !s.isLong() {
		b.effort.Heat = laterHeats[b.effort.Seed%uint64(len(laterHeats))]
	}
	return b
}

func (s *search) burstMoves(work int64, attempts int) int {
	least := s.tuning.movesPerJob * len(s.model.Jobs)
	switch {
	case attempts == 0 && s.isLong():
		return least
	case attempts == 0:
		return least << min(s.improver.failures, mostDoublings)
	case (s.isEasy() || s.isLong() && s.spans[0].multipliers != nil) && s.uses(shortBursts):
		least /= shortMoves
	}
	return max(least, int(min(work/int64(attempts)/local.MoveWork, mostMoves)))
}

func (b *burst) run(ctx context.Context, threads int) {
	s := b.search
	defer s.trace.Time("annealing")()
	b.order = s.anneal(ctx, b.order, b.effort, threads)
}

func (s *search) anneal(ctx context.Context, order []int32, effort local.Effort, threads int) []int32 {
	if s.isLong() {
		return local.Sweep(ctx, s.model, s.model.Pivot(order, s.k), order, effort, threads)
	}
	return local.Anneal(ctx, s.model, s.k, order, effort)
}

func (s *search) endBurst(b *burst) {
	i, before := &s.improver, s.value()
	s.spend(int64(b.effort.Moves) * local.MoveWork)
	s.offerFrom("annealing", b.order)
	i.failures++
	if float64(before-s.value()) > leastGain*float64(before-s.bound()) {
		i.restart()
	}
	i.rest = i.failures
}
