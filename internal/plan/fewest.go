package plan

import (
	"context"
	"errors"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/shop"
)

// The plan with the fewest late jobs, as one of a frontier's alternatives.

// Its search has one of fewestShares of the time limit, and at most fewestTime.
const fewestShares, fewestTime = 10, time.Second

func forFewest(options ksum.Options) ksum.Options {
	share := max(1, options.TimeLimit/fewestShares)
	if options.TimeLimit == 0 {
		share = fewestTime
	}
	options.TimeLimit, options.Progress = min(share, fewestTime), nil
	return options
}

func (m *Machine) addFewest(ctx context.Context, f *Frontier, options ksum.Options) error {
	counting := *m
	counting.Problem.Objective = ksum.LateCount
	best, err := counting.solve(ctx, forFewest(options))
	if errors.Is(err, ksum.ErrNoOrder) { // the frontier's own search has more time
		return nil
	} else if err != nil {
		return err
	}
	score, err := counting.check(best.Order, best.Value)
	f.Fewest = &Choice{Score: score.Score, Order: best.Order, Placements: m.placements(best.Order)}
	f.FewestProved = best.Status == ksum.Optimal
	return err
}

func (s *wholeShop) addFewest(ctx context.Context, f *Frontier, given shop.Plan, options ksum.Options) error {
	defer func() { s.problem.Objective = s.Objective }()
	s.problem.Objective = ksum.LateCount
	best, e, err := s.solve(ctx, given, forFewest(options))
	if errors.Is(err, ksum.ErrNoOrder) {
		return nil
	} else if err != nil {
		return err
	}
	f.Fewest, f.FewestProved = new(s.choiceOf(best.Plan, e)), best.Status == ksum.Optimal
	return nil
}

// settleFewest takes one of the choices instead, if the short search has missed as good a plan.
func (f *Frontier) settleFewest() {
	for _, c := range f.Choices {
		c.FirstK, c.LastK, c.Score.Value = 0, 0, c.Score.LateWeight
		if f.Fewest == nil || c.Score.Value < f.Fewest.Score.Value || !f.FewestProved && c.Score.beats(f.Fewest.Score) {
			f.Fewest = &c
		}
	}
}
