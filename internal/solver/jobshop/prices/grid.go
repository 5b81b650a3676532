// Package prices bounds a whole shop by prices on its machines' time (Lagrangian relaxation
// of their capacity). Each order then takes its cheapest route as if it were alone.
//
// A step's delay is how much later it starts than if its order never waited. Delays only grow
// along an order, so its route is a dynamic program over a grid of delays (route.go). The ascent
// looks for good prices on rough figures (ascent.go), and certify.go is the part that proves.
// Changeovers come in by tolls: toll.go chooses them, and batch.go is their part of the proof.
package prices

import (
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/price"
)

// A resource is machines that do the same work in the same hours, and so share one curve.
// That runs over their open time since they came free.
type resource struct {
	hours   *model.Hours
	from    int64
	count   float64
	regular bool // whether its open time is the shop's

	curve  *price.Curve // nil if it is hardly open before the horizon
	offset int          // of its prices in a point
	paid   []float64    // the rent up to each multiple of the grid's width
}

func (r *resource) openAt(t int64) int64 { return max(0, r.hours.Open(t)-r.hours.Open(r.from)) }

// rent is that of all of one machine's time.
func (r *resource) rent() float64 {
	if r.curve == nil {
		return 0
	}
	return r.paid[len(r.paid)-1]
}

// An option is a step's modes on one resource.
type option struct {
	*resource
	duration int64
}

// A grid lays out the delays and the knots.
type grid struct {
	*model.Model
	resources []*resource
	ofMachine []*resource
	options   []option
	from      []int32 // each step's first option, and then their number

	width, end int64 // all time from the end on is free
	size       int   // of a point's prices
}

func newGrid(m *model.Model) *grid {
	type key struct {
		pool  int32
		from  int64
		hours *model.Hours
	}
	g, known := &grid{Model: m, ofMachine: make([]*resource, len(m.Machines))}, map[key]*resource{}
	outside := &resource{regular: true}
	for i := range m.Machines {
		mc := &m.Machines[i]
		k := key{mc.Pool, mc.From, mc.Hours}
		if mc.Unlimited {
			g.ofMachine[i] = outside
			continue
		}
		if known[k] == nil {
			known[k] = &resource{hours: mc.Hours, from: mc.From, regular: mc.Hours == nil && mc.From == 0}
			g.resources = append(g.resources, known[k])
		}
		g.ofMachine[i] = known[k]
		known[k].count++
	}
	taken := map[option]bool{}
	for a := range m.Steps {
		g.from = append(g.from, int32(len(g.options)))
		clear(taken)
		for _, mode := range m.ModesOf(int32(a)) {
			if o := (option{g.ofMachine[mode.Machine], mode.Duration}); !taken[o] {
				g.options, taken[o] = append(g.options, o), true
			}
		}
	}
	g.from = append(g.from, int32(len(g.options)))
	return g
}

func (g *grid) optionsOf(step int32) []option { return g.options[g.from[step]:g.from[step+1]] }

// lay spreads about so many knots up to the horizon, and returns the old prices on them.
func (g *grid) lay(horizon int64, knots int) (point []float64) {
	g.width = horizon/int64(pointsPerKnot*knots) + 1
	spacing := pointsPerKnot * g.width
	g.end = (horizon/spacing + 1) * spacing
	for _, r := range g.resources {
		old, times := r.curve, []int64{0}
		r.curve, r.offset = nil, len(point)
		for t := spacing; t <= r.openAt(g.end); t += spacing {
			var at float64
			if old != nil {
				at, _, _ = old.At(old.Locate(t - spacing))
			}
			times, point = append(times, t), append(point, at)
		}
		if len(times) > 1 {
			r.curve = price.NewCurve(times, point[r.offset:], mostPrice)
		}
	}
	g.size = len(point)
	return point
}

// setPrices gives each resource its part of a point, and returns the rent of all their time.
func (g *grid) setPrices(point []float64) (rent float64) {
	for _, r := range g.resources {
		if r.curve == nil {
			continue
		}
		r.curve.Set(point[r.offset:])
		r.paid = r.paid[:0]
		// A start may be at the last delay of an order that is itself far along.
		for t := int64(0); t <= g.end+g.width; t += g.width {
			r.paid = append(r.paid, r.curve.Paid(t))
		}
		rent += r.count * r.rent()
	}
	return rent
}

// roughPaid is the rent up to an open time, as if the price were level between two delays.
func (g *grid) roughPaid(r *resource, t int64) float64 {
	i := int(t / g.width)
	if i+1 >= len(r.paid) {
		return r.paid[len(r.paid)-1]
	}
	return r.paid[i] + float64(t%g.width)/float64(g.width)*(r.paid[i+1]-r.paid[i])
}
