package general

import (
	"errors"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Conflict is deadlines that no order keeps.
type Conflict struct {
	Jobs []int
	Late int64 // in any order, one of them ends at least this long after its deadline
}

func (c *Conflict) Error() string { return "the deadlines conflict" }

// explain finds few deadlines that conflict, once all of them are known to.
// Deadlines are dropped only when the rest are proved to conflict still.
func (e *engine) explain() *Conflict {
	defer e.trace.Time("conflict")()
	in := e.record.In
	var jobs []int
	for j, rule := range in.Rules.Jobs {
		if rule.Deadline < e.model.Origin+e.model.Horizon {
			jobs = append(jobs, j)
		}
	}
	// Dropping the latest deadlines first leaves the conflict that comes soonest.
	sequence.SortBy(jobs, func(j int) int64 { return -in.Rules.Jobs[j].Deadline })
	jobs = anytime.Irreducible(e.ctx, jobs, min(mostTrials, trialJobs/len(in.Jobs)), e.conflict)

	worst := overruns(onlyDeadlinesOf(in, jobs), e.model)
	worst.K = 1
	late := e.variant(worst)
	defer late.record.Release()
	_ = late.run(overrunWork) // its bound is true however it ends
	return &Conflict{jobs, max(1, late.record.Bounds()[0])}
}

// conflict reports whether it can prove that the jobs' deadlines conflict.
func (e *engine) conflict(jobs []int) bool {
	trial := e.variant(onlyDeadlinesOf(e.record.In, jobs))
	defer trial.record.Release()
	return errors.Is(trial.findValid(trialWork), errInfeasible)
}

func onlyDeadlinesOf(in sequence.Instance, jobs []int) sequence.Instance {
	only := withRules(in, func(_ int, _ *sequence.Job, rule *sequence.Rule) { rule.Deadline = sequence.NoDeadline })
	for _, j := range jobs {
		only.Rules.Jobs[j].Deadline = in.Rules.Jobs[j].Deadline
	}
	return only
}
