package jobshop

import "github.com/ksum/ksum/internal/solver/jobshop/improve"

// A style is how to anneal one kind of problem.
type style struct {
	improve.Run           // what all its runs share
	heats       []float64 // an odd number, so that each is tried with and without Greedy
}

func (s *search) chooseStyle() style {
	m := s.model
	switch {
	case m.CountsLate:
		return usualStyle
	case s.k <= mostPeakOrders && s.k < m.Counted && s.uses(annealPeak):
		return peakStyle
	case m.HasChangeovers && s.k == m.Counted && len(m.Steps) <= mostHotSteps && s.uses(annealBatches):
		return batchStyle
	case len(m.Orders) <= shortQueue*len(m.Machines) && len(m.Steps) >= longRoute*len(m.Orders) && s.uses(annealRoutes):
		return routeStyle
	}
	return usualStyle
}
