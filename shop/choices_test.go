package shop

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
)

func TestEachChoiceIsWhatSolveGivesAtItsLastK(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	random := rand.New(rand.NewPCG(13, 13))
	for round := range oracle.Rounds(150) {
		p := randomShop(random, 4+random.IntN(9))
		if round%5 == 0 {
			p.Previous = randomPrevious(random, p)
		}
		curve, err := Frontier(without(t.Context(), 1e8), p, ksum.Options{Threads: 1 + round%4})
		if err != nil || curve.Stopped != nil {
			continue
		}
		for _, choice := range curve.Choices(t.Context()) {
			p.K = choice.LastK
			s, err := Solve(without(t.Context(), 1e9), p, ksum.Options{Threads: 1 + round%3})
			if err != nil || s.Status == ksum.Optimal && !slices.EqualFunc(s.Plan, choice.Plan, slices.Equal) || choice.TiesStopped != nil {
				t.Fatalf("%s\nSolve gives %+v (%v), and the choice is %+v", describe(p), s, err, choice)
			}
		}
	}
}

func TestNoChoiceOfAStoppedFrontierIsBeatenByAnother(t *testing.T) {
	t.Parallel()
	random, unproved := rand.New(rand.NewPCG(14, 14)), 0
	for range oracle.Rounds(60) {
		p := randomShop(random, 20+random.IntN(20))
		curve, err := Frontier(oracle.StopAfter(random.Int64N(400)), p, ksum.Options{Threads: 1})
		if err != nil || curve.alone != nil {
			continue
		}
		choices := curve.Choices(t.Context())
		for _, choice := range choices {
			for _, point := range curve.Points[choice.FirstK-1 : choice.LastK] {
				own := curve.model.Score(curve.schedule(choice.Plan), point.K)
				beats := func(other Choice) bool {
					return curve.model.Score(curve.schedule(other.Plan), point.K).Compare(own) < 0
				}
				if own.Value != point.Value || point.Status != ksum.Optimal && slices.ContainsFunc(choices, beats) {
					t.Fatalf("%s\n%+v is off the curve at %+v, or beaten there", describe(p), choice, point)
				}
				if point.Status != ksum.Optimal {
					unproved++
				}
			}
		}
	}
	if unproved == 0 {
		t.Error("every point was proved")
	}
}
