package anytime

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Run is one plan that has the best value for every k from FirstK to LastK.
type Run[Plan any] struct {
	FirstK, LastK int
	Plan          Plan
	TiesStopped   error // why the plan is not what Settle would give for LastK, or nil
}

// A Chooser covers k = 1..n with runs. Where a run's last k is proved, its plan is the very one
// that a search for that k alone gives. For any other k it has the best score of all plans seen.
type Chooser[Plan any] struct {
	// These go by k − 1. The chooser changes the values and plans only where it finds better.
	Values, Bounds []int64
	Plans          []Plan
	Threads        int
	// MostRuns, if not 0, is how many are settled. With more to begin with, none is.
	MostRuns int

	Identity func(Plan) any // equal for the same plan
	// Measure gives a plan's value for every k, and what breaks its ties.
	Measure func(Plan) ([]int64, sequence.Score)
	// Settle solves a proved k afresh, or else breaks the ties of its plan, on so many threads.
	// If it is cut short it says why, and the plan is still as good as the given one.
	Settle func(ctx context.Context, k int, plan Plan, threads int) (Plan, error)

	best    []*entry[Plan]
	settled map[int]*entry[Plan] // by k
}

type entry[Plan any] struct {
	Run[Plan]      // LastK is the k that it was settled for, or 0. It is optimal from FirstK to below that.
	solved    bool // whether that k was proved beforehand
	ties      sequence.Score
}

// Choose settles the runs' last k, in rounds, since a settled plan may cover fewer k than the one that
// stood in for it. Which k a round takes does not depend on the threads.
func (c *Chooser[Plan]) Choose(ctx context.Context) []Run[Plan] {
	c.best, c.settled = make([]*entry[Plan], len(c.Plans)), map[int]*entry[Plan]{}
	seen := map[any]bool{}
	for _, plan := range slices.Clone(c.Plans) {
		if !seen[c.Identity(plan)] {
			seen[c.Identity(plan)] = true
			c.offer(&entry[Plan]{Run: Run[Plan]{Plan: plan}})
		}
	}
	for {
		runs, open := c.cover()
		stopped := ctx.Err()
		if isFirst := len(c.settled) == 0; isFirst && c.MostRuns > 0 && len(open) > c.MostRuns {
			stopped = ErrOutOfReach
		}
		if stopped != nil || len(open) == 0 {
			for _, i := range open {
				runs[i].TiesStopped = stopped
			}
			slices.Reverse(runs)
			return runs
		}
		entries := make([]*entry[Plan], len(open))
		limit.Each(len(open), c.Threads, func(i int) {
			if run := runs[open[i]]; ctx.Err() == nil {
				run.Plan, run.TiesStopped = c.Settle(ctx, run.LastK, run.Plan, max(1, c.Threads/len(open)))
				entries[i] = &entry[Plan]{Run: run, solved: c.proved(run.LastK)}
			}
		})
		for _, e := range entries {
			if e != nil {
				c.offer(e)
				c.settled[e.LastK] = e
			}
		}
	}
}

func (c *Chooser[Plan]) proved(k int) bool { return c.Values[k-1] == c.Bounds[k-1] }

// offer keeps a plan for every k at which it scores best. A settled one also wins a draw.
func (c *Chooser[Plan]) offer(e *entry[Plan]) {
	var sums []int64
	sums, e.ties = c.Measure(e.Plan)
	for i, value := range sums {
		wins := value < c.Values[i]
		if value == c.Values[i] {
			wins = c.best[i] == nil || e.ties.Compare(c.best[i].ties) < 0 || e.ties == c.best[i].ties && c.best[i].LastK == 0 && e.LastK > 0
		}
		if wins {
			c.Values[i], c.Plans[i], c.best[i] = value, e.Plan, e
		}
	}
	e.FirstK = e.LastK
	for e.FirstK > 1 && sums[e.FirstK-2] == c.Bounds[e.FirstK-2] {
		e.FirstK--
	}
}

// cover goes down from k = n. It also lists the runs, by index, that are still to be settled.
func (c *Chooser[Plan]) cover() (runs []Run[Plan], open []int) {
	for k := len(c.Values); k > 0; {
		e, run := c.best[k-1], Run[Plan]{FirstK: k, LastK: k}
		if own := c.settledFor(k, runs); own != nil {
			e, run = own, own.Run
			if run.LastK > k {
				runs[len(runs)-1].FirstK = run.LastK + 1
			}
		} else if c.isOpen(k) {
			open = append(open, len(runs))
		}
		for run.FirstK > 1 && c.best[run.FirstK-2] == e {
			run.FirstK--
		}
		run.Plan, run.TiesStopped = e.Plan, e.TiesStopped
		runs, k = append(runs, run), run.FirstK-1
	}
	return runs, open
}

// isOpen reports whether a k that has no settled plan of its own should get one.
func (c *Chooser[Plan]) isOpen(k int) bool {
	return c.proved(k) || c.best[k-1].LastK == 0 && c.settled[k] == nil
}

// settledFor is a plan that was settled for a proved k, or nil. One for a greater k will do, if it
// reaches down to this one and leaves some of the run above.
func (c *Chooser[Plan]) settledFor(k int, above []Run[Plan]) *entry[Plan] {
	last := k
	if len(above) > 0 {
		last = above[len(above)-1].LastK - 1
	}
	for own := k; own <= last; own++ {
		if e := c.settled[own]; e != nil && e.FirstK <= k && e.solved {
			return e
		}
	}
	return nil
}
