// Package price bounds total tardiness from below by renting out the machine.
//
// Give each moment a price π(τ) ≥ 0, and let the rent of a stretch of time be
// the integral of π over it. A job's share is the least that it could pay, in
// tardiness plus rent, if it had the machine to itself. Its surcharge at a
// given place is what it pays there beyond its share. Every order fills the
// same stretch of time, so for any prices at all
//
//	total tardiness = Σ shares − rent of the whole stretch + Σ surcharges.
//
// Surcharges are never negative. Dropping them gives a lower bound (Fisher's
// dual), and an order can only come within g of that bound if its surcharges
// add up to at most g, which is how the exact engine prunes.
//
// The package has two halves. Fit looks for good prices, by any numerical means
// (model.go, fit.go, newton.go), and Order turns them into an order. Nothing
// there needs to be right for a result to be right. Bound (curve.go, bound.go)
// is the part that proves: it takes the prices as given and rounds every figure
// to the safe side.
package price

import (
	"math"
	"slices"
)

// A Curve is a price that is never negative: straight between knots, and 0 from
// the last knot on. It is not used before the first knot.
type Curve struct {
	ruler
	price []float64 // at each knot
	slope []float64 // from each knot to the next
	paid  []float64 // rent from the first knot to each knot

	ceiling float64

	// noise is more than the rounding error of any one figure taken from the curve.
	//
	// Let u = 2^−53, K the number of knots, and V = (the highest price + 1) × the
	// distance from the first knot to the last, which no rent exceeds. The curve
	// is, by definition, the exact interpolation of the stored knots and prices.
	// paid[i] is a sum of at most K terms ≥ 0, each within 4u of itself, so it is
	// within (K+4)·u·V. The rent up to a point adds one term within 8·u·V, and the
	// rent of a stretch is a difference of two such: within (2K+28)·u·V. A price is
	// within 6u of the highest, and least's dip between two points moves by at most their
	// distance times the errors of the two gradients: 32·u·V with its own rounding.
	// Callers add at most ten more operations on numbers below 2V. The total is
	// under (2K+80)·u·V, and noise is four times that.
	noise float64
}

// NewCurve takes any prices at rising knots, and first forces them between 0 and
// the ceiling, so that no failure of a fit can spoil a proof.
func NewCurve(knots []int64, price []float64, ceiling float64) *Curve {
	return newRuler(knots).curve(price, ceiling)
}

func (r ruler) curve(price []float64, ceiling float64) *Curve {
	size := len(r.knots)
	c := &Curve{ruler: r, ceiling: ceiling, price: make([]float64, size), slope: make([]float64, size), paid: make([]float64, size)}
	c.Set(price)
	return c
}

// Set gives the curve other prices. A curve that is shared must be left as it is.
func (c *Curve) Set(price []float64) {
	knots, last := c.knots, len(c.knots)-1
	for i := range last {
		if c.price[i] = 0; price[i] > 0 { // false for NaN
			c.price[i] = min(price[i], c.ceiling)
		}
	}
	for i := range last {
		width := float64(knots[i+1] - knots[i])
		c.slope[i] = (c.price[i+1] - c.price[i]) / width
		c.paid[i+1] = c.paid[i] + width*(c.price[i]+c.price[i+1])/2
	}
	c.noise = float64(2*len(knots)+80) * 0x1p-51 * (slices.Max(c.price) + 1) * float64(knots[last]-knots[0])
}

// fallingCurve is NewCurve with the prices also forced never to rise.
func fallingCurve(knots []int64, price []float64, ceiling float64) *Curve {
	falling := make([]float64, len(knots))
	for i := len(knots) - 2; i >= 0; i-- {
		if falling[i] = falling[i+1]; price[i] > falling[i] {
			falling[i] = price[i]
		}
	}
	return NewCurve(knots, falling, ceiling)
}

// Noise is more than the rounding error of one figure from Paid or Least.
func (c *Curve) Noise() float64 { return c.noise }

// Highest is the highest price.
func (c *Curve) Highest() float64 { return slices.Max(c.price) }

// Paid is the rent from the first knot up to t.
func (c *Curve) Paid(t int64) float64 {
	_, paid := c.at(c.find(t), t)
	return paid
}

// PaidAfter is Paid for a time at or soon after a point.
func (c *Curve) PaidAfter(p Point, t int64) float64 {
	i := int(p.knot)
	for c.next(i) <= t {
		i++
	}
	_, paid := c.at(i, t)
	return paid
}

// Least is the minimum over the starts x in lo..hi of tilt·(x−lo) plus the rent
// of the given length from x. A few roundings of the tilt's term add to Noise.
func (c *Curve) Least(tilt float64, length, lo, hi int64) float64 {
	return c.least(tilt, 1, length, lo, hi)
}

// Leading bounds the rent of the time before any point in lo..hi: for a length x
// up to the reach, it is at least x·(rate + bend·x), to within Noise.
func (c *Curve) Leading(lo, hi, reach int64) (rate, bend float64) {
	from := max(c.knots[0], lo-reach)
	i := c.find(from)
	level, _ := c.at(i, from) // the least price within reach
	rate, steepest := math.Inf(1), math.Inf(-1)
	for ; ; i++ {
		to := min(hi, c.next(i))
		last, _ := c.at(i, to)
		if level, steepest = min(level, last), max(steepest, c.slope[i]); to >= lo {
			first, _ := c.at(i, max(lo, c.knots[i]))
			rate = min(rate, first, last)
		}
		if to == hi {
			break
		}
	}
	// Going back, the price falls no faster than its steepest rise.
	if rate-steepest*float64(reach)/2 < level {
		return level, 0
	}
	return rate, -steepest / 2
}

// at returns the price at t and the rent up to t, given i = find(t).
func (c *Curve) at(i int, t int64) (price, paid float64) {
	past := float64(t - c.knots[i])
	price = c.price[i] + c.slope[i]*past
	return price, c.paid[i] + past*(c.price[i]+price)/2
}

// least is the minimum over x in lo..hi of tilt·(x−lo) + sign·rent(x..x+length),
// to within noise plus a few roundings of the tilt's term.
func (c *Curve) least(tilt, sign float64, length, lo, hi int64) float64 {
	i, j := c.find(lo), c.find(lo+length)
	probe := func(x int64) (value, gradient float64) {
		startPrice, startPaid := c.at(i, x)
		endPrice, endPaid := c.at(j, x+length)
		return tilt*float64(x-lo) + sign*(endPaid-startPaid), tilt + sign*(endPrice-startPrice)
	}
	value, gradient := probe(lo)
	least := value
	for x := lo; x < hi; {
		// Until either end of the stretch meets a knot, the function is a parabola.
		next := min(hi, c.next(i), c.next(j)-length)
		nextValue, nextGradient := probe(next)
		if gradient < 0 && nextGradient > 0 {
			least = min(least, value-gradient*gradient/(nextGradient-gradient)*float64(next-x)/2)
		}
		x, value, gradient = next, nextValue, nextGradient
		least = min(least, value)
		if x == c.next(i) {
			i++
		}
		if x+length == c.next(j) {
			j++
		}
	}
	return least
}
