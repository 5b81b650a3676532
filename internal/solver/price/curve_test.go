package price

import (
	"math"
	"math/rand/v2"
	"testing"
)

func randomCurve(random *rand.Rand) *Curve {
	knots, prices := []int64{0}, []float64{10 * random.Float64()}
	for range 1 + random.IntN(5) {
		knots, prices = append(knots, knots[len(knots)-1]+1+random.Int64N(20)), append(prices, float64(random.IntN(2))*10*random.Float64())
	}
	return NewCurve(knots, prices, 100)
}

func TestLeadingIsNeverAboveTheRent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		c, lo, reach := randomCurve(random), random.Int64N(80), 1+random.Int64N(30)
		hi := lo + random.Int64N(2)*random.Int64N(20)
		rate, bend := c.Leading(lo, hi, reach)
		for end := lo; end <= hi; end++ {
			for length := range min(end, reach) + 1 {
				x, rent := float64(length), c.Paid(end)-c.Paid(end-length)
				straight := lo == hi && c.find(lo) == c.find(max(0, lo-reach)) && reach <= lo
				if bound := x * (rate + bend*x); bound > rent+c.Noise() || straight && bound < rent-1e-9 {
					t.Fatalf("%+v: %v for the %d before %d in %d..%d, but the rent is %v", c, bound, length, end, lo, hi, rent)
				}
			}
		}
	}
}

// Rent is linear in the prices, so its uses times the prices are the rent itself.
func TestPointsAndUsesAgreeWithPaid(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 1000 {
		c, from := randomCurve(random), random.Int64N(80)
		to, use, byUse := from+random.Int64N(40), make([]float64, len(c.Prices())), 0.0
		c.AddUse(use, 1, from, to)
		for i, price := range c.Prices() {
			byUse += use[i] * price
		}
		_, _, byPoint := c.With(c.Prices()).At(c.Locate(from))
		if math.Abs(byUse-c.Paid(to)+c.Paid(from))+math.Abs(byPoint-c.Paid(from)) > 1e-9 || c.PaidAfter(c.Locate(from), to) != c.Paid(to) {
			t.Fatalf("%+v, from %d to %d: %v by use and %v by point", c, from, to, byUse, byPoint)
		}
	}
}
