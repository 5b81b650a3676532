package jobshop

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/steer"
)

// PolishTime is about how long a thorough Polish can usefully take, for a search to leave it.
func PolishTime(m *model.Model, k int) time.Duration {
	if isTotal(m, k) && m.Previous == nil {
		return 0
	}
	return time.Duration(polishWork(m) * thoroughWork)
}

// isTotal reports whether the value for k is the total tardiness.
func isTotal(m *model.Model, k int) bool { return m.Tardiness && !m.CountsLate && k == m.Counted }

func polishWork(m *model.Model) int64 {
	n := int64(len(m.Steps))
	return min(mostPolishWork, polishWorkPerPair*n*n+leastPolishWork)
}

// Polish picks a sensible schedule among those that keep the deadlines and the value for k. The
// search has little interest in the orders that do not count. This lowers their total weighted
// tardiness, and then the number late. A previous plan comes before both. An error says that it was cut short.
func Polish(ctx context.Context, m *model.Model, s *model.Schedule, k int, options anytime.Options) (*model.Schedule, error) {
	if m.Previous != nil {
		return Stay(ctx, m, k, []*model.Schedule{s}, options.Memory)
	}
	if isTotal(m, k) {
		return s, nil
	}
	defer steer.From(ctx).Time("polishing")()
	rounds, lanes := 1, 1
	if options.Thorough {
		rounds, lanes = mostPolishRounds, tasksPerRound
	}
	if len(m.Machines) > 1 && len(m.Steps) >= redispatchedFrom {
		s = redispatch(ctx, m, s, k)
	}
	s = refill(m, s, k)
	if err := ctx.Err(); err != nil {
		return s, err
	}
	bytes := int64(lanes) * improve.Bytes(m)
	if err := options.Memory.Reserve(bytes); err != nil {
		return s, err
	}
	defer options.Memory.Release(bytes)
	score, work := m.Score(s, k), polishWork(m)
	for round, failures := 0, 0; round < rounds && failures < mostPolishFailures && score.Total > 0; round++ {
		found, errs := make([]*model.Schedule, lanes), make([]error, lanes)
		limit.Each(lanes, options.Threads, func(lane int) {
			turn := round*lanes + lane
			run := improve.Run{Work: work, Heat: polishHeats[turn%len(polishHeats)], Goal: improve.LowerTotal}
			found[lane], errs[lane] = lowerTotal(ctx, m, s, k, run, uint64(1+turn))
		})
		before := score.Total
		s = bestOf(m, k, found)
		score = m.Score(s, k)
		if err := cmp.Or(errs...); err != nil {
			return s, err
		}
		if float64(before-score.Total) < leastPolishGain*float64(before) {
			failures++
		}
	}
	return s, nil
}

// bestOf takes the first of the valid schedules that score best.
func bestOf(m *model.Model, k int, schedules []*model.Schedule) *model.Schedule {
	return slices.MinFunc(schedules, func(a, b *model.Schedule) int { return m.Score(a, k).Compare(m.Score(b, k)) })
}

// better is the other schedule if that is valid and scores better.
func better(m *model.Model, k int, s, other *model.Schedule) *model.Schedule {
	if _, overrun := m.Costs(other); overrun > 0 {
		return s
	}
	return bestOf(m, k, []*model.Schedule{s, other})
}

// lowerTotal is one run of annealing. A fine keeps a count of late orders, and deadlines any other value.
func lowerTotal(ctx context.Context, m *model.Model, s *model.Schedule, k int, run improve.Run, seed uint64) (*model.Schedule, error) {
	if !m.CountsLate {
		m = withinCosts(m, s, k)
	}
	annealer := improve.NewAnnealer(m, m.Counted, seed)
	annealer.Begin(s, run)
	_, err := annealer.Continue(ctx, anytime.Unlimited)
	return annealer.Best(), err
}

// withinCosts asks for the least total tardiness. No order may cost more than it does now, or than the last that counts.
func withinCosts(m *model.Model, s *model.Schedule, k int) *model.Model {
	costs, _ := m.Costs(s)
	threshold := m.Threshold(costs, k)
	_, ends := m.Times(s)
	return m.WithOrders(func(_ int32, o *model.Order) {
		o.Deadline = min(o.Deadline, o.LastWithin(max(threshold, o.Cost(ends[o.Last()]))))
	})
}
