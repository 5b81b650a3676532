package learn

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// sure stands for a choice that is made from the start.
const sure variable = -1

// A step's end needs a variable of its own only if its time can vary.
type step struct {
	start variable
	end   moment
}

// A moment is a variable plus a constant.
type moment struct {
	variable
	offset int64
}

// A use is a step's mode on one machine.
type use struct {
	step, mode int32
	chosen     variable
}

// A promise is the choice that an order is on time.
type promise struct {
	order int32
	kept  variable
}

// A pair is two steps that may meet on a machine, the lower number first.
type pair [2]int32

// Pairs counts those of a shop, once for each machine, and the pairs of modes of each step.
func Pairs(m *model.Model) (pairs int64) {
	uses := make([]int64, len(m.Machines))
	for _, mode := range m.Modes {
		if !m.Machines[mode.Machine].Unlimited {
			pairs += uses[mode.Machine]
			uses[mode.Machine]++
		}
	}
	for a := range m.Steps {
		modes := int64(len(m.ModesOf(int32(a))))
		pairs += modes * (modes + 1) / 2
	}
	return pairs
}

func (s *Solver) newInteger(lo, hi int64, isChoice bool) variable {
	s.leaving, s.watches, s.stamps = append(s.leaving, nil, nil), append(s.watches, nil, nil), append(s.stamps, 0, 0)
	s.phases = append(s.phases, false)
	s.activity.add(isChoice)
	return s.newVariable(lo, hi)
}

func (s *Solver) newChoice() variable { return s.newInteger(0, 1, true) }

// hoursOf numbers a machine's for an edge.
func (s *Solver) hoursOf(machine int32) int32 {
	if s.model.Machines[machine].Hours == nil {
		return 0
	}
	return 1 + machine
}

func (s *Solver) encode() {
	m := s.model
	s.zero = s.newInteger(0, 0, false)
	for a := range m.Steps {
		s.addStep(int32(a))
	}
	for j := range m.Orders {
		o := &m.Orders[j]
		for a := o.From; a < o.Last(); a++ {
			s.addWait(a, a+1, m.Steps[a].Wait)
		}
		for _, link := range o.Before {
			s.addWait(m.Orders[link.Order].Last(), o.From, link.Wait)
		}
		if end := s.steps[o.Last()].end; o.Deadline < m.Horizon {
			s.addEdge(end.variable, s.zero, end.offset-o.Deadline, 0)
		}
		if !o.Undated {
			s.ranking = append(s.ranking, charge{order: int32(j)})
		}
		if m.CountsLate && o.Cost(m.EarliestEnd(int32(j))) < o.Cost(m.Horizon) {
			s.addPromise(int32(j))
		}
	}
	for machine := range m.Machines {
		s.addMachine(int32(machine))
	}
}

// addPromise adds the choice of whether an order is on time. The bounds of its end say the same,
// but only a choice can be decided.
func (s *Solver) addPromise(order int32) {
	o, kept := &s.model.Orders[order], s.newChoice()
	end := s.steps[o.Last()].end
	s.addEdge(end.variable, s.zero, end.offset-o.Due, 0, kept)
	s.addEdge(s.zero, end.variable, o.Due+1-end.offset, 0, kept.negated())
	s.promises = append(s.promises, promise{order, kept})
}

func (s *Solver) addWait(before, after int32, wait int64) {
	end := s.steps[before].end
	s.addEdge(end.variable, s.steps[after].start, end.offset+wait, 0)
}

