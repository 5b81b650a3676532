package general

import (
	"github.com/ksum/ksum/internal/solver/general/carlier"
)

// relaxToWindows bisects on the value for k = 1. A value gives every job a
// deadline, and Carlier's search says whether those can be kept without changeovers.
func (s *search) relaxToWindows() {
	m := s.model
	if !s.uses(useCarlier) {
		return
	}
	defer s.trace.Time("carlier")()
	for _, cost := range m.Fixed {
		s.raise(cost)
	}
	deadlines := make([]int64, len(m.Jobs))
	// A first pass of single nodes finds the bound of interruptible jobs.
	for _, nodes := range []int{1, s.carlierNodes()} {
		for lo, hi := s.bound(), s.cutoff(); lo <= hi && s.ctx.Err() == nil; hi = min(hi, s.cutoff()) {
			value := lo + (hi-lo)/2
			for j := range deadlines {
				deadlines[j] = m.Jobs[j].LastWithin(value)
			}
			order, answer := carlier.Fit(s.ctx, m, deadlines, nodes)
			if order != nil {
				s.offerFrom("carlier", order)
			}
			if answer == carlier.No {
				lo = value + 1
				s.raise(lo)
				continue
			}
			if answer == carlier.Unknown && nodes > 1 {
				return
			}
			hi = value - 1
		}
	}
}

// carlierNodes keeps a search of very many jobs short.
func (e *engine) carlierNodes() int {
	return min(e.tuning.carlierNodes, 1+e.tuning.carlierNodes*carlierJobs/(len(e.model.Jobs)+1))
}
