package general

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/general/shop"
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
	stuck  error // why no step can help it further
	effort int64 // the work that its next step should take

	prices      *rent.Prices
	pricedWidth int64 // of the span that they were fitted for

	tailWork int64     // the least that the search from the back is worth trying with
	tailDone shop.Span // the last question that it answered

	grid             network.Grid // the zero Grid until its first network
	earliest, latest []int64      // the ends left to each job, or nil
	multipliers      []float64
	reach            float64 // of the ascent
	failedFinishes   int     // beams that were meant to be wide enough, and were not
}

func (sp *span) thresholds() anytime.Range { return anytime.Range{Lo: sp.lo, Hi: sp.hi} }

func (sp *span) bytes() int64 {
	return int64(cap(sp.grid.Cells)*network.CellBytes + 8*len(sp.multipliers) + 1000)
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

// part keeps the orders in which the job ends by the given time, and returns the others.
func (sp *span) part(job int32, end int64) *span {
	sp.tailDone = shop.Span{}
	later := *sp
	later.earliest, sp.latest = slices.Clone(sp.earliest), slices.Clone(sp.latest)
	later.earliest[job], sp.latest[job] = max(sp.earliest[job], end+1), min(sp.latest[job], end)
	return &later
}
