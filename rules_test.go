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

func TestEvaluateShowsItsArithmetic(t *testing.T) {
	p := ksum.Problem{
		K: 2, Jobs: []ksum.Job{{Duration: 2, Due: 4}, {Duration: 3, Undated: true}, {Duration: 1, Due: 15}, {Duration: 4, Due: 10}},
		Weights: []int64{5, 1, 9, 1}, Releases: []int64{0, 0, 12, 0}, Deadlines: []int64{ksum.NoDeadline, 9, 13, 15}, After: [][]int{{3}, nil, {0}, nil},
		Changeovers: ksum.Changeovers{Families: []int{0, 0, 1, 0}, Own: []int64{1, 7, 0, 0}, Between: [][]int64{{9, 2}, {3, 9}}, Current: new(1)},
	}
	// Job 0 follows a changeover of 1 + 3. Job 2's is over at 11, and it waits until 12.
	want := ksum.Evaluation{
		Value: 5*2 + 10, End: []int64{6, 9, 13, 20}, Lateness: []int64{2, 0, -2, 10}, Changeover: []int64{4, 0, 2, 3},
		Tail: []bool{true, false, false, true}, Broken: []ksum.Breach{{Job: 0, WaitsFor: 3}, {Job: 3, Late: 5}},
	}
	if got, err := ksum.Evaluate(p, []int{0, 1, 2, 3}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v (%v), want %+v", got, err, want)
	}
}

func TestRulesAgreeWithEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range oracle.Rounds(400) {
		in := oracle.RandomWithRules(random, 1+random.IntN(7))
		p, optima := problemOf(in), oracle.Enumerate(in)
		curve, err := ksum.Frontier(t.Context(), p, ksum.Options{})
		if _, conflict := errors.AsType[*ksum.ConflictError](err); conflict != (optima == nil) || !conflict && err != nil {
			t.Fatalf("%+v: %v, but the optima are %v", p, err, optima)
		}
		for _, algorithm := range []ksum.Algorithm{ksum.EDD, ksum.SPT} {
			s, err := ksum.Solve(t.Context(), p, ksum.Options{Algorithm: algorithm})
			if valid := oracle.Values(in, s.Order) != nil; valid != (err == nil) || valid && s.LowerBound > optima[in.K-1] || !valid && !errors.Is(err, ksum.ErrNoOrder) {
				t.Fatalf("%+v with %s: %+v (%v), and the optima are %v", p, algorithm, s, err, optima)
			}
		}
		if optima == nil {
			continue
		}
		if s := solve(t, t.Context(), p, ksum.Options{}); s.Value != optima[in.K-1] || s.Status != ksum.Optimal {
			t.Fatalf("%+v: %+v, want %d", p, s, optima[in.K-1])
		}
		var reached []int64
		for _, choice := range curve.Choices(t.Context()) {
			reached = append(reached, oracle.Values(in, choice.Order)[choice.FirstK-1:choice.LastK]...)
		}
		if s, err := curve.Solution(t.Context(), in.K); err != nil || !slices.Equal(reached, optima) || oracle.Values(in, s.Order)[in.K-1] != optima[in.K-1] {
			t.Fatalf("%+v: the choices reach %v, want %v; %+v (%v)", p, reached, optima, s, err)
		}
	}
}

func TestWithRulesNoNeighbourSwapImprovesTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for range oracle.Rounds(200) {
		in := oracle.RandomWithRules(random, 2+random.IntN(11))
		s, err := ksum.Solve(t.Context(), problemOf(in), ksum.Options{})
		total := in
		total.K, total.Tardiness = in.Counted(), true
		for i := len(in.First); err == nil && i+1 < len(s.Order); i++ {
			swapped := slices.Clone(s.Order)
			swapped[i], swapped[i+1] = swapped[i+1], swapped[i]
			if in.Obeys(swapped) && in.Value(swapped) <= s.Value && total.Value(swapped) < total.Value(s.Order) {
				t.Fatalf("%+v: %v is improved by a swap at %d", problemOf(in), s.Order, i)
			}
		}
	}
}

func TestWithTimeToSpareThePlanIsTidy(t *testing.T) {
	p := ksum.Problem{Objective: ksum.Tardiness, After: make([][]int, 8),
		Changeovers: ksum.Changeovers{Families: []int{0, 1, 0, 1, 0, 1, 0, 1}, Own: slices.Repeat([]int64{3}, 8), Current: new(0)}}
	for j := range 8 {
		p.Jobs = append(p.Jobs, ksum.Job{Duration: 2, Due: int64(900 - j), Undated: j < 2})
	}
	p.After[6] = []int{0}
	// One changeover, each family by due date, and the job that nothing waits for last.
	if s, want := solve(t, t.Context(), p, ksum.Options{}), []int{0, 6, 4, 2, 7, 5, 3, 1}; !slices.Equal(s.Order, want) {
		t.Errorf("got %v, want %v", s.Order, want)
	}
}

func TestAPromiseThatCostsNothingKeepsThePlainProof(t *testing.T) {
	p := problemOf(sequence.Instance{Jobs: generate.Hard(2000, 1).Make(), Tardiness: true})
	want := solve(t, t.Context(), p, ksum.Options{})
	p.Deadlines = slices.Repeat([]int64{ksum.NoDeadline}, len(p.Jobs))
	p.Deadlines[want.Order[0]] = p.Jobs[want.Order[0]].Due
	if got := solve(t, t.Context(), p, ksum.Options{}); got.Value != want.Value || got.Status != ksum.Optimal {
		t.Errorf("got %d, %s, want %d", got.Value, got.Status, want.Value)
	}
}

