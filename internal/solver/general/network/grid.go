package network

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// A Cell is a range of ends for one job.
type Cell struct {
	Lo, Hi int64
	// If one cell follows another in the target, its value is at least the first's
	// upTo plus the second's onward. That spares most arcs the trouble of being built.
	upTo, onward float32
	Job          int32
}

var unbounded = float32(math.Inf(-1))

// CellBytes is the size of a Cell.
const CellBytes = 32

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
		g.Cells = append(g.Cells, Cell{f.Earliest[j], f.Latest[j], unbounded, 0, int32(j)})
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
	earliest, latest = slices.Repeat([]int64{packed.Forever}, n), slices.Repeat([]int64{-1}, n)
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
