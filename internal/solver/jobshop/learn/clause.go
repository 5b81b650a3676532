package learn

import (
	"cmp"
	"slices"
	"sort"
)

// A clause says that one of its literals holds. They are of different variables, and the first two are watched.
type clause struct {
	literals []literal
	glue     int32 // how many levels they were of, or 0 for one that is never forgotten
	used     int32 // the last tidying before which it took part in a conflict
}

// A watch wakes a clause once a variable reaches a value.
type watch struct {
	at      int64
	blocker literal // another of the clause's, which often holds
	clause  int32
}

func (s *Solver) addClause(literals []literal, glue int32) int32 {
	index := int32(len(s.clauses))
	s.clauses = append(s.clauses, clause{literals, glue, s.tidyings})
	s.literals += len(literals)
	s.watchClause(index)
	return index
}

func (s *Solver) watchClause(index int32) {
	if literals := s.clauses[index].literals; len(literals) > 1 {
		s.watch(literals[0], literals[1], index)
		s.watch(literals[1], literals[0], index)
	}
}

func (s *Solver) watch(l, blocker literal, index int32) {
	fails := l.not()
	s.watches[fails.of] = append(s.watches[fails.of], watch{fails.least, blocker, index})
}

// wake visits the clauses with a watched literal that an event has made fail, and reports whether all is well.
func (s *Solver) wake(e event) bool {
	watches, lows, well := s.watches[e.of], s.lows, true
	s.work += watchWork * int64(len(watches))
	for i := len(watches) - 1; i >= 0 && well; i-- {
		// Three differences are negative only if the event passed the watch and the blocker does not hold.
		w := &watches[i]
		if (e.unseen-w.at)&(w.at-e.to-1)&(lows[w.blocker.of]-w.blocker.least) >= 0 {
			continue
		}
		literals := s.clauses[w.clause].literals
		if literals[0].of == e.of.negated() {
			literals[0], literals[1] = literals[1], literals[0]
		}
		w.blocker = literals[0]
		if !s.holds(w.blocker) && s.moveWatch(literals, w.clause) {
			last := len(watches) - 1
			watches[i], watches = watches[last], watches[:last]
			continue
		}
		well = s.set(w.blocker, reason{byClause, w.clause}, 0)
	}
	s.watches[e.of] = watches
	return well
}

// moveWatch replaces a clause's second literal by one that does not fail, if there is one.
func (s *Solver) moveWatch(literals []literal, index int32) bool {
	s.work += clauseWork
	for i := 2; i < len(literals); i++ {
		if !s.fails(literals[i]) {
			literals[1], literals[i] = literals[i], literals[1]
			s.watch(literals[1], literals[0], index)
			return true
		}
	}
	return false
}

// tidy forgets the worse half of the learnt clauses. There must be no decision, and nothing left to propagate.
func (s *Solver) tidy() {
	s.forgetRoot()
	s.propagated = 0
	s.clauses = slices.DeleteFunc(s.clauses, func(c clause) bool { return slices.ContainsFunc(c.literals, s.holds) })
	worth := func(c clause) int32 {
		if c.glue <= keptGlue {
			return c.glue
		}
		return c.glue + idleGlue*(s.tidyings-c.used)
	}
	slices.SortStableFunc(s.clauses, func(a, b clause) int { return cmp.Compare(worth(a), worth(b)) })
	posed := sort.Search(len(s.clauses), func(i int) bool { return s.clauses[i].glue > 0 })
	s.clauses = slices.Delete(s.clauses, posed+(len(s.clauses)-posed)/2, len(s.clauses))
	s.tidyings++
	s.literals = 0
	for v := range s.watches {
		s.watches[v] = s.watches[v][:0]
	}
	for i := range s.clauses {
		c := &s.clauses[i]
		c.literals = slices.DeleteFunc(c.literals, s.fails)
		s.literals += len(c.literals)
		s.watchClause(int32(i))
	}
	s.work += clauseWork * int64(s.literals)
}
