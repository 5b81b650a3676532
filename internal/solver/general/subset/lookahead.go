package subset

import (
	"sort"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// The network lets paths skip jobs at a price. A lookahead checks outright that
// the jobs left can still end in time.
type lookahead struct {
	// By rising latest end: for any job, and for one that is not to be charged.
	hard, soft []pending
	into       []int64 // the shortest changeover into each family
	unpaid     []int64 // the same, or 0 once the family has been met
}

type pending struct {
	job, family      int32
	duration, latest int64
}

func (s *search) prepareLookahead() {
	m := s.Model
	for j := range m.Jobs {
		job := &m.Jobs[j]
		p := pending{int32(j), job.Family, job.Duration, s.lastStart[j] + job.Duration}
		s.hard = append(s.hard, p)
		p.latest = min(p.latest, job.LastWithin(s.Span.Hi))
		s.soft = append(s.soft, p)
	}
	for _, list := range [][]pending{s.hard, s.soft} {
		sequence.SortBy(list, func(p pending) int64 { return p.latest })
	}
	s.into, s.unpaid = m.ShortestInto(), make([]int64, m.Families)
}

// doomed reports whether the jobs that a label lacks would miss their latest ends
// even in the order of those, with one changeover into each family.
func (s *search) doomed(l *label, set dominance.Set) bool {
	list, last, parent := s.soft, s.Stops[l.stop].Job, &s.from.labels[l.parent]
	if l.charged < s.mostCharged { // it has every job whose latest end has passed
		list = s.hard[sort.Search(len(s.hard), func(i int) bool { return s.hard[i].latest >= l.end }):]
	}
	// If no time was lost, the jobs past its last end as they did for its parent.
	asParent := int32(-1)
	if l.end == parent.end+s.Model.Jobs[last].Duration && (l.charged < s.mostCharged || l.charged == parent.charged) {
		asParent = last
	}
	copy(s.unpaid, s.into)
	s.unpaid[s.Model.Jobs[last].Family] = 0
	late, checked := firstLate(list, asParent, set, s.unpaid, l.end)
	s.result.Work += 2 * int64(checked)
	return late
}

// firstLate runs the jobs of a list that are not done, up to the given one, and reports
// whether one is late. It has no branch on being done, since none could be predicted.
func firstLate(list []pending, until int32, done dominance.Set, unpaid []int64, end int64) (late bool, checked int) {
	for i := range list {
		p := &list[i]
		if p.job == until {
			return false, i
		}
		runs := int64(done[p.job>>6]>>(p.job&63)&1) - 1 // all ones, or 0
		end += (p.duration + unpaid[p.family]) & runs
		if unpaid[p.family] &^= runs; (p.latest-end)&runs < 0 {
			return true, i + 1
		}
	}
	return false, len(list)
}
