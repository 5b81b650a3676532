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

// PolishTime is about how long Polish may take, unless it is thorough, on n jobs, for a search to leave it.
func PolishTime(n int) time.Duration { return time.Duration(n) * polishTimePerJob }

// Polish picks, in place, a sensible order among those that keep the rules and the
// value. The search has no interest in
// the jobs that do not count. This lowers their total weighted tardiness, and then
// the time lost to changeovers and waiting. An error says that it had to hurry,
// or had no memory to begin.
func Polish(ctx context.Context, in sequence.Instance, order []int, options anytime.Options) error {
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
	tidy := newEngine(dispatching, withinCosts(in, order), order, anytime.Options{Threads: options.Threads, Memory: options.Memory}, &defaultTuning)
	defer tidy.record.Release()
	s, m := tidy.newSearch(tidy.record.FirstK), tidy.model
	totalIsKept := in.IsTotal()
	if s.isLong() && !totalIsKept {
		s.dispatchByPrices()
	}
	hurried := dispatching.Err()
	for options.Thorough && !totalIsKept && !s.done() && s.improver.failures < polishFailures && ctx.Err() == nil {
		s.polishFurther(ctx)
	}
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
	swapNeighbours(ctx, in, order)
	return cmp.Or(hurried, ctx.Err())
}

// polishFurther is one burst, which has failed unless it saves a share of the total.
func (s *search) polishFurther(ctx context.Context) {
	before := s.value()
	b := burst{s, s.best(), local.Effort{Moves: polishMoves * len(s.model.Jobs), Heat: sweepHeat, Seed: s.nextSeed()}}
	if !s.isLong() {
		b.effort.Moves, b.effort.Heat = b.effort.Moves<<s.improver.failures, laterHeats[b.effort.Seed%uint64(len(laterHeats))]
	}
	b.run(ctx, s.Threads)
	s.offer(b.order)
	if float64(before-s.value()) < leastPolishGain*float64(before) {
		s.improver.failures++
	}
}

// withinCosts asks for the least total tardiness, with deadlines that keep the order's value.
func withinCosts(in sequence.Instance, order []int) sequence.Instance {
	latest := in.LatestEnds(order)
	total := withRules(in, func(j int, _ *sequence.Job, rule *sequence.Rule) { rule.Deadline = latest[j] })
	total.K, total.Tardiness = in.Counted(), true
	return total
}
