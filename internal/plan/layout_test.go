package plan

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum"
)

func TestALaneHasTheTimesOfItsOrderAndTheCauseOfEachWait(t *testing.T) {
	random, waits := rand.New(rand.NewPCG(20, 1)), 0
	for range 300 {
		text, s := randomShop(random)
		r, book := read(t, text, s)
		plans, err := r.Solve(t.Context(), book)
		if err != nil {
			continue // its rules cannot be kept
		}
		machines, _ := r.Machines(book)
		m, p, lane := machines[0], plans[0], plans[0].Lanes[0]
		var order []int
		for _, step := range lane.Steps {
			order = append(order, slices.Index(m.Jobs, *step.Job()))
		}
		want, err := ksum.Evaluate(m.whole(), order)
		if err != nil || want.Value != p.Score.Value {
			t.Fatalf("the lane has the value %d (%v), and the plan %d\n%s%+v", want.Value, err, p.Score.Value, text, s)
		}
		for i, step := range lane.Steps {
			if step.Order != &p.Orders[order[i]] || step.End != want.End[i] || step.Order.End != step.End || step.Wait < 0 ||
				step.Wait > 0 && step.Start != step.Order.Release.Ticks || step.Pinned != (i < len(s.First)) {
				t.Fatalf("step %d is %+v, want it to end at %d\n%s%+v", i, step, want.End[i], text, s)
			}
			if step.Wait > 0 {
				waits++
			}
		}
	}
	if waits == 0 {
		t.Error("no step waited")
	}
}
