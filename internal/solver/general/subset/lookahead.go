package subset

import (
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
	list := s.hard
	if l.charged == s.mostCharged {
		list = s.soft
	}
	s.visit++
	s.seen[s.Model.Jobs[s.Stops[l.stop].Job].Family] = s.visit
	s.result.Work += 2 * int64(len(list))
	end := l.end
	for i := range list {
		p := &list[i]
		if set.Has(p.job) {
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
