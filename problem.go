package ksum

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Job is one piece of work.
type Job struct {
	Duration int64 // how long it takes; 0 or more
	Due      int64 // when it should end, counted from the machine's start; may be negative
	// Undated says that the job has no due date. It does not count, but takes its
	// time and obeys its rules. It runs last unless there is a reason not to.
	Undated bool

	_ struct{} // fields must be named, so that more can be added
}

// An Objective says how a job's delay is measured.
type Objective int

const (
	// Lateness is end minus due date. An early job counts as negative, so if it is
	// among the k latest it makes up for a late one.
	Lateness Objective = iota
	// Tardiness is lateness, but 0 for a job that is early.
	Tardiness
	// LateCount is 1 for a job that is late at all. Every job counts, whatever K is, so the
	// value is the number of late jobs, or with weights their total weight.
	LateCount
)

// String returns "lateness", "tardiness" or "late-count".
func (o Objective) String() string {
	switch o {
	case Lateness:
		return "lateness"
	case Tardiness:
		return "tardiness"
	case LateCount:
		return "late-count"
	}
	return fmt.Sprintf("Objective(%d)", int(o))
}

// A Problem asks for the order of Jobs with the least sum of the K largest delays.
//
// The fields from Weights on are a shop's rules, and all combine. Each list is
// empty, or has an entry for each job. A job starts at the later of its release
// date and the previous end plus any changeover.
//
// So that no sum can overflow, the number of jobs times the greatest weight times
// the span must not exceed 10^18. The span is the total duration, plus the largest
// due date in magnitude, the latest release date, and each job's longest changeover.
type Problem struct {
	Jobs      []Job
	K         int // how many of the latest jobs count, up to the number with a due date; 0 means all
	Objective Objective
	First     []int // indices of jobs that must run first, in this order; they count like any other

	// Previous is an earlier running order, such as yesterday's. It may lack jobs, and break
	// rules. Auto starts from it, and of equally good orders gives one in which few of its jobs
	// have moved: that is, are outside a longest subsequence that kept its order. If it has every
	// job, keeps the rules and is as good as the best order found, it is the answer.
	Previous []int

	Weights     []int64 // multiply the delays; 0 or more, and 1 if there are none
	Releases    []int64 // no job starts before its own
	Deadlines   []int64 // no job ends after its own; see [NoDeadline]
	After       [][]int // the indices of the jobs that must end before each starts
	Changeovers Changeovers

	_ struct{}
}

// ErrTooLarge is wrapped by the error for a problem whose numbers could overflow.
var ErrTooLarge = errors.New("the numbers are too large")

// instance checks the problem and copies it into the solvers' form.
func (p Problem) instance() (sequence.Instance, error) {
	n := 0
	for _, job := range p.Jobs {
		if !job.Undated {
			n++
		}
	}
	in := sequence.Instance{Jobs: make([]sequence.Job, len(p.Jobs)), K: p.K, Tardiness: p.Objective != Lateness, First: slices.Clone(p.First), Previous: slices.Clone(p.Previous)}
	if p.Objective == LateCount {
		in.CountsLate, p.K = true, 0
	}
	switch {
	case len(p.Jobs) == 0:
		return in, errors.New("ksum: there are no jobs")
	case n == 0:
		return in, errors.New("ksum: no job has a due date")
	case p.K < 0 || p.K > n:
		return in, fmt.Errorf("ksum: K is %d, but must be from 1 to the number of jobs, %d, or 0 for all", p.K, n)
	case p.Objective < Lateness || p.Objective > LateCount:
		return in, fmt.Errorf("ksum: unknown %v; use Lateness, Tardiness or LateCount", p.Objective)
	case p.K == 0:
		in.K = n
	}
	for j, job := range p.Jobs {
		if job.Duration < 0 {
			return in, fmt.Errorf("ksum: Jobs[%d] has the duration %d, but durations cannot be negative", j, job.Duration)
		}
		if in.Jobs[j].Duration = job.Duration; !job.Undated {
			in.Jobs[j].Due = job.Due
		}
	}
	err := cmp.Or(checkIndices("First", p.First, len(p.Jobs)), checkIndices("Previous", p.Previous, len(p.Jobs)))
	if err == nil {
		in.Rules, err = p.rules()
	}
	if err == nil && !in.Fits() {
		err = fmt.Errorf("ksum: %w: the number of jobs times the greatest weight times (total duration + largest due date) exceeds 10^18; use a coarser unit of time", ErrTooLarge)
	}
	return in, err
}

// checkIndices makes sure that a list names each of n jobs at most once.
func checkIndices(name string, list []int, n int) error {
	if len(list) == 0 {
		return nil
	}
	seen := make([]bool, n)
	for i, j := range list {
		if j < 0 || j >= n {
			return fmt.Errorf("ksum: %s[%d] is %d, but the jobs have the indices 0 to %d", name, i, j, n-1)
		}
		if seen[j] {
			return fmt.Errorf("ksum: %s[%d] repeats job %d", name, i, j)
		}
		seen[j] = true
	}
	return nil
}
