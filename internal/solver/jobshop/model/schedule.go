package model

import (
	"cmp"

	"github.com/ksum/ksum/internal/moved"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Schedule lists all steps, each after those that it waits for: in its order, among the
// predecessors and on its machine. It is read-only.
type Schedule struct {
	List []int32
	Mode []int32 // by step, as an index into the model's
}

// A Lane is the state of a machine, part of the way through a list.
type Lane struct {
	Free         int64
	Last, Family int32
}

// Lanes are the machines before any step.
func (m *Model) Lanes() []Lane {
	lanes := make([]Lane, len(m.Machines))
	for i := range lanes {
		lanes[i] = Lane{m.Machines[i].From, None, m.Machines[i].Current}
	}
	return lanes
}

// MayFollow reports whether the pins let a step run on a machine right after another, or after None.
func (m *Model) MayFollow(mc *Machine, last, step int32) bool {
	pinsDone := int32(0)
	if last != None {
		pinsDone = cmp.Or(m.Steps[last].Pin, int32(len(mc.First)))
	}
	return cmp.Or(m.Steps[step].Pin, int32(len(mc.First))+1) == pinsDone+1
}

// Place is when a step that is ready runs next on a lane. It may start in a break.
func (m *Model) Place(step int32, mode *Mode, lane *Lane, ready int64) (start, end int64) {
	mc := &m.Machines[mode.Machine]
	if mc.Unlimited {
		return ready, ready + mode.Duration
	}
	start = max(ready, mc.Hours.End(lane.Free, mc.Changeover(lane.Family, &m.Steps[step])))
	return start, mc.Hours.End(start, mode.Duration)
}

// Ready is when a step's order lets it start, given the ends of the steps that it waits for.
func (m *Model) Ready(step int32, ends []int64) int64 {
	o := &m.Orders[m.Steps[step].Order]
	if step > o.From {
		return ends[step-1] + m.Steps[step-1].Wait
	}
	ready := o.Release
	for _, link := range o.Before {
		ready = max(ready, ends[m.Orders[link.Order].Last()]+link.Wait)
	}
	return ready
}

// Times gives each step's start and end.
func (m *Model) Times(s *Schedule) (starts, ends []int64) {
	starts, ends = make([]int64, len(m.Steps)), make([]int64, len(m.Steps))
	lanes := m.Lanes()
	for _, a := range s.List {
		mode := &m.Modes[s.Mode[a]]
		starts[a], ends[a] = m.Place(a, mode, &lanes[mode.Machine], m.Ready(a, ends))
		lanes[mode.Machine] = Lane{ends[a], a, m.Steps[a].Family}
	}
	return starts, ends
}

// Costs lists those of the orders that count, and adds up the time past the deadlines.
func (m *Model) Costs(s *Schedule) (costs []int64, overrun int64) {
	_, ends := m.Times(s)
	for j := range m.Orders {
		o := &m.Orders[j]
		overrun += max(0, ends[o.Last()]-o.Deadline)
		if !o.Undated {
			costs = append(costs, o.Cost(ends[o.Last()]))
		}
	}
	return costs, overrun
}

// Score ranks a valid schedule for k.
func (m *Model) Score(s *Schedule, k int) sequence.Score {
	_, ends := m.Times(s)
	var score sequence.Score
	costs := make([]int64, 0, m.Counted)
	for j := range m.Orders {
		if o := &m.Orders[j]; !o.Undated {
			score.Add(o.Weight, ends[o.Last()]-o.Due)
			costs = append(costs, o.Cost(ends[o.Last()]))
		}
	}
	score.Value = m.Objective(k).SumLargest(costs)
	if m.Previous != nil {
		score.Moved = m.Moved(s.List, func(a int32) int32 { return s.Mode[a] }, make([]moved.Chain, len(m.Machines)))
	}
	return score
}

// AloneCosts lists the least that each order that counts can cost.
func (m *Model) AloneCosts() (costs []int64) {
	for j := range m.Orders {
		if o := &m.Orders[j]; !o.Undated {
			costs = append(costs, o.Cost(m.EarliestEnd(int32(j))))
		}
	}
	return costs
}

// Objective sums the k largest costs.
func (m *Model) Objective(k int) sequence.Instance {
	return sequence.Instance{K: k, Tardiness: m.Tardiness}
}

// Threshold is the k-th largest of some costs, which it reorders, and with tardiness at least 0.
// A count of late orders needs none, and has 0.
func (m *Model) Threshold(costs []int64, k int) int64 {
	if m.CountsLate {
		return 0
	}
	sequence.SelectLargest(costs, k)
	if m.Tardiness {
		return max(0, costs[k-1])
	}
	return costs[k-1]
}

// MeanStep is the mean of the shortest durations, plus 1.
func (m *Model) MeanStep() float64 {
	mean := 1.0
	for a := range m.Steps {
		mean += float64(m.Steps[a].Shortest) / float64(len(m.Steps))
	}
	return mean
}

// TypicalCost is about what one order's delay by one step costs, and at least 1.
func (m *Model) TypicalCost() float64 {
	var weight float64
	for j := range m.Orders {
		weight += float64(m.Orders[j].Weight) / float64(len(m.Orders))
	}
	return max(1, weight*m.MeanStep())
}

// A Finding is what a stage found: schedules, which may miss deadlines, and a bound.
type Finding = anytime.Finding[*Schedule]
