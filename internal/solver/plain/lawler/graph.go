package lawler

import (
	"context"
	"sync/atomic"

	"github.com/ksum/ksum/internal/solver/pwl"
)

type graph struct {
	Search
	ctx   context.Context
	store store
	root  *node   // nil once it is clear that nothing beats the ceiling
	exact bool    // whether pass 4 has begun
	nodes []*node // parents before children

	// For reading orders.
	placings []placing
	placed   []bool
	running  []int
}

// A node is a set of jobs. A nil node is a set that is on time in due-date order.
type node struct {
	top   int32 // the job of highest rank
	count int32
	edges []edge
	// cost is the convex bound after pass 2, in units, and the exact total
	// tardiness after pass 4. It is empty if no edge is left, or no reader.
	cost pwl.Func
	// A node whose top job can only run last, and late, borrows in pass 2 the cost of the
	// set before. Its own is that plus the line, on the starts of its one edge.
	added pwl.Linear
	// After pass 4, turns has for each edge but the first its turns as in pwl.Min, and then their number.
	turns     []int64
	readers   atomic.Int32  // the edges that lead here and have yet to be solved
	allowance *pwl.Tent     // in pass 3, until the node's turn
	finished  atomic.Uint32 // the last rising pass that is through with the node
}

// An edge runs the set before, then the node's top job, then the set after.
type edge struct {
	lo, hi        int64 // the node's start times for which it is needed
	offset        int64 // from the node's start to the end of its top job
	before, after *node
}

// sum describes the cost of taking the edge, given what a unit of cost is.
func (g *graph) sum(x *node, e *edge, unit int64) (s pwl.Sum) {
	s = pwl.Sum{Shift: e.offset, Knee: g.Jobs[x.top].Due - e.offset, Rate: unit}
	if e.before != nil {
		s.F, s.Linear = e.before.cost, e.before.added
	}
	if e.after != nil {
		s.G, s.Value, s.Slope = e.after.cost, s.Value+e.after.added.At(e.offset), s.Slope+e.after.added.Slope
	}
	return s
}

// clip narrows the edge to the starts at which both its sets still have a
// cost, and reports whether any is left.
func (e *edge) clip() bool {
	return e.clipTo(e.before, 0) && e.clipTo(e.after, e.offset)
}

func (e *edge) clipTo(child *node, offset int64) bool {
	if child == nil {
		return true
	}
	if len(child.cost) == 0 {
		return false
	}
	lo, hi := child.starts()
	e.lo, e.hi = max(e.lo, lo-offset), min(e.hi, hi-offset)
	return e.lo <= e.hi
}

// starts is the range on which the node has a cost.
func (x *node) starts() (lo, hi int64) {
	if x.added.Slope > 0 {
		return x.edges[0].lo, x.edges[0].hi
	}
	return x.cost.Lo(), x.cost.Hi()
}
