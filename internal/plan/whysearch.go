package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum"
)

// bestPlan solves a machine as Solve does, so that the two agree among tied orders.
func (q *inquiry) bestPlan(m *Machine) (*trial, error) {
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
	renumbered := func(jobs []int) (left []int) {
		for _, i := range jobs {
			if i > j {
				left = append(left, i-1)
			} else if i < j {
				left = append(left, i)
			}
		}
		return left
	}
	rest := &Machine{Scope: &Scope{Book: m.Book, By: m.By}, Group: m.Group, pinned: renumbered(m.pinned)}
	rest.Jobs = slices.Delete(slices.Clone(m.Jobs), j, j+1)
	if m.Rules != nil {
		rest.Rules = slices.Delete(slices.Clone(m.Rules), j, j+1)
		for i := range rest.Rules {
			rest.Rules[i].After = renumbered(rest.Rules[i].After)
		}
	}
	return rest, rest.pose(r)
}

// whole is the problem with all the machine's jobs, and with deadlines that may be changed.
func (m *Machine) whole() ksum.Problem {
	p := m.Problem
	p.First, p.Jobs, p.Deadlines = m.pinned, make([]ksum.Job, len(m.Jobs)), slices.Repeat([]int64{ksum.NoDeadline}, len(m.Jobs))
	copy(p.Deadlines, m.Problem.Deadlines)
	for j, job := range m.Jobs {
		p.Jobs[j] = ksum.Job{Duration: job.Duration, Due: job.Due, Undated: !job.HasDue}
	}
	return p
}

// soonest ends the job as early as the rules allow, with the others ending by
// their limits, if there are any. The trial's value and bound are of that end.
func (q *inquiry) soonest(limits []int64, guess []int) (found *trial, impossible bool, err error) {
	p := q.machine.whole()
	for i, limit := range limits {
		p.Deadlines[i] = min(p.Deadlines[i], limit)
	}
	for i := range p.Jobs {
		p.Jobs[i].Due, p.Jobs[i].Undated = 0, i != q.j
	}
	p.K, p.Objective, p.Weights, p.Deadlines[q.j] = 1, ksum.Lateness, nil, ksum.NoDeadline
	if uses := q.Book.Uses; uses.Releases || uses.Predecessors || uses.Families {
		return q.search(p, guess, 0)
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

// movedForward is a plan with the job moved just far enough to be on time, if
// its rules allow that.
func (q *inquiry) movedForward(from *trial) []int {
	place := slices.Index(from.order, q.j)
	order := slices.Delete(slices.Clone(from.order), place, place+1)
	for place > 0 && from.ends[order[place-1]]+q.Job.Duration > q.Job.Due {
		place--
	}
	return slices.Insert(order, place, q.j)
}

// search solves a problem of all the jobs, whose value is known to be at least
// floor. The guess is an order that may be valid, or nil. It wins a tie, since it
// changes little, and stands in for a search that is stopped early. Without a
// trial, impossible says whether it is proved that there is none.
func (q *inquiry) search(p ksum.Problem, guess []int, floor int64) (found *trial, impossible bool, err error) {
	guessed, _ := trialOf(p, guess) // a guess that is refused is no guess
	if guessed != nil && guessed.value == floor {
		guessed.bound = floor
		return guessed, false, nil
	}
	found, impossible, err = q.solve(p)
	if err != nil {
		return nil, false, err
	}
	if found != nil {
		floor = max(floor, found.bound)
	}
	if guessed != nil && (found == nil || guessed.value <= found.value) {
		found = guessed
	}
	if found != nil {
		found.bound = floor
	}
	return found, impossible, nil
}

func (q *inquiry) solve(p ksum.Problem) (found *trial, impossible bool, err error) {
	if q.isOver() {
		return nil, false, nil
	}
	solution, err := ksum.Solve(q.ctx, p, q.nextOptions())
	if _, conflict := errors.AsType[*ksum.ConflictError](err); conflict {
		return nil, true, nil
	} else if errors.Is(err, ksum.ErrNoOrder) {
		q.stopped = cmp.Or(q.stopped, err)
		return nil, false, nil
	} else if err != nil {
		return nil, false, err
	}
	q.stopped = cmp.Or(q.stopped, solution.Stopped)
	found, err = trialOf(p, solution.Order)
	if err != nil {
		return nil, false, err
	}
	if found == nil || found.value != solution.Value || found.value < solution.LowerBound {
		return nil, false, fmt.Errorf("internal error: an order of the value %d fails its check; please report this with the file", solution.Value)
	}
	found.bound = solution.LowerBound
	return found, false, nil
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
