package jobshop

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// redispatch treats the shop as one machine, fills that from the back, and dispatches with each order
// shifted as it was there. That is only a guess, which works where one work centre sets the pace.
// The result counts if it keeps the deadlines and scores better.
func redispatch(ctx context.Context, m *model.Model, s *model.Schedule, k int) *model.Schedule {
	starts, ends := m.Times(s)
	total, in := withinCosts(m, s, k), asOneMachine(m, s)
	order := sequence.Identity(len(m.Orders))
	sequence.SortBy(order, func(j int) int64 { return ends[m.Orders[j].Last()] })
	was, latest := make([]int64, len(order)), make([]int64, len(order))
	for j, t := range in.Ends(order) {
		was[j] = t
	}
	for _, share := range slackShares {
		if ctx.Err() != nil {
			break
		}
		for j, o := range total.Orders {
			within := func(t int64) int64 { return was[j] + int64(share*float64(t-ends[o.Last()])) }
			latest[j], in.Jobs[j].Due = within(min(o.Deadline, m.Horizon)), within(o.Due)
		}
		aims := slices.Clone(starts)
		for j, t := range in.Ends(sequence.Backward{Latest: latest, Keys: in.SmithKeys(), Thrifty: true}.Reorder(in, order)) {
			for a := m.Orders[j].From; a < m.Orders[j].To; a++ {
				aims[a] += t - was[j]
			}
		}
		other, _ := improve.Dispatch(m, improve.Rule{Starts: aims})
		if better(m, k, s, other) == other {
			return other
		}
	}
	return s
}

// asOneMachine has a job for each order, which takes its share of the busiest machine's time.
func asOneMachine(m *model.Model, s *model.Schedule) sequence.Instance {
	loads := make([]float64, len(m.Machines))
	for _, mode := range s.Mode {
		if machine := m.Modes[mode].Machine; !m.Machines[machine].Unlimited {
			loads[machine] += float64(m.Modes[mode].Duration)
		}
	}
	busiest, work, all := slices.Max(loads)+1, make([]float64, len(m.Orders)), 1.0
	for a, mode := range s.Mode {
		own := float64(m.Modes[mode].Duration) * improve.Scarcity(loads[m.Modes[mode].Machine]/busiest)
		work[m.Steps[a].Order] += own
		all += own
	}
	in := sequence.Instance{Jobs: make([]sequence.Job, len(work))}.WithRules()
	for j, o := range m.Orders {
		in.Jobs[j].Duration = 1 + int64(work[j]/all*busiest)
		in.Rules.Jobs[j].Weight, in.Rules.Jobs[j].Undated = o.Weight, o.Undated
	}
	return in
}
