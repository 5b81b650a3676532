package shop

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Solution is a plan and what is proved about it. Its fields are as in [ksum.Solution].
type Solution struct {
	Plan        Plan
	Value       int64
	LowerBound  int64
	Status      ksum.Status
	Stopped     error
	TiesStopped error

	_ struct{}
}

// Gap is as for [ksum.Solution.Gap].
func (s Solution) Gap() float64 { return sequence.Gap(s.Value, s.LowerBound) }

// Solve finds the best plan that it can within the context and the options. Of equally good plans
// it gives one with little total weighted tardiness, and then few late orders. The algorithm is Auto, or for dispatching alone
// EDD or SPT. Progress is reported as for one machine, but its Best is empty.
//
// It returns an error if it refuses the problem or the options, a [CycleError], or a
// [ksum.ConflictError] whose Jobs are orders. If it finds no plan that keeps the deadlines, the error
// wraps [ksum.ErrNoOrder], and the solution has the nearest Plan, for [Evaluate] to examine.
func Solve(ctx context.Context, problem Problem, options ksum.Options) (Solution, error) {
	if err := problem.check(); err != nil {
		return Solution{}, err
	}
	ctx, cancel, limits, err := begin(ctx, options)
	if err != nil {
		return Solution{}, err
	}
	defer cancel()
	given, err := problem.given()
	if err != nil {
		return Solution{}, err
	}
	var s Solution
	switch options.Algorithm {
	case "", ksum.Auto:
		s, err = problem.solveParts(ctx, given, options, limits)
	case ksum.EDD:
		s, err = problem.dispatch(improve.EDD, options.Algorithm)
	case ksum.SPT:
		s, err = problem.dispatch(improve.SPT, options.Algorithm)
	default:
		err = fmt.Errorf("shop: the algorithm %q is not for several machines; use auto, edd or spt", options.Algorithm)
	}
	if err != nil {
		return Solution{Plan: s.Plan}, err
	}
	return problem.verified(s)
}

func begin(ctx context.Context, options ksum.Options) (context.Context, context.CancelFunc, anytime.Options, error) {
	ctx, cancel, limits, err := anytime.Begin(ctx, options.TimeLimit, options.MemoryLimit, options.Threads)
	if err != nil {
		return nil, nil, limits, fmt.Errorf("shop: %w", err)
	}
	if began := time.Now(); options.Progress != nil {
		limits.Report = func(r anytime.Report) {
			options.Progress(ksum.Progress{Phase: string(r.Phase), K: r.K, Value: r.Value, LowerBound: r.Bound, Elapsed: time.Since(began)})
		}
	}
	return ctx, cancel, limits, nil
}

// given lists the steps of the Given plan so that each follows those that it waits for. It is nil
// if there is no such plan, or if that cannot be run.
func (p *Problem) given() (*listing, error) {
	if p.Given == nil {
		return nil, nil
	}
	r, err := p.run(p.Given)
	if _, cycle := errors.AsType[*CycleError](err); cycle {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%w (in Given)", err)
	}
	return &listing{r.timed, r.Steps}, nil
}

// verified has the checker confirm a solution's plan, value and bound, and sets its status. It also
// puts outside work in its previous order.
func (p *Problem) verified(s Solution) (Solution, error) {
	r, err := p.run(s.Plan)
	switch {
	case err != nil || len(r.Broken) > 0 || r.Value != s.Value:
		err = fmt.Errorf("%w: a plan of the value %d fails its check; please report this with the file", anytime.ErrContradiction, s.Value)
	case errors.Is(s.Stopped, anytime.ErrContradiction):
		err = s.Stopped
	default:
		err = anytime.Check(s.Value, s.LowerBound)
	}
	if err != nil {
		return Solution{}, fmt.Errorf("shop: %w", err)
	}
	p.keepOutsideOrder(s.Plan)
	s.Status = statusOf(s.Value, s.LowerBound)
	if s.Status == ksum.Optimal {
		s.Stopped = nil
	}
	return s, nil
}

func statusOf(value, bound int64) ksum.Status {
	if value == bound {
		return ksum.Optimal
	}
	return ksum.Feasible
}

func (p *Problem) k() int {
	if p.Objective == ksum.LateCount {
		return p.counted()
	}
	return cmp.Or(p.K, p.counted())
}

func (p *Problem) dispatch(rule func(*model.Model) improve.Rule, name ksum.Algorithm) (Solution, error) {
	m := p.model()
	schedule, cycle := improve.Dispatch(m, rule(m))
	if cycle != nil {
		return Solution{}, refusal(m, &jobshop.Cycle{Steps: cycle})
	}
	s := Solution{Plan: planOf(m, schedule), LowerBound: m.Objective(p.k()).SumLargest(m.AloneCosts())}
	costs, overrun := m.Costs(schedule)
	if overrun > 0 {
		return s, fmt.Errorf("shop: %w by %s; use the default algorithm, auto", ksum.ErrNoOrder, name)
	}
	s.Value = m.Objective(p.k()).SumLargest(costs)
	return s, nil
}

// search gives a problem to the engine for whole shops.
func (p *Problem) search(ctx context.Context, given *listing, limits anytime.Options) (Solution, error) {
	m, tooLate := p.model(), ctx.Err()
	first := starts(ctx, m, p.k(), given, limits)
	searching, cancel, limits := limits.Searching(ctx, jobshop.PolishTime(m, p.k()))
	defer cancel()
	result, err := jobshop.Solve(searching, m, p.k(), first, limits)
	if err != nil {
		var s Solution
		if result.Schedules != nil {
			s.Plan = planOf(m, result.Schedules[0])
		}
		return s, refusal(m, err)
	}
	s := Solution{Value: result.Values[0], LowerBound: max(result.Bounds[0], limits.Optimum.Value()), Stopped: result.Stopped, TiesStopped: tooLate}
	schedule := result.Schedules[0]
	if tooLate == nil {
		limits.Thorough = s.Value > s.LowerBound
		schedule, s.TiesStopped = jobshop.Polish(ctx, m, schedule, p.k(), limits)
	}
	return s.with(m, schedule, p.k()), nil
}

// with gives the solution a schedule's plan and value.
func (s Solution) with(m *model.Model, schedule *model.Schedule, k int) Solution {
	s.Plan, s.Value = planOf(m, schedule), m.Score(schedule, k).Value
	return s
}

// starts are the schedules that a search begins with. Of those that tie, it keeps the first.
func starts(ctx context.Context, m *model.Model, k int, given *listing, limits anytime.Options) (starts []*model.Schedule) {
	if m.Previous != nil {
		if s := jobshop.Resume(ctx, m, k, limits.Memory); s != nil {
			starts = append(starts, s)
		}
	}
	if given != nil {
		starts = append(starts, given.schedule(m))
	}
	return starts
}

// refusal words an error of the engine's.
func refusal(m *model.Model, err error) error {
	if conflict, ok := errors.AsType[*jobshop.Conflict](err); ok {
		return &ksum.ConflictError{Jobs: conflict.Orders, Late: conflict.Late}
	}
	if cycle, ok := errors.AsType[*jobshop.Cycle](err); ok {
		refused := &CycleError{}
		for _, step := range cycle.Steps {
			refused.Steps = append(refused.Steps, idOf(m, step))
		}
		return refused
	}
	return fmt.Errorf("shop: %w: %w", ksum.ErrNoOrder, err)
}
