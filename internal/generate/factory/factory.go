// Package factory makes seeded order books for made-up plants with work centres, like machines and routes.
// It stands apart from package generate, which the tests of the one-machine solvers import.
package factory

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/shop"
)

// A Layout is a kind of plant.
type Layout string

// The layouts.
const (
	Like   Layout = "like"   // one step, on any of five like machines
	Line   Layout = "line"   // every order passes the same four work centres
	Routes Layout = "routes" // each product has its own route over seven work centres, and may return to one
)

// Layouts lists them all.
var Layouts = []Layout{Like, Line, Routes}

// A Centre is some like machines.
type Centre struct {
	Name     string
	Machines int
}

// Centres are the layout's, in the order in which work mostly flows.
func (l Layout) Centres() []Centre {
	switch l {
	case Like:
		return []Centre{{"Moulder", 5}}
	case Line:
		return []Centre{{"Mix", 2}, {"Bake", 3}, {"Glaze", 1}, {"Box", 2}}
	}
	return []Centre{{"Laser", 2}, {"Punch", 1}, {"Brake", 3}, {"Weld", 3}, {"Deburr", 1}, {"Coat", 1}, {"Fit", 2}}
}

// A Spec describes a plant and its orders. With W the work for each machine of the busiest
// centre, an order is due at its own work plus W·(1 − Tardiness ± Range/2), or at least at the former.
type Spec struct {
	Layout           Layout
	Orders           int
	Tardiness, Range float64
	Longest          int64 // of any step, for each machine of its centre
	Rules            []generate.Rule
	Seed             uint64
}

// Busy is a plant in which many orders must be late.
func Busy(layout Layout, orders int, seed uint64) Spec {
	return Spec{Layout: layout, Orders: orders, Tardiness: 0.6, Range: 0.6, Longest: 100, Seed: seed}
}

// Has reports whether the plant has a rule.
func (s Spec) Has(rule generate.Rule) bool { return slices.Contains(s.Rules, rule) }

const (
	families         = 5
	ordersPerProduct = 5
	leastProducts    = 5
	visitShare       = 0.48 // of the centres that a route has
	returnShare      = 0.15 // of the routes that come back to a centre
	lightestLoad     = 0.5  // of a centre, against the heaviest that it may have
)

// Problem draws the orders, of which all count. The same spec always gives the same, and its rules
// can be met. The machines are those of the layout's centres in turn, and a step has all of one centre's.
func (s Spec) Problem() shop.Problem {
	d := drawing{Spec: s, centres: s.Layout.Centres()}
	for _, centre := range d.centres {
		d.firsts = append(d.firsts, len(d.Machines))
		d.Machines = append(d.Machines, make([]shop.Machine, centre.Machines)...)
	}
	d.drawOrders(d.stream(0))
	d.drawDueDates(d.stream(1))
	// Each rule has its own stream, so that adding one leaves the others as they were.
	// Deadlines come last, since they depend on the times that the others give.
	for i, step := range []struct {
		rule generate.Rule
		draw func(*rand.Rand)
	}{{generate.Weights, d.weights}, {generate.Releases, d.releases}, {generate.Predecessors, d.predecessors}, {generate.Changeovers, d.changeovers}, {generate.Deadlines, d.deadlines}} {
		if s.Has(step.rule) {
			step.draw(d.stream(2 + i))
		}
	}
	return d.Problem
}

// CentreOf is the work centre of one of the problem's steps.
func (l Layout) CentreOf(step shop.Step) Centre {
	centres, machine := l.Centres(), step.Modes[0].Machine
	for machine >= centres[0].Machines {
		centres, machine = centres[1:], machine-centres[0].Machines
	}
	return centres[0]
}

// A drawing is a problem that is being made.
type drawing struct {
	Spec Spec
	shop.Problem
	centres []Centre
	firsts  []int // the first machine of each centre
	span    int64 // the work for each machine of the busiest centre
	byDue   []int
}

func (d *drawing) stream(i int) *rand.Rand { return rand.New(rand.NewPCG(d.Spec.Seed, uint64(i))) }

// route lists the centres that a product visits.
func (d *drawing) route(random *rand.Rand) (route []int) {
	for len(route) == 0 {
		for c := range d.centres {
			if d.Spec.Layout != Routes || random.Float64() < visitShare {
				route = append(route, c)
			}
		}
	}
	if d.Spec.Layout != Routes || len(route) == 1 {
		return route
	}
	i := random.IntN(len(route) - 1)
	if random.Float64() < returnShare {
		return append(route, route[i])
	}
	if random.IntN(2) == 0 {
		route[i], route[i+1] = route[i+1], route[i]
	}
	return route
}

// drawOrders makes each order a lot of some product, so that long orders are long everywhere.
func (d *drawing) drawOrders(random *rand.Rand) {
	between := func(least float64) float64 { return least + (1-least)*random.Float64() }
	const smallestLot, lightestStep = 0.1, 0.3
	loads := make([]float64, len(d.centres))
	for c, centre := range d.centres {
		loads[c] = float64(centre.Machines) * between(lightestLoad)
	}
	type product struct {
		route  []int
		times  []float64
		family int
	}
	products := make([]product, max(leastProducts, d.Spec.Orders/ordersPerProduct))
	for i := range products {
		p := product{route: d.route(random), family: random.IntN(families)}
		for _, c := range p.route {
			p.times = append(p.times, float64(d.Spec.Longest)*loads[c]*between(lightestStep))
		}
		products[i] = p
	}
	work := make([]int64, len(d.centres))
	d.Orders = make([]shop.Order, d.Spec.Orders)
	for o := range d.Orders {
		p, lot := products[random.IntN(len(products))], between(smallestLot)
		for i, c := range p.route {
			step, duration := shop.Step{Family: p.family}, int64(math.Ceil(lot*p.times[i]))
			for m := range d.centres[c].Machines {
				step.Modes = append(step.Modes, shop.Mode{Machine: d.firsts[c] + m, Duration: duration})
			}
			d.Orders[o].Steps = append(d.Orders[o].Steps, step)
			work[c] += duration
			d.span = max(d.span, work[c]/int64(d.centres[c].Machines))
		}
	}
}

func ownWork(order shop.Order) (work int64) {
	for _, step := range order.Steps {
		work += step.Modes[0].Duration
	}
	return work
}

func (d *drawing) drawDueDates(random *rand.Rand) {
	for o := range d.Orders {
		share := 1 - d.Spec.Tardiness + d.Spec.Range*(random.Float64()-0.5)
		d.Orders[o].Due = ownWork(d.Orders[o]) + int64(max(0, share)*float64(d.span))
	}
	d.byDue = sequence.Identity(len(d.Orders))
	sequence.SortBy(d.byDue, func(o int) int64 { return d.Orders[o].Due })
}
