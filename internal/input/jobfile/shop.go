package jobfile

import (
	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/shop"
)

// A Shop is the machines and steps of a book that is planned as a whole. Its orders are the
// jobs of the book's only group, which always has rules. Times are in the book's ticks.
type Shop struct {
	Machines []Machine
	Steps    [][]Step // by order, in running order
	// Waits has, for each order with a predecessor that sets a wait, that of each in its rule's After.
	Waits map[int][]int64
}

// A Machine is one of a shop's.
type Machine struct {
	Name, Centre string
	Unlimited    bool
	From         int64              // when it is first free
	Calendar     *calendar.Calendar // nil unless its hours differ from the book's, in which any machine works
	Between      [][]int64          // by the book's families, or nil; machines share tables
	Current      *int
}

// A Step is an order's turn on one of some machines.
type Step struct {
	shop.Step // whose family is one of the book's
	Name      string
	Row       int32 // in the book's table, which has the columns of every joined one
	// Given is the machine that the file has it on, or −1 if the file leaves a choice.
	Given int32
}
