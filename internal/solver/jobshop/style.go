package jobshop

import (
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
)

// A style is how to anneal one kind of problem.
type style struct {
	improve.Run // what all its runs share
	heats       []float64
}

func (s *search) chooseStyle() style {
	m := s.model
	switch {
	case m.CountsLate:
		return usualStyle
	case s.isPeaked():
		return peakStyle
	case m.HasChangeovers && s.k == m.Counted && len(m.Steps) <= mostHotSteps && s.uses(annealBatches):
		return batchStyle
	case !m.HasChangeovers && len(m.Steps) == len(m.Orders) && s.uses(annealSingles):
		return singleStyle
	}
	return usualStyle
}

func (s *search) isPeaked() bool {
	return s.k <= mostPeakOrders && s.k < s.model.Counted && s.uses(annealPeak)
}

// runs are the kinds of run that a chain chooses among: each heat, with and without each option that applies.
func (s *search) runs() (runs []improve.Run) {
	m, style := s.model, s.chooseStyle()
	window := windowPerMachine * len(m.Machines)
	isLong := len(m.Steps) >= leastWindows*window && s.uses(annealWindows)
	for _, heat := range style.heats {
		run := style.Run
		run.Heat, run.Greedy = heat, true
		if isLong && heat <= mostWindowHeat {
			windowed := run
			windowed.Window = window
			runs = append(runs, windowed)
		}
		if isLong && len(m.Steps) > mostWindows*window && runs != nil {
			continue
		}
		runs = append(runs, run)
		if m.HasChangeovers {
			run.Greedy = false
			runs = append(runs, run)
		}
	}
	return runs
}

// isBred reports whether breeding does better than annealing. That takes long routes and no like machines, which
// annealing shares out far better. For any k but 1 it also takes few enough steps, and no choice of machines.
func (s *search) isBred() bool {
	m := s.model
	for i := range m.Machines {
		if int(m.Machines[i].Pool) != i && len(m.Modes) > len(m.Steps) {
			return false
		}
	}
	isFixed := len(m.Steps) <= mostBredSteps && len(m.Modes) == len(m.Steps)
	return !m.CountsLate && len(m.Steps) >= longRoute*len(m.Orders) && (isFixed || s.isTabu()) && s.uses(useBreeding)
}

func (s *search) isTabu() bool { return s.k == 1 && improve.SuitsTabu(s.model) && s.uses(useTabu) }
