package factory

import (
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/shop"
)

// weights makes half of the orders ordinary, and each further step of urgency rarer.
func (d *drawing) weights(random *rand.Rand) {
	const heaviest = 8
	d.Weights = slices.Repeat([]int64{1}, len(d.Orders))
	for o := range d.Weights {
		for d.Weights[o] < heaviest && random.IntN(2) == 0 {
			d.Weights[o] *= 2
		}
	}
}

// releases has the material of half the orders in stock. The rest arrives in time for an empty plant.
func (d *drawing) releases(random *rand.Rand) {
	for o := range d.Orders {
		if order := &d.Orders[o]; random.IntN(2) == 0 {
			order.Release = random.Int64N(order.Due - ownWork(*order) + 1)
		}
	}
}

// predecessors makes some orders wait for one that is due shortly before them.
func (d *drawing) predecessors(random *rand.Rand) {
	const oneIn, reach = 6, 12
	for place, o := range d.byDue {
		if place > 0 && random.IntN(oneIn) == 0 {
			d.Orders[o].After = []shop.Predecessor{{Order: d.byDue[place-1-random.IntN(min(place, reach))]}}
		}
	}
}

// changeovers gives each centre one time, of up to a fifth of the longest duration.
func (d *drawing) changeovers(random *rand.Rand) {
	const share = 5
	times := map[int]int64{}
	for _, first := range d.firsts {
		times[first] = 1 + random.Int64N(d.Spec.Longest/share+1)
	}
	for _, order := range d.Orders {
		for i, step := range order.Steps {
			order.Steps[i].Changeover = times[step.Modes[0].Machine]
		}
	}
}

// deadlines gives some orders one, a little after their due date and their end in a hidden
// plan. That takes the orders as they are due, and the machines of a centre in rotation.
func (d *drawing) deadlines(random *rand.Rand) {
	const oneIn, slackShare = 5, 10
	hidden, turns := make(shop.Plan, len(d.Machines)), map[int]int{}
	for _, o := range d.byDue {
		for i, step := range d.Orders[o].Steps {
			first := step.Modes[0].Machine
			machine := first + turns[first]%len(step.Modes)
			hidden[machine] = append(hidden[machine], shop.StepID{Order: o, Step: i})
			turns[first]++
		}
	}
	e, err := shop.Evaluate(d.Problem, hidden)
	d.Deadlines = slices.Repeat([]int64{ksum.NoDeadline}, len(d.Orders))
	if err != nil { // the numbers are too large, as any solve will say
		return
	}
	for o, end := range e.End {
		if random.IntN(oneIn) == 0 {
			d.Deadlines[o] = max(end, d.Orders[o].Due) + random.Int64N(d.span/slackShare+1)
		}
	}
}