func TestALargeShopBeatsTheSimpleOrdersWhenCutShort(t *testing.T) {
	in, hidden := generate.Shop{Spec: generate.Hard(2000, 1), Rules: generate.Rules}.Make()
	in.K, in.Tardiness = 200, true
	s := solve(t, oracle.StopAfter(200), problemOf(in), ksum.Options{})
	if s.LowerBound <= s.Value/2 || s.Value >= min(in.Value(hidden), in.Value(in.EDD()), in.Value(in.SPT())) {
		t.Errorf("got %d and the bound %d, against %d, %d and %d", s.Value, s.LowerBound, in.Value(hidden), in.Value(in.EDD()), in.Value(in.SPT()))
	}
}

func TestStoppedBeforeAnyValidOrder(t *testing.T) {
	// Only 1, 0 is valid, though every simple rule begins with job 0.
	p := ksum.Problem{Jobs: []ksum.Job{{Duration: 1}, {Duration: 2, Due: 1}}, Deadlines: []int64{13, 14},
		Changeovers: ksum.Changeovers{Families: []int{1, 0}, Own: []int64{10, 10}, Current: new(0)}}
	if _, err := ksum.Solve(oracle.StopAfter(0), p, ksum.Options{}); !errors.Is(err, ksum.ErrNoOrder) || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if s := solve(t, t.Context(), p, ksum.Options{}); !slices.Equal(s.Order, []int{1, 0}) {
		t.Errorf("got %v", s.Order)
	}
}

func TestBadRulesAreRefused(t *testing.T) {
	two := []ksum.Job{{Duration: 1}, {Duration: 2}}
	for mention, p := range map[string]ksum.Problem{
		"no job has a due date": {Jobs: []ksum.Job{{Undated: true}}},
		"Weights has 1 entries": {Jobs: two, Weights: []int64{1}},
		"Weights[1] is -1":      {Jobs: two, Weights: []int64{1, -1}},
		"After[1][0] is 2":      {Jobs: two, After: [][]int{nil, {2}}},
		"[0 1] wait":            {Jobs: two, After: [][]int{{1}, {0}}},
		"[1] wait":              {Jobs: two, After: [][]int{nil, {1}}},
		"[1 0] wait":            {Jobs: two, After: [][]int{nil, {0}}, First: []int{1}},
		"needs Families":        {Jobs: two, Changeovers: ksum.Changeovers{Own: []int64{1, 1}}},
		"Families[1] is 1":      {Jobs: two, Changeovers: ksum.Changeovers{Families: []int{0, 1}, Between: [][]int64{{0}}}},
		"Between[1] has 1":      {Jobs: two, Changeovers: ksum.Changeovers{Families: []int{0, 1}, Between: [][]int64{{0, 1}, {0}}}},
		"Current is -1":         {Jobs: two, Changeovers: ksum.Changeovers{Families: []int{0, 1}, Current: new(-1)}},
	} {
		if _, err := ksum.Solve(t.Context(), p, ksum.Options{}); err == nil || !strings.Contains(err.Error(), mention) {
			t.Errorf("got %v, want an error that mentions %q", err, mention)
		}
	}
	const huge = math.MaxInt64
	for _, p := range []ksum.Problem{
		{Jobs: two, Weights: []int64{1, 2e17}}, {Jobs: two, Releases: []int64{huge, 0}}, {Jobs: two, Deadlines: []int64{math.MinInt64, 0}},
		{Jobs: two, Changeovers: ksum.Changeovers{Families: []int{0, 1}, Own: []int64{huge, huge}, Between: [][]int64{{0, huge}, {huge, 0}}}},
	} {
		if _, err := ksum.Solve(t.Context(), p, ksum.Options{}); !errors.Is(err, ksum.ErrTooLarge) {
			t.Errorf("%+v: got %v", p, err)
		}
	}
	if _, err := ksum.Solve(t.Context(), ksum.Problem{Jobs: two, Weights: []int64{1, 2}}, ksum.Options{Algorithm: ksum.FixedK}); err == nil {
		t.Error("fixed-k accepts weights")
	}
}

func TestTheChoicesOfAStoppedFrontierAreOnItsCurve(t *testing.T) {
	var problem ksum.Problem
	for _, job := range generate.Hard(60, 1).Make() {
		problem.Jobs = append(problem.Jobs, ksum.Job{Duration: job.Duration, Due: job.Due})
	}
	curve, err := ksum.Frontier(oracle.StopAfter(0), problem, ksum.Options{})
	if err != nil || curve.Stopped == nil {
		t.Fatal(curve, err)
	}
	for _, choice := range curve.Choices(t.Context()) {
		for problem.K = choice.FirstK; problem.K <= choice.LastK; problem.K++ {
			if score, _ := ksum.Evaluate(problem, choice.Order); score.Value != curve.Points[problem.K-1].Value {
				t.Fatalf("for k = %d the choice has %d, and the curve %d", problem.K, score.Value, curve.Points[problem.K-1].Value)
			}
		}
	}
}
