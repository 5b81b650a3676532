package price

import "slices"

// What follows serves a search for better prices on the same knots. It proves nothing.

// A Point is a time that has been looked up among the knots.
type Point struct {
	knot int32
	past float32
}

// Locate looks a time up.
func (c *Curve) Locate(t int64) Point {
	i := c.find(t)
	return Point{int32(i), float32(t - c.knots[i])}
}

// At is the price at a point, its slope, and the rent up to there.
func (c *Curve) At(p Point) (price, slope, paid float64) {
	slope, past := c.slope[p.knot], float64(p.past)
	price = c.price[p.knot] + slope*past
	return price, slope, c.paid[p.knot] + past*(price-slope*past/2)
}

// Prices lists the price at each knot but the last, where it is 0.
func (c *Curve) Prices() []float64 { return slices.Clone(c.price[:len(c.price)-1]) }

// With is the curve with other Prices.
func (c *Curve) With(prices []float64) *Curve { return c.curve(prices, c.ceiling) }

// AddUse adds, for each of the Prices, a multiple of how fast the rent of from..to grows with it.
func (c *Curve) AddUse(use []float64, multiple float64, from, to int64) {
	for i := c.find(from); i < len(use) && c.knots[i] < to; i++ {
		lo, hi := max(from, c.knots[i])-c.knots[i], min(to, c.knots[i+1])-c.knots[i]
		length, toward := multiple*float64(hi-lo), float64(lo+hi)/2/float64(c.knots[i+1]-c.knots[i])
		if use[i] += length * (1 - toward); i+1 < len(use) {
			use[i+1] += length * toward
		}
	}
}

// Size is the number of Prices.
func (c *Curve) Size() int { return len(c.price) - 1 }
