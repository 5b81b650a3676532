package learn

import (
	"math"
	"slices"
)

// unneeded is the need of an event that has no part in a conflict.
const unneeded = math.MinInt64

// explain appends literals that held before an event, and from which its reason gives the wanted one.
func (s *Solver) explain(why []literal, wanted literal, r reason, event int32) []literal {
	s.work += explainWork
	switch r.kind {
	case byEdge:
		return append(s.edges[r.index].appendGuards(why, -1), s.need(r.index, wanted.least))
	case byGuard:
		return s.explainGuard(why, r.index, wanted.of.negated(), event)
	case byObjective:
		return s.explainLimit(why, r.index, wanted, event)
	}
	c := &s.clauses[r.index]
	c.used = s.tidyings
	for _, l := range c.literals {
		if l.of != wanted.of {
			why = append(why, l.not())
		}
	}
	return why
}

// set makes a literal hold. If it fails, set notes the conflict and returns false.
func (s *Solver) set(l literal, r reason, depth int32) bool {
	switch {
	case s.holds(l):
	case s.fails(l):
		l.least = s.high(l.of) + 1 // is all that it takes
		s.conflict = append(s.explain(s.conflict[:0], l, r, int32(len(s.events))), l.not())
		return false
	default:
		s.record(l, r, depth)
	}
	return true
}

// learn resolves the conflict up to its first unique implication point, goes back to where
// the clause has something to say, and has it said. It returns false if there is no decision to blame.
func (s *Solver) learn() bool {
	var level int32
	for _, l := range s.conflict {
		if i := s.cause(l); i >= 0 {
			level = max(level, s.events[i].level)
		}
	}
	if level == 0 {
		return false
	}
	for len(s.needs) < len(s.events) {
		s.needs = append(s.needs, unneeded)
	}
	s.earlier = s.earlier[:0]
	open, why := s.note(s.conflict, level), s.conflict
	for i := int32(len(s.events) - 1); ; i-- {
		if s.needs[i] == unneeded {
			continue
		}
		wanted := literal{s.needs[i], s.events[i].of}
		s.needs[i] = unneeded
		open--
		if open == 0 {
			s.conflict = why
			return s.assert(wanted.not())
		}
		why = s.explain(why[:0], wanted, s.events[i].reason, i)
		open += s.note(why, level)
	}
}

// note marks the events behind some literals, and returns how many more of the level's are marked.
func (s *Solver) note(literals []literal, level int32) (more int) {
	s.work += noteWork * int64(len(literals))
	for _, l := range literals {
		i := s.cause(l)
		if i < 0 {
			continue
		}
		if s.needs[i] == unneeded {
			s.activity.bump(l.of)
			if s.events[i].level == level {
				more++
			} else {
				s.earlier = append(s.earlier, i)
			}
		}
		s.needs[i] = max(s.needs[i], l.least)
	}
	return more
}

// assert makes a clause of a literal and the events of earlier levels that are needed.
func (s *Solver) assert(first literal) bool {
	if s.manner.Choices {
		s.unfold()
	}
	slices.Sort(s.earlier)
	s.stamp++
	s.stamps[first.of.negated()] = s.stamp
	literals, glue, back := []literal{first}, int32(1), int32(0)
	for i, level := len(s.earlier)-1, int32(-1); i >= 0; i-- {
		at := s.earlier[i]
		e := &s.events[at]
		// A later bound on the same variable says more.
		if s.stamps[e.of] == s.stamp || s.isImplied(at, s.needs[at], 0) {
			continue
		}
		s.stamps[e.of] = s.stamp
		literals, back = append(literals, literal{s.needs[at], e.of}.not()), max(back, e.level)
		if e.level != level {
			glue, level = glue+1, e.level
		}
	}
	for _, at := range s.earlier {
		s.needs[at] = unneeded
	}
	s.backtrack(int(back))
	s.activity.decay()
	if glue <= sharedGlue {
		s.told = append(s.told, clause{literals: slices.Clone(literals), glue: glue})
	}
	return s.set(first, reason{byClause, s.addClause(literals, glue)}, 0)
}

// unfold replaces each needed event of an earlier level by its reason, if an edge gave it.
func (s *Solver) unfold() {
	if len(s.earlier) == 0 {
		return
	}
	const noLevel = -1
	for i := slices.Max(s.earlier); i >= 0; i-- {
		if e := &s.events[i]; s.needs[i] != unneeded && e.kind == byEdge {
			s.reasons[0] = s.explain(s.reasons[0][:0], literal{s.needs[i], e.of}, e.reason, i)
			s.needs[i] = unneeded
			s.note(s.reasons[0], noLevel)
		}
	}
	s.earlier = slices.DeleteFunc(s.earlier, func(i int32) bool { return s.needs[i] == unneeded })
}

// isImplied reports whether a bound that an event gave follows from earlier ones that the clause needs anyway.
func (s *Solver) isImplied(at int32, least int64, depth int) bool {
	e := &s.events[at]
	if e.kind == decided || e.kind == byObjective || depth == len(s.reasons) {
		return false
	}
	s.reasons[depth] = s.explain(s.reasons[depth][:0], literal{least, e.of}, e.reason, at)
	for _, l := range s.reasons[depth] {
		if i := s.cause(l); i >= 0 && s.needs[i] < l.least && !s.isImplied(i, l.least, depth+1) {
			return false
		}
	}
	return true
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	for _, e := range slices.Backward(s.events[s.levels[level]:]) {
		s.lows[e.of], s.latest[e.of] = e.from, e.previous
		s.activity.offer(e.of)
		if s.manner.Resumes {
			s.phases[e.of/2] = e.of&1 == 0
		}
	}
	s.events, s.levels = s.events[:s.levels[level]], s.levels[:level]
	s.propagated = min(s.propagated, len(s.events))
}
