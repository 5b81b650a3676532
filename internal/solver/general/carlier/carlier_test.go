package carlier

import (
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

func TestTheAnswerIsThatOfEnumeration(t *testing.T) {
	answers := map[Answer]int{}
	for in, optimum := range oracle.Solved(1, 3000) {
		m := packed.New(in)
		if in.K > 1 || m.HasChangeovers || len(m.Jobs) == 0 || in.Tardiness || len(m.Fixed) > 0 {
			continue
		}
		for value, want := range map[int64]Answer{optimum: Yes, optimum - 1: No} {
			deadlines := make([]int64, len(m.Jobs))
			for j := range deadlines {
				deadlines[j] = m.Jobs[j].LastWithin(value)
			}
			order, answer := Fit(t.Context(), m, deadlines, 10_000)
			if answer != want || answer == Yes && oracle.Values(in, m.Whole(order))[0] != optimum {
				t.Fatalf("%+v %+v: within %d it answers %d with %v", in, *in.Rules, value, answer, order)
			}
			answers[answer]++
		}
	}
	if answers[Yes] == 0 {
		t.Error("no instance was tried")
	}
}
