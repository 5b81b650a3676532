// Package model holds a whole shop in the form for the stages of package jobshop, and times its schedules.
package model

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// Forever is later than any step ends.
const Forever = 4 * sequence.MaxMagnitude

// None stands for no step, and for no family.
const None = -1

// A Model is a shop that has passed validation. It is read-only once it is prepared.
type Model struct {
	Machines  []Machine
	Orders    []Order
	Steps     []Step // by order, in turn
	Modes     []Mode // by step
	Tardiness bool
	// CountsLate makes an order cost its weight if it is late at all. Tardiness is then true, and all count.
	CountsLate bool
	Previous   *Previous // or nil

	// These are from Prepare.
	Counted        int   // the orders with a due date
	Horizon        int64 // no step ends later
	HasChangeovers bool
	Sorted         []int32 // the orders, each after its predecessors; those on a cycle are missing
}

// A Machine does one step at a time, unless it is unlimited.
type Machine struct {
	Unlimited bool
	From      int64
	Hours     *Hours // nil if it is always open
	Between   [][]int64
	Current   int32   // the family that it is set up for
	First     []int32 // its pinned steps, which have no other mode

	// Pool is the first machine that can do the same steps in the same times, and Like the
	// first that cannot be told from it in any way.
	Pool, Like int32
}

// An Order is the steps From..To−1.
type Order struct {
	From, To                       int32
	Weight, Due, Release, Deadline int64
	Undated                        bool
	flat                           bool   // the model's CountsLate
	Before, After                  []Link // its predecessors, and the orders that wait for it
}

// A Link is a predecessor or a successor, with the least time between the two orders.
type Link struct {
	Order int32
	Wait  int64
}

// A Step runs in one of the modes From..To−1.
type Step struct {
	Order, Family    int32
	From, To         int32
	Changeover, Wait int64

	// These are from Prepare.
	Pin      int32 // 1 + its place among its machine's First, or 0
	Shortest int64 // of its durations
	// It cannot start before Head, and its order cannot end sooner than Tail after that start.
	Head, Tail int64
}

// A Mode is one way to do a step.
type Mode struct {
	Duration int64
	Machine  int32
}

// never is the cost of an order that does not count: below every threshold.
const never = -2 * sequence.MaxMagnitude

// Cost is the order's weighted lateness if it ends at t, or where late orders are counted its weight or 0.
func (o *Order) Cost(t int64) int64 {
	switch {
	case o.Undated:
		return never
	case o.flat:
		return o.Weight * max(0, min(t-o.Due, 1))
	}
	return o.Weight * (t - o.Due)
}

// LastWithin is the latest end at which the order costs at most the given amount.
// It is ±Forever if its cost is constant.
func (o *Order) LastWithin(cost int64) int64 {
	switch {
	case o.flat && cost >= o.Weight:
		return Forever
	case o.flat && cost < 0 && !o.Undated:
		return -Forever
	case !o.Undated && o.Weight > 0:
		return max(-Forever, min(o.Due+sequence.FloorDiv(cost, o.Weight), Forever))
	case o.Undated || cost >= 0:
		return Forever
	}
	return -Forever
}

// Last is the order's last step.
func (o *Order) Last() int32 { return o.To - 1 }

// ModesOf lists a step's.
func (m *Model) ModesOf(step int32) []Mode { return m.Modes[m.Steps[step].From:m.Steps[step].To] }

// ModeOn is a step's mode on a machine, or None.
func (m *Model) ModeOn(step, machine int32) int32 {
	for i := m.Steps[step].From; i < m.Steps[step].To; i++ {
		if m.Modes[i].Machine == machine {
			return i
		}
	}
	return None
}

// IsFirst reports whether a step is its order's first.
func (m *Model) IsFirst(step int32) bool { return m.Orders[m.Steps[step].Order].From == step }

// EarliestEnd is that of an order which has the shop to itself and its predecessors.
func (m *Model) EarliestEnd(order int32) int64 {
	last := &m.Steps[m.Orders[order].Last()]
	return last.Head + last.Shortest
}

// Changeover is the time that a step needs on a machine that is set up for a family.
func (mc *Machine) Changeover(from int32, step *Step) int64 {
	switch {
	case from == step.Family || from == None || mc.Unlimited:
		return 0
	case mc.Between == nil:
		return step.Changeover
	}
	return step.Changeover + mc.Between[from][step.Family]
}

// WithOrders is the model with other dates and weights for its orders, but the same releases. Its
// costs are weighted tardiness.
func (m *Model) WithOrders(change func(order int32, o *Order)) *Model {
	other := *m
	other.Orders, other.Tardiness, other.CountsLate, other.Counted = slices.Clone(m.Orders), true, false, 0
	for j := range other.Orders {
		change(int32(j), &other.Orders[j])
		other.Orders[j].flat = false
		if !other.Orders[j].Undated {
			other.Counted++
		}
	}
	return &other
}

// Bytes is about what the model holds.
func (m *Model) Bytes() int64 {
	const perOrder, perStep, perMode = 120, 64, 16
	return int64(len(m.Orders)*perOrder + len(m.Steps)*perStep + len(m.Modes)*perMode)
}
