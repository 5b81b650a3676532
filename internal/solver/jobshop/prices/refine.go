package prices

import "github.com/ksum/ksum/internal/solver/jobshop/model"

// refine gives an ascent that has stalled tolls or more knots, or else settles it.
func (a *Ascent) refine(value int64) {
	bound, _ := a.table.least(a.k, a.Counted)
	hasPaid := float64(bound-a.coarseBound) > leastFineGain*float64(value-a.coarseBound)
	isEnough := a.knots >= usualKnots && !hasPaid && a.spent > cheapWork
	isFinest := isEnough || a.width == 1 || a.knots >= mostKnots(a.Model, a.mayToll)
	a.coarseBound = bound
	switch {
	case a.mayToll && a.fares == nil && (isFinest || a.knots >= tolledKnots):
		a.openBooths()
		a.best, a.reach = append(a.best, make([]float64, len(a.Steps))...), firstReach
	case isFinest:
		a.settled = true
	default:
		a.knots *= 2
		premiums := a.best[a.size:]
		a.best = append(a.lay(a.horizon, a.knots), premiums...)
		a.rescue(value)
	}
}

// mostKnots is fewer where they would take much memory.
func mostKnots(m *model.Model, tolled bool) int {
	if tolled || len(m.Machines) > finestMachines {
		return usualKnots
	}
	return finestKnots
}

// rescue gives level prices to an ascent that has got nowhere. Where few orders are late, all that helps is
// a price that is level almost up to the horizon, and from 0 no small step finds that.
func (a *Ascent) rescue(value int64) {
	if a.setPrices(a.best) > rescuedRent*float64(value-int64(a.k)*a.threshold) {
		return
	}
	for _, r := range a.resources {
		for i := 0; r.curve != nil && i < r.curve.Size(); i++ {
			if int64(i+1)*pointsPerKnot*a.width <= r.openAt(a.horizon) {
				a.best[r.offset+i] = a.TypicalCost() / a.MeanStep()
			}
		}
	}
	a.reach = firstReach
}
