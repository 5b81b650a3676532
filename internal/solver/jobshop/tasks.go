package jobshop

import (
	"context"

	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/learn"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/jobshop/partition"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// planTasks gives the first of a round's two tasks to the part that is likeliest to end the search.
func (s *search) planTasks() (tasks []*task) {
	if s.partitionAt > 0 && (s.work >= s.partitionAt || s.improvers[0].stalled()) {
		s.partitionAt = 0
		return []*task{s.partitionTask()}
	}
	tasks = s.ownTasks()
	for _, c := range s.improvers[min(tasksPerRound, len(s.improvers)):] {
		t := c.task(s)
		t.spare, tasks = true, append(tasks, t)
	}
	return tasks
}

func (s *search) ownTasks() []*task {
	if s.learningLeads() {
		return []*task{s.learningTask(0), s.besideLearning()}
	}
	first := s.improvers[0]
	if s.isBeaming() && (!s.isPricing() || s.rounds%2 == 0) {
		first = s.beams
	}
	tasks := []*task{first.task(s)}
	switch {
	case s.rounds%learningTurn == 0 && s.mayLearn():
		return append(tasks, s.learningTask(0))
	case s.isPricing():
		return append(tasks, s.pricingTask())
	case len(s.improvers) > 1:
		return append(tasks, s.improvers[1].task(s))
	}
	return tasks
}

// learningLeads reports whether a shop is small enough. On like machines it also takes few orders to count, or few to be late.
func (s *search) learningLeads() bool {
	isHopeful := s.beams == nil || len(s.model.Steps) <= tinyShop || s.k <= mostPeakOrders || s.isWideOpen()
	return s.learners != nil && len(s.model.Steps) <= smallShop && isHopeful
}

func (s *search) isWideOpen() bool { return sequence.Gap(s.value(), s.bound()) > learningGap }

func (s *search) besideLearning() *task {
	switch {
	case s.isPricing() && s.rounds%2 == 1:
		return s.pricingTask()
	case s.isBeaming() && s.rounds%2 == 0 && len(s.model.Steps) > tinyShop:
		return s.beams.task(s)
	case s.rounds%improvingTurn != 0 && s.work > 2*s.improvedAt+earlyWork && s.hasSecondLearner():
		return s.learningTask(1)
	}
	return s.improvers[0].task(s)
}

// mayLearn reports whether learning is worth a turn in a larger shop. It is strong for k = 1, and where prices give little.
func (s *search) mayLearn() bool {
	return s.learners != nil && (s.k == 1 || s.isWideOpen() || s.improvers[0].stalled() || len(s.improvers) == 1)
}

func (s *search) learningTask(which int) *task {
	best, cutoff, learner := s.best(), s.cutoff(), s.learners[which]
	t := &task{stage: "learning", run: func(ctx context.Context, work int64) (model.Finding, error) {
		return learner.Continue(ctx, best, cutoff, work)
	}}
	if len(s.learners) > 1 {
		t.end = func() { learner.Tell(s.learners[1-which]) }
	}
	return t
}

// newLearner has the second decide in another way than the first.
func (s *search) newLearner() *learn.Solver {
	return learn.New(s.model, s.k, learn.Manner{Choices: s.uses(learnChoices), Resumes: len(s.learners) > 0})
}

// hasSecondLearner sets one up, if it has not been and memory allows.
func (s *search) hasSecondLearner() bool {
	if len(s.learners) == 1 && s.uses(learnTwice) && s.hold(learn.Bytes(s.model)) {
		s.learners = append(s.learners, s.newLearner())
	}
	return len(s.learners) > 1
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
		aims := s.prices.Aims()
		if err == nil && aims != nil && s.uses(dispatchPriced) {
			schedule, _ := improve.Dispatch(s.model, improve.Rule{Starts: aims, Patience: s.patience()})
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
