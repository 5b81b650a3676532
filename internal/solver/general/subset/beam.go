package subset

import (
	"math"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// hopeFactor is how many times its width a beam looks at closely.
const hopeFactor = 4

// isHopeless reports whether a beam has seen many labels that promise more than
// this one is likely to. That spares most of them the search for rivals.
func (s *search) isHopeless(l *label, from *label, j int32) bool {
	if !s.hasRegrets || s.total != nil {
		return false
	}
	hope := -sortable(l.bound + float64(from.regret) - s.regretOf(j, from.end))
	if hope < s.leastHope {
		s.dropped = min(s.dropped, l.bound)
		return true
	}
	if s.hopes = append(s.hopes, hope); len(s.hopes) >= 2*hopeFactor*s.width {
		sequence.SelectLargest(s.hopes, hopeFactor*s.width)
		s.hopes, s.leastHope = s.hopes[:hopeFactor*s.width], s.hopes[hopeFactor*s.width-1]
	}
	return false
}

// rank gives each label its promise. It returns the least among the best width of
// them, and how many of those have it.
func (s *search) rank(width int) (least int64, ties int) {
	if !s.hasRegrets {
		s.prepareRegrets()
	}
	s.promises = s.promises[:0]
	for i := range s.to.labels {
		l := &s.to.labels[i]
		l.regret = float32(s.regret(l, s.set(&s.to, int32(i))))
		promise := -sortable(l.bound + s.to.costs.greatest(l.within) + float64(l.regret))
		if s.total != nil {
			promise = -sortable(l.totalBound)
		}
		s.promises = append(s.promises, promise)
	}
	s.hopes = append(s.hopes[:0], s.promises...)
	sequence.SelectLargest(s.hopes, width)
	least = s.hopes[width-1]
	for _, promise := range s.hopes[:width] {
		if promise == least {
			ties++
		}
	}
	return least, ties
}

// sortable maps floats to integers in the same order.
func sortable(x float64) int64 {
	bits := int64(math.Float64bits(x))
	if bits < 0 {
		return -(bits & math.MaxInt64)
	}
	return bits
}
