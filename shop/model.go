package shop

import (
	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// model copies a problem that has passed its check into the engine's form. Only tables of changeovers are borrowed.
func (p *Problem) model() *model.Model {
	m := &model.Model{Tardiness: p.Objective != ksum.Lateness, CountsLate: p.Objective == ksum.LateCount, Orders: make([]model.Order, len(p.Orders))}
	pinnedOn, steps, modes := map[StepID]int{}, 0, 0
	for i := range p.Machines {
		for _, id := range p.Machines[i].First {
			pinnedOn[id] = i
		}
	}
	for _, order := range p.Orders {
		steps += len(order.Steps)
		for _, step := range order.Steps {
			modes += len(step.Modes)
		}
	}
	m.Steps, m.Modes = make([]model.Step, 0, steps), make([]model.Mode, 0, modes)
	for j, order := range p.Orders {
		o := model.Order{From: int32(len(m.Steps)), Weight: p.weight(j), Release: max(0, order.Release), Deadline: p.deadline(j), Undated: order.Undated}
		if !order.Undated {
			o.Due = order.Due
		}
		for _, before := range order.After {
			o.Before = append(o.Before, model.Link{Order: int32(before.Order), Wait: max(before.Wait, p.step(p.lastStep(before.Order)).Wait)})
		}
		for s, step := range order.Steps {
			from := int32(len(m.Modes))
			machine, pinned := pinnedOn[StepID{Order: j, Step: s}]
			for _, mode := range step.Modes {
				if !pinned || mode.Machine == machine {
					m.Modes = append(m.Modes, model.Mode{Machine: int32(mode.Machine), Duration: mode.Duration})
				}
			}
			m.Steps = append(m.Steps, model.Step{Order: int32(j), Family: int32(step.Family), From: from, To: int32(len(m.Modes)), Changeover: step.Changeover, Wait: step.Wait})
		}
		o.To = int32(len(m.Steps))
		m.Orders[j] = o
	}
	p.addMachines(m)
	m.Prepare()
	m.Previous = p.previous(m)
	return m
}

func (p *Problem) addMachines(m *model.Model) {
	type list struct {
		first  *Period
		length int
	}
	shared := map[list]*model.Hours{}
	for _, machine := range p.Machines {
		mc := model.Machine{Unlimited: machine.Unlimited, From: max(0, machine.From), Current: model.None}
		if len(machine.Changeovers) > 0 {
			mc.Between = machine.Changeovers
		}
		if machine.Current != nil {
			mc.Current = int32(*machine.Current)
		}
		for _, id := range machine.First {
			mc.First = append(mc.First, m.Orders[id.Order].From+int32(id.Step))
		}
		if len(machine.Closed) > 0 {
			key := list{&machine.Closed[0], len(machine.Closed)}
			if shared[key] == nil {
				for _, closed := range machine.Closed {
					shared[key] = shared[key].Close(closed.From, closed.To)
				}
			}
			mc.Hours = shared[key]
		}
		m.Machines = append(m.Machines, mc)
	}
}

func idOf(m *model.Model, step int32) StepID {
	order := m.Steps[step].Order
	return StepID{Order: int(order), Step: int(step - m.Orders[order].From)}
}

func planOf(m *model.Model, s *model.Schedule) Plan {
	plan := make(Plan, len(m.Machines))
	for _, step := range s.List {
		machine := m.Modes[s.Mode[step]].Machine
		plan[machine] = append(plan[machine], idOf(m, step))
	}
	return plan
}

// A listing is a plan's steps, each after those that it waits for, with their machines.
type listing struct {
	steps   []StepID
	timings [][]Timing
}

func (l *listing) schedule(m *model.Model) *model.Schedule {
	s := &model.Schedule{Mode: make([]int32, len(m.Steps))}
	for _, id := range l.steps {
		step, machine := m.Orders[id.Order].From+int32(id.Step), int32(l.timings[id.Order][id.Step].Machine)
		s.List, s.Mode[step] = append(s.List, step), m.ModeOn(step, machine)
	}
	m.SortByStart(s)
	return s
}
