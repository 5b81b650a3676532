package floor

import (
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func TestAnyPricesGiveATrueBound(t *testing.T) {
	for in, optimum := range oracle.Solved(1, 1500) {
		m := packed.New(in)
		if len(m.Jobs) == 0 {
			continue
		}
		span := m.Thresholds(in.K, optimum+1)
		prices := Fit(t.Context(), m, Request{Threshold: span.Hi, Order: m.Identity()})
		if found, _ := BoundInParts(t.Context(), m, prices.Curve, span, 1+in.K%3*4); found.Bound.Value() > optimum {
			t.Fatalf("%+v %+v: the bound is %d, and the optimum %d", in, *in.Rules, found.Bound.Value(), optimum)
		}
	}
}

// With all jobs due at 0, the shortest first is the best order.
func TestFittedPricesAreCloseOnManyJobs(t *testing.T) {
	in := sequence.Instance{K: 300}
	for j := range 300 {
		in.Jobs = append(in.Jobs, sequence.Job{Duration: int64(10 + j/4)})
	}
	m := packed.New(in.WithRules())
	optimum := m.Value(m.Identity(), in.K)
	span := m.Thresholds(in.K, optimum)
	found, _ := Bound(t.Context(), m, Fit(t.Context(), m, Request{Threshold: span.Lo, Order: m.Identity()}).Curve, span)
	if bound := found.Bound.Value(); bound > optimum || sequence.Gap(optimum, bound) > 0.02 {
		t.Errorf("the bound is %d, and the optimum %d", bound, optimum)
	}
}
