package ksum

import (
	"context"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// resume is the order to start from, or nil if the instance has no previous one or that could not be repaired.
func resume(ctx context.Context, in sequence.Instance, options anytime.Options) []int {
	if len(in.Previous) == 0 {
		return nil
	}
	m := model.OfOneMachine(in)
	options.Memory.Overdraw(m.Bytes())
	defer options.Memory.Release(m.Bytes())
	start := jobshop.Resume(ctx, m, in.K, options.Memory).Order()
	if !in.Obeys(start) {
		return nil
	}
	return start
}

// stayClose replaces a valid order by one as good, in which few jobs have moved since the previous order.
func stayClose(ctx context.Context, in sequence.Instance, order []int, options anytime.Options) ([]int, error) {
	m := model.OfOneMachine(in)
	options.Memory.Overdraw(m.Bytes())
	defer options.Memory.Release(m.Bytes())
	candidates := []*model.Schedule{model.ScheduleOf(order)}
	if options.Start != nil {
		candidates = append(candidates, model.ScheduleOf(options.Start))
	}
	// In a long order, annealing would take too long to bring back the jobs that do not count.
	places := make([]int64, len(order))
	for place, j := range order {
		places[j] = int64(place)
	}
	for place, j := range in.Previous {
		places[j] = int64(place) * int64(len(order)) / int64(len(in.Previous))
	}
	candidates = append(candidates, model.ScheduleOf(sequence.Backward{Latest: in.LatestEnds(order), Keys: places}.Reorder(in, order)))
	closest, err := jobshop.Stay(ctx, m, in.K, candidates, options.Memory)
	return closest.Order(), err
}
