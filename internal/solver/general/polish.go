package general

import (
	"cmp"
	"context"
	"time"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

// PolishTime is about how long Polish may take on n jobs, for a search to leave it.
func PolishTime(n int) time.Duration { return time.Duration(n) * polishTimePerJob }

// Polish picks, in place, a sensible order among those that keep the rules and the
// value for every k from the instance's to lastK. The search has no interest in
// the jobs that do not count. This lowers their total weighted tardiness, and then
// the time lost to changeovers and waiting. An error says that it had to hurry,
// or had no memory to begin.
func Polish(ctx context.Context, in sequence.Instance, order []int, lastK int, options anytime.Options) error {
	defer steer.From(ctx).Time("polishing")()
	moves := polishMoves * len(order)
	if in.Rules == nil {
		in, moves = in.WithRules(), plainPolishMoves*len(order)
	}
	bytes := engineBytes(in)
	if err := options.Memory.Reserve(bytes); err != nil {
		return err
	}
	defer options.Memory.Release(bytes)
	dispatching, cancel := anytime.WithHalfTheTime(ctx) // what follows it cannot be cut short
	defer cancel()
	tidy := newEngine(dispatching, withinCosts(in, order, lastK), order, anytime.Options{Threads: options.Threads, Memory: options.Memory}, &defaultTuning)
	defer tidy.record.Release()
	s, m := tidy.newSearch(tidy.record.FirstK), tidy.model
	totalIsKept := in.Tardiness && lastK == m.Counted
	if s.isLong() && !totalIsKept {
		s.dispatchByPrices()
	}
	hurried := dispatching.Err()
	b := burst{s, s.best(), local.Effort{Moves: min(mostPolishMoves, moves), Heat: polishHeat}}
	if m.MayIdle() {
		b.effort.Haste = polishHaste * m.MeanWeight()
	}
	if s.isLong() {
		b.effort.Heat = longPolishHeat
	}
	if !totalIsKept || b.effort.Haste > 0 && !s.isLong() {
		b.run(context.WithoutCancel(ctx), options.Threads)
	}
	copy(order, m.Whole(s.best()))
	if m.Value(b.order, s.k) <= s.value() {
		copy(order, m.Whole(b.order))
	}
	swapNeighbours(ctx, in, order, lastK)
	return cmp.Or(hurried, ctx.Err())
}

// withinCosts asks for the least total tardiness, with deadlines that keep each job
// from costing more than it does in the order, or than the k-th largest.
func withinCosts(in sequence.Instance, order []int, k int) sequence.Instance {
	in.K = k
	threshold := in.Threshold(order)
	total := withRules(in, func(int, *sequence.Job, *sequence.Rule) {})
	for j, end := range in.Ends(order) {
		if rule := &total.Rules.Jobs[j]; !rule.Undated && rule.Weight > 0 {
			rule.Deadline = min(rule.Deadline, max(end, in.Jobs[j].Due+sequence.FloorDiv(threshold, rule.Weight)))
		}
	}
	total.K, total.Tardiness = in.Counted(), true
	return total
}
