package batch

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

func TestChildrenKeepEveryRuleAndReachOptima(t *testing.T) {
	random, tried, reached := rand.New(rand.NewPCG(1, 1)), 0, 0
	for round := range oracle.Rounds(400) {
		in := oracle.RandomShop(random, 10)
		if round%2 == 0 {
			in = oracle.RandomWithRules(random, 8)
		}
		m := packed.New(in)
		if !m.HasChangeovers || len(m.Jobs) < 2 {
			continue
		}
		first := local.Dispatch(m, local.SimpleKeys(m)[1], 0)
		if !in.Obeys(m.Whole(first)) {
			continue
		}
		fit := floor.Fit(t.Context(), m, floor.Request{Threshold: m.Pivot(first, in.K), Order: first})
		anneal := func(ctx context.Context, order []int32, effort local.Effort) []int32 {
			return local.Anneal(ctx, m, in.K, order, effort)
		}
		breeder, population := NewBreeder(m, in.K, anneal, uint64(round)), &Population{Size: 4, Births: 12}
		population.Admit(breeder.Member(first))
		for population.Progress() < 1 {
			breeder.Breed(t.Context(), population, Prices{fit.Curve, fit.Aims(m)})
			for _, member := range population.Members {
				if values := oracle.Values(in, m.Whole(member.Plan)); values == nil || values[in.K-1] != member.Value {
					t.Fatalf("%+v %+v: the order %v has the values %v, not %d", in, *in.Rules, member.Plan, values, member.Value)
				}
			}
		}
		tried++
		if optimum, _ := oracle.SubsetsWithRules(in); population.Members[0].Value == optimum {
			reached++
		}
	}
	if reached <= tried*9/10 {
		t.Errorf("breeding reached %d optima of %d", reached, tried)
	}
}
