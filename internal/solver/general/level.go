package general

import "github.com/ksum/ksum/internal/solver/anytime"

// A level collects the spans that may hold an order just as good as the record's,
// so that ties are looked for only there. To keep them few, a search with a level
// raises bounds past the record's value where that is easy.
type level struct {
	value  int64
	ranges []anytime.Range
}

// slack is how far past the cutoff bounds are raised.
func (s *search) slack() int64 {
	if s.level == nil {
		return 0
	}
	return 1
}

// note takes a span that the search has finished with, at the record's value.
func (l *level) note(sp *span, value int64) {
	if l == nil {
		return
	}
	if l.value != value {
		*l = level{value: value}
	}
	if sp.lo <= sp.hi && (sp.solved && sp.least == value || !sp.solved && sp.bound <= value) {
		l.ranges = append(l.ranges, sp.thresholds())
	}
}

// at returns the ranges for the final value, or nil if nothing is known.
func (l *level) at(value int64) []anytime.Range {
	if l == nil || l.value != value {
		return nil
	}
	return l.ranges
}
