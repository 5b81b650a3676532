package partition

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ksum/ksum/internal/solver/bundle"
)

// Give each order a multiplier, and take it off the cost of each column that has the order. A plan
// has every order once, so its cost is the sum of the multipliers and of what is left of its columns.
// With the least that is left on each machine, that is a bound. Each column's excess over that
// least is its reduced cost, and a plan is above the bound by exactly the sum of those.

// sums give that of the multipliers of any set, from its two halves.
type sums [2][1 << halfBits]int64

const halfBits = (mostOrders + 1) / 2

func (t *sums) of(orders set) int64 { return t[0][orders%(1<<halfBits)] + t[1][orders>>halfBits] }

// round takes whole multipliers near a point, so that the bound is exact.
func (t *sums) round(point []float64) {
	for j, x := range point {
		half, bit := &t[j/halfBits], 1<<(j%halfBits)
		multiplier := int64(max(-mostRoom, min(x, mostRoom)) * precision)
		for rest := range bit {
			half[bit+rest] = half[rest] + multiplier
		}
	}
}

// reduce looks for good multipliers, and leaves each column its reduced cost. It returns the slack,
// which is the most that a plan's may add up to.
func (s *search) reduce() (slack int64, err error) {
	n, multipliers := len(s.Orders), new(sums)
	point := slices.Repeat([]float64{2 * float64(s.room) / float64(n)}, n)
	ascent := bundle.New[struct{}](n, n, float64(s.room+1)/float64(n*n))
	for step := 0; ; step++ {
		isLast := step == ascentSteps || step > 0 && ascent.Next(point) < 1.0/precision
		if isLast {
			point = ascent.Centre
		}
		multipliers.round(point)
		bound, slope := s.bound(multipliers)
		slack = s.room*precision - bound
		if err := s.spend(s.drop(multipliers, slack)); err != nil || slack < 0 || isLast {
			return slack, err
		}
		if value := float64(bound) / precision; step == 0 {
			ascent.Restart(point, value, slope, struct{}{})
		} else {
			ascent.Learn(value, slope, struct{}{})
		}
	}
}

// bound is in parts of a unit. Its slope says how much too seldom the cheapest columns have each order.
func (s *search) bound(multipliers *sums) (bound int64, slope []float64) {
	bound, slope = multipliers.of(s.all()), slices.Repeat([]float64{1}, len(s.Orders))
	for _, k := range s.kinds {
		var cheapest set
		k.least = math.MaxInt64
		for _, c := range k.columns {
			if left := c.cost*precision - multipliers.of(c.orders); left < k.least {
				k.least, cheapest = left, c.orders
			}
		}
		bound += int64(k.used) * k.least
		for ; cheapest != 0; cheapest &= cheapest - 1 {
			slope[bits.TrailingZeros32(uint32(cheapest))] -= float64(k.used)
		}
	}
	return bound, slope
}

// drop takes out the columns that no plan within the room has. Each kind keeps its cheapest, unless there is no such plan.
func (s *search) drop(multipliers *sums, slack int64) (work int64) {
	for _, k := range s.kinds {
		kept := k.columns[:0]
		for _, c := range k.columns {
			c.reduced = c.cost*precision - multipliers.of(c.orders) - k.least
			if c.reduced <= slack {
				kept = append(kept, c)
			}
		}
		work += 2 * columnWork * int64(len(k.columns))
		k.columns = kept
	}
	return work
}
