package learn

import "slices"

// Two solvers of one shop number their variables alike, so each can use the other's clauses. A clause
// holds for all schedules within the cutoff at which it was learnt, and so within any lower one.

// Tell gives another solver the best clauses of the last Continue. That one's next cutoff must
// be below the value of every schedule that this one has given.
func (s *Solver) Tell(other *Solver) {
	other.heard = append(other.heard, s.told...)
	s.told = nil
}

// listen adds the clauses that the solver was told, less what it knows for good.
func (s *Solver) listen() {
	for _, c := range s.heard {
		s.backtrack(0)
		s.work += clauseWork * int64(len(c.literals))
		literals := slices.DeleteFunc(c.literals, s.fails)
		switch {
		case slices.ContainsFunc(literals, s.holds):
		case len(literals) == 0:
			s.exhausted = true
		case len(literals) == 1:
			s.set(literals[0], reason{byClause, s.addClause(literals, c.glue)}, 0)
		default:
			s.addClause(literals, c.glue)
		}
	}
	s.heard = nil
}
