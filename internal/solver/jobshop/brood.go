package jobshop

import (
	"context"

	"github.com/ksum/ksum/internal/solver/jobshop/memetic"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A lineage is one population after another, each from new founders.
type lineage struct {
	population *memetic.Population
	era        int
	value      int64 // the best so far,
	since      int   // and the era that found it
}

func newLineage() *lineage { return &lineage{population: memetic.NewPopulation(0)} }

// A brood is one thread's part in a lineage.
type brood struct {
	*lineage
	breeder *memetic.Breeder
}

func (s *search) newBrood(l *lineage, seed uint64) *brood {
	return &brood{l, memetic.New(s.model, s.k, memetic.Mending{Tabu: s.isTabu(), Narrow: s.isPeaked()}, seed)}
}

func (b *brood) stalled() bool { return b.era > max(leastEras, b.since+mostFailedEras) }

func (b *brood) task(s *search) *task {
	if s.value() != b.value {
		b.value, b.since = s.value(), b.era
	}
	if b.population.Progress() >= 1 {
		b.era++
		b.population = memetic.NewPopulation(b.era)
	}
	best, fork := s.best(), b.population.Fork()
	run := func(ctx context.Context, work int64) (model.Finding, error) {
		return b.breeder.Continue(ctx, fork, best, work)
	}
	return &task{stage: "breeding", run: run, end: func() { b.population.Join(fork) }}
}
