package learn

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// With every choice made and propagated, each start is as early as the edges allow. That is a
// plan's own, unless steps of no time wait for each other, or a changeover is longer than its edge.

// complete returns the schedule. If there is none yet, it returns nil, with false for a conflict.
func (s *Solver) complete() (_ *model.Schedule, well bool) {
	m := s.model
	schedule := &model.Schedule{Mode: make([]int32, len(m.Steps))}
	running := make([][]use, len(m.Machines))
	for machine, uses := range s.uses {
		for _, u := range uses {
			if u.chosen == sure || s.holds(yes(u.chosen)) {
				schedule.Mode[u.step], running[machine] = u.mode, append(running[machine], u)
			}
		}
	}
	s.work += completeWork * Pairs(m)
	if !s.list(schedule, running) {
		return nil, false
	}
	lanes, last := m.Lanes(), make([]use, len(m.Machines))
	for _, b := range schedule.List {
		machine := m.Modes[schedule.Mode[b]].Machine
		mc, lane := &m.Machines[machine], &lanes[machine]
		u := running[machine][slices.IndexFunc(running[machine], func(u use) bool { return u.step == b })]
		start := literal{mc.Hours.End(lane.Free, mc.Changeover(lane.Family, &m.Steps[b])), s.steps[b].start}
		if !mc.Unlimited && !s.holds(start) {
			s.conflict = append(s.whyNext(s.conflict[:0], machine, lane, last[machine], u), start.not())
			return nil, s.insist(start)
		}
		end := s.steps[b].end
		*lane, last[machine] = model.Lane{Free: s.lows[end.variable] + end.offset, Last: b, Family: m.Steps[b].Family}, u
	}
	return schedule, true
}

// insist makes a literal hold, given a conflict whose last entry is its opposite.
func (s *Solver) insist(l literal) bool {
	if s.fails(l) {
		return false
	}
	s.conflict = s.conflict[:len(s.conflict)-1]
	literals := []literal{l}
	for _, why := range s.conflict {
		if s.cause(why) >= 0 {
			literals = append(literals, why.not())
		}
	}
	// The clause belongs to the level of its latest literal, which it must watch.
	slices.SortStableFunc(literals[1:], func(a, b literal) int { return cmp.Compare(s.cause(b.not()), s.cause(a.not())) })
	literals = slices.Compact(literals)
	level := 0
	if len(literals) > 1 {
		level = int(s.events[s.cause(literals[1].not())].level)
	}
	s.backtrack(level)
	return s.set(l, reason{byClause, s.addClause(literals, int32(len(literals)))}, 0)
}

// whyNext appends why a step is next on a lane, after a, and why that is free no sooner.
func (s *Solver) whyNext(why []literal, machine int32, lane *model.Lane, a, b use) []literal {
	why = appendChosen(why, b)
	if lane.Last != model.None {
		end := s.steps[a.step].end
		why, _ = s.appendBefore(appendChosen(why, a), a.step, b.step)
		why = append(why, literal{s.lows[end.variable], end.variable})
	}
	for _, c := range s.uses[machine] {
		if c.step == b.step || c.step == lane.Last {
			continue
		}
		if c.chosen != sure && !s.holds(yes(c.chosen)) {
			why = append(why, yes(c.chosen).not())
			continue
		}
		var later bool
		why, later = s.appendBefore(why, b.step, c.step)
		if !later {
			why, _ = s.appendBefore(why, c.step, a.step)
		}
	}
	return why
}

func appendChosen(why []literal, u use) []literal {
	if u.chosen == sure {
		return why
	}
	return append(why, yes(u.chosen))
}

// appendBefore reports whether a runs before b on their machine, and if so appends why.
func (s *Solver) appendBefore(why []literal, a, b int32) (_ []literal, before bool) {
	order := s.orderOf(min(a, b), max(a, b))
	switch {
	case order == always || order == never:
		return why, (order == always) == (a < b)
	case a > b:
		order = order.negated()
	}
	if s.holds(yes(order)) {
		return append(why, yes(order)), true
	}
	return why, false
}

// list puts the steps in an order that all their choices agree with. If there is none, it makes a cycle the conflict.
func (s *Solver) list(schedule *model.Schedule, running [][]use) bool {
	m := s.model
	const open, done = 1, 2
	state := make([]int8, len(m.Steps))
	entered := make([]int, len(m.Steps)) // the length of the conflict when each was opened
	s.conflict = s.conflict[:0]
	var visit func(b int32) bool
	visit = func(b int32) bool {
		if state[b] == open {
			s.conflict = slices.Delete(s.conflict, 0, entered[b])
		}
		if state[b] != 0 {
			return state[b] == done
		}
		state[b], entered[b] = open, len(s.conflict)
		if !m.IsFirst(b) && !visit(b-1) {
			return false
		}
		for _, link := range m.Orders[m.Steps[b].Order].Before {
			if !visit(m.Orders[link.Order].Last()) {
				return false
			}
		}
		machine := m.Modes[schedule.Mode[b]].Machine
		own := running[machine][slices.IndexFunc(running[machine], func(u use) bool { return u.step == b })]
		for _, u := range running[machine] {
			if u.step == b || m.Machines[machine].Unlimited {
				continue
			}
			var before bool
			s.conflict, before = s.appendBefore(appendChosen(appendChosen(s.conflict, own), u), u.step, b)
			if before && !visit(u.step) {
				return false
			}
			s.conflict = s.conflict[:entered[b]]
		}
		state[b], schedule.List = done, append(schedule.List, b)
		return true
	}
	for b := range m.Steps {
		if !visit(int32(b)) {
			return false
		}
	}
	sequence.SortBy(schedule.List, func(a int32) int64 { return s.lows[s.steps[a].start] })
	return true
}
