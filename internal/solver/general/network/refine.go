package network

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/price"
)

// A Refiner refines a grid. It keeps the cells that the facts allow and whose surcharge,
// what the job pays there beyond its share, fits between the floor and the cutoff.
type Refiner struct {
	// Grid is the latest. Its cells are the storage's, until that makes another refiner.
	Grid
	Shares []float64 // infinite for a job that has no cell left

	facts *dominance.Facts
	curve *price.Curve
	bound float64 // the floor
	free  []int64 // the last end at which each job is not charged
	cells *[2][]Cell
}

// NewRefiner starts from a grid, which it leaves as it is.
func (st *Storage) NewRefiner(f *dominance.Facts, curve *price.Curve, g Grid) *Refiner {
	m := f.Model
	s := &Refiner{Grid: g, Shares: slices.Repeat([]float64{math.Inf(1)}, len(m.Jobs)), facts: f, curve: curve, cells: &st.cells}
	earliest, latest := g.Windows(len(m.Jobs))
	s.bound = float64(m.Base(f.Span)) - curve.Paid(m.Horizon) - floor.Margin(m, curve, floor.Magnitude(m, curve, f.Span, 0))
	for j := range earliest {
		job := &m.Jobs[j]
		s.Shares[j] = min(floor.Shares(curve, f.Span, job, max(earliest[j], f.Earliest[j]), min(latest[j], f.Latest[j])))
		s.bound, s.free = s.bound+s.Shares[j], append(s.free, job.LastWithin(f.Span.Hi))
	}
	s.begin(len(g.Cells) + len(m.Jobs))
	for _, c := range g.Cells {
		c.Lo, c.Hi = max(c.Lo, f.Earliest[c.Job]), min(c.Hi, f.Latest[c.Job])
		s.add(c)
	}
	s.cells[0] = s.Cells
	return s
}

// LostAJob reports whether one has no cell left, so that the span cannot hold the target.
func (s *Refiner) LostAJob() bool { return slices.Contains(s.Shares, math.Inf(1)) }

// begin empties the grid, into the other of the two buffers.
func (s *Refiner) begin(capacity int) {
	s.cells[0], s.cells[1] = s.cells[1], s.cells[0]
	s.Cells = emptied(s.cells[0], capacity)
}

// Halve cuts the buckets in two.
func (s *Refiner) Halve() {
	whole := s.Grid
	s.begin(2 * len(whole.Cells))
	s.Shift--
	for row := range whole.rows {
		cut := row[0].Lo>>whole.Shift<<whole.Shift + 1<<s.Shift
		for _, c := range row {
			c.Hi = min(c.Hi, cut-1)
			s.add(c)
		}
		for _, c := range row {
			c.Lo = max(c.Lo, cut)
			s.add(c)
		}
	}
	s.cells[0] = s.Cells
}

// add cuts a cell where its job begins to be charged, and to that job's width.
func (s *Refiner) add(c Cell) {
	job, free := &s.facts.Model.Jobs[c.Job], s.free[c.Job]
	for hi, within := c.Hi, s.widestCell(job)-1; c.Lo <= hi; c.Lo = c.Hi + 1 {
		if c.Hi = min(hi, c.Lo|within); c.Lo <= free {
			c.Hi = min(c.Hi, free)
		}
		if !s.pruned {
			surcharge := floor.Least(s.curve, s.facts.Span, job, 0, c.Lo, c.Hi) - s.Shares[c.Job]
			if !(s.bound+surcharge <= float64(s.facts.Span.Cutoff)) {
				continue
			}
			c.upTo, c.onward = roundDown(s.bound+surcharge), roundDown(surcharge)
		}
		s.Cells = append(s.Cells, c)
	}
}

// mostCuts is how often a short job's cells may be halved beyond the others.
const mostCuts = 2

// widestCell is no more than a short job's duration, so that it cannot be part of
// a tangle. That matters with changeovers, which take no time in one.
func (s *Refiner) widestCell(job *packed.Job) int64 {
	if !s.facts.Model.HasChangeovers {
		return 1 << s.Shift
	}
	return 1 << min(int(s.Shift), max(int(s.Shift)-mostCuts, bits.Len64(uint64(job.Duration)|1)-1))
}
