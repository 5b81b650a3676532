package ksum_test

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func TestEachChoiceIsWhatSolveGivesAtItsLastK(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	random := rand.New(rand.NewPCG(13, 13))
	weighted, _ := generate.Shop{Spec: generate.Hard(21, 1), Rules: []generate.Rule{generate.Weights}}.Make()
	instances := []sequence.Instance{{Jobs: generate.Hard(150, 1).Make(), Tardiness: true}, weighted}
	if testing.Short() {
		instances = nil
	}
	for range oracle.Rounds(10) {
		instances = append(instances, oracle.Random(random, 1+random.IntN(40)), oracle.RandomWithRules(random, 2+random.IntN(8)), oracle.RandomShop(random, 2+random.IntN(9)))
	}
	for round, in := range instances {
		p := problemOf(in)
		if round%7 == 6 {
			p.Previous = random.Perm(len(p.Jobs))[1:]
		}
		curve, err := ksum.Frontier(t.Context(), p, ksum.Options{Threads: 4})
		if err != nil {
			continue
		}
		choices := curve.Choices(t.Context())
		for _, choice := range choices {
			p.K = choice.LastK
			if s := solve(t, t.Context(), p, ksum.Options{Threads: 1 + round%3}); !slices.Equal(s.Order, choice.Order) || choice.TiesStopped != nil {
				t.Fatalf("%+v: Solve gives %v, and the choice is %+v", p, s.Order, choice)
			}
		}
		if alone, _ := ksum.Frontier(t.Context(), p, ksum.Options{Threads: 1}); !reflect.DeepEqual(alone.Choices(t.Context()), choices) {
			t.Fatalf("%+v: threads change the choices", p)
		}
	}
}

func TestNoChoiceOfAStoppedFrontierIsBeatenByAnother(t *testing.T) {
	random, unproved := rand.New(rand.NewPCG(14, 14)), 0
	for round := range oracle.Rounds(40) {
		in := oracle.RandomShop(random, 10+random.IntN(30))
		options := ksum.Options{Threads: 1}
		ctx := oracle.StopAfter(random.Int64N(300))
		if round%2 == 0 { // the search stops, and the choosing does not
			in.Rules, ctx, options.MemoryLimit = nil, t.Context(), 1
		}
		curve, err := ksum.Frontier(ctx, problemOf(in), options)
		if err != nil {
			continue
		}
		choices := curve.Choices(t.Context())
		for _, choice := range choices {
			for in.K = choice.FirstK; in.K <= choice.LastK; in.K++ {
				own, point := in.Score(choice.Order), curve.Points[in.K-1]
				beats := func(other ksum.Choice) bool { return in.Score(other.Order).Compare(own) < 0 }
				if own.Value != point.Value || point.Status != ksum.Optimal && slices.ContainsFunc(choices, beats) {
					t.Fatalf("%+v: %+v is off the curve at %+v, or beaten there by one of %+v", problemOf(in), choice, point, choices)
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

func TestHundredsOfLongChoicesAreOnTheCurveAndSaySo(t *testing.T) {
	random := rand.New(rand.NewPCG(23, 3))
	var p ksum.Problem
	for range 420 {
		p.Jobs = append(p.Jobs, ksum.Job{Duration: 1 + random.Int64N(100), Due: 6000 + random.Int64N(4000)})
	}
	curve, err := ksum.Frontier(t.Context(), p, ksum.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, choice := range curve.Choices(t.Context()) {
		if !errors.Is(choice.TiesStopped, ksum.ErrOutOfReach) {
			t.Fatalf("the choice for k = %d claims its ties: %v", choice.LastK, choice.TiesStopped)
		}
		for p.K = choice.FirstK; p.K <= choice.LastK; p.K++ {
			if e, _ := ksum.Evaluate(p, choice.Order); e.Value != curve.Points[p.K-1].Value {
				t.Fatalf("at k = %d the choice has %d, and the curve %d", p.K, e.Value, curve.Points[p.K-1].Value)
			}
		}
	}
}
