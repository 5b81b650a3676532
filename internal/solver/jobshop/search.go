package jobshop

import (
	"cmp"
	"context"
	"math"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/beam"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/learn"
	"github.com/ksum/ksum/internal/solver/jobshop/memetic"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/jobshop/partition"
	"github.com/ksum/ksum/internal/solver/jobshop/prices"
	"github.com/ksum/ksum/internal/solver/steer"
)

// A search works on one k, in rounds. The two tasks of a round start from the same state,
// and their results are taken in a fixed order.
type search struct {
	*engine
	k int
	// wanted is the greatest value that is of interest, whatever the record holds.
	wanted int64

	improvers []improver      // the first two are the search's own, and the others feed the spare record
	beams     *beams          // or nil
	learners  []*learn.Solver // none if the shop is too large, and up to two if it is small
	// partitionAt is the work after which the search over partitions has its one turn, or 0.
	partitionAt int64

	held       int64 // bytes
	lacked     error // set if a part did not fit in memory
	rounds     int
	slice      int64 // the work of a task
	work       int64
	improvedAt int64 // the work at which the value last fell
}

// An improver looks for good schedules.
type improver interface {
	task(*search) *task
	stalled() bool
}

// A task is one part's share of a round.
type task struct {
	stage string
	run   func(ctx context.Context, work int64) (model.Finding, error)
	end   func() // or nil; it is called between the rounds
	spare bool
	anytime.Tally[*model.Schedule]
}

func (e *engine) newSearch(k int) *search {
	return &search{engine: e, k: k, wanted: math.MaxInt64, slice: max(firstSlice, firstSlicePerStep*int64(len(e.model.Steps)))}
}

func (s *search) value() int64          { return s.record.Value(s.k) }
func (s *search) bound() int64          { return s.record.Bound(s.k) }
func (s *search) best() *model.Schedule { return s.record.best(s.k) }

// cutoff is the greatest value that is still looked for.
func (s *search) cutoff() int64 { return min(s.value()-1, s.wanted) }
func (s *search) done() bool {
	return s.bound() > s.cutoff()
}

// run searches until k is proved, or about the given work is done.
func (s *search) run(work int64) error {
	if s.done() {
		return nil
	}
	defer func() { s.Memory.Release(s.held) }()
	if s.model.CountsLate {
		s.chooseLate()
	} else if s.uses(useRules) {
		s.dispatch()
	}
	if s.k == 1 && !s.model.CountsLate && s.uses(useLoads) {
		s.boundByLoads()
	}
	if s.done() {
		return nil
	}
	if err := cmp.Or(s.ctx.Err(), s.prepare()); err != nil {
		return err
	}
	for !s.done() {
		switch {
		case s.work > work:
			return anytime.ErrEffort
		case s.isStalled():
			return cmp.Or(s.lacked, anytime.ErrOutOfReach)
		}
		if err := s.round(); err != nil {
			return err
		}
	}
	return nil
}

// hold reserves memory until the search ends, and reports whether it could.
func (s *search) hold(bytes int64) bool {
	err := s.Memory.Reserve(bytes)
	if err != nil {
		s.lacked = err
		return false
	}
	s.held += bytes
	return true
}

// prepare sets up the parts that fit in memory, the most useful first.
func (s *search) prepare() error {
	m := s.model
	bytes, newImprover := s.improverMaker()
	for len(s.improvers) < tasksPerRound && s.hold(bytes) {
		s.improvers = append(s.improvers, newImprover(s.nextSeed(), false))
	}
	if s.improvers == nil {
		return s.lacked
	}
	if s.prices == nil && s.uses(usePrices) {
		s.preparePrices()
	}
	if learn.Pairs(m) <= mostPairs && s.uses(useLearning) && s.hold(learn.Bytes(m)) {
		s.learners = append(s.learners, s.newLearner())
	}
	if s.prices != nil && beam.Suits(m) && s.uses(useBeams) && s.hold(beam.Bytes(m, 2*widestBeam)) {
		s.beams = &beams{width: firstBeam}
	}
	if work := partition.Work(m, s.k); work > 0 && s.uses(usePartition) {
		s.partitionAt = work / partitionPatience
	}
	// Spare improvers take only memory that nothing else could want.
	for len(s.improvers) >= tasksPerRound && len(s.improvers) < s.Threads && s.Memory.Left() > spareRoom*bytes {
		s.Memory.Overdraw(bytes)
		s.held += bytes
		s.improvers = append(s.improvers, newImprover(uint64(len(s.improvers))<<32+s.seeds, true))
	}
	return nil
}

