package shop

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
)

// Without learning the bound is the prices' alone, and is reported in each round.
func TestTheBoundKnowsOfChangeoversAndIsNeverAboveTheOptimum(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(10, 10))
	var open, raised int
	for round := range oracle.Rounds(150) {
		p := randomShop(random, 4+random.IntN(3))
		for !p.model().HasChangeovers || len(p.Machines) > 2 {
			p = randomShop(random, 4+random.IntN(3))
		}
		optima, _ := enumerate(p)
		if optima == nil {
			continue
		}
		optimum := optima[p.k()-1]
		if round%4 == 0 {
			p.Objective = ksum.LateCount
			exact, _ := Solve(without(t.Context(), plenty, learningAlone...), p, ksum.Options{})
			optimum = exact.Value
		}
		bound := func(off ...string) int64 {
			var highest int64 = math.MinInt64
			options := ksum.Options{Threads: 1, Progress: func(r ksum.Progress) { highest = max(highest, r.LowerBound) }}
			s, err := Solve(without(t.Context(), 5*quickWork, append(off, "shop-learn", "shop-anneal")...), p, options)
			if errors.Is(err, ksum.ErrNoOrder) {
				return optimum
			}
			if err != nil || max(highest, s.LowerBound) > optimum {
				t.Fatalf("%s\nthe bounds are %d and %d (%v), but the optimum is %d", describe(p), highest, s.LowerBound, err, optimum)
			}
			return s.LowerBound
		}
		blind := bound("shop-tolls")
		if blind < optimum {
			open++
		}
		if bound() > blind {
			raised++
		}
	}
	if raised <= open/10 {
		t.Errorf("tolls raised %d bounds of %d", raised, open)
	}
}
