// Package plan is the one path from a user's settings and jobs to a plan. The
// command line and the page both go through it.
package plan

import (
	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/jobfile"
)

// A Plan is an outcome, and the lanes of work that reach it. It holds all that the
// writers need, and nothing of the problem that was solved. Times are in the ticks
// of the book's scale.
type Plan struct {
	*Scope
	Outcome
	Lanes []Lane
	Steps []Step // of all lanes, one lane after another

	Algorithm ksum.Algorithm
	// Others are plans to compare with. The first is the file's, or for an
	// evaluation of the file's, the best.
	Others    []Other
	Evaluated bool       // whether the running order is the file's own
	Structure *Structure // nil unless explained
}

// An Outcome is what a plan means for its orders, whichever machines they pass.
type Outcome struct {
	Score      Score
	LowerBound int64
	Orders     []Order  // as the file has them
	Broken     []Breach // only an evaluated plan can break a rule

	breaches map[*jobfile.Job][]Breach
}

// An Order is what has a due date, and counts toward k.
type Order struct {
	*jobfile.Job
	*jobfile.Rule       // never nil
	End           int64 // of its last step
	Tail          bool  // whether it is among the k worst
}

// A Breach is an order that misses its deadline, or runs before a predecessor.
type Breach struct {
	Job, Predecessor *jobfile.Job // the latter is nil for a deadline
	Late             int64
}

// A Lane is one machine's work. It may have none.
type Lane struct {
	Name     string
	Calendar *calendar.Calendar // the machine's hours; nil unless the book is dated
	Steps    []Step             // in running order; a part of the plan's
}

// A Step is an order's turn on a machine. A plan may have millions, so it is kept small.
type Step struct {
	Order      *Order
	Start, End int64
	Changeover int64 // begins as soon as the machine is free
	Wait       int64 // how long the machine then stands idle
	Position   int32 // in its lane, from 1
	WaitedFor  Cause
	Pinned     bool
}

// A Cause is the last thing that held a step back.
type Cause uint8

// On one machine, only its release can hold a step back once the machine is ready.
const (
	ForMachine Cause = iota
	ForPreviousStep
	ForPredecessor
	ForRelease
)

// Job is the step's row of the file, with its duration.
func (s Step) Job() *jobfile.Job { return s.Order.Job }

// Family is an index into the book's families.
func (s Step) Family() int { return s.Order.Family }

// Free is when the machine was done with the step before.
func (s Step) Free() int64 { return s.Start - s.Wait - s.Changeover }

// Lateness has a meaning only if the order has a due date.
func (o *Order) Lateness() int64 { return o.End - o.Due }

// Late reports whether the order ends after its due date.
func (o *Order) Late() bool { return o.HasDue && o.End > o.Due }

// Cost is the weighted lateness, on the book's ValueScale.
func (o *Order) Cost() int64 { return o.Weight * o.Lateness() }

// Invalid is the status of an evaluated plan that breaks a rule.
const Invalid ksum.Status = "invalid"

// Status is optimal exactly when the plan is valid and the bound meets its value.
func (o *Outcome) Status() ksum.Status {
	if len(o.Broken) > 0 {
		return Invalid
	}
	if o.Score.Value == o.LowerBound {
		return ksum.Optimal
	}
	return ksum.Feasible
}

// Gap is as for ksum.Solution.
func (o *Outcome) Gap() float64 {
	return ksum.Solution{Value: o.Score.Value, LowerBound: o.LowerBound}.Gap()
}

// Breaches lists the rules that an order breaks.
func (o *Outcome) Breaches(order *Order) []Breach { return o.breaches[order.Job] }

// Counts reports whether an order's delay is part of the value. Under tardiness one
// that is on time adds nothing, even if it is in the tail.
func (p *Plan) Counts(o *Order) bool {
	return o.Tail && (p.Objective == ksum.Lateness || p.Structure != nil || o.Cost() > 0)
}

// Pinned is how many steps were kept in place.
func (p *Plan) Pinned() (count int) {
	for _, step := range p.Steps {
		if step.Pinned {
			count++
		}
	}
	return count
}
