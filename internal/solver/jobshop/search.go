package jobshop

import (
	"cmp"
	"context"
	"math"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/learn"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/jobshop/partition"
	"github.com/ksum/ksum/internal/solver/jobshop/prices"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

// A search works on one k, in rounds. The two tasks of a round start from the same state,
// and their results are taken in a fixed order.
type search struct {
	*engine
	k int
	// wanted is the greatest value that is of interest, whatever the record holds.
	wanted int64

	chains  []*chain      // the first two are the search's own, and the others feed the spare record
	learner *learn.Solver // nil if the shop is too large
	held    int64         // bytes
	lacked  error         // set if a part did not fit in memory
	// partitionAt is the work after which the search over partitions has its one turn, or 0.
	partitionAt int64
	rounds      int
	slice       int64 // the work of a task
	work        int64
}

// A task is one part's share of a round.
type task struct {
	stage string
	run   func(ctx context.Context, work int64) (model.Finding, error)
	spare bool
	anytime.Tally[*model.Schedule]
}

func (e *engine) newSearch(k int) *search {
	return &search{engine: e, k: k, wanted: math.MaxInt64, slice: firstSlice}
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
	for len(s.chains) < tasksPerRound && s.hold(improve.Bytes(m)) {
		s.chains = append(s.chains, s.newChain(s.nextSeed()))
	}
	if s.chains == nil {
		return s.lacked
	}
	if s.prices == nil && s.uses(usePrices) {
		s.preparePrices()
	}
	if learn.Pairs(m) <= mostPairs && s.uses(useLearning) && s.hold(learn.Bytes(m)) {
		s.learner = learn.New(m, s.k)
	}
	s.partitionAt = partition.Work(m, s.k) / partitionPatience
	// Spare chains take only memory that nothing else could want.
	for len(s.chains) >= tasksPerRound && len(s.chains) < s.Threads && s.Memory.Left() > spareRoom*improve.Bytes(m) {
		s.Memory.Overdraw(improve.Bytes(m))
		s.held += improve.Bytes(m)
		s.chains = append(s.chains, s.newChain(uint64(len(s.chains))<<32+s.seeds))
	}
	return nil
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
	s.pricesBytes, s.held = s.held-before, before
}

func (s *search) isPricing() bool { return s.prices != nil && !s.prices.Settled(s.k) }

// isStalled reports whether no part has anything more to give.
func (s *search) isStalled() bool { return s.learner == nil && !s.isPricing() && s.chains[0].stalled() }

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
	s.slice = min(2*s.slice, longestSlice)
	s.trace.Round(s.k, s.value(), s.bound(), 0)
	return s.ctx.Err()
}

func (s *search) phase() anytime.Phase {
	switch {
	case s.isPricing():
		return anytime.Bounding
	case s.learner != nil:
		return anytime.Proving
	}
	return anytime.Improving
}

// planTasks gives one of a round's two tasks to the part that is likeliest to end the search.
// The other parts share the second.
func (s *search) planTasks() (tasks []*task) {
	var others []*task
	lead := s.chains[0].task(s)
	if s.partitionAt > 0 && s.work >= s.partitionAt && s.uses(usePartition) {
		s.partitionAt = 0
		return []*task{s.partitionTask()}
	}
	learnsFirst := s.learner != nil && len(s.model.Steps) <= smallShop
	if learnsFirst {
		lead, others = s.learningTask(), append(others, lead)
	}
	if s.isPricing() {
		others = append(others, s.pricingTask())
	}
	// Learning is strong where prices give little.
	if s.learner != nil && !learnsFirst && (sequence.Gap(s.value(), s.bound()) > learningGap || s.chains[0].stalled() || len(s.chains) == 1) {
		others = append(others, s.learningTask())
	}
	if !learnsFirst && !s.isPricing() && len(s.chains) > 1 {
		others = append(others, s.chains[1].task(s))
	}
	tasks = append(tasks, lead)
	if len(others) > 0 {
		tasks = append(tasks, others[s.rounds%len(others)])
	}
	for _, c := range s.chains[min(tasksPerRound, len(s.chains)):] {
		t := c.task(s)
		t.spare, tasks = true, append(tasks, t)
	}
	return tasks
}

func (s *search) learningTask() *task {
	best, cutoff := s.best(), s.cutoff()
	return &task{stage: "learning", run: func(ctx context.Context, work int64) (model.Finding, error) {
		return s.learner.Continue(ctx, best, cutoff, work)
	}}
}

func (s *search) partitionTask() *task {
	return &task{stage: "partition", run: func(ctx context.Context, _ int64) (model.Finding, error) {
		return partition.Solve(ctx, s.model, s.cutoff(), s.Memory)
	}}
}

// pricingTask also dispatches toward the starts that the prices favour.
func (s *search) pricingTask() *task {
	value := s.value()
	return &task{stage: "prices", run: func(ctx context.Context, work int64) (model.Finding, error) {
		found, err := s.prices.Continue(ctx, s.k, value, work)
		if err == nil && s.uses(dispatchPriced) {
			schedule, _ := improve.Dispatch(s.model, improve.Rule{Starts: s.prices.Aims(), Patience: s.patience()})
			found.Plans = append(found.Plans, schedule)
			found.Work += dispatchWork * int64(len(s.model.Steps))
		}
		return found, err
	}}
}

// patience with a family takes each of several values in turn.
func (s *search) patience() int64 {
	if !s.model.HasChangeovers {
		return 0
	}
	return s.prices.Horizon() >> (1 + s.rounds%patienceLevels)
}

// take ends a stage that ran outside the rounds.
func (s *search) take(stage string, found model.Finding) {
	t := &task{stage: stage}
	_ = t.Take(found, nil)
	s.endTask(t)
}

func (s *search) endTask(t *task) {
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
	s.panel.Spend(t.Work)
	s.trace.Add(steer.Stage{Name: t.stage, Lowered: value - s.value(), Raised: s.bound() - bound})
}
