package plan

import (
	"context"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/shop"
)

// Thawed is the best plan that was found with no step frozen.
type Thawed struct {
	Score   Score
	Optimal bool
}

// firstHours lists the steps that would start within the book's Freeze, if the request's known plan
// ran on from today's start. Its own times would not do, since the shop may be behind.
func (r *Request) firstHours(book *jobfile.Book) (frozen []jobfile.Turn) {
	if book.Freeze == 0 {
		return nil
	}
	if book.Shop != nil {
		s, err := r.poseShop(book)
		if err != nil { // the search will say so
			return nil
		}
		return s.firstHours()
	}
	machines, _ := r.Machines(book)
	for g, m := range machines {
		for _, j := range m.firstHours() {
			frozen = append(frozen, jobfile.Turn{Place: jobfile.Place{Group: g, Job: j}, Machine: g})
		}
	}
	return frozen
}

func (m *Machine) firstHours() (jobs []int) {
	order := distinctBy(slices.Concat(m.Problem.First, m.Problem.Previous), func(j int) int { return j })
	known := len(m.pinned) + len(order) - len(m.Problem.First)
	order = appendRest(order, len(m.posed))
	score, err := m.evaluate(order)
	if err != nil {
		return nil
	}
	p := new(Plan)
	m.layOut(p, order, score)
	for i, j := range m.runningOrder(order)[:known] {
		if step := p.Steps[i]; !step.Pinned && step.Start-step.Changeover < m.Book.Freeze {
			jobs = append(jobs, j)
		} else if !step.Pinned {
			break
		}
	}
	return jobs
}

// firstHours ends a machine's frozen steps at one that waits for a step which is not frozen.
func (s *wholeShop) firstHours() (frozen []jobfile.Turn) {
	if s.problem.Previous == nil {
		return nil
	}
	isPinned, queues := perStep[bool](s), make(shop.Plan, len(s.problem.Machines))
	for _, m := range s.problem.Machines {
		for _, id := range m.First {
			*isPinned.at(id) = true
		}
	}
	for machine, m := range s.problem.Machines {
		rest := slices.DeleteFunc(slices.Clone(s.problem.Previous[machine]), func(id shop.StepID) bool { return *isPinned.at(id) })
		queues[machine] = slices.Concat(m.First, rest)
	}
	// The calendars may not reach that far, which the search will say.
	_ = s.covered(func() error {
		f, isPlaced := s.newFloor(), perStep[bool](s)
		var end int64
		frozen = nil
		for hasGrown := true; hasGrown; {
			hasGrown = false
			for machine, queue := range queues {
				if len(f.plan[machine]) == len(queue) {
					continue
				}
				id := queue[len(f.plan[machine])]
				waits := slices.ContainsFunc(s.needs(id), func(n need) bool { return !*isPlaced.at(n.id) })
				if waits || !*isPinned.at(id) && f.earliest(id, machine) >= s.Book.Freeze {
					continue
				}
				f.add(id, s.modesOf(turnOf(id, machine)))
				*isPlaced.at(id), hasGrown, end = true, true, max(end, *f.ends.at(id))
				if !*isPinned.at(id) && !s.problem.Machines[machine].Unlimited {
					frozen = append(frozen, turnOf(id, machine))
				}
			}
		}
		return s.cover(end)
	})
	return frozen
}

// earliest is when a machine could turn to a step, if that ran next.
func (f floor) earliest(id shop.StepID, machine int) int64 {
	m := &f.problem.Machines[machine]
	start := max(m.From, f.problem.Orders[id.Order].Release)
	for _, need := range f.needs(id) {
		start = max(start, *f.ends.at(need.id)+need.wait)
	}
	if ahead := f.plan[machine]; len(ahead) > 0 && !m.Unlimited {
		start = max(start, *f.ends.at(ahead[len(ahead)-1]))
	}
	return worked(m.Closed, start, 1) - 1
}

// pricingShare is the part of the time limit that is left for finding what a freeze costs: one in so many.
const pricingShare = 3

// solveFrozen plans with the frozen steps in place, and then goes on from there without that.
func (r *Request) solveFrozen(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	began, frozen := time.Now(), *r
	frozen.TimeLimit -= r.TimeLimit / pricingShare
	plans, err := frozen.solve(ctx, book)
	if err != nil || book.Holds.Frozen == nil { // they may have given way
		return plans, err
	}
	free := *r
	free.thawed, free.From, free.KeepsFrom, free.Progress = true, Placements(plans...), false, nil
	free.Drafted = nil
	free.TimeLimit = lessTime(ksum.Options{TimeLimit: r.TimeLimit}, began).TimeLimit
	others, err := free.solve(ctx, book)
	for i, p := range plans {
		// The frozen plan is valid without the freeze too, so a search that fails or is stopped finds nothing better.
		p.Thawed = &Thawed{Score: p.Score}
		if err == nil && others[i].Score.Value <= p.Score.Value {
			p.Thawed = &Thawed{others[i].Score, others[i].Status() == ksum.Optimal}
		}
	}
	return plans, nil
}
