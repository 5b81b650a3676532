package shop

import (
	"context"
	"errors"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A oneMachine is a shop posed for package ksum, with a job for each step.
type oneMachine struct {
	ksum.Problem
	machine, machines int
	steps             []StepID // by job
}

// asOneMachine is nil unless all steps run on one machine that is always open, and none has a wait
// that matters. The jobs are in the given order, so that no answer is worse.
func (p *Problem) asOneMachine(given *listing) *oneMachine {
	one := &oneMachine{machine: p.Orders[0].Steps[0].Modes[0].Machine, machines: len(p.Machines)}
	m := &p.Machines[one.machine]
	if m.Unlimited || len(m.Closed) > 0 {
		return nil
	}
	firstJob := make([]int, len(p.Orders))
	for j, order := range p.Orders {
		firstJob[j] = len(one.steps)
		for s, step := range order.Steps {
			if len(step.Modes) > 1 || step.Modes[0].Machine != one.machine || step.Wait > 0 && s < len(order.Steps)-1 {
				return nil
			}
			one.steps = append(one.steps, StepID{Order: j, Step: s})
		}
		if slices.ContainsFunc(order.After, func(before Predecessor) bool { return before.Wait+p.step(p.lastStep(before.Order)).Wait > 0 }) {
			return nil
		}
	}
	jobs := sequence.Identity(len(one.steps))
	if given != nil {
		one.steps = given.steps
		for job, id := range one.steps {
			jobs[firstJob[id.Order]+id.Step] = job
		}
	}
	one.pose(p, func(id StepID) int { return jobs[firstJob[id.Order]+id.Step] })
	return one
}

// pose counts time from when the machine is free. Only an order's last step has its dates.
func (one *oneMachine) pose(p *Problem, jobOf func(StepID) int) {
	m, c := &p.Machines[one.machine], &one.Changeovers
	origin := max(0, m.From)
	one.K, one.Objective, c.Between, c.Current = p.K, p.Objective, m.Changeovers, m.Current
	for _, id := range m.First {
		one.First = append(one.First, jobOf(id))
	}
	if len(p.Previous) > 0 {
		for _, id := range p.Previous[one.machine] {
			one.Previous = append(one.Previous, jobOf(id))
		}
	}
	for _, id := range one.steps {
		order, step, isLast := &p.Orders[id.Order], p.step(id), id == p.lastStep(id.Order)
		job, deadline := ksum.Job{Duration: step.Modes[0].Duration, Undated: order.Undated || !isLast}, int64(ksum.NoDeadline)
		if !job.Undated {
			job.Due = order.Due - origin
		}
		if isLast && p.deadline(id.Order) != ksum.NoDeadline {
			deadline = p.deadline(id.Order) - origin
		}
		var after []int
		if id.Step > 0 {
			after = append(after, jobOf(StepID{Order: id.Order, Step: id.Step - 1}))
		}
		for i := 0; id.Step == 0 && i < len(order.After); i++ {
			after = append(after, jobOf(p.lastStep(order.After[i].Order)))
		}
		one.Jobs, one.Weights = append(one.Jobs, job), append(one.Weights, p.weight(id.Order))
		one.Releases, one.Deadlines = append(one.Releases, max(0, order.Release)-origin), append(one.Deadlines, deadline)
		one.After = append(one.After, after)
		c.Families, c.Own = append(c.Families, step.Family), append(c.Own, step.Changeover)
	}
}

// options hide the jobs' best order from the progress.
func (one *oneMachine) options(options ksum.Options) ksum.Options {
	if report := options.Progress; report != nil {
		options.Progress = func(p ksum.Progress) {
			report(ksum.Progress{Phase: p.Phase, K: p.K, Value: p.Value, LowerBound: p.LowerBound, Elapsed: p.Elapsed})
		}
	}
	return options
}

func (one *oneMachine) plan(order []int) Plan {
	plan := make(Plan, one.machines)
	for _, job := range order {
		plan[one.machine] = append(plan[one.machine], one.steps[job])
	}
	return plan
}

func (one *oneMachine) solution(s ksum.Solution) Solution {
	return Solution{Plan: one.plan(s.Order), Value: s.Value, LowerBound: s.LowerBound, Stopped: s.Stopped, TiesStopped: s.TiesStopped}
}

func (one *oneMachine) solve(ctx context.Context, options ksum.Options) (Solution, error) {
	s, err := ksum.Solve(ctx, one.Problem, one.options(options))
	if errors.Is(err, ksum.ErrNoOrder) {
		s, _ = ksum.Solve(context.Background(), one.Problem, ksum.Options{Algorithm: ksum.EDD})
	}
	if s.Order == nil {
		return Solution{}, one.refusal(err)
	}
	return one.solution(s), err
}

// refusal names steps and orders in place of jobs.
func (one *oneMachine) refusal(err error) error {
	if cycle, ok := errors.AsType[*ksum.CycleError](err); ok {
		refused := &CycleError{}
		for _, job := range cycle.Jobs {
			refused.Steps = append(refused.Steps, one.steps[job])
		}
		return refused
	}
	if conflict, ok := errors.AsType[*ksum.ConflictError](err); ok {
		for i, job := range conflict.Jobs {
			conflict.Jobs[i] = one.steps[job].Order
		}
		slices.Sort(conflict.Jobs)
	}
	return err
}
