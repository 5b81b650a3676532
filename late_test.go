package ksum_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func TestLateCountAndItsTiesAgreeWithEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 11))
	for round := range oracle.Rounds(900) {
		in := []func(*rand.Rand, int) sequence.Instance{oracle.Random, oracle.RandomWithRules, oracle.RandomShop}[round%3](random, 2+random.IntN(6))
		p := problemOf(in)
		p.Objective, p.K = ksum.LateCount, 99
		want, valid := oracle.FewestLate(in)
		if !valid {
			_, err := ksum.Solve(t.Context(), p, ksum.Options{})
			if _, conflict := errors.AsType[*ksum.ConflictError](err); !conflict {
				t.Fatalf("%+v: %v, but no order is valid", p, err)
			}
			continue
		}
		s := solve(t, t.Context(), p, ksum.Options{})
		if got, _ := oracle.LateScore(in, s.Order); got != want || s.Status != ksum.Optimal {
			t.Fatalf("%+v: %+v scores %+v, want %+v", p, s, got, want)
		}
		if s, err := ksum.Solve(t.Context(), p, ksum.Options{Algorithm: ksum.EDD}); err == nil && (s.LowerBound > want.Value || s.Value < want.Value) {
			t.Fatalf("%+v: EDD gives %+v, and the optimum is %d", p, s, want.Value)
		}
	}
}

func TestLongListsAreProvedForLateCount(t *testing.T) {
	for _, rules := range [][]generate.Rule{nil, {generate.Weights}} {
		in, _ := generate.Shop{Spec: generate.Hard(20_000, 1), Rules: rules}.Make()
		p := problemOf(in)
		p.Objective, p.First = ksum.LateCount, []int{7, 3}
		var last ksum.Progress
		s := solve(t, t.Context(), p, ksum.Options{Progress: func(r ksum.Progress) { last = r }})
		if s.Status != ksum.Optimal || last.Best().Value != s.Value {
			t.Errorf("with %v: %d, with the bound %d, after the report %+v", rules, s.Value, s.LowerBound, last)
		}
	}
}

func TestLateCountIsRefusedWhereItHasNoMeaning(t *testing.T) {
	p := ksum.Problem{Jobs: jobs, Objective: ksum.LateCount}
	_, err := ksum.Frontier(t.Context(), p, ksum.Options{})
	errs := []error{err}
	for _, algorithm := range thesisAlgorithms {
		_, err := ksum.Solve(t.Context(), p, ksum.Options{Algorithm: algorithm})
		errs = append(errs, err)
	}
	for _, err := range errs {
		if err == nil || !strings.Contains(err.Error(), "late-count") {
			t.Errorf("got %v", err)
		}
	}
}
