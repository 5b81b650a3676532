package plan

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// shopSearches are an inquiry's searches in a whole shop.
type shopSearches struct {
	*inquiry
	shop *wholeShop
}

// run answers the inquiry, and adds the order's steps in the best plan.
func (q shopSearches) run() error {
	if err := q.answer(q); err != nil {
		return err
	}
	e, err := q.shop.evaluate(q.best.plan)
	if err != nil {
		return err
	}
	for _, step := range q.shop.layOut(candidate{q.best.plan, e}).Steps {
		if step.Order.Job == q.Job {
			q.Steps = append(q.Steps, step)
		}
	}
	return nil
}

func (q shopSearches) bestPlan() (*trial, error) { return q.bestIn(q.shop) }

func (q shopSearches) bestIn(s *wholeShop) (*trial, error) {
	_, best, e, err := s.best(q.ctx, q.request, q.nextOptions())
	if errors.Is(err, ksum.ErrNoOrder) {
		q.stopped = cmp.Or(q.stopped, err)
	}
	if err != nil {
		return nil, err
	}
	return q.trialOf(best, e), nil
}

func (q shopSearches) trialOf(best shop.Solution, e shop.Evaluation) *trial {
	q.stopped = cmp.Or(q.stopped, best.Stopped)
	return &trial{plan: best.Plan, ends: e.End, value: e.Value, bound: best.LowerBound, tiesStopped: best.TiesStopped}
}

func (q shopSearches) dropDeadline(conflict *ksum.ConflictError) *notice.Notice {
	q.shop.problem.Deadlines[q.j] = ksum.NoDeadline
	return q.shop.conflictNotice(conflict)
}

func (q shopSearches) bestWithout() (*trial, error) {
	rest := q.shop.without(q.j, q.request)
	if rest.N == 0 {
		return nil, nil
	}
	before, err := q.bestIn(rest)
	if err != nil {
		return nil, err
	}
	whole := make(shop.Plan, len(before.plan))
	for machine, steps := range before.plan {
		for _, id := range steps {
			if id.Order >= q.j {
				id.Order++
			}
			whole[machine] = append(whole[machine], id)
		}
	}
	for i, step := range q.shop.steps[q.j] {
		machine := step.Modes[0].Machine
		whole[machine] = append(whole[machine], shop.StepID{Order: q.j, Step: i})
	}
	before.plan = whole
	return before, nil
}

// without poses the shop as if an order were done, so that none waits for it.
func (s *wholeShop) without(j int, r *Request) *wholeShop {
	rest := &wholeShop{Scope: &Scope{Book: s.Book}, model: *s.variant(), steps: less(s.steps, j)}
	rest.Jobs, rest.Rules = less(s.Jobs, j), less(s.Rules, j)
	p := &rest.problem
	p.Orders, p.Deadlines = less(p.Orders, j), less(p.Deadlines, j)
	if p.Weights != nil {
		p.Weights = less(p.Weights, j)
	}
	for i := range p.Orders {
		p.Orders[i].After = renumbered(p.Orders[i].After, j, func(before *shop.Predecessor) *int { return &before.Order })
	}
	for i := range p.Machines {
		p.Machines[i].First = renumbered(p.Machines[i].First, j, func(id *shop.StepID) *int { return &id.Order })
	}
	p.Previous = slices.Clone(p.Previous)
	for i := range p.Previous {
		p.Previous[i] = renumbered(p.Previous[i], j, func(id *shop.StepID) *int { return &id.Order })
	}
	rest.count(r)
	return rest
}

func less[T any](items []T, j int) []T { return slices.Delete(slices.Clone(items), j, j+1) }

// renumbered drops the items that refer to job j, and closes the gap in the others' numbers.
func renumbered[T any](items []T, j int, job func(*T) *int) (left []T) {
	for _, item := range items {
		if *job(&item) == j {
			continue
		}
		if *job(&item) > j {
			*job(&item)--
		}
		left = append(left, item)
	}
	return left
}

func (q shopSearches) soonest(limits []int64, guess *trial) (found *trial, impossible bool, err error) {
	m := q.shop.variant()
	p := &m.problem
	for i, limit := range limits {
		p.Deadlines[i] = min(p.Deadlines[i], limit)
	}
	for i := range p.Orders {
		p.Orders[i].Due, p.Orders[i].Undated = 0, i != q.j
	}
	p.K, p.Objective, p.Weights, p.Deadlines[q.j] = 1, ksum.Lateness, nil, ksum.NoDeadline
	return q.search(m, 0, q.best, guess)
}

func (q shopSearches) endingBy(limit int64, best, soonest *trial) (found *trial, impossible bool, err error) {
	m := q.shop.variant()
	m.problem.Deadlines[q.j] = min(m.problem.Deadlines[q.j], limit)
	m.problem.Previous = best.plan // so that no order slips without need
	return q.search(m, best.bound, soonest)
}

// search solves a variant as bestOf does, from the best of some earlier plans that is valid in it.
func (q shopSearches) search(m *model, floor int64, guesses ...*trial) (found *trial, impossible bool, err error) {
	var guessed *trial
	for _, guess := range guesses {
		if guess == nil {
			continue
		}
		e, err := m.evaluate(guess.plan)
		if isValid := err == nil && len(e.Broken) == 0; isValid && (guessed == nil || e.Value < guessed.value) {
			guessed = &trial{plan: guess.plan, ends: e.End, value: e.Value}
		}
	}
	return q.bestOf(guessed, floor, func(options ksum.Options) (*trial, error) {
		best, e, err := m.solve(q.ctx, cmp.Or(guessed, q.best).plan, options)
		if err != nil {
			return nil, err
		}
		return q.trialOf(best, e), nil
	})
}
