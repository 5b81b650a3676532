package price

import "math"

// negligible is the exponent below which an option is never chosen.
const negligible = -24

// A chooser works out where the lumps of one class go at given prices. A lump
// either runs just on time, or joins the class's queue of late work. At each
// later knot a part of the queue runs and the rest waits on.
type chooser struct {
	knots, price []float64
	softness     float64
	duration     float64
	wait         []float64 // the soft least of time + duration × price, from each knot on
	leave        []float64 // the part of the queue that runs at each knot
}

func (p *Prices) newChooser() *chooser {
	return &chooser{knots: p.knots, price: p.price, softness: p.softness,
		wait: make([]float64, len(p.knots)), leave: make([]float64, len(p.knots))}
}

// softMin blends two costs, and returns the chance that the first is chosen.
func (c *chooser) softMin(first, second float64) (cost, chance float64) {
	switch gap := (first - second) / c.softness; {
	case gap < negligible:
		return first, 1
	case gap > -negligible:
		return second, 0
	case gap < 0:
		sum := 1 + math.Exp(gap)
		return first - c.softness*math.Log(sum), 1 / sum
	default:
		sum := 1 + math.Exp(-gap)
		return second - c.softness*math.Log(sum), 1 - 1/sum
	}
}

// load prepares the queue of the class with the given duration.
func (c *chooser) load(duration float64) {
	c.duration = duration
	wait := math.Inf(1)
	for k := len(c.knots) - 1; k >= 0; k-- {
		wait, c.leave[k] = c.softMin(c.knots[k]+duration*c.price[k], wait)
		c.wait[k] = wait
	}
}

// choose takes a lump that is due before knot k and not before the previous
// one. It returns the cost to one job, the chance that the lump is on time,
// and how far along its bucket it is due.
func (c *chooser) choose(due float64, k int) (cost, onTime, along float64) {
	if k == 0 {
		return c.wait[0] - due, 0, 1
	}
	along = (due - c.knots[k-1]) / (c.knots[k] - c.knots[k-1])
	price := c.price[k-1] + along*(c.price[k]-c.price[k-1])
	cost, onTime = c.softMin(c.duration*price, c.wait[k]-due)
	return cost, onTime, along
}
