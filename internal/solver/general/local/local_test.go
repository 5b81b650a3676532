package local

import (
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func TestDispatchingObeysPredecessors(t *testing.T) {
	for in := range oracle.Solved(1, 1000) {
		for j := range in.Rules.Jobs {
			in.Rules.Jobs[j].Deadline = sequence.NoDeadline
		}
		m := packed.New(in)
		for i, keys := range SimpleKeys(m) {
			if order := m.Whole(Dispatch(m, keys, int64(i))); oracle.Values(in, order) == nil {
				t.Fatalf("%+v %+v: %v is not valid", in, *in.Rules, order)
			}
		}
	}
}

func TestAnnealingKeepsTheRulesAndMostlyFindsTheOptimum(t *testing.T) {
	tried, found := 0, 0
	for in, optimum := range oracle.Solved(2, 600) {
		m := packed.New(in)
		var worst []int32
		oracle.EachOrder(in, func(whole []int) {
			if in.Obeys(whole) && (worst == nil || m.Value(m.Open(whole), in.K) > m.Value(worst, in.K)) {
				worst = m.Open(whole)
			}
		})
		if len(worst) < 2 {
			continue
		}
		effort := Effort{Moves: 3000, Heat: 1, Seed: uint64(tried)}
		annealed, swept := Anneal(t.Context(), m, in.K, worst, effort), Sweep(t.Context(), m, m.Pivot(worst, in.K), worst, effort, 2)
		if oracle.Values(in, m.Whole(annealed)) == nil || oracle.Values(in, m.Whole(swept)) == nil || m.Value(annealed, in.K) > m.Value(worst, in.K) {
			t.Fatalf("%+v %+v: %v becomes %v and %v", in, *in.Rules, worst, annealed, swept)
		}
		tried++
		if m.Value(annealed, in.K) == optimum {
			found++
		}
	}
	if found < tried*9/10 {
		t.Errorf("it found %d of %d optima", found, tried)
	}
}
