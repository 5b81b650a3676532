package general

import (
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/carlier"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

var errInfeasible = errors.New("no order keeps the deadlines")

// findValid makes sure that the record has an order, with about the given work
// at most. It returns errInfeasible if it proves that there is none.
func (e *engine) findValid(work int64) error {
	if e.valid {
		return nil
	}
	defer e.trace.Time("first valid order")()
	in, m := e.record.In, e.model
	if !in.Obeys(m.Front) {
		return errInfeasible
	}
	if e.uses(useCarlier) {
		order, answer := carlier.Fit(e.ctx, m, slices.Repeat([]int64{packed.Forever}, len(m.Jobs)), e.carlierNodes())
		if answer == carlier.No {
			return errInfeasible
		}
		if order != nil && e.offer(order) {
			return nil
		}
	}
	// Valid orders are those with no tardiness if the deadlines are the due dates.
	soft := e.variant(overruns(in, m))
	defer soft.record.Release()
	s := soft.newSearch(soft.record.FirstK)
	s.wanted = 0
	var err error
	if !s.done() {
		err = s.run(work)
	}
	switch {
	case s.value() == 0:
		e.offer(m.Open(soft.record.Order(0))) // which puts last the jobs that the model leaves out
		return nil
	case s.done():
		return errInfeasible
	}
	return err
}

// variant is an engine for another instance, which reports nothing.
func (e *engine) variant(in sequence.Instance) *engine {
	return newEngine(e.ctx, in, nil, anytime.Options{Threads: e.Threads, Memory: e.Memory}, e.tuning)
}

// withRules copies an instance, with each job and its rule changed.
func withRules(in sequence.Instance, change func(j int, job *sequence.Job, rule *sequence.Rule)) sequence.Instance {
	rules := *in.Rules
	in.Jobs, rules.Jobs, in.Rules = slices.Clone(in.Jobs), slices.Clone(rules.Jobs), &rules
	for j := range in.Jobs {
		change(j, &in.Jobs[j], &rules.Jobs[j])
	}
	return in
}

// overruns asks for the least total time past the deadlines. Those that no order
// reaches are left out, which keeps the numbers within their limit.
func overruns(in sequence.Instance, m *packed.Model) sequence.Instance {
	in = withRules(in, func(_ int, job *sequence.Job, rule *sequence.Rule) {
		rule.Undated = rule.Deadline >= m.Origin+m.Horizon
		if !rule.Undated {
			job.Due = rule.Deadline
		}
		rule.Weight, rule.Deadline = 1, sequence.NoDeadline
	})
	in.K, in.Tardiness = in.Counted(), true
	return in
}
