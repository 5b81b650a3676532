package improve

import "github.com/ksum/ksum/internal/solver/jobshop/model"

// A Goal is what a run's fees steer toward. Whichever it is, the best schedule is the one with the best score.
type Goal int

const (
	// LowerValue is the search's own.
	LowerValue Goal = iota
	// LowerTotal is for ties where late orders are counted: the fine is too high to pay.
	LowerTotal
)

// setFees charges each order for the run's goal, and for missing its deadline.
func (a *Annealer) setFees(threshold, band float64) {
	for j := range a.Orders {
		o, f := &a.Orders[j], &a.fees[j]
		switch {
		case o.Undated || o.Weight == 0:
			*f = fee{}
		case a.run.Stay > 0:
			*f = a.stayFee(o, threshold)
		case a.CountsLate:
			*f = a.countFee(o)
		default:
			*f = a.sumFee(o, threshold, band)
		}
		f.hinges[0] = hinge{float64(o.Deadline), a.penalty}
	}
}

// sumFee is an order's cost above a threshold. Within a band below that it pays a little, or there
// would be no slope toward making room.
func (a *Annealer) sumFee(o *model.Order, threshold, band float64) (f fee) {
	due, weight := float64(o.Due), float64(o.Weight)
	share := bandShare
	if a.run.Narrow {
		share = narrowShare
	}
	f.hinges[1] = hinge{due + threshold/weight, weight * (1 - share)}
	f.hinges[2] = hinge{due + (threshold-band)/weight, weight * share}
	if threshold > 0 && band > 0 && !a.run.Narrow {
		f.hinges[3] = hinge{due, weight * lateShare}
	}
	return f
}

// countFee is a fine for being late. A ramp around the due date rewards making room, and coming near.
func (a *Annealer) countFee(o *model.Order) fee {
	due, weight := float64(o.Due), float64(o.Weight)
	f := fee{due: o.Due, fine: weight * a.step * lateFine}
	if a.run.Goal == LowerTotal {
		f.fine *= prohibitive * float64(len(a.Steps))
		f.hinges[1] = hinge{due, weight}
		return f
	}
	f.hinges[1] = hinge{due - rampBefore*a.step, weight * rampRate}
	f.hinges[2] = hinge{due + rampAfter*a.step, -weight * rampRate}
	return f
}

// stayFee is an order's part of the value and no more, so that a move which keeps the value is free.
// Its tardiness only settles ties.
func (a *Annealer) stayFee(o *model.Order, threshold float64) fee {
	f := a.sumFee(o, threshold, 0)
	if a.CountsLate {
		f = fee{due: o.Due, fine: float64(o.Weight) * a.step * lateFine}
	}
	f.hinges[3] = hinge{float64(o.Due), float64(o.Weight) * a.run.Stay * tieShare / float64(len(a.steps))}
	return f
}
