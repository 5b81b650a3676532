// Package plan is the one path from a user's settings and jobs to a plan. The
// command line and the page both go through it.
package plan

import (
	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/shop"
)

// A Plan is an outcome, and the lanes of work that reach it. It holds all that the
// writers need, and nothing of the problem that was solved. Times are in the ticks
// of the book's scale.
type Plan struct {
	*Scope
	Outcome
	Lanes []Lane
	Steps []Step // of all lanes, by start; each comes after all that it waits for

	Algorithm ksum.Algorithm
	// Others are plans to compare with. The first is the file's, or for an
	// evaluation of the file's, the best. A file's that cannot be run is left out.
	Others    []Other
	Evaluated bool       // whether the running order is the file's own
	Structure *Structure // nil unless explained
	Thawed    *Thawed    // nil unless steps are frozen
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
	Number        int32 // in a whole shop, from 1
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
	Steps    []Step             // in running order

	// The rest is for a whole shop.
	Centre    string
	Unlimited bool
	Closed    []shop.Period // its own breaks, within the hours in which any machine works
	Load      Load
}

// A Load is how a machine spends its open time until the whole plan ends.
type Load struct {
	Busy, Changeover, Idle int64
	// Waiting is how long the orders that count stood ready for it.
	Waiting int64
}

// A Step is an order's turn on a machine. A plan may have millions, so it is kept small.
type Step struct {
	Order      *Order
	Visit      *Visit // nil unless the plan is of a whole shop
	Start, End int64
	Changeover int64 // begins as soon as the machine is free
	Wait       int64 // how long the machine then stands idle, or closed
	Position   int32 // in its lane, from 1
	Pinned     bool
}

// A Visit is what a step of a whole shop has of its own, and not from its order.
type Visit struct {
	Name      string
	Lane      *Lane
	Ready     int64 // when its order let it start
	WaitedFor shop.Cause
	Behind    *Step // what it waited for last, if that was a step

	job    jobfile.Job
	family int
}

// Job is the step's row of the file, with its duration.
func (s Step) Job() *jobfile.Job {
	if s.Visit != nil {
		return &s.Visit.job
	}
	return s.Order.Job
}

// Family is an index into the book's families.
func (s Step) Family() int {
	if s.Visit != nil {
		return s.Visit.family
	}
	return s.Order.Family
}

// Changing is when the step's changeover, if it has one, begins and ends.
func (s Step) Changing() (from, to int64) {
	var breaks []shop.Period
	if s.Visit != nil {
		breaks = s.Visit.Lane.Closed
	}
	return worked(breaks, s.Free(), 1) - 1, worked(breaks, s.Free(), s.Changeover)
}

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

// Pinned is how many steps were pinned.
func (p *Plan) Pinned() (count int) {
	for _, step := range p.Steps {
		if step.Pinned {
			count++
		}
	}
	return count
}