// addStep leaves out modes by symmetry: of machines that cannot be told apart, the first steps
// may as well take the first ones.
func (s *Solver) addStep(a int32) {
	m, of := s.model, &s.model.Steps[a]
	var modes []int32
	opened, isFixed := map[int32]bool{}, true
	for i := of.From; i < of.To; i++ {
		machine := m.Modes[i].Machine
		if like := m.Machines[machine].Like; s.uses[machine] == nil {
			if opened[like] {
				continue
			}
			opened[like] = true
		}
		modes = append(modes, i)
		isFixed = isFixed && m.Modes[i].Duration == of.Shortest && m.Machines[machine].Hours == nil
	}
	own := step{start: s.newInteger(of.Head, m.Horizon-of.Shortest, false)}
	own.end = moment{own.start, of.Shortest}
	if !isFixed {
		own.end = moment{s.newInteger(of.Head+of.Shortest, m.Horizon, false), 0}
		s.addEdge(own.start, own.end.variable, of.Shortest, 0)
	}
	s.steps = append(s.steps, own)
	var some []literal
	for _, i := range modes {
		mode, u := &m.Modes[i], use{a, i, sure}
		if len(modes) > 1 {
			u.chosen = s.newChoice()
			for _, other := range some {
				s.addClause([]literal{other.not(), yes(u.chosen).not()}, 0)
			}
			some = append(some, yes(u.chosen))
		}
		if !isFixed {
			s.addEdge(own.start, own.end.variable, mode.Duration, s.hoursOf(mode.Machine), u.chosen)
		}
		s.uses[mode.Machine] = append(s.uses[mode.Machine], u)
	}
	if some != nil {
		s.addClause(some, 0)
	}
}

// addMachine keeps its steps apart. Others may come between two, so an edge has only the
// shortest changeover into the later one's family.
func (s *Solver) addMachine(machine int32) {
	m, mc, uses := s.model, &s.model.Machines[machine], s.uses[machine]
	if mc.Unlimited {
		return
	}
	hours, into := s.hoursOf(machine), s.shortestInto(mc, uses)
	changeover := func(from int32, u use) int64 {
		if family := m.Steps[u.step].Family; from != family && from != model.None {
			return into[family]
		}
		return 0
	}
	follow := func(a, b use, order variable) {
		end := s.steps[a.step].end
		s.addEdge(end.variable, s.steps[b.step].start, end.offset+changeover(m.Steps[a.step].Family, b), hours, order, a.chosen, b.chosen)
	}
	for i, b := range uses {
		if free := mc.Hours.End(mc.From, changeover(mc.Current, b)); free > m.Steps[b.step].Head {
			s.addEdge(s.zero, s.steps[b.step].start, free, 0, b.chosen)
		}
		for _, a := range uses[:i] {
			switch order := s.orderOf(a.step, b.step); order {
			case always:
				follow(a, b, sure)
			case never:
				follow(b, a, sure)
			default:
				follow(a, b, order)
				follow(b, a, order.negated())
			}
		}
	}
}

// shortestInto is the shortest changeover into each family on a machine.
func (s *Solver) shortestInto(mc *model.Machine, uses []use) map[int32]int64 {
	families := []int32{mc.Current}
	for _, u := range uses {
		families = append(families, s.model.Steps[u.step].Family)
	}
	slices.Sort(families)
	families = slices.Compact(families)
	into := map[int32]int64{}
	for _, u := range uses {
		step := &s.model.Steps[u.step]
		for _, from := range families {
			shortest, known := into[step.Family]
			if from != step.Family && from != model.None && (!known || mc.Changeover(from, step) < shortest) {
				into[step.Family] = mc.Changeover(from, step)
			}
		}
	}
	return into
}

// The running orders that are settled from the start.
const always, never variable = -1, -2

// orderOf is the choice that runs a before b if they meet, where a has the lower number.
func (s *Solver) orderOf(a, b int32) variable {
	x, y := &s.model.Steps[a], &s.model.Steps[b]
	switch {
	case y.Pin > 0 && (x.Pin == 0 || y.Pin < x.Pin):
		return never
	case x.Pin > 0 || x.Order == y.Order:
		return always
	}
	order, known := s.orders[pair{a, b}]
	if !known {
		order = s.newChoice()
		s.orders[pair{a, b}], s.pairs = order, append(s.pairs, pair{a, b})
	}
	return order
}
