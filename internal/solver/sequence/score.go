package sequence

import (
	"cmp"
	"iter"
)

// A Score ranks plans: by the objective, and then by what breaks its ties.
type Score struct {
	Value int64
	Moved int   // the steps that have moved since a previous plan
	Total int64 // weighted tardiness
	Late  int   // how many jobs are
}

// Compare is negative if s is the better.
func (s Score) Compare(other Score) int {
	return cmp.Or(cmp.Compare(s.Value, other.Value), s.Moved-other.Moved, cmp.Compare(s.Total, other.Total), s.Late-other.Late)
}

// Add takes a job's delay into the total and the number late.
func (s *Score) Add(weight, lateness int64) {
	if lateness > 0 {
		s.Total += weight * lateness
		s.Late++
	}
}

// Score leaves Moved at 0.
func (in Instance) Score(order []int) Score {
	s := in.Ties(order)
	s.Value = in.Value(order)
	return s
}

// IsTotal reports whether the value is the total weighted tardiness.
func (in Instance) IsTotal() bool { return in.Tardiness && !in.CountsLate && in.K == in.Counted() }

// Ties is a score with only the total and the number late.
func (in Instance) Ties(order []int) (s Score) {
	for j, lateness := range in.delays(order) {
		s.Add(in.Weight(j), lateness)
	}
	return s
}

// Weight is 0 for a job that does not count.
func (in Instance) Weight(j int) int64 {
	switch {
	case in.Rules == nil:
		return 1
	case in.Rules.Jobs[j].Undated:
		return 0
	}
	return in.Rules.Jobs[j].Weight
}

// delays yields the jobs of an order that have a due date, with their lateness.
func (in Instance) delays(order []int) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		for j, end := range in.Ends(order) {
			if (in.Rules == nil || !in.Rules.Jobs[j].Undated) && !yield(j, end-in.Jobs[j].Due) {
				return
			}
		}
	}
}

// lateWeight is that of the jobs that an order has late.
func (in Instance) lateWeight(order []int) (weight int64) {
	for j, lateness := range in.delays(order) {
		if lateness > 0 {
			weight += in.Weight(j)
		}
	}
	return weight
}
