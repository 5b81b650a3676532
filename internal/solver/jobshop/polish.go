package jobshop

import (
	"context"
	"time"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/steer"
)

// PolishTime is about how long Polish may take, for a search to leave it.
func PolishTime(m *model.Model, k int) time.Duration {
	if isTotal(m, k) && m.Previous == nil {
		return 0
	}
	return time.Duration(polishWork(m))
}

// isTotal reports whether the value for k is the total tardiness.
func isTotal(m *model.Model, k int) bool { return m.Tardiness && !m.CountsLate && k == m.Counted }

func polishWork(m *model.Model) int64 {
	n := int64(len(m.Steps))
	return min(mostPolishWork, polishWorkPerPair*n*n+leastPolishWork)
}

// Polish picks a sensible schedule among those that keep the deadlines and the value for every
// k up to lastK. The search has little interest in the orders that do not count. This
// lowers their total weighted tardiness. An error says that it was cut short.
func Polish(ctx context.Context, m *model.Model, s *model.Schedule, lastK int, memory *limit.Account) (*model.Schedule, error) {
	if m.Previous != nil {
		return Stay(ctx, m, lastK, []*model.Schedule{s}, memory)
	}
	if isTotal(m, lastK) {
		return s, nil
	}
	defer steer.From(ctx).Time("polishing")()
	if err := memory.Reserve(improve.Bytes(m)); err != nil {
		return s, err
	}
	defer memory.Release(improve.Bytes(m))
	if m.CountsLate {
		annealer := improve.NewAnnealer(m, lastK, 1)
		annealer.Begin(s, improve.Run{Work: polishWork(m), Heat: polishHeat, Goal: improve.LowerTotal})
		_, err := annealer.Continue(ctx, anytime.Unlimited)
		return annealer.Best(), err
	}
	costs, _ := m.Costs(s)
	threshold := m.Threshold(costs, lastK)
	_, ends := m.Times(s)
	// No order may cost more than it does now, or than the last that counts.
	total := m.WithOrders(func(_ int32, o *model.Order) {
		o.Deadline = min(o.Deadline, max(ends[o.Last()], o.LastWithin(threshold)))
	})
	annealer := improve.NewAnnealer(total, total.Counted, 1)
	annealer.Begin(s, improve.Run{Work: polishWork(m), Heat: polishHeat})
	_, err := annealer.Continue(ctx, anytime.Unlimited)
	return annealer.Best(), err
}
