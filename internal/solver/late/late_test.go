package late

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/dev/stops"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

func counting(in sequence.Instance) sequence.Instance {
	in.CountsLate, in.Tardiness, in.K = true, true, in.Counted()
	return in
}

func newSearch(t *testing.T, in sequence.Instance) *search {
	options := anytime.Options{Threads: 1, Memory: limit.NewAccount(1 << 32)}
	s := &search{Options: options, ctx: t.Context(), in: in, record: anytime.NewRecord(in, false, options.Memory), edd: in.EDD()}
	s.record.Raise(in.K, anytime.AtLeast(0))
	s.offer(s.edd)
	return s
}

func weighted(random *rand.Rand, n int) sequence.Instance {
	in := oracle.RandomUpTo(random, n, []int64{3, 100, 1e7}[random.IntN(3)]).WithRules()
	heaviest := []int64{1, 5, 1000, 1e8}[random.IntN(4)]
	for j := range in.Jobs {
		in.Rules.Jobs[j].Weight = random.Int64N(heaviest + 1)
	}
	in.First = random.Perm(n)[:random.IntN(3)]
	return in
}

// Each stage must prove by itself what the subsets do, which enumeration checks in package ksum.
func TestTheStagesAgree(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range oracle.Rounds(1500) {
		in, stage := counting(weighted(random, 3+random.IntN(10))), (*search).relax
		if round%3 == 0 {
			in, stage = counting(oracle.RandomWithRules(random, 3+random.IntN(6))), (*search).asShop
		}
		if !in.Obeys(in.EDD()) {
			continue
		}
		want, got := newSearch(t, in), newSearch(t, in)
		_, _ = want.enumerate(), stage(got)
		if !got.record.Proved() || !want.record.Proved() || got.value() != want.value() {
			t.Fatalf("%+v %+v: got %+v, want %+v", in, in.Rules, got.record.Brackets, want.record.Brackets)
		}
	}
}

func TestNothingFalseIsClaimedWhereverASearchStops(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	sweep := stops.New(t, random)
	for round := range oracle.Rounds(60) {
		in := counting([]func(*rand.Rand, int) sequence.Instance{weighted, oracle.RandomShop}[round%2](random, 8+random.IntN(8)+round%10/9*40))
		if !in.Obeys(in.EDD()) {
			continue
		}
		panel := steer.NewPanel()
		Solve(panel.StopAt(steer.With(t.Context(), panel), 2e7), in, anytime.Options{Threads: 1, Memory: limit.NewAccount(1 << 32)})
		if panel.Work() > 2e7 {
			continue
		}
		sweep.Run(fmt.Sprintf("%+v %+v", in, in.Rules), 8, func(ctx context.Context, ledger *stops.Ledger) {
			claim := func(bound int64, order []int) {
				score, valid := oracle.LateScore(in, order)
				if !valid {
					ledger.Fail("an order breaks the rules")
				}
				ledger.Bracket("the late weight", bound, score.Value)
			}
			options := anytime.Options{Threads: 1, Memory: limit.Open(ctx, 1<<32), Report: func(r anytime.Report) { claim(r.Bound, r.Order) }}
			result := Solve(ctx, in, options)
			claim(result.Bounds[0], result.Orders[0])
			order := slices.Clone(result.Orders[0])
			_ = Polish(ctx, in, order, options)
			claim(result.Bounds[0], order)
		})
	}
	if !testing.Short() {
		sweep.RequireAll(".")
		sweep.RequireAll("../ontime")
	}
}
