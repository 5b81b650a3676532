package dominance

import (
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

func (f *Facts) admit(order []int32) bool {
	for place, end := range f.Model.Ends(order) {
		j := order[place]
		if end < f.Earliest[j] || end > f.Latest[j] || slices.ContainsFunc(order[place:], f.Before[j].Has) || place > 0 && !f.Into(j)[order[place-1]].Allows(end, end) {
			return false
		}
	}
	return true
}

func TestTheFactsKeepAnOptimalOrderAndRuleOutMostOthers(t *testing.T) {
	var storage Storage
	valid, admitted := 0, 0
	for in, optimum := range oracle.Solved(1, 1500) {
		m := packed.New(in)
		f, kept := storage.Derive(m, m.Thresholds(in.K, optimum), Ranks(m, 0), nil, nil), false
		oracle.EachOrder(in, func(whole []int) {
			if f == nil || !in.Obeys(whole) {
				return
			}
			valid++
			if f.admit(m.Open(whole)) {
				admitted++
				kept = kept || in.Value(whole) == optimum
			}
		})
		if !kept {
			t.Fatalf("%+v %+v: no order of the value %d is left", in, *in.Rules, optimum)
		}
	}
	if admitted > valid/2 {
		t.Errorf("%d of %d valid orders are left", admitted, valid)
	}
}
