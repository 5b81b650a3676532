package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/notice"
)

// machineSearches are an inquiry's searches on one machine.
type machineSearches struct{ *inquiry }

func (q machineSearches) bestPlan() (*trial, error) { return q.bestOn(q.machine) }

func (q machineSearches) dropDeadline(conflict *ksum.ConflictError) *notice.Notice {
	q.machine.Problem.Deadlines[q.j] = ksum.NoDeadline
	return q.machine.conflictNotice(conflict)
}

func (q machineSearches) bestWithout() (*trial, error) {
	rest, err := q.machine.without(q.j, q.request)
	if err != nil || rest.N == 0 {
		return nil, err
	}
	before, err := q.bestOn(rest)
	if err != nil {
		return nil, err
	}
	for place, i := range before.order {
		if i >= q.j {
			before.order[place]++
		}
	}
	before.order = append(before.order, q.j)
	return before, nil
}

func (q machineSearches) endingBy(limit int64, best, soonest *trial) (found *trial, impossible bool, err error) {
	problem := q.machine.whole()
	problem.Deadlines[q.j] = min(problem.Deadlines[q.j], limit)
	problem.Previous = best.order // so that no job slips without need
	guess := q.movedForward(best, limit)
	if moved, _ := trialOf(problem, guess); moved == nil {
		guess = soonest.order
	}
	return q.search(problem, guess, best.bound)
}

func (q machineSearches) bestOn(m *Machine) (*trial, error) {
	best, err := m.solve(q.ctx, q.nextOptions())
	if errors.Is(err, ksum.ErrNoOrder) {
		q.stopped = cmp.Or(q.stopped, err)
	}
	if err != nil {
		return nil, err
	}
	q.stopped = cmp.Or(q.stopped, best.Stopped)
	var p Plan
	order, err := m.adopt(&p, best, q.request.chooseBest)
	if err != nil {
		return nil, err
	}
	t := &trial{order: m.runningOrder(order), value: p.Score.Value, bound: p.LowerBound, tiesStopped: best.TiesStopped}
	for _, o := range p.Orders {
		t.ends = append(t.ends, o.End)
	}
	return t, nil
}

// without poses the machine as if a job were done, so that none waits for it.
func (m *Machine) without(j int, r *Request) (*Machine, error) {
	itself := func(i *int) *int { return i }
	rest := &Machine{Scope: &Scope{Book: m.Book, By: m.By}, Group: m.Group, pinned: renumbered(m.pinned, j, itself)}
	rest.Jobs = less(m.Jobs, j)
	if m.Rules != nil {
		rest.Rules = less(m.Rules, j)
		for i := range rest.Rules {
			rest.Rules[i].After = renumbered(rest.Rules[i].After, j, itself)
		}
	}
	return rest, rest.pose(r)
}

// whole is the problem with all the machine's jobs, and with deadlines that may be changed.
func (m *Machine) whole() ksum.Problem {
	p := m.Problem
	p.Previous = nil
	p.First, p.Jobs, p.Deadlines = m.pinned, make([]ksum.Job, len(m.Jobs)), slices.Repeat([]int64{ksum.NoDeadline}, len(m.Jobs))
	copy(p.Deadlines, m.Problem.Deadlines)
	for j, job := range m.Jobs {
		p.Jobs[j] = ksum.Job{Duration: job.Duration, Due: job.Due, Undated: !job.HasDue}
	}
	return p
}

func (q machineSearches) soonest(limits []int64, guess *trial) (found *trial, impossible bool, err error) {
	p := q.machine.whole()
	for i, limit := range limits {
		p.Deadlines[i] = min(p.Deadlines[i], limit)
	}
	for i := range p.Jobs {
		p.Jobs[i].Due, p.Jobs[i].Undated = 0, i != q.j
	}
	p.K, p.Objective, p.Weights, p.Deadlines[q.j] = 1, ksum.Lateness, nil, ksum.NoDeadline
	if uses := q.Book.Uses; uses.Releases || uses.Predecessors || uses.Families {
		return q.search(p, cmp.Or(guess, &trial{}).order, 0)
	}
	q.searchesLeft--
	found, err = trialOf(p, insertByDeadline(p, q.j))
	if found == nil {
		return nil, err == nil, err
	}
	found.bound = found.value
	return found, false, nil
}

// insertByDeadline is the order that ends job j soonest, where pins and the others'
// deadlines are the only rules. If it misses a deadline, every order does. Sorting
// by deadline meets all deadlines that can be met (Jackson's rule), also with any
// that j is given, so j need only be tried at each place among the sorted others.
func insertByDeadline(p ksum.Problem, j int) []int {
	order := appendRest(slices.Clone(p.First), len(p.Jobs))
	slices.SortStableFunc(order[len(p.First):], func(a, b int) int { return cmp.Compare(p.Deadlines[a], p.Deadlines[b]) })
	if slices.Contains(p.First, j) {
		return order
	}
	order = slices.DeleteFunc(order, func(i int) bool { return i == j })
	var end int64
	for _, job := range p.Jobs {
		end += job.Duration
	}
	place := len(order)
	for ; place > len(p.First) && end <= p.Deadlines[order[place-1]]; place-- {
		end -= p.Jobs[order[place-1]].Duration
	}
	return slices.Insert(order, place, j)
}

// movedForward is a plan with the job moved just far enough to end by a time, if
// its rules allow that.
func (q machineSearches) movedForward(from *trial, limit int64) []int {
	place := slices.Index(from.order, q.j)
	order := slices.Delete(slices.Clone(from.order), place, place+1)
	for place > 0 && from.ends[order[place-1]]+q.Job.Duration > limit {
		place--
	}
	return slices.Insert(order, place, q.j)
}

// search solves a problem of all the jobs, as bestOf does. The guess is an order that may be valid, or nil.
func (q machineSearches) search(p ksum.Problem, guess []int, floor int64) (found *trial, impossible bool, err error) {
	guessed, _ := trialOf(p, guess) // a guess that is refused is no guess
	return q.bestOf(guessed, floor, func(options ksum.Options) (*trial, error) {
		solution, err := ksum.Solve(q.ctx, p, options)
		if err != nil {
			return nil, err
		}
		q.stopped = cmp.Or(q.stopped, solution.Stopped)
		found, err := trialOf(p, solution.Order)
		if err != nil {
			return nil, err
		}
		if found == nil || found.value != solution.Value || found.value < solution.LowerBound {
			return nil, fmt.Errorf("internal error: an order of the value %d fails its check; please report this with the file", solution.Value)
		}
		found.bound = solution.LowerBound
		return found, nil
	})
}

// trialOf is nil unless the order is valid.
func trialOf(p ksum.Problem, order []int) (*trial, error) {
	e, err := ksum.Evaluate(p, order)
	if err != nil || len(e.Broken) > 0 {
		return nil, err
	}
	t := &trial{order: order, ends: make([]int64, len(order)), value: e.Value}
	for place, end := range e.End {
		t.ends[order[place]] = end
	}
	return t, nil
}
