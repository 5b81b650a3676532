package jobshop

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// refill reorders each machine for whose steps nothing waits, by sequence.Backward. That moves
// steps further than annealing can in a large shop. It keeps the result only if it scores better.
func refill(m *model.Model, s *model.Schedule, k int) *model.Schedule {
	queues, feeds := make([][]int32, len(m.Machines)), make([]bool, len(m.Machines))
	for _, a := range s.List {
		machine, o := m.Modes[s.Mode[a]].Machine, &m.Orders[m.Steps[a].Order]
		queues[machine] = append(queues[machine], a)
		feeds[machine] = feeds[machine] || a != o.Last() || len(o.After) > 0 || m.Machines[machine].Unlimited
	}
	if !slices.Contains(feeds, false) {
		return s
	}
	total := withinCosts(m, s, k)
	_, ends := m.Times(s)
	other := &model.Schedule{Mode: s.Mode, List: slices.DeleteFunc(slices.Clone(s.List), func(a int32) bool { return !feeds[m.Modes[s.Mode[a]].Machine] })}
	for machine, queue := range queues {
		if feeds[machine] {
			continue
		}
		in, latest := alone(total, s, ends, &m.Machines[machine], queue)
		for _, place := range (sequence.Backward{Latest: latest, Keys: in.SmithKeys(), Thrifty: true}).Reorder(in, sequence.Identity(len(queue))) {
			other.List = append(other.List, queue[place])
		}
	}
	m.SortByStart(other)
	return better(m, k, s, other) // open time cannot tell the moments of a break apart, so it may not be valid
}

// alone poses a machine's steps as jobs, in its open time since it came free, with their latest ends.
func alone(m *model.Model, s *model.Schedule, ends []int64, mc *model.Machine, queue []int32) (in sequence.Instance, latest []int64) {
	open := func(t int64) int64 { return mc.Hours.Open(t) - mc.Hours.Open(mc.From) }
	in = sequence.Instance{First: sequence.Identity(len(mc.First)), Rules: &sequence.Rules{Between: mc.Between, Current: int(mc.Current)}}
	for _, a := range queue {
		step, o := &m.Steps[a], &m.Orders[m.Steps[a].Order]
		in.Jobs = append(in.Jobs, sequence.Job{Duration: m.Modes[s.Mode[a]].Duration, Due: open(o.Due)})
		rule := sequence.Rule{Weight: o.Weight, Undated: o.Undated, Release: max(0, open(m.Ready(a, ends))), Family: int(step.Family), Changeover: step.Changeover}
		in.Rules.Jobs, latest = append(in.Rules.Jobs, rule), append(latest, open(o.Deadline))
	}
	return in, latest
}
