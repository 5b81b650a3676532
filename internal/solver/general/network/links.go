package network

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A path does not know which jobs it has had, so it cannot obey predecessors. They are
// priced instead (Hoogeveen and Van de Velde, 1995). A link's excess is how much later the
// predecessor ends than the job starts. That is at most 0 in a valid order, so adding it
// at any rate from 0 up keeps a bound true. For a path, it tilts the cost of both jobs' ends.

const (
	// linksPerJob bounds the links that are priced. The margin for rounding allows for that many.
	linksPerJob = 2
	// linkStretch is the time, in mean jobs, by which an excess counts as much as a missing job.
	linkStretch = 3
)

// Links are the predecessors that a search prices. They are read-only. The zero value has none.
type Links struct {
	links []link
	// Ends count from those of one order, or a missing job would look like a vast excess.
	origins []int64
	stretch float64 // a link's rate is its multiplier over this
}

type link struct {
	before, after int32
	excess        int64 // at the origins
}

// NewLinks takes the links that are tightest in a valid order.
func NewLinks(m *packed.Model, order []int32) Links {
	ls := Links{origins: make([]int64, len(order)), stretch: linkStretch * (1 + float64(m.Work)/float64(len(order)))}
	for place, end := range m.Ends(order) {
		ls.origins[order[place]] = end
	}
	for j := range m.Jobs {
		for _, i := range m.Jobs[j].Before {
			ls.links = append(ls.links, link{i, int32(j), ls.origins[i] - ls.origins[j] + m.Jobs[j].Duration})
		}
	}
	sequence.SortBy(ls.links, func(l link) int64 { return -l.excess })
	ls.links = slices.Clone(ls.links[:min(len(ls.links), linksPerJob*len(order))])
	return ls
}

// Any reports whether there is a link.
func (ls *Links) Any() bool { return len(ls.links) > 0 }

// A tilt is what the links add to the cost of a job's end.
type tilt struct {
	rate   float64
	origin int64
}

func (t tilt) at(end int64) float64 { return t.rate * float64(end-t.origin) }

// tilts sets each job's, given the links' multipliers.
func (ls *Links) tilts(tilts []tilt, multipliers []float64) {
	for j, origin := range ls.origins {
		tilts[j] = tilt{0, origin}
	}
	for i, l := range ls.links {
		tilts[l.before].rate += multipliers[i] / ls.stretch
		tilts[l.after].rate -= multipliers[i] / ls.stretch
	}
}

// constant is what the links add besides the tilts.
func (ls *Links) constant(multipliers []float64) (sum float64) {
	for i, l := range ls.links {
		sum += multipliers[i] / ls.stretch * float64(l.excess)
	}
	return sum
}

// magnitude exceeds the constant and all tilts together, since no end is past the horizon.
func (ls *Links) magnitude(multipliers []float64, horizon int64) (sum float64) {
	for i := range ls.links {
		sum += multipliers[i] / ls.stretch * 3 * float64(horizon)
	}
	return sum
}

// slopes sets each link's, given by how much a path's visits to each job end after its origin in all.
func (ls *Links) slopes(slopes, delays []float64) {
	for i, l := range ls.links {
		slopes[i] = (float64(l.excess) + delays[l.before] - delays[l.after]) / ls.stretch
	}
}
