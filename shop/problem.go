// Package shop plans orders whose steps choose among machines and pass through several,
// so that the sum of the k largest delays of orders is as small as possible.
//
// A plan gives each step a machine, and each machine a running order. Each step then
// starts as early as it can. Times are integers on one axis, from 0. Options, statuses
// and most errors are those of package ksum, with orders in place of jobs.
package shop

import "github.com/ksum/ksum"

// A Problem asks for the plan with the least sum of the K largest weighted delays.
// An order's lateness is its last step's end minus its due date. With [ksum.LateCount] it asks
// for the least weight of late orders, and ignores K.
//
// So that no sum can overflow, the number of orders times the greatest weight times the
// span must not exceed 10^18. The span is the sum of each step's longest duration,
// changeover and waits, plus the latest date of any kind and the largest due date in magnitude.
type Problem struct {
	Machines  []Machine
	Orders    []Order
	K         int // how many of the latest orders count, up to the number with a due date; 0 means all
	Objective ksum.Objective

	// Each list is empty, or has an entry for each order.
	Weights   []int64 // multiply the delays; 0 or more, and 1 if there are none
	Deadlines []int64 // no order ends after its own; see [ksum.NoDeadline]

	// Given, if not nil, is a plan to start from. If it keeps the rules, no answer is worse.
	Given Plan
	// Previous is an earlier plan, such as yesterday's, with a list for each machine or none. It may
	// lack steps, break rules, and have steps on machines that can no longer do them. Auto starts from
	// it, and of equally good plans gives one in which few of its steps have moved: to another machine,
	// or out of a longest subsequence that kept its order. If it has every step, keeps the rules and
	// is as good as the best plan found, it is the answer.
	Previous Plan

	_ struct{} // fields must be named, so that more can be added
}

// A Machine does one step at a time. The zero value is always open, and needs no changeovers.
type Machine struct {
	// Unlimited is for outside work: nothing queues for it. Its other fields must be empty.
	Unlimited bool
	From      int64 // when it is first free
	// Closed lists its breaks, in order. Steps and changeovers pause over them.
	Closed []Period
	// Changeovers[from][to] is nil or square, and adds to a step's own changeover. Its
	// diagonal is ignored. Machines may share one table, or one list of breaks.
	Changeovers [][]int64
	// Current is the family that it is set up for. If it is nil, its first step needs no changeover.
	Current *int
	First   []StepID // must run first here, in this order

	_ struct{}
}

// A Period begins at From, and ends just before To.
type Period struct {
	From, To int64

	_ struct{}
}

// An Order is steps that run in turn.
type Order struct {
	Steps   []Step
	Due     int64 // may be negative
	Undated bool  // whether it has no due date, and so does not count
	Release int64 // its first step starts no earlier
	After   []Predecessor

	_ struct{}
}

// A Predecessor is an order that must end before another's first step starts.
type Predecessor struct {
	Order int
	Wait  int64 // the least time between the two. That of the predecessor's last step also holds.

	_ struct{}
}

// A Step runs in one of its modes. One of no time still takes its turn.
type Step struct {
	Modes  []Mode // each on another machine
	Family int    // numbered from 0
	// Changeover is paid after a step of another family. It may run before the step arrives.
	Changeover int64
	// Wait is the least time from its end to the start of the next step, or after the last
	// step to that of any order that follows. It passes on no machine.
	Wait int64

	_ struct{}
}

// A Mode is one way to do a step.
type Mode struct {
	Machine  int
	Duration int64 // of the machine's open time

	_ struct{}
}

// A StepID has the indices of an order, and of one of its steps.
type StepID struct {
	Order, Step int

	_ struct{}
}

// A Plan lists each machine's steps, in running order. On an unlimited machine that order has no effect.
type Plan [][]StepID
