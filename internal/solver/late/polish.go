package late

import (
	"context"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// mostAnnealed is the most jobs among which annealing looks for others to have late.
const mostAnnealed = 5000

// Polish lowers the total weighted tardiness of a valid order, in place, and keeps its value.
// An error says that it was cut short.
func Polish(ctx context.Context, in sequence.Instance, order []int, options anytime.Options) (err error) {
	if err := options.Memory.Reserve(in.RefillBytes()); err != nil {
		return err
	}
	defer options.Memory.Release(in.RefillBytes())
	in.Refill(order, in.SmithKeys())
	switch {
	case IsSmall(in):
		err = BreakTies(ctx, in, order, options.Memory)
	case len(order) <= mostAnnealed:
		var s *model.Schedule
		s, err = jobshop.Polish(ctx, model.OfOneMachine(in), model.ScheduleOf(order), in.K, options)
		copy(order, s.Order())
		in.Refill(order, in.SmithKeys())
	}
	return err
}
