package prices

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// Any tolls give a bound (batch.go). These are chosen as in the dual of facility location. A step's
// detour is what its order pays beyond its share, if the step starts with some delay. The step has a
// premium, and its toll is what is left of that after its part of the detour. The parts of an order's
// steps add up to 1, so its share rises by all their premiums. The ascent raises the premium of a
// step that no batch would take, and lowers it if several would.

// A toller is the ascent's state for tolls.
type toller struct {
	mayToll     bool
	booths      []*booth
	meanStep    float64
	rest, spare []float64 // by delay: the least that the routed order pays from a step on
	detoured    []float64 // by order: how many times the batches have taken it off its cheapest route
}

// A fare is the tolls of one step.
type fare struct {
	step  int32
	head  int64   // the step's start with no delay
	tolls []toll  // by option
	part  float64 // of its detour
	// The order's cheapest routes, by delay: up to the step's end, and from its start on
	forward, backward []pick
}

// divideDetours gives each step a part in proportion to its changeover's rent. That is best if a
// batch's detours grow with the square of its size, as in economic lot sizing.
func (a *Ascent) divideDetours() {
	floor := leastRent * a.setPrices(a.best) / float64(len(a.Machines))
	for _, o := range a.Orders {
		var sum float64
		for step := o.From; step < o.To; step++ {
			f := &a.fares[step]
			f.part = 0
			for _, t := range f.tolls {
				r := a.options[t.option].resource
				f.part += float64(t.changeover) * (1 + floor + r.rent()) / r.count / float64(len(f.tolls))
			}
			sum += f.part
		}
		for step := o.From; step < o.To && sum > 0; step++ {
			a.fares[step].part /= sum
		}
	}
}

// unit turns a point's entry into a premium, so that its slope is of the size of the prices'.
func (a *Ascent) unit(f *fare) float64 { return a.meanStep * math.Sqrt(f.part) }

// setTolls routes an order forward and then backward, and returns about its share with the tolls.
func (a *Ascent) setTolls(o *model.Order, point []float64) float64 {
	_, share := a.cheapestEnd(a.route(o, false))
	a.setEndCosts()
	var premiums float64
	for step := o.Last(); step >= o.From; step-- {
		premium := a.unit(&a.fares[step]) * point[a.size+int(step)]
		a.addStepBack(step, share, premium)
		premiums += premium
	}
	return share + premiums
}

// addStepBack is the mirror image of addStep. With both sides of the step known, it sets its tolls.
func (a *Ascent) addStepBack(step int32, share, premium float64) {
	s, f := int(step-a.order.From), &a.fares[step]
	f.head, f.forward, f.backward = a.heads[s], append(f.forward[:0], a.picks[s]...), resized(f.backward, a.points)
	least := unreached(a.spare, a.points)
	for i := a.from[step]; i < a.from[step+1]; i++ {
		a.price(s, i, false)
		onward := a.rents
		for b, next := range a.next {
			onward[b] += a.rest[next]
			if onward[b] <= least[b] {
				least[b], f.backward[b] = onward[b], pick{i, int32(b)}
			}
		}
		if f.tolls != nil {
			f.tolls[i-a.from[step]].set(a.least[s], onward, share, premium)
		}
	}
	for b := len(least) - 2; b >= 0; b-- {
		if least[b+1] <= least[b] {
			least[b], f.backward[b] = least[b+1], f.backward[b+1]
		}
	}
	a.rest, a.spare = least, a.rest
	a.work += regularWork * int64(a.points)
}

// set takes the least that the order pays before the step and from it on. Whatever those are, the
// toll is between 0 and the premium.
func (t *toll) set(before, onward []float64, share, premium float64) {
	t.due = resized(t.due, len(before))
	clear(t.due)
	for b := range t.due {
		if due := premium - t.part*(before[b]+onward[b]-share); due > 0 {
			t.due[b] = min(due, premium)
		}
	}
}

// setEndCosts begins the rest with about what the routed order pays above the threshold.
func (a *Ascent) setEndCosts() {
	a.rest = unreached(a.rest, a.points)
	o, costs := a.order, a.rest[:a.allowedEnds()]
	over, slope := float64(o.Cost(a.firstEnd())-a.threshold), float64(o.Weight)*float64(a.width)
	for b := range costs {
		switch {
		case a.CountsLate || o.Undated:
			costs[b] = float64(max(0, o.Cost(a.firstEnd()+int64(b)*a.width)))
		case over+slope*float64(b) > 0:
			costs[b] = over + slope*float64(b)
		default:
			costs[b] = 0
		}
	}
}

// collect returns all machines' most income, and adds to the slope what the batches use.
func (a *Ascent) collect() (income float64) {
	for step := range a.fares {
		a.slope[a.size+step] = a.unit(&a.fares[step])
	}
	for _, b := range a.booths {
		income += b.count * a.mostIncome(b)
		a.eachBatch(b, func(f *family, from, to int, isFirst bool) {
			if lo, hi := a.starts(b, f, from); !isFirst && b.curve != nil {
				b.curve.AddUse(a.useOf(b.resource), b.count, (lo+hi)/2, (lo+hi)/2+f.changeover)
			}
			for _, t := range f.tolls {
				if delay, due := a.dearest(t, from, to); due > 0 {
					a.slope[a.size+int(t.step)] -= b.count * a.unit(t.fare)
					a.useThrough(t.step, pick{t.option, int32(delay)}, b.count*t.part, 0)
					a.detoured[a.Steps[t.step].Order] += b.count * t.part
				}
			}
		})
	}
	for j := range a.Orders {
		if a.detoured[j] > 0 {
			a.useCheapest(&a.Orders[j], -a.detoured[j], 0)
		}
	}
	clear(a.detoured)
	return income
}

// useThrough books an order's cheapest route through a pick for one of its steps.
func (a *Ascent) useThrough(step int32, through pick, times, aimShare float64) {
	o := &a.Orders[a.Steps[step].Order]
	use := func(step int32, p pick) {
		a.use(step, a.options[p.option], a.fares[step].head+int64(p.delay)*a.width, times, aimShare)
	}
	use(step, through)
	for s, p := step-1, through; s >= o.From; s-- {
		p = a.fares[s].forward[p.delay]
		use(s, p)
	}
	for s, p := step+1, through; s < o.To; s++ {
		picks := a.fares[s].backward
		p = picks[min(len(picks)-1, a.delayAfter(s-1, a.options[p.option], a.fares[s-1].head, int(p.delay)))]
		use(s, p)
	}
}

// useCheapest books an order's cheapest route.
func (a *Ascent) useCheapest(o *model.Order, times, aimShare float64) {
	a.useThrough(o.From, a.fares[o.From].backward[0], times, aimShare)
}

// largestTolls is the most that an order could pay.
func (a *Ascent) largestTolls(o *model.Order) (sum float64) {
	for _, f := range a.fares[o.From:o.To] {
		for _, t := range f.tolls {
			sum += slices.Max(t.due)
		}
	}
	return sum
}
