package shop

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/moved"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// randomPrevious has most of the steps, in any order, and some on machines that cannot do them.
func randomPrevious(random *rand.Rand, p Problem) Plan {
	plan := make(Plan, len(p.Machines))
	for j, o := range p.Orders {
		for s, step := range o.Steps {
			machine := step.Modes[random.IntN(len(step.Modes))].Machine
			if random.IntN(8) == 0 {
				machine = random.IntN(len(plan))
			}
			if random.IntN(6) > 0 {
				plan[machine] = slices.Insert(plan[machine], random.IntN(len(plan[machine])+1), StepID{Order: j, Step: s})
			}
		}
	}
	return plan
}

// Closeness is not proved, so a few may miss the closest. An optimal previous plan must always stay.
func TestOfTheOptimaTheClosestToThePreviousPlanIsGiven(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(12, 12))
	var solved, missed int
	for range oracle.Rounds(500) {
		p := randomShop(random, 2+random.IntN(4))
		p.Previous, p.Objective = randomPrevious(random, p), ksum.Objective(random.IntN(3))
		var best *sequence.Score
		var optimal Plan
		eachPlan(p, func(plan Plan) {
			r, err := p.run(plan)
			if err != nil || len(r.Broken) > 0 {
				return
			}
			if score := (sequence.Score{Value: r.Value, Moved: len(moved.Steps(p.Previous, plan))}); best == nil || score.Compare(*best) < 0 {
				best, optimal = &score, nil
				for _, steps := range plan {
					optimal = append(optimal, slices.Clone(steps))
				}
			}
		})
		s, err := Solve(t.Context(), p, ksum.Options{})
		if (err != nil) != (best == nil) || err == nil && s.Value != best.Value {
			t.Fatalf("%s\ngot %+v (%v), want %+v", describe(p), s, err, best)
		}
		if err != nil {
			continue
		}
		solved++
		if len(moved.Steps(p.Previous, s.Plan)) > best.Moved {
			missed++
		}
		p.Previous = optimal
		again, _ := Solve(t.Context(), p, ksum.Options{})
		stopped, _ := Solve(oracle.StopAfter(0), p, ksum.Options{})
		if !slices.EqualFunc(again.Plan, optimal, slices.Equal) || !slices.EqualFunc(stopped.Plan, optimal, slices.Equal) {
			t.Fatalf("%s\nthe optimum became %v, and when stopped %v", describe(p), again.Plan, stopped.Plan)
		}
	}
	if missed > solved/50 {
		t.Errorf("%d of %d plans were not the closest", missed, solved)
	}
}

func TestABadPreviousPlanIsRefused(t *testing.T) {
	p := Problem{Machines: make([]Machine, 1), Orders: []Order{{Steps: []Step{{Modes: []Mode{{Duration: 1}}}}}}}
	for _, p.Previous = range []Plan{{nil, nil}, {{{Order: 1}}}, {{{}, {}}}} {
		if _, err := Solve(t.Context(), p, ksum.Options{}); err == nil || !strings.Contains(err.Error(), "Previous") {
			t.Errorf("%v: got %v", p.Previous, err)
		}
	}
}
