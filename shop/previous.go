package shop

import (
	"fmt"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func (p *Problem) checkPrevious() error {
	if len(p.Previous) != 0 && len(p.Previous) != len(p.Machines) {
		return fmt.Errorf("shop: Previous has lists for %d machines, but needs one for each of the %d, or none", len(p.Previous), len(p.Machines))
	}
	listed := map[StepID]bool{}
	for machine, steps := range p.Previous {
		for _, id := range steps {
			if !p.has(id) || listed[id] {
				return fmt.Errorf("shop: Previous[%d] has %s, which must exist and be listed once", machine, id.name())
			}
			listed[id] = true
		}
	}
	return nil
}

// previous is nil if no step is listed.
func (p *Problem) previous(m *model.Model) *model.Previous {
	queues, listed := make([][]int32, len(p.Machines)), false
	for machine, steps := range p.Previous {
		for _, id := range steps {
			queues[machine], listed = append(queues[machine], m.Orders[id.Order].From+int32(id.Step)), true
		}
	}
	if !listed {
		return nil
	}
	return model.NewPrevious(m, queues)
}

// keepOutsideOrder lists each unlimited machine's steps as Previous did, and then the others.
// Their order there has no effect, so it should not look changed.
func (p *Problem) keepOutsideOrder(plan Plan) {
	for machine, steps := range p.Previous {
		if !p.Machines[machine].Unlimited {
			continue
		}
		fromEnd := map[StepID]int64{}
		for place, id := range steps {
			fromEnd[id] = int64(place - len(steps))
		}
		sequence.SortBy(plan[machine], func(id StepID) int64 { return fromEnd[id] })
	}
}
