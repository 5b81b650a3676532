package ksum_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/solver/sequence"
)

var thesisAlgorithms = []ksum.Algorithm{ksum.FixedK, ksum.FixedDue, ksum.FixedDuration}

func problemOf(in sequence.Instance) ksum.Problem {
	p := ksum.Problem{K: in.K, First: in.First}
	if in.Tardiness {
		p.Objective = ksum.Tardiness
	}
	for _, job := range in.Jobs {
		p.Jobs = append(p.Jobs, ksum.Job{Duration: job.Duration, Due: job.Due})
	}
	if in.Rules == nil {
		return p
	}
	c := &p.Changeovers
	if c.Between = in.Rules.Between; in.Rules.Current != sequence.NoFamily {
		c.Current = &in.Rules.Current
	}
	for j, r := range in.Rules.Jobs {
		p.Weights, p.Releases, p.Deadlines, p.After = append(p.Weights, r.Weight), append(p.Releases, r.Release), append(p.Deadlines, r.Deadline), append(p.After, r.After)
		c.Families, c.Own, p.Jobs[j].Undated = append(c.Families, r.Family), append(c.Own, r.Changeover), r.Undated
	}
	return p
}

// solve also has Evaluate check the value, and checks the status.
func solve(t testing.TB, ctx context.Context, p ksum.Problem, options ksum.Options) ksum.Solution {
	t.Helper()
	s, err := ksum.Solve(ctx, p, options)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	if e, err := ksum.Evaluate(p, s.Order); err != nil || e.Value != s.Value || len(e.Broken) > 0 {
		t.Fatalf("%+v: the value is %d, but Evaluate says %d (%v)", p, s.Value, e.Value, err)
	}
	if s.LowerBound > s.Value || (s.Status == ksum.Optimal) != (s.LowerBound == s.Value) {
		t.Fatalf("%+v: %+v", p, s)
	}
	return s
}

func TestLemma1_11(t *testing.T) {
	p := ksum.Problem{K: 2, Jobs: []ksum.Job{{Duration: 10, Due: 7}, {Duration: 10, Due: 7}, {Duration: 9, Due: 8}}}
	// 1, 3, 2 ends at 10, 19, 29: late by 3, 11, 22. EDD gives 3, 13, 21 and SPT 1, 12, 22.
	for algorithm, want := range map[ksum.Algorithm]int64{ksum.Auto: 33, ksum.FixedK: 33, ksum.FixedDue: 33, ksum.FixedDuration: 33, ksum.EDD: 34, ksum.SPT: 34} {
		if s := solve(t, t.Context(), p, ksum.Options{Algorithm: algorithm}); s.Value != want || (s.Status == ksum.Optimal) != (want == 33) {
			t.Errorf("%s: %+v, want %d", algorithm, s, want)
		}
	}
}

func TestRulesAreOptimalWhereTheoremsSaySo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range oracle.Rounds(400) {
		in := oracle.Random(random, 1+random.IntN(6))
		optimum := oracle.Enumerate(in)[in.K-1]
		for algorithm, proved := range map[ksum.Algorithm]bool{ksum.EDD: in.K == 1, ksum.SPT: in.K == len(in.Jobs) && !in.Tardiness} {
			if s := solve(t, t.Context(), problemOf(in), ksum.Options{Algorithm: algorithm}); s.LowerBound > optimum || proved && s.Status != ksum.Optimal {
				t.Fatalf("%+v with %s: %+v, optimum %d", in, algorithm, s, optimum)
			}
		}
	}
}

func TestThesisAlgorithmsAgreeWithTheDefault(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range oracle.Rounds(150) {
		in, algorithm := oracle.RandomUpTo(random, 10+random.IntN(10), 30), thesisAlgorithms[round%3]
		for j := range in.Jobs {
			switch algorithm {
			case ksum.FixedK:
				in.K = 1 + in.K%3
			case ksum.FixedDue:
				in.Jobs[j].Due = in.Jobs[j%3].Due
			case ksum.FixedDuration:
				in.Jobs[j].Duration = in.Jobs[j%3].Duration
			}
		}
		want := solve(t, t.Context(), problemOf(in), ksum.Options{})
		if got := solve(t, t.Context(), problemOf(in), ksum.Options{Algorithm: algorithm}); got.Value != want.Value || got.Status != ksum.Optimal {
			t.Fatalf("%+v with %s: %+v, want %d", in, algorithm, got, want.Value)
		}
	}
}

