package price

import "math"

// negligible is the exponent below which an option is never chosen.
const negligible = -12

// A chooser works out where the lumps of one class go at given prices. A lump
// either runs just on time, or joins the class's queue of late work. At each
// later knot a part of the queue runs and the rest waits on.
type chooser struct {
	knots, price []float64
	softness     float64
	sharpness    float64 // 1/softness
	duration     float64
	wait         []blend   // of time + duration × price, from each knot on
	leave        []float64 // the part of the queue that runs at each knot
}

func (p *Prices) newChooser() *chooser {
	return &chooser{knots: p.knots, price: p.price, softness: p.softness, sharpness: 1 / p.softness,
		wait: make([]blend, len(p.knots)), leave: make([]float64, len(p.knots))}
}

// A blend is the soft least of some costs: least − softness·log(weight). In this
// form it takes in one more without a logarithm.
type blend struct{ least, weight float64 }

// add blends in a cost, and returns the chance that it is chosen.
func (c *chooser) add(cost float64, b blend) (sum blend, chance float64) {
	switch gap := (cost - b.least) * c.sharpness; {
	case gap < negligible:
		return blend{cost, 1}, 1
	case gap > -negligible:
		return b, 0
	case gap < 0:
		sum = blend{cost, 1 + b.weight*math.Exp(gap)}
		return sum, 1 / sum.weight
	default:
		weight := math.Exp(-gap)
		return blend{b.least, b.weight + weight}, weight / (b.weight + weight)
	}
}

func (c *chooser) value(b blend) float64 {
	if b.weight == 1 {
		return b.least
	}
	return b.least - c.softness*math.Log(b.weight)
}

// load prepares the queue of the class with the given duration.
func (c *chooser) load(duration float64) {
	c.duration = duration
	wait := blend{math.Inf(1), 1}
	reach := -negligible * c.softness
	for k := len(c.knots) - 1; k >= 0; k-- {
		// Most knots are far from the class's best, and are settled without a call.
		switch cost := c.knots[k] + duration*c.price[k]; {
		case cost > wait.least+reach:
			c.leave[k] = 0
		case cost < wait.least-reach:
			wait, c.leave[k] = blend{cost, 1}, 1
		default:
			wait, c.leave[k] = c.add(cost, wait)
		}
		c.wait[k] = wait
	}
}

// choose takes a lump that is due before knot k and not before the previous
// one. It returns the cost to one job, the chance that the lump is on time,
// and how far along its bucket it is due.
func (c *chooser) choose(due float64, k int) (cost, onTime, along float64) {
	if k == 0 {
		return c.value(c.wait[0]) - due, 0, 1
	}
	along = (due - c.knots[k-1]) / (c.knots[k] - c.knots[k-1])
	price := c.price[k-1] + along*(c.price[k]-c.price[k-1])
	either, onTime := c.add(c.duration*price, blend{c.wait[k].least - due, c.wait[k].weight})
	return c.value(either), onTime, along
}
