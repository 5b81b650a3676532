package jobshop

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// dispatch tries the rules at the best schedule's threshold, side by side, for as long as that improves.
func (s *search) dispatch() {
	defer s.trace.Time("dispatching")()
	m := s.model
	patiences := []float64{0}
	if m.HasChangeovers {
		patiences = batchPatiences[:]
	}
	schedules := make([]*model.Schedule, len(lookAheads)*len(patiences))
	for turn, before := 0, int64(math.MaxInt64); turn < mostDispatchTurns && s.value() < before && !s.done(); turn++ {
		before = s.value()
		costs, _ := m.Costs(s.best())
		threshold := m.Threshold(m.AloneCosts(), m.Counted)
		if s.k < m.Counted { // a better schedule has a lower one
			threshold += int64(dispatchThreshold * float64(m.Threshold(costs, s.k)-threshold))
		}
		limit.Each(len(schedules), s.Threads, func(i int) {
			if s.ctx.Err() == nil {
				lookAhead := lookAheads[i%len(lookAheads)]
				rule := improve.ATC(m, threshold, lookAhead)
				rule.Patience = int64(patiences[i/len(lookAheads)] * lookAhead * m.MeanStep())
				schedules[i], _ = improve.Dispatch(m, rule)
			}
		})
		made := slices.DeleteFunc(slices.Clone(schedules), func(s *model.Schedule) bool { return s == nil })
		s.take("dispatching", model.Finding{Plans: made, Work: dispatchWork * int64(len(schedules)*len(m.Steps))})
		if s.k == m.Counted {
			return
		}
	}
}
