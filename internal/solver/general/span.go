package general

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A span is a range of thresholds at which a better order may still exist. What
// it refers to is read-only, so its halves can share it.
type span struct {
	lo, hi int64
	// An order in it with the threshold θ has a value of at least bound + θ − lo,
	// since fewer than k of its costs are above θ.
	bound  int64
	solved bool  // whether its best order is known
	least  int64 // that order's value
	stuck  error // why no attempt can help it further

	effort, lastWork int64   // that its next attempt should take, and that its last one did
	stalls           int     // attempts that hardly raised its bound, since it was halved
	provableGap      float64 // above which a search over subsets would not get far, or 0

	curve       *price.Curve
	pricedWidth int64 // of the span that the curve was fitted for

	tailWork int64       // the least that the search from the back is worth trying with
	tailDone packed.Span // the last question that it answered

	rank             []int32      // that defines its target
	branched         bool         // whether it holds only some of the orders with its thresholds
	grid             network.Grid // the zero Grid until its first network
	built            int          // cells, before they were pruned
	earliest, latest []int64      // the ends left to each job, or nil

	multipliers []float64
	shares      []float64 // that those started from
	repriced    bool      // since then
	reach       float64   // of the ascent
}

func (sp *span) thresholds() anytime.Range { return anytime.Range{Lo: sp.lo, Hi: sp.hi} }

// effortAfter matches the effort to some work that is done.
func (sp *span) effortAfter(work int64) int64 {
	return max(sp.effort, min(work, mostOverrun*sp.effort))
}

const spanBytes = 1000 // apart from its cells and multipliers

func (sp *span) bytes() int64 {
	return int64(cap(sp.grid.Cells)*network.CellBytes + 8*len(sp.multipliers) + spanBytes)
}

// shrink drops the thresholds at which no order is within the cutoff.
func (sp *span) shrink(k int, cutoff int64) {
	sp.hi = min(sp.hi, sp.lo+cutoff-sp.bound, sequence.FloorDiv(cutoff, int64(k)))
}

// halve keeps the lower thresholds, and returns the higher.
func (sp *span) halve() *span {
	upper := *sp
	sp.hi = sp.lo + (sp.hi-sp.lo)/2
	upper.lo, upper.bound = sp.hi+1, sp.bound+sp.hi+1-sp.lo
	return &upper
}

// mayRerank reports whether other ranks differ much. Branches must keep the same target.
func (sp *span) mayRerank(rank []int32) bool {
	moved := 0
	for j, old := range sp.rank {
		moved += int(max(old-rank[j], rank[j]-old))
	}
	return !sp.branched && float64(moved) > rerankDistance*float64(len(rank))
}

// rerank takes other ranks, and with them another target. What was pruned for the old
// one is then void. The bound holds for either.
func (sp *span) rerank(rank []int32) {
	sp.rank, sp.grid, sp.tailDone = rank, network.Grid{}, packed.Span{}
	sp.earliest, sp.latest = nil, nil
}

// follow starts the multipliers at the shares. After a new fit, it keeps what the
// ascent had added to the old ones.
func (sp *span) follow(shares []float64) {
	if sp.multipliers == nil {
		sp.multipliers, sp.shares = shares, shares
	} else if sp.repriced {
		sp.multipliers = slices.Clone(sp.multipliers)
		for j, share := range shares {
			sp.multipliers[j] += share - sp.shares[j]
		}
		sp.shares = shares
	}
	sp.repriced = false
}

// keep takes what the next network is to start from.
func (sp *span) keep(net *network.Network) {
	sp.grid, sp.multipliers, sp.curve = net.Grid(), net.Multipliers, net.Curve
	sp.earliest, sp.latest = sp.grid.Windows(len(net.Model.Jobs))
}

// branch keeps the orders in which the job ends by the given time, and returns the others.
func (sp *span) branch(job int32, end int64) *span {
	sp.tailDone, sp.branched = packed.Span{}, true
	later := *sp
	later.earliest, sp.latest = slices.Clone(sp.earliest), slices.Clone(sp.latest)
	later.earliest[job], sp.latest[job] = max(sp.earliest[job], end+1), min(sp.latest[job], end)
	return &later
}
