package general

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

// ExactTies is the most jobs for which BreakTies is meant.
const ExactTies = 20

// BreakTies replaces an optimal order, in place, by the optimal order with the
// least total weighted tardiness. If it is stopped, that is the least found, and it
// returns the reason.
// The thresholds are as in anytime.Result.
//
// It is the search for the optimum again, with the optimum as its cutoff. Partial
// orders then carry their total tardiness too, and only changes that do no harm to
// either objective are taken for granted.
func BreakTies(ctx context.Context, in sequence.Instance, order []int, thresholds []anytime.Range, options anytime.Options) error {
	return breakTies(ctx, in.WithRules(), order, thresholds, options, &defaultTuning)
}

func breakTies(ctx context.Context, in sequence.Instance, order []int, thresholds []anytime.Range, options anytime.Options, tuning *tuning) error {
	defer steer.From(ctx).Time("ties")()
	total := in
	total.K, total.Tardiness = in.Counted(), true
	// No order's total is below its value, nor below 0.
	if total.Value(order) == max(0, in.Value(order)) {
		return nil
	}
	e := newEngine(ctx, in, order, anytime.Options{Threads: options.Threads, Memory: options.Memory}, tuning)
	defer e.record.Release()
	s := e.newSearch(in.K)
	s.within = thresholds
	s.tied = e.model.Open(order)
	if len(s.tied) < 2 {
		return nil
	}
	err := s.branch(anytime.Unlimited)
	copy(order, e.model.Whole(s.tied))
	return err
}

func (s *search) offerTied(order []int32) {
	m := s.model
	if m.Value(order, s.k) <= s.value() && m.TotalTardiness(order) <= m.TotalTardiness(s.tied) && s.record.In.Obeys(m.Whole(order)) {
		s.tied = order
	}
}

// boundTotal builds a second network on what is left of the first, for total
// tardiness. It returns nil if that closes the span.
func (a *attempt) boundTotal(ctx context.Context, first *network.Network, memory *limit.Account) (*network.Network, error) {
	m, facts := first.Model, *first.Facts
	facts.Span = packed.Span{K: m.Counted}
	facts.Span.Cutoff = m.Base(facts.Span) + m.TotalTardiness(a.best)
	within, grid := *m, first.Grid().Repriced()
	earliest, latest := grid.Windows(len(m.Jobs))
	within.Jobs = slices.Clone(m.Jobs)
	for j := range within.Jobs {
		within.Jobs[j].Earliest, within.Jobs[j].Latest = min(earliest[j], m.Horizon), max(0, latest[j])
	}
	prices := floor.Fit(ctx, &within, floor.Request{Order: a.best, Padding: m.MeanChangeover(a.best)})
	r := a.second.NewRefiner(&facts, prices.Curve, grid)
	if r.LostAJob() {
		return nil, a.ruleOut("ties")
	}
	net, err := a.second.Build(ctx, &facts, network.Links{}, prices.Curve, r.Grid, r.Shares, memory)
	if err != nil {
		return nil, err
	}
	ascent := net.Ascend(float64(facts.Span.Cutoff), 0, false)
	total, err := ascent.Climb(ctx, 1, totalClimbSteps)
	if err != nil {
		return nil, err
	}
	a.Work += net.Work
	if total.Bound.Value() > facts.Span.Cutoff {
		return nil, a.ruleOut("ties")
	}
	ascent.Settle()
	return net, nil
}
