package jobshop

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/ontime"
)

// A group is a bottleneck, relaxed to one machine that has all its time. Its jobs are the orders, each
// with the work that cannot be done elsewhere, and due once the machines' time for that is used up.
type group struct {
	jobs []ontime.Job
	lost int64 // the weight that it is sure to have late
}

func newGroup(m *model.Model, b bottleneck) group {
	g := group{jobs: make([]ontime.Job, len(m.Orders))}
	first, work := int64(model.Forever), int64(0)
	for _, a := range b.steps {
		step := &m.Steps[a]
		o, job := &m.Orders[step.Order], &g.jobs[step.Order]
		job.Duration, job.Due = job.Duration+step.Shortest, o.Due-step.Tail+step.Shortest
		first, work = min(first, step.Head), work+step.Shortest
	}
	for j := range g.jobs {
		o, job, room := &m.Orders[j], &g.jobs[j], int64(0)
		for i := 0; i < len(b.machines) && room < work; i++ {
			mc := b.machines[i]
			room += max(0, mc.Hours.Open(job.Due)-mc.Hours.Open(max(first, mc.From)))
		}
		job.Due = room
		if o.Cost(m.EarliestEnd(int32(j))) > 0 {
			job.Due = -1
		}
		if !o.Undated {
			job.Weight = o.Weight
		}
	}
	return g
}

// chooseLate bounds the weight of the late orders by each group, and dispatches with the orders
// given up that the groups have no time for.
func (s *search) chooseLate() {
	defer s.trace.Time("choosing")()
	m := s.model
	var all []group
	for _, b := range bottlenecks(m) {
		g := newGroup(m, b)
		g.lost = s.boundBy(g)
		all = append(all, g)
	}
	slices.SortStableFunc(all, func(a, b group) int { return cmp.Compare(b.lost, a.lost) })
	patiences := []float64{0}
	if m.HasChangeovers {
		patiences = latePatiences[:]
	}
	for _, share := range usableShares {
		if s.done() || s.ctx.Err() != nil || !s.uses(useRules) {
			return
		}
		rule, schedules := improve.GivingUp(m, givenUp(all, len(m.Orders), share)), make([]*model.Schedule, len(patiences))
		limit.Each(len(schedules), s.Threads, func(i int) {
			patient := rule
			patient.Patience = int64(patiences[i] * m.MeanStep())
			schedules[i], _ = improve.Dispatch(m, patient)
		})
		s.take("dispatching", model.Finding{Plans: schedules, Work: dispatchWork * int64(len(schedules)*len(m.Steps))})
	}
}

func (s *search) boundBy(g group) int64 {
	chooser := ontime.New(g.jobs)
	found, value := chooser.Greedy()
	var tally anytime.Tally[ontime.Choice]
	err := tally.Take(found, nil)
	for err == nil && len(tally.Plans) == 1 && tally.Bound().Value() < value && s.bound() < value {
		err = tally.Take(chooser.Deepen(s.ctx, tally.Bound().Value(), value, groupWork-tally.Work, s.Memory))
	}
	s.take("choosing", model.Finding{Bound: tally.Bound(), Work: tally.Work})
	return tally.Bound().Value()
}

// givenUp lets each group in turn give up more orders, until the rest fit in a share of its time.
func givenUp(groups []group, orders int, share float64) []bool {
	late := make([]bool, orders)
	for _, g := range groups {
		jobs := slices.Clone(g.jobs)
		for j := range jobs {
			job := &jobs[j]
			job.Due = max(min(job.Due, job.Duration), int64(share*float64(job.Due)))
			if late[j] {
				job.Weight = 0
			}
		}
		found, _ := ontime.New(jobs).Greedy()
		late = found.Plans[0]
	}
	return late
}
