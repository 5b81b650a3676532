// Package network bounds a span by a shortest path, after Tanaka, Fujikuma and
// Araki (J. Scheduling 12, 2009), but over buckets of time, so that the size of
// the numbers does not matter.
//
// A node is "this job ends in this bucket", and an arc "this one follows that".
// The target order (see package dominance) is a path. Other paths may repeat or
// skip jobs, for which a Lagrangian multiplier of each job charges. They may also
// gain time within a bucket. So every job, changeover and wait pays rent, and the
// rent of all time is paid back at the end: that costs a real order nothing, and
// leaves little to gain.
//
//   - grid.go cuts the times that are still possible into buckets.
//   - build.go and row.go join them by arcs.
//   - path.go finds the shortest path, and ascent.go the multipliers.
//   - prune.go drops what lies on no path within the cutoff.
package network

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/price"
)

// A Cell is a range of ends for one job.
type Cell struct {
	Lo, Hi int64
	// If one cell follows another in the target, its value is at least the first's
	// upTo plus the second's onward. That spares most arcs the trouble of being built.
	upTo, onward float64
	Job          int32
}

// CellBytes is the size of a Cell.
const CellBytes = 40

// A Grid holds every job's end in the target. It is read-only.
type Grid struct {
	Shift uint   // each cell is within one bucket, of width 2^Shift
	Cells []Cell // by bucket
	// pruned says that the cells' bounds come from paths, rather than from prices alone.
	pruned bool
}

// NewGrid has one cell for each job.
func NewGrid(f *dominance.Facts) Grid {
	g := Grid{Shift: uint(bits.Len64(uint64(f.Model.Horizon)))}
	for j := range f.Model.Jobs {
		g.Cells = append(g.Cells, Cell{f.Earliest[j], f.Latest[j], math.Inf(-1), 0, int32(j)})
	}
	return g
}

// Repriced is the grid for use with other prices.
func (g Grid) Repriced() Grid {
	g.pruned = false
	return g
}

// Windows gives the earliest and latest end of each of n jobs, or nil for the zero Grid.
func (g Grid) Windows(n int) (earliest, latest []int64) {
	if g.Cells == nil {
		return nil, nil
	}
	earliest, latest = slices.Repeat([]int64{shop.Forever}, n), slices.Repeat([]int64{-1}, n)
	for _, c := range g.Cells {
		earliest[c.Job], latest[c.Job] = min(earliest[c.Job], c.Lo), max(latest[c.Job], c.Hi)
	}
	return earliest, latest
}

// rows yields the cells of each bucket.
func (g Grid) rows(yield func([]Cell) bool) {
	for cells := g.Cells; len(cells) > 0; {
		size := 1
		for size < len(cells) && cells[size].Lo>>g.Shift == cells[0].Lo>>g.Shift {
			size++
		}
		if !yield(cells[:size]) {
			return
		}
		cells = cells[size:]
	}
}

// Pairs is about how many arcs must be tried to join the cells.
func (g Grid) Pairs(families int) (pairs int64) {
	for row := range g.rows {
		pairs += 2 * int64(len(row)) * int64(min(len(row), len(row)/families+families-1))
	}
	return pairs
}

// Halve cuts the buckets in two.
func (g Grid) Halve() Grid {
	half := Grid{g.Shift - 1, make([]Cell, 0, 2*len(g.Cells)), g.pruned}
	for row := range g.rows {
		cut := row[0].Lo>>g.Shift<<g.Shift + 1<<half.Shift
		for _, c := range row {
			if c.Hi = min(c.Hi, cut-1); c.Lo <= c.Hi {
				half.Cells = append(half.Cells, c)
			}
		}
		for _, c := range row {
			if c.Lo = max(c.Lo, cut); c.Lo <= c.Hi {
				half.Cells = append(half.Cells, c)
			}
		}
	}
	return half
}

// Sift keeps the cells that the facts allow and whose surcharge, what the job
// pays there beyond its share, fits between the floor and the cutoff. It cuts a
// cell in which a job begins to be charged, and also returns the shares.
func (g Grid) Sift(f *dominance.Facts, curve *price.Curve) (sifted Grid, shares []float64) {
	m := f.Model
	sifted.Shift, sifted.pruned, shares = g.Shift, g.pruned, slices.Repeat([]float64{math.Inf(1)}, len(m.Jobs))
	sifted.Cells = make([]Cell, 0, len(g.Cells)+len(m.Jobs))
	costs, free := make([]float64, 0, cap(sifted.Cells)), make([]int64, len(m.Jobs))
	for j := range free {
		free[j] = m.Jobs[j].LastWithin(f.Span.Hi)
	}
	for _, c := range g.Cells {
		lo, hi := max(c.Lo, f.Earliest[c.Job]), min(c.Hi, f.Latest[c.Job])
		for _, part := range [2][2]int64{{lo, min(hi, free[c.Job])}, {max(lo, free[c.Job]+1), hi}} {
			if c.Lo, c.Hi = part[0], part[1]; c.Lo <= c.Hi {
				cost := rent.Least(curve, f.Span, &m.Jobs[c.Job], c.Lo, c.Hi)
				sifted.Cells, costs, shares[c.Job] = append(sifted.Cells, c), append(costs, cost), min(shares[c.Job], cost)
			}
		}
	}
	floor := float64(m.Base(f.Span)) - curve.Paid(m.Horizon) - rent.Margin(m, curve, f.Span, 0)
	for _, share := range shares {
		floor += share
	}
	kept := sifted.Cells[:0]
	for i, c := range sifted.Cells {
		surcharge := costs[i] - shares[c.Job]
		if floor+surcharge > float64(f.Span.Cutoff) {
			continue
		}
		if !g.pruned {
			c.upTo, c.onward = floor+surcharge, surcharge
		}
		kept = append(kept, c)
	}
	sifted.Cells = kept
	return sifted, shares
}
