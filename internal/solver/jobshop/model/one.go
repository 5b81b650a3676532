package model

import "github.com/ksum/ksum/internal/solver/sequence"

// OfOneMachine poses an instance as a shop. Each job is an order, a step and a mode of its own number.
func OfOneMachine(in sequence.Instance) *Model {
	in = in.WithRules()
	n := len(in.Jobs)
	m := &Model{Tardiness: in.Tardiness, CountsLate: in.CountsLate, Orders: make([]Order, n), Steps: make([]Step, n), Modes: make([]Mode, n)}
	m.Machines = []Machine{{Between: in.Rules.Between, Current: int32(in.Rules.Current), First: ScheduleOf(in.First).List}}
	for j := range int32(n) {
		rule := &in.Rules.Jobs[j]
		o := Order{From: j, To: j + 1, Weight: rule.Weight, Due: in.Jobs[j].Due, Release: rule.Release, Deadline: rule.Deadline, Undated: rule.Undated}
		for _, i := range rule.After {
			o.Before = append(o.Before, Link{Order: int32(i)})
		}
		m.Orders[j], m.Modes[j] = o, Mode{Duration: in.Jobs[j].Duration}
		m.Steps[j] = Step{Order: j, Family: int32(rule.Family), From: j, To: j + 1, Changeover: rule.Changeover}
	}
	m.Prepare()
	if len(in.Previous) > 0 {
		m.Previous = NewPrevious(m, [][]int32{ScheduleOf(in.Previous).List})
	}
	return m
}

// ScheduleOf is an order, for the model of one machine.
func ScheduleOf(order []int) *Schedule {
	s := &Schedule{}
	for place, j := range order {
		s.List, s.Mode = append(s.List, int32(j)), append(s.Mode, int32(place))
	}
	return s
}

// Order is the reverse of ScheduleOf.
func (s *Schedule) Order() []int {
	order := make([]int, len(s.List))
	for place, a := range s.List {
		order[place] = int(a)
	}
	return order
}