// improverMaker makes the kind that suits the shop, each of about so many bytes. A spare one shares nothing.
func (s *search) improverMaker() (bytes int64, _ func(seed uint64, spare bool) improver) {
	if !s.isBred() {
		return improve.Bytes(s.model), func(seed uint64, _ bool) improver { return s.newChain(seed) }
	}
	shared := newLineage()
	return memetic.Bytes(s.model), func(seed uint64, spare bool) improver {
		if spare {
			return s.newBrood(newLineage(), seed)
		}
		return s.newBrood(shared, seed)
	}
}

// preparePrices leaves their memory to the engine, since they serve its later searches too.
func (s *search) preparePrices() {
	before := s.held
	if !s.hold(prices.Bytes(s.model)) {
		return
	}
	s.prices = prices.New(s.model, s.best(), s.record.Value(s.record.FirstK), s.record.FirstK, s.record.LastK())
	if bytes := prices.TollBytes(s.model); bytes > 0 && s.uses(useTolls) && s.hold(bytes) {
		s.prices.AllowTolls()
	}
	if s.uses(steerPrices) {
		s.prices.AllowSteering()
	}
	s.pricesBytes, s.held = s.held-before, before
}

func (s *search) isPricing() bool { return s.prices != nil && !s.prices.Settled(s.k) }

// isStalled reports whether no part has anything more to give.
func (s *search) isStalled() bool {
	return s.learners == nil && s.partitionAt == 0 && !s.isPricing() && !s.isBeaming() && s.improvers[0].stalled()
}

func (s *search) isBeaming() bool { return s.beams != nil && !s.beams.stalled() }

func (s *search) round() error {
	tasks := s.planTasks()
	if s.Report != nil {
		report := s.record.Widest(s.phase())
		report.Steps = s.record.best(report.K).List
		s.Report(report)
	}
	limit.Each(len(tasks), s.Threads, func(i int) {
		t := tasks[i]
		defer s.trace.Time(t.stage)()
		_ = t.Take(t.run(s.ctx, s.slice)) // a part that gives up leaves it to the others
	})
	for _, t := range tasks {
		s.endTask(t)
	}
	s.rounds++
	s.slice = min(2*s.slice, max(longestSlice, slicePerStep*int64(len(s.model.Steps))))
	s.trace.Round(s.k, s.value(), s.bound(), 0)
	return s.ctx.Err()
}

func (s *search) phase() anytime.Phase {
	switch {
	case s.isPricing():
		return anytime.Bounding
	case s.learners != nil:
		return anytime.Proving
	}
	return anytime.Improving
}

// take ends a stage that ran outside the rounds.
func (s *search) take(stage string, found model.Finding) {
	t := &task{stage: stage}
	_ = t.Take(found, nil)
	s.endTask(t)
}

func (s *search) endTask(t *task) {
	if t.end != nil {
		t.end()
	}
	if t.spare {
		for _, schedule := range t.Plans {
			s.spare.offer(schedule)
		}
		return
	}
	value, bound := s.value(), s.bound()
	for _, schedule := range t.Plans {
		s.record.offer(schedule)
	}
	s.record.Raise(s.k, t.Bound())
	s.work += t.Work
	if s.value() < value {
		s.improvedAt = s.work
	}
	s.panel.Spend(t.Work)
	s.trace.Add(steer.Stage{Name: t.stage, Lowered: value - s.value(), Raised: s.bound() - bound})
}
