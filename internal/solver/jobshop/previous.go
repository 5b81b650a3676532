package jobshop

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/steer"
)

// Resume makes a schedule for a search to start from, out of the model's previous plan. It brings in
// the new steps and repairs what breaks rules. Annealing then lowers the value, with ever less to pay
// for each step that moves. The result may miss deadlines, and is nil if the model has a cycle.
func Resume(ctx context.Context, m *model.Model, k int, memory *limit.Account) *model.Schedule {
	defer steer.From(ctx).Time("resuming")()
	ctx, cancel := anytime.WithShare(ctx, resumingShare)
	defer cancel()
	replays := newRecord(m, k, k)
	for _, aims := range aimsOfNewSteps(m) {
		s := improve.Replay(m, aims)
		if s == nil {
			return nil
		}
		replays.offer(s)
		if ctx.Err() != nil && replays.overrun == 0 {
			break
		}
	}
	start := replays.nearest
	if replays.overrun == 0 {
		start = replays.best(k)
	}
	if ctx.Err() != nil || memory.Reserve(improve.Bytes(m)) != nil {
		return start
	}
	defer memory.Release(improve.Bytes(m))
	a := improve.NewAnnealer(m, k, 1)
	start, _ = loosen(ctx, m, a, start) // a search that is short of time has that much less of a start
	if a.Best() != nil {
		return a.Best()
	}
	return start
}

// aimsOfNewSteps are some times at which to bring them in: last, just in time, well before that, and first.
func aimsOfNewSteps(m *model.Model) [][]int64 {
	last := slices.Repeat([]int64{model.Forever}, len(m.Steps))
	if m.Previous.Listed == len(m.Steps) {
		return [][]int64{last}
	}
	timely := improve.LeastSlack(m, 0).Starts
	early := slices.Clone(timely)
	for a := range early {
		early[a] -= early[a] / earlyPart
	}
	return [][]int64{last, timely, early, make([]int64, len(m.Steps))}
}

// loosen anneals with ever less to pay for a step that moves, and returns where that ends.
func loosen(ctx context.Context, m *model.Model, a *improve.Annealer, s *model.Schedule) (_ *model.Schedule, err error) {
	for _, price := range stayPrices {
		a.Begin(s, improve.Run{Work: polishWork(m) / int64(len(stayPrices)), Heat: stayHeat * price, Stay: price})
		_, err = a.Continue(ctx, anytime.Unlimited)
		s = a.Present()
		if err != nil {
			break
		}
	}
	return s, err
}

// Stay looks for the schedule that is closest to the model's previous plan, among those as good as
// the best of the given valid ones. An error says that it was cut short.
func Stay(ctx context.Context, m *model.Model, k int, given []*model.Schedule, memory *limit.Account) (*model.Schedule, error) {
	defer steer.From(ctx).Time("staying")()
	best := bestOf(m, k, given)
	if m.Previous.Listed == len(m.Steps) && m.Score(best, k).Moved == 0 {
		return best, nil
	}
	if err := ctx.Err(); err != nil {
		return best, err
	}
	if err := memory.Reserve(improve.Bytes(m)); err != nil {
		return best, err
	}
	defer memory.Release(improve.Bytes(m))
	a := improve.NewAnnealer(m, k, 2)
	// At this price no move that raises the value is worth making.
	price := strictPrice / m.TypicalCost()
	strictly := func(from *model.Schedule, work int64, heat float64) error {
		a.Begin(from, improve.Run{Work: work, Heat: heat * price, Stay: price})
		_, err := a.Continue(ctx, anytime.Unlimited)
		return err
	}
	err := strictly(best, polishWork(m), stayHeat)
	for round := 0; round < mostStayRounds && err == nil && a.Score().Moved > 0; round++ {
		before := a.Score()
		loosened, _ := loosen(ctx, m, a, a.Best())
		err = strictly(loosened, polishWork(m)/2, stayHeat)
		if a.Score().Value == before.Value && a.Score().Moved == before.Moved {
			break
		}
	}
	if err == nil { // only the total is left to lower
		err = strictly(a.Best(), polishWork(m)/2, 0)
	}
	return a.Best(), err
}
