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
	seen       []int32 // when each family was last met
	visit      int32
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
	s.into, s.seen = m.ShortestInto(), make([]int32, m.Families)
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
	s.visit++
	s.seen[s.Model.Jobs[last].Family] = s.visit
	end := l.end
	for i := 0; i < len(list) && list[i].job != asParent; i++ {
		p := &list[i]
		if s.result.Work += 2; set.Has(p.job) {
			continue
		}
		if end += p.duration; s.seen[p.family] != s.visit {
			end, s.seen[p.family] = end+s.into[p.family], s.visit
		}
		if end > p.latest {
			return true
		}
	}
	return false
}
