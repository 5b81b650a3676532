package price

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRulerFindsTheLastKnotAtOrBefore(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	for range 500 {
		knots := []int64{random.Int64N(200) - 100}
		for widest := 1 + random.IntN(45); len(knots) < 2 || random.IntN(30) > 0; {
			knots = append(knots, knots[len(knots)-1]+1+random.Int64N(1<<random.IntN(widest)))
		}
		r := newRuler(knots)
		for _, knot := range knots {
			for _, at := range []int64{knot - 1, knot, knot + 1, knot + random.Int64N(1<<random.IntN(50))} {
				after, _ := slices.BinarySearch(knots, at+1)
				if got, want := r.find(at), max(0, after-1); got != want {
					t.Fatalf("%d among %v: got %d, want %d", at, knots, got, want)
				}
			}
		}
	}
}
