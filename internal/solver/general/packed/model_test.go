package packed

import (
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func TestAModelKeepsTheOptimumAndBoundsEveryEnd(t *testing.T) {
	for in, optimum := range oracle.Solved(1, 1500) {
		m, least := New(in), int64(Forever)
		oracle.EachOrder(in, func(whole []int) {
			if !in.Obeys(whole) {
				return
			}
			order := m.Open(whole)
			value := m.Value(order, in.K)
			if again := m.Whole(order); !in.Obeys(again) || in.Value(again) != value || value > in.Value(whole) {
				t.Fatalf("%+v %+v: %v becomes %v, of the value %d", in, *in.Rules, whole, again, value)
			}
			for place, end := range m.Ends(order) {
				if job := &m.Jobs[order[place]]; end < job.Earliest || end > job.Latest {
					t.Fatalf("%+v %+v: %+v ends at %d", in, *in.Rules, job, end)
				}
			}
			least = min(least, value)
		})
		if least != optimum {
			t.Fatalf("%+v %+v: the model's optimum is %d, want %d", in, *in.Rules, least, optimum)
		}
	}
}

func TestJobsThatAllOthersWaitForArePinned(t *testing.T) {
	in := sequence.Instance{Jobs: make([]sequence.Job, 4), K: 1}.WithRules()
	in.Rules.Jobs[0].After, in.Rules.Jobs[1].After, in.Rules.Jobs[2].After = []int{2}, []int{2}, []int{3}
	if m := New(in); !slices.Equal(m.Front, []int{3, 2}) || len(m.Jobs) != 2 {
		t.Errorf("%v are pinned, and %d are open", m.Front, len(m.Jobs))
	}
}
