package improve

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A Goal is what a run's fees steer toward. Whichever it is, the best schedule is the one with the best score.
type Goal int

const (
	// LowerValue is the search's own.
	LowerValue Goal = iota
	// LowerTotal is for ties where late orders are counted: the fine is too high to pay.
	LowerTotal
)

// A fee is what the annealing charges for an order's end: a rate for the time past each of some
// points, and a fine for being past the due date at all.
type fee struct {
	hinges [4]hinge
	due    int64
	fine   float64
}

type hinge struct{ past, rate float64 }

func (f *fee) at(end int64) (sum float64) {
	for i := range f.hinges {
		late := float64(end) - f.hinges[i].past
		sum += f.hinges[i].rate * (late + math.Abs(late))
	}
	return sum/2 + f.fine*float64(count(end > f.due))
}

func (f *fee) slope(end int64) (slope float64) {
	for _, h := range f.hinges {
		if float64(end) > h.past {
			slope += h.rate
		}
	}
	return slope
}

// A judge charges for the orders' ends. It does so at a fixed threshold, which makes the objective a
// sum over the orders. Every so often the threshold follows the schedule.
type judge struct {
	*model.Model
	k       int
	step    float64 // the mean duration
	typical float64 // the cost of one order's delay by a step
	lowest  int64   // no threshold is below it

	run     Run
	fees    []fee   // by order
	penalty float64 // for each unit of time past a deadline
	costs   []int64 // of the orders that count, at the last look
}

func newJudge(m *model.Model, k int) judge {
	g := judge{Model: m, k: k, step: m.MeanStep(), typical: m.TypicalCost(), lowest: m.Threshold(m.AloneCosts(), k)}
	g.fees = make([]fee, len(m.Orders))
	for j := range m.Orders {
		g.penalty = max(g.penalty, float64(m.Orders[j].Weight))
	}
	return g
}

// look notes the costs, given the ends of the steps, and reports whether all keep their deadlines.
func (g *judge) look(end func(step int32) int64) (valid bool) {
	g.costs, valid = g.costs[:0], true
	for j := range g.Orders {
		o := &g.Orders[j]
		t := end(o.Last())
		valid = valid && t <= o.Deadline
		if !o.Undated {
			g.costs = append(g.costs, o.Cost(t))
		}
	}
	return valid
}

// value is that of the last look.
func (g *judge) value() int64 { return g.Objective(g.k).SumLargest(g.costs) }

// follow brings the threshold, the penalty and the fees up to date.
func (g *judge) follow(end func(step int32) int64) {
	if g.look(end) {
		g.penalty = max(g.penalty/penaltyGrowth, leastPenalty)
	} else {
		g.penalty = min(max(g.penalty, leastPenalty)*penaltyGrowth, mostPenalty)
	}
	threshold, band := float64(g.lowest), 0.0
	if g.k < g.Counted {
		next := g.Threshold(g.costs, g.k+1)
		threshold = max(threshold, (float64(next)+float64(slices.Min(g.costs[:g.k])))/2)
		band = bandWidth * (threshold - float64(g.lowest))
	}
	if g.run.Narrow {
		band = min(band, narrowBand*g.typical*float64(g.k))
	}
	g.setFees(threshold, band)
}

// temperatureAt is that of the run, at a share of its way.
func (g *judge) temperatureAt(progress float64) float64 {
	return g.typical * g.run.Heat * math.Pow(cmp.Or(g.run.Cooling, cooling), progress)
}

// setFees charges each order for the run's goal, and for missing its deadline.
func (g *judge) setFees(threshold, band float64) {
	for j := range g.Orders {
		o, f := &g.Orders[j], &g.fees[j]
		switch {
		case o.Undated || o.Weight == 0:
			*f = fee{}
		case g.run.Stay > 0:
			*f = g.stayFee(o, threshold)
		case g.CountsLate:
			*f = g.countFee(o)
		default:
			*f = g.sumFee(o, threshold, band)
		}
		f.hinges[0] = hinge{float64(o.Deadline), g.penalty}
	}
}

// sumFee is an order's cost above a threshold. Within a band below that it pays a little, or there
// would be no slope toward making room.
func (g *judge) sumFee(o *model.Order, threshold, band float64) (f fee) {
	due, weight := float64(o.Due), float64(o.Weight)
	share := bandShare
	if g.run.Narrow {
		share = narrowShare
	}
	f.hinges[1] = hinge{due + threshold/weight, weight * (1 - share)}
	f.hinges[2] = hinge{due + (threshold-band)/weight, weight * share}
	if threshold > 0 && band > 0 && !g.run.Narrow {
		f.hinges[3] = hinge{due, weight * lateShare}
	}
	return f
}

// countFee is a fine for being late. A ramp around the due date rewards making room, and coming near.
func (g *judge) countFee(o *model.Order) fee {
	due, weight := float64(o.Due), float64(o.Weight)
	f := fee{due: o.Due, fine: weight * g.step * lateFine}
	if g.run.Goal == LowerTotal {
		f.fine *= prohibitive * float64(len(g.Steps))
		f.hinges[1] = hinge{due, weight}
		return f
	}
	f.hinges[1] = hinge{due - rampBefore*g.step, weight * rampRate}
	f.hinges[2] = hinge{due + rampAfter*g.step, -weight * rampRate}
	return f
}

// stayFee is an order's part of the value and no more, so that a move which keeps the value is free.
// Its tardiness only settles ties.
func (g *judge) stayFee(o *model.Order, threshold float64) fee {
	f := g.sumFee(o, threshold, 0)
	if g.CountsLate {
		f = fee{due: o.Due, fine: float64(o.Weight) * g.step * lateFine}
	}
	f.hinges[3] = hinge{float64(o.Due), float64(o.Weight) * g.run.Stay * tieShare / float64(len(g.Steps))}
	return f
}
