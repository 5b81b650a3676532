package rent

import (
	"math"
	"slices"
	"testing"
)

// A hundred jobs of weight 1 and duration 1 are all overdue. A moment is then worth the jobs that are left.
func TestThePriceIsWhatADelayCostsTheRest(t *testing.T) {
	lumps := slices.Repeat([]Lump{{Work: 1, Rate: 1, Latest: 100, Size: 1}}, 100)
	prices := Fit(t.Context(), []int64{0, 20, 40, 60, 80, 100}, lumps, 1, 100)
	for _, at := range []int64{20, 40, 60} {
		if price, _, _ := prices.At(prices.Locate(at)); math.Abs(price-float64(100-at)) > 5 {
			t.Errorf("the price at %d is %.1f", at, price)
		}
	}
	if early, late := prices.Draw(lumps[0], 0.01), prices.Draw(lumps[0], 0.99); early > 20 || late < 80 {
		t.Errorf("the draws range from %v to %v", early, late)
	}
}
