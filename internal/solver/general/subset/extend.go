package subset

import (
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// nextMissing is the first place in byLastStart, from the given one, whose job is
// not in the set, with that job's last start.
func (s *search) nextMissing(set dominance.Set, place int32) (int32, int64) {
	for ; int(place) < len(s.byLastStart); place++ {
		if j := s.byLastStart[place]; !set.Has(j) {
			return place, s.lastStart[j]
		}
	}
	return place, packed.Forever
}

// changeoversFrom lists each job's changeover on a machine set up for a family.
func (s *search) changeoversFrom(family int32) []int64 {
	row := &s.changeovers[family+1]
	for j := len(*row); j < len(s.Model.Jobs); j++ {
		*row = append(*row, s.Model.Changeover(family, &s.Model.Jobs[j]))
	}
	return *row
}

// extend proposes each job that may follow a label.
func (s *search) extend(parent int32) {
	m, from, set := s.Model, &s.from.labels[parent], s.set(&s.from, parent)
	last, family, cutoff := &s.Stops[from.stop], m.Start, float64(s.Span.Cutoff)
	if from.stop > 0 {
		family = m.Jobs[last.Job].Family
	}
	missing, mostUrgent := s.nextMissing(set, from.missing)
	_, nextUrgent := s.nextMissing(set, missing+1)
	changeovers, base := s.changeoversFrom(family), s.Constant+float64(from.charges)-from.credit
	s.next = s.Next(s.next, last, set)
	s.result.Work += int64(labelWork + linkWork*len(s.next))
	for _, next := range s.reachable(s.next, from.end, changeovers) {
		stop, j := &s.Stops[next.Stop], next.Job
		job, latest := &m.Jobs[j], mostUrgent
		if j == s.byLastStart[missing] {
			latest = nextUrgent
		}
		end := max(from.end+changeovers[j], job.Release) + job.Duration
		cost, charged, credit := job.Cost(end), from.charged, s.Credit(j, end)
		if cost > s.Span.Hi {
			charged, credit = charged+1, credit-s.Toll
		}
		bound := base + float64(s.Span.Charge(cost)) - credit + s.Paid(stop, end) + stop.Onward(set)
		if bound > cutoff || end > latest || charged > s.mostCharged || !set.Covers(s.Before[j]) || from.stop > 0 && !s.Into(j)[last.Job].Allows(end, end) {
			continue
		}
		l := label{end: end, charges: from.charges + s.Span.Charge(cost), credit: from.credit + credit, bound: bound,
			total: from.total, totalCredit: from.totalCredit, charged: charged, stop: next.Stop, parent: parent, missing: missing}
		if s.Span.Ties {
			l.total += max(0, cost)
		}
		if (s.total == nil || s.total.admits(&l, set, j)) && !s.isHopeless(&l, from, j) {
			s.propose(&l, j, cost)
		}
	}
}

// reachable keeps the links whose stop holds the job's end, after the given one.
// It has no branch, since none could be predicted.
func (s *search) reachable(links []network.Link, after int64, changeovers []int64) []network.Link {
	kept := 0
	for _, link := range links {
		job, stop := &s.Model.Jobs[link.Job], &s.Stops[link.Stop]
		end := max(after+changeovers[link.Job], job.Release) + job.Duration
		links[kept] = link
		kept += int(^uint64((end-stop.Lo)|(stop.Hi-end)) >> 63)
	}
	return links[:kept]
}
