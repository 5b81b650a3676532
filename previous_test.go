package ksum_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/moved"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func movedJobs(before, now []int) int { return len(moved.Steps([][]int{before}, [][]int{now})) }

// Closeness is not proved, so a few may miss the closest. An optimal previous order must always stay.
func TestOfTheOptimaTheClosestToThePreviousOrderIsGiven(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 12))
	var solved, missed int
	for round := range oracle.Rounds(450) {
		in := []func(*rand.Rand, int) sequence.Instance{oracle.Random, oracle.RandomWithRules, oracle.RandomShop}[round%3](random, 2+random.IntN(5))
		p, n := problemOf(in), len(in.Jobs)
		p.Previous = random.Perm(n)[random.IntN(2):]
		if round%4 == 0 {
			p.Objective = ksum.LateCount
		}
		var best *sequence.Score
		var optimal []int
		oracle.EachOrder(in, func(order []int) {
			e, _ := ksum.Evaluate(p, order)
			score := sequence.Score{Value: e.Value, Moved: movedJobs(p.Previous, order)}
			if len(e.Broken) == 0 && (best == nil || score.Compare(*best) < 0) {
				best, optimal = &score, slices.Clone(order)
			}
		})
		if best == nil {
			continue
		}
		s := solve(t, t.Context(), p, ksum.Options{})
		solved++
		if movedJobs(p.Previous, s.Order) > best.Moved {
			missed++
		}
		p.Previous = optimal
		again, stopped := solve(t, t.Context(), p, ksum.Options{}), solve(t, oracle.StopAfter(0), p, ksum.Options{})
		if s.Value != best.Value || !slices.Equal(again.Order, optimal) || !slices.Equal(stopped.Order, optimal) {
			t.Fatalf("%+v: got %d for %d, and from the optimum %v and %v", p, s.Value, best.Value, again.Order, stopped.Order)
		}
	}
	if missed > solved/50 {
		t.Errorf("%d of %d orders were not the closest", missed, solved)
	}
}

func TestFewJobsMoveWhenAFewAreNew(t *testing.T) {
	jobs := generate.Hard(150, 1).Make()
	yesterday := solve(t, t.Context(), problemOf(sequence.Instance{Jobs: jobs[:145], K: 15}), ksum.Options{})
	p := problemOf(sequence.Instance{Jobs: jobs, K: 15})
	afresh := solve(t, t.Context(), p, ksum.Options{})
	p.Previous = yesterday.Order
	s := solve(t, t.Context(), p, ksum.Options{})
	if with, without := movedJobs(p.Previous, s.Order), movedJobs(p.Previous, afresh.Order); s.Value != afresh.Value || 2*with > without {
		t.Errorf("%d jobs move for the value %d, and %d for %d without Previous", with, s.Value, without, afresh.Value)
	}
}
