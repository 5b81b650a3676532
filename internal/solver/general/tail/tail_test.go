package tail

import (
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

func TestTheBoundIsTrueAndWithoutReleasesExact(t *testing.T) {
	exact := 0
	for in, optimum := range oracle.Solved(1, 2500) {
		m := packed.New(in)
		whole := m.Thresholds(in.K, optimum)
		if m.HasChangeovers || len(m.Jobs) == 0 || in.K == m.Counted || whole.Hi-whole.Lo > 100 {
			continue
		}
		least := int64(packed.Forever)
		for span := whole; span.Lo <= whole.Hi; span.Lo++ {
			span.Hi = span.Lo
			result, _ := Search(t.Context(), m, span, nil, anytime.Unlimited)
			least = min(least, result.Bound.Value())
		}
		if least > optimum || least < optimum && m.LastRelease == 0 {
			t.Fatalf("%+v %+v: the bound is %d, and the optimum %d", in, *in.Rules, least, optimum)
		}
		if least == optimum {
			exact++
		}
		if result, err := Search(oracle.StopAfter(0), m, whole, nil, anytime.Unlimited); result.Bound != (anytime.Bound{}) && err != nil {
			t.Fatalf("a stopped search proves %d", result.Bound.Value())
		}
	}
	if exact == 0 {
		t.Error("no instance was tried")
	}
}
