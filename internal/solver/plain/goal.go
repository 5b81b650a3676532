package plain

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A goal presents the record to the exact engine, which sees only the jobs
// whose place is open. The others form a fixed front: the pinned jobs, and then
// those that take no time, which delay nobody there.
type goal struct {
	record    *anytime.Record
	front     []int
	frontCost pwl.Func       // the front's total tardiness, by start time
	open      []int          // the engine's jobs, as the instance numbers them
	jobs      []sequence.Job // the same, with due dates counted from the front's end
}

// newGoal sets up for the start times lo..hi. spt is the instance's SPT order.
func newGoal(r *anytime.Record, spt []int, lo, hi int64) *goal {
	all, split := r.In.Jobs, len(r.In.First)
	for split < len(spt) && all[spt[split]].Duration == 0 {
		split++
	}
	g := &goal{record: r, front: spt[:split], open: slices.Clone(spt[split:])}
	sequence.SortBy(g.open, func(j int) int64 { return all[j].Due })
	g.jobs = sequence.Pick(all, g.open, sequence.WorkOf(all, g.front))

	lateness := sequence.Latenesses(all, g.front)
	sequence.SortBy(lateness, func(l int64) int64 { return -l })
	piece := pwl.Piece{At: lo}
	for _, l := range lateness {
		if -l > hi {
			break
		}
		if -l > piece.At {
			g.frontCost = append(g.frontCost, piece)
			piece = pwl.Piece{At: -l, Value: piece.Eval(-l), Slope: piece.Slope}
		}
		piece.Value, piece.Slope = piece.Value+piece.At+l, piece.Slope+1
	}
	g.frontCost = append(g.frontCost, piece).Close(hi)
	return g
}

// Ceiling implements lawler.Goal.
func (g *goal) Ceiling(lo, hi int64) pwl.Func {
	return pwl.Difference(nil, ceiling(g.record, lo, hi), g.frontCost, lo, hi)
}

// Offer implements lawler.Goal.
func (g *goal) Offer(order []int) bool {
	whole := append(g.record.Blank(), g.front...)
	for _, j := range order {
		whole = append(whole, g.open[j])
	}
	return g.record.Offer(whole)
}