func TestThesisAlgorithmsStopWithATrueBound(t *testing.T) {
	in := sequence.Instance{Jobs: generate.Hard(9, 3).Make(), K: 4}
	optimum := solve(t, t.Context(), problemOf(in), ksum.Options{}).Value
	for _, algorithm := range thesisAlgorithms {
		for _, polls := range []int64{0, 1, 7, 30} {
			s := solve(t, oracle.StopAfter(polls), problemOf(in), ksum.Options{Algorithm: algorithm})
			if s.LowerBound > optimum || s.Status != ksum.Feasible || !errors.Is(s.Stopped, context.Canceled) {
				t.Errorf("%s after %d polls: %+v, optimum %d", algorithm, polls, s, optimum)
			}
		}
	}
}

func TestHopelessWorkIsRefused(t *testing.T) {
	p := problemOf(sequence.Instance{Jobs: generate.Hard(2000, 1).Make(), K: 200})
	for _, algorithm := range thesisAlgorithms {
		_, err := ksum.Solve(t.Context(), p, ksum.Options{Algorithm: algorithm})
		if !errors.Is(err, ksum.ErrHopeless) || !strings.Contains(err.Error(), "10^") || !strings.Contains(err.Error(), "auto") {
			t.Errorf("%s: %v", algorithm, err)
		}
	}
}

func TestNoNeighbourSwapImprovesTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range oracle.Rounds(800) {
		in := oracle.Random(random, 2+random.IntN(24))
		s := solve(t, t.Context(), problemOf(in), ksum.Options{})
		total := in
		total.K, total.Tardiness = len(in.Jobs), true
		for i := len(in.First); i+1 < len(s.Order); i++ {
			swapped := slices.Clone(s.Order)
			swapped[i], swapped[i+1] = swapped[i+1], swapped[i]
			if in.Value(swapped) <= s.Value && total.Value(swapped) < total.Value(s.Order) {
				t.Fatalf("%+v: %v is improved by a swap at %d", in, s.Order, i)
			}
		}
	}
}

// Swaps of neighbours alone leave this order a third above the least total that any order has.
func TestJobsThatDoNotCountAreNotLeftLate(t *testing.T) {
	total := sequence.Instance{Jobs: generate.Hard(2000, 1).Make(), K: 2000, Tardiness: true}
	p := problemOf(total)
	least := solve(t, t.Context(), p, ksum.Options{}).Value
	p.K = 200
	if got := total.Value(solve(t, t.Context(), p, ksum.Options{}).Order); got > least*6/5 {
		t.Errorf("the total is %d, and the least for any value is %d", got, least)
	}
}

func TestCancelledSolveIsNoWorseThanTheSimpleOrders(t *testing.T) {
	in := sequence.Instance{Jobs: generate.Hard(400, 1).Make(), K: 100}
	best := solve(t, t.Context(), problemOf(in), ksum.Options{})
	in.Jobs = sequence.Pick(in.Jobs, best.Order, 0)
	s := solve(t, oracle.StopAfter(0), problemOf(in), ksum.Options{})
	if s.Value != best.Value || s.Status != ksum.Feasible || !errors.Is(s.Stopped, context.Canceled) {
		t.Errorf("got %d, %s, %v; the order given has %d", s.Value, s.Status, s.Stopped, best.Value)
	}
}

func TestProgressBracketsTheOptimum(t *testing.T) {
	var reports []ksum.Progress
	in := sequence.Instance{Jobs: generate.Hard(400, 1).Make(), K: 100}
	s := solve(t, t.Context(), problemOf(in), ksum.Options{Progress: func(p ksum.Progress) { reports = append(reports, p) }})
	if len(reports) < 3 {
		t.Fatalf("only %d reports", len(reports))
	}
	for i, r := range reports {
		if best := r.Best(); in.Value(best.Order) != best.Value || best.Value > r.Value || r.K != 100 || r.LowerBound > s.Value || r.Value < s.Value || i > 0 && r.LowerBound < reports[i-1].LowerBound {
			t.Errorf("report %d is %+v, optimum %d", i, r, s.Value)
		}
	}
}

