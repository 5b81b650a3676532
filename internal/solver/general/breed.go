package general

import (
	"context"
	"math"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/batch"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/local"
)

// isBred reports whether a search has time to breed orders. One that serves another does not.
func (s *search) isBred() bool {
	suits := batch.HasBatches(s.model) && len(s.model.Jobs) >= s.tuning.bredJobs && s.isNetworked()
	return suits && !s.EveryK && s.wanted == math.MaxInt64 && s.uses(breedBatches)
}

// breed runs one population to its end. In each round, two threads add some children each.
func (s *search) breed() {
	defer s.trace.Time("breeding")()
	m, n := s.model, len(s.model.Jobs)
	bytes := breeders * batch.Bytes(m)
	if s.Memory.Reserve(bytes) != nil {
		return
	}
	defer s.Memory.Release(bytes)
	var team [breeders]*batch.Breeder
	for i := range team {
		team[i] = s.newBreeder(s.nextSeed())
	}
	// A shorter order is soon proved, and must not wait long for that.
	share := min(1, math.Pow(float64(n)/fullyBred, 3))
	population := &batch.Population{Size: broodSize, Births: int(share*breedingWork/float64(breeders*birthWork*n)) + 1}
	population.Admit(team[0].Member(s.best()))
	var prices batch.Prices
	for pricedAt := int64(math.MaxInt64); population.Progress() < 1 && !s.done() && s.ctx.Err() == nil; {
		hasFallen := float64(pricedAt)-float64(s.value()) > refitGain*math.Abs(float64(s.value()))
		if prices.Curve == nil || hasFallen && !s.isLong() {
			prices, pricedAt = s.breedingPrices(), s.value()
		}
		var forks [breeders]*batch.Population
		var works [breeders]int64
		slice := int64(share * breedingSlice)
		limit.Each(breeders, s.Threads, func(i int) {
			forks[i] = population.Fork()
			for works[i] <= slice && s.ctx.Err() == nil {
				works[i] += team[i].Breed(s.ctx, forks[i], prices)
			}
		})
		for i, fork := range forks {
			population.Join(fork)
			s.spend(works[i])
		}
		s.offerFrom("breeding", population.Members[0].Plan)
		s.report(anytime.Improving)
	}
}

func (s *search) newBreeder(seed uint64) *batch.Breeder {
	anneal := func(ctx context.Context, order []int32, effort local.Effort) []int32 {
		return s.anneal(ctx, order, effort, 1)
	}
	return batch.NewBreeder(s.model, s.k, anneal, seed)
}

func (s *search) breedingPrices() batch.Prices {
	prices := s.fitToBest()
	return batch.Prices{Curve: prices.Curve, Aims: prices.Aims(s.model)}
}

// fitToBest finds prices for the best order's threshold and changeovers.
func (s *search) fitToBest() *floor.Prices {
	m, best := s.model, s.best()
	prices := floor.Fit(s.ctx, m, floor.Request{Threshold: m.Pivot(best, s.k), Order: best, Padding: m.MeanChangeover(best)})
	s.spend(prices.Work)
	return prices
}
