// Package lawler minimises total tardiness for a whole range of start times at
// once, and proves the result.
//
// Number the jobs by (due date, duration) and rank them by (duration, number).
// By Lawler's theorem the top-ranked job of a set runs right after the others
// of the first h jobs, for some h at or past its own place, and before the
// rest. So every subproblem is "the jobs first..last that rank no higher than a
// given job". The engine keeps one node per such set, however many start times
// it is met at, and one edge per h. Costs are piecewise-linear functions of the
// start time, so the work hardly depends on the size of the numbers.
//
// A search makes four passes over that graph, one per file:
//
//  1. expand builds it, by falling rank, leaving out what the dominance rules
//     and the prices rule out.
//  2. boundInside, by rising rank, runs the recursion on convex lower bounds.
//     Following them down from the root gives an order that is nearly optimal.
//  3. boundOutside, by falling rank, drops what cannot beat that order.
//  4. solve, by rising rank, runs the recursion exactly on what is left.
//
// There are O(n³) sets at worst. All arithmetic here is on integers.
// docs/method.md has the proofs.
package lawler

import (
	"context"
	"math"

	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// finestUnit is the number of parts into which bounds divide a unit of cost.
// Whole slopes keep convex functions exact, and this many make them tight.
const finestUnit = 8

// Unit is the number of parts per unit of cost that n jobs of the given span
// can use without overflow.
func Unit(n int, span int64) int64 {
	unit := int64(finestUnit)
	for unit > 1 && span > sequence.MaxMagnitude/unit/int64(n) {
		unit /= 2
	}
	return unit
}

// A Goal says which orders are worth finding.
type Goal interface {
	// Ceiling is, for each start time in lo..hi, the total tardiness to beat.
	Ceiling(lo, hi int64) pwl.Func
	// Offer takes an order of the engine's jobs, which it must not keep. If it beats the ceiling at some
	// start time, the ceiling must come down, and Offer reports true.
	Offer(order []int) bool
}

// A Search is one question for the engine.
type Search struct {
	Jobs   []sequence.Job // positive durations, sorted by (due date, duration)
	Lo, Hi int64          // the start times to try
	Unit   int64          // from Unit
	Goal   Goal

	// Bound, if not nil, must hold from Lo on, in the same unit, and Floor must
	// be one of its floors. The search then passes over the orders that lie more
	// than Budget above that floor.
	Bound  *price.Bound
	Floor  pwl.Func
	Budget int64

	// Bounded, if not nil, is given a floor in units as soon as there is one. It
	// holds at each start that has an order within the search, and is defined there.
	Bounded func(floor pwl.Func)

	Threads int
	Memory  *Memory
}

// Run offers the goal better orders until none is left within the search. An
// error is the context's or limit.ErrMemory, and means that nothing was proved.
func (s Search) Run(ctx context.Context) (err error) {
	g := &graph{Search: s, ctx: ctx, store: store{memory: s.Memory}}
	defer g.store.release()
	for _, pass := range []func() error{g.expand, g.boundInside, g.boundOutside, g.solve} {
		if err = pass(); err != nil || g.root == nil {
			break
		}
	}
	return err
}

// Room is the most by which an order can exceed the given cost and still beat
// the goal's ceiling, for each start in lo..hi. Both are in units.
func Room(goal Goal, unit int64, cost pwl.Func, lo, hi int64) pwl.Func {
	ceiling := goal.Ceiling(lo, hi)
	for i := range ceiling {
		ceiling[i].Value--
	}
	return pwl.Difference(nil, ceiling.Scale(unit), cost, lo, hi)
}

// unlimited is a budget that nothing exceeds.
const unlimited = math.MaxInt64 / 4