func TestFrontierEqualsSeparateSolves(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for round := range oracle.Rounds(30) {
		in := oracle.Random(random, 1+random.IntN(30))
		if round == 0 {
			in = sequence.Instance{Jobs: generate.Hard(170, 1).Make(), First: []int{5, 2}}
		}
		p := problemOf(in)
		curve, err := ksum.Frontier(t.Context(), p, ksum.Options{})
		if err != nil {
			t.Fatal(err)
		}
		next := 1
		for _, choice := range curve.Choices(t.Context()) {
			if choice.FirstK != next {
				t.Fatalf("%+v: a choice starts at %d, want %d", in, choice.FirstK, next)
			}
			for values := oracle.Values(in, choice.Order); next <= choice.LastK; next++ {
				p.K = next
				want := solve(t, t.Context(), p, ksum.Options{}).Value
				own, err := curve.Solution(t.Context(), next)
				if point := curve.Points[next-1]; err != nil || point.Value != want || point.Status != ksum.Optimal ||
					values[next-1] != want || oracle.Values(in, own.Order)[next-1] != want {
					t.Fatalf("%+v: %+v (%v), choice %d, want %d", in, point, err, values[next-1], want)
				}
			}
		}
		if next != len(in.Jobs)+1 {
			t.Fatalf("%+v: the choices end before k = %d", in, next)
		}
	}
}

func TestLargestAcceptedNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range oracle.Rounds(250) {
		in := oracle.RandomUpTo(random, 2+random.IntN(5), 50)
		scale := sequence.MaxMagnitude / int64(len(in.Jobs)) / max(1, sequence.Span(in.Jobs))
		want := oracle.Enumerate(in)[in.K-1] * scale
		for j, job := range in.Jobs {
			in.Jobs[j] = sequence.Job{Duration: job.Duration * scale, Due: job.Due * scale}
		}
		if s := solve(t, t.Context(), problemOf(in), ksum.Options{}); s.Value != want || s.Status != ksum.Optimal {
			t.Fatalf("%+v: %+v, want %d", in, s, want)
		}
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	two := []ksum.Job{{Duration: 1}, {Duration: 2}}
	for mention, p := range map[string]ksum.Problem{
		"no jobs":       {},
		"K is 3":        {Jobs: two, K: 3},
		"K is -1":       {Jobs: two, K: -1},
		"Objective(7)":  {Jobs: two, Objective: 7},
		"Jobs[0]":       {Jobs: []ksum.Job{{Duration: -1}}},
		"First[0] is 2": {Jobs: two, First: []int{2}},
		"repeats job 1": {Jobs: two, First: []int{1, 1}},
		"Previous[0]":   {Jobs: two, Previous: []int{2}},
		"too large":     {Jobs: []ksum.Job{{Duration: math.MaxInt64}, {Duration: math.MaxInt64}}},
		"10^18":         {Jobs: []ksum.Job{{Due: math.MinInt64}}},
		"coarser":       {Jobs: []ksum.Job{{Duration: 1e18, Due: 1}}},
	} {
		if _, err := ksum.Solve(t.Context(), p, ksum.Options{}); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("got %v, want an error that mentions %q", err, mention)
		}
	}
	for _, order := range [][]int{nil, {0, 0}, {1, 2}, {0, 1}} {
		if _, err := ksum.Evaluate(ksum.Problem{Jobs: two, First: []int{1}}, order); err == nil {
			t.Errorf("Evaluate accepts %v", order)
		}
	}
}

func TestArgumentsAreLeftUnchanged(t *testing.T) {
	in := sequence.Instance{Jobs: generate.Hard(8, 1).Make(), K: 3, Tardiness: true, First: []int{4, 1, 99}[:2]}
	p, want := problemOf(in), problemOf(in)
	want.First = slices.Clone(in.First)
	for _, algorithm := range append(thesisAlgorithms, ksum.Auto, ksum.EDD, ksum.SPT) {
		clear(solve(t, t.Context(), p, ksum.Options{Algorithm: algorithm}).Order)
		if !reflect.DeepEqual(p, want) || p.First[:3][2] != 99 {
			t.Fatalf("%s changed the problem to %+v", algorithm, p)
		}
	}
}
