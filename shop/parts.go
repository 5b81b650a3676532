package shop

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A part is some orders that share no machine and no link with the rest, as a problem of their own.
type part struct {
	Problem
	orders, machines []int // as the whole numbers them
}

// solveParts solves the parts one by one if every order counts, since the value is then their sum.
func (p *Problem) solveParts(ctx context.Context, given *listing, options ksum.Options, limits anytime.Options) (Solution, error) {
	var parts []*part
	if p.k() == p.counted() {
		parts = p.split()
	}
	if len(parts) < 2 {
		return p.solveWhole(ctx, given, options, limits)
	}
	// A cycle in any part is said at once.
	if _, err := p.dispatch(improve.EDD, ksum.EDD); err != nil && !errors.Is(err, ksum.ErrNoOrder) {
		return Solution{}, err
	}
	// The small ones come first, and leave the time that they do not need.
	slices.SortStableFunc(parts, func(a, b *part) int { return len(a.orders) - len(b.orders) })
	whole, missed := Solution{Plan: make(Plan, len(p.Machines))}, error(nil)
	report := sumOfParts(parts, options)
	for i, part := range parts {
		own := ksum.Options{MemoryLimit: options.MemoryLimit, Threads: options.Threads, Progress: report(i, &whole)}
		if deadline, ok := ctx.Deadline(); ok {
			own.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(parts)-i))
		}
		s, err := Solve(ctx, part.Problem, own)
		if err != nil && !errors.Is(err, ksum.ErrNoOrder) {
			return Solution{}, part.refusal(err)
		}
		for machine, steps := range s.Plan {
			for _, id := range steps {
				whole.Plan[part.machines[machine]] = append(whole.Plan[part.machines[machine]], part.inWhole(id))
			}
		}
		whole.Value, whole.LowerBound = whole.Value+s.Value, whole.LowerBound+s.LowerBound
		whole.Stopped, whole.TiesStopped, missed = cmp.Or(whole.Stopped, s.Stopped), cmp.Or(whole.TiesStopped, s.TiesStopped), cmp.Or(missed, err)
	}
	return whole, missed
}

func (p *Problem) solveWhole(ctx context.Context, given *listing, options ksum.Options, limits anytime.Options) (Solution, error) {
	if one := p.asOneMachine(given); one != nil {
		s, err := one.solve(ctx, options)
		if !errors.Is(err, ksum.ErrTooLarge) { // its limit counts steps, and ours orders
			return s, err
		}
	}
	return p.search(ctx, given, limits)
}

// sumOfParts gives each part a function that reports the progress of the whole: with the parts that
// are done, and with a quick plan and bound for those to come.
func sumOfParts(parts []*part, options ksum.Options) func(i int, done *Solution) func(ksum.Progress) {
	if options.Progress == nil {
		return func(int, *Solution) func(ksum.Progress) { return nil }
	}
	began, k, toCome := time.Now(), 0, make([]Solution, len(parts)+1)
	for i, part := range slices.Backward(parts) {
		quick, _ := part.dispatch(improve.EDD, ksum.EDD)
		toCome[i].Value, toCome[i].LowerBound = toCome[i+1].Value+max(quick.Value, quick.LowerBound), toCome[i+1].LowerBound+quick.LowerBound
		k += part.k()
	}
	return func(i int, done *Solution) func(ksum.Progress) {
		return func(p ksum.Progress) {
			p.K, p.Elapsed = k, time.Since(began)
			p.Value += done.Value + toCome[i+1].Value
			p.LowerBound += done.LowerBound + toCome[i+1].LowerBound
			options.Progress(p)
		}
	}
}

// split finds the parts. An unlimited machine joins nothing, so it may be in several.
func (p *Problem) split() (parts []*part) {
	n := len(p.Orders)
	leader := sequence.Identity(n + len(p.Machines)) // of each order, and then of each machine
	find := func(x int) int {
		for ; leader[x] != x; x = leader[x] {
			leader[x] = leader[leader[x]]
		}
		return x
	}
	for j, order := range p.Orders {
		for _, before := range order.After {
			leader[find(before.Order)] = find(j)
		}
		for _, step := range order.Steps {
			for _, mode := range step.Modes {
				if !p.Machines[mode.Machine].Unlimited {
					leader[find(n+mode.Machine)] = find(j)
				}
			}
		}
	}
	byLeader, number := map[int]*part{}, make([]int, n)
	for j := range p.Orders {
		if byLeader[find(j)] == nil {
			parts = append(parts, &part{})
			byLeader[find(j)] = parts[len(parts)-1]
		}
		own := byLeader[find(j)]
		number[j], own.orders = len(own.orders), append(own.orders, j)
	}
	for i := 0; i < len(parts) && len(parts) > 1; i++ {
		parts[i].pose(p, number, func(order int) bool { return byLeader[find(order)] == parts[i] })
	}
	return parts
}

// pose copies the part's orders and their machines. number is each order's within its own part.
func (pt *part) pose(p *Problem, number []int, has func(order int) bool) {
	pt.Objective = p.Objective
	machines := map[int]int{}
	for _, j := range pt.orders {
		order := p.Orders[j]
		order.Steps, order.After = slices.Clone(order.Steps), slices.Clone(order.After)
		for i := range order.After {
			order.After[i].Order = number[order.After[i].Order]
		}
		for s := range order.Steps {
			modes := slices.Clone(order.Steps[s].Modes)
			for i, mode := range modes {
				if _, known := machines[mode.Machine]; !known {
					machines[mode.Machine], pt.machines = len(pt.machines), append(pt.machines, mode.Machine)
				}
				modes[i].Machine = machines[mode.Machine]
			}
			order.Steps[s].Modes = modes
		}
		pt.Orders, pt.Weights, pt.Deadlines = append(pt.Orders, order), append(pt.Weights, p.weight(j)), append(pt.Deadlines, p.deadline(j))
	}
	own := func(steps []StepID) (kept []StepID) {
		for _, id := range steps {
			if has(id.Order) {
				kept = append(kept, StepID{Order: number[id.Order], Step: id.Step})
			}
		}
		return kept
	}
	for _, i := range pt.machines {
		machine := p.Machines[i]
		machine.First = own(machine.First)
		pt.Machines = append(pt.Machines, machine)
		if p.Given != nil {
			pt.Given = append(pt.Given, own(p.Given[i]))
		}
		if len(p.Previous) > 0 {
			pt.Previous = append(pt.Previous, own(p.Previous[i]))
		}
	}
	// Orders with no due date still need a plan that keeps the rules. Without weight, any such plan is optimal.
	if pt.counted() == 0 {
		pt.Orders[0].Undated, pt.Orders[0].Due, pt.Weights[0] = false, 0, 0
	}
}

func (pt *part) inWhole(id StepID) StepID { return StepID{Order: pt.orders[id.Order], Step: id.Step} }

// refusal names the orders as the whole does.
func (pt *part) refusal(err error) error {
	if cycle, ok := errors.AsType[*CycleError](err); ok {
		for i, id := range cycle.Steps {
			cycle.Steps[i] = pt.inWhole(id)
		}
	}
	if conflict, ok := errors.AsType[*ksum.ConflictError](err); ok {
		for i, order := range conflict.Jobs {
			conflict.Jobs[i] = pt.orders[order]
		}
	}
	return err
}
