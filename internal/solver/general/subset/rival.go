package subset

import (
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// batch is how many labels are proposed before they meet their rivals. Those are
// far apart in memory, and the processor can fetch several at once.
const batch = 32

// firstRoom is the items that a layer's lists start with. Room that is never touched costs nothing.
const firstRoom = 4096

// propose takes a label whose last job is j, with the given cost.
func (s *search) propose(l *label, j int32, cost int64) {
	p, costs := &s.proposed, len(s.to.costs)
	l.within = s.to.costs.extend(s.from.costs.list(s.from.labels[l.parent].within), cost, s.Span)
	if l.bound+s.to.costs.greatest(l.within) > float64(s.Span.Cutoff) {
		s.to.costs = s.to.costs[:costs]
		return
	}
	p.sets = append(p.sets, s.set(&s.from, l.parent)...)
	set := s.set(p, int32(len(p.labels)))
	set.Add(j)
	if p.labels, s.hashes = append(p.labels, *l), append(s.hashes, hashOf(set)); len(p.labels) == batch {
		s.admit()
	}
}

// admit adds the proposed labels to the new layer.
func (s *search) admit() {
	for _, hash := range s.hashes {
		s.fetched += int64(s.table.home(hash).label)
	}
	for _, hash := range s.hashes {
		if first := s.table.home(hash).label; first > 0 {
			s.fetched += s.to.labels[first-1].end + int64(s.to.sets[int(first-1)*s.words])
		}
	}
	for i, hash := range s.hashes {
		s.add(&s.proposed.labels[i], s.set(&s.proposed, int32(i)), hash)
	}
	s.result.Work += admitWork * int64(len(s.hashes))
	s.proposed.empty()
	s.hashes = s.hashes[:0]
}

// add puts a label in the new layer, unless one of the same set beats it.
func (s *search) add(l *label, set dominance.Set, hash uint32) {
	to := &s.to
	slot := s.table.find(hash, func(i int32) bool { return slices.Equal(s.set(to, i), set) })
	var replaced *label
	for link := &slot.label; *link > 0; {
		rival := &to.labels[*link-1]
		s.result.Work += rivalWork
		if replaced == nil && s.beats(rival, l) {
			return
		}
		switch {
		case !s.beats(l, rival):
			link = &rival.rival
		case replaced == nil:
			l.rival, replaced, link = rival.rival, rival, &rival.rival
			*rival = *l
		default:
			rival.bound, *link = beaten, rival.rival
		}
	}
	if replaced == nil {
		l.rival, slot.label = slot.label, int32(len(to.labels))+1
		to.labels, to.sets = append(limit.Grow(to.labels, 1, firstRoom), *l), append(limit.Grow(to.sets, len(set), firstRoom), set...)
	}
}

// beats reports whether whatever follows b does at least as well after a, at
// every threshold of the span. On a tie, a must also win as the target does: by
// ending earlier, or by its last job's rank.
func (s *search) beats(a, b *label) bool {
	if a.end > b.end {
		return false
	}
	m, i, j := s.Model, s.Stops[a.stop].Job, s.Stops[b.stop].Job
	if own, other := m.Jobs[i].Family, m.Jobs[j].Family; own != other && (s.lead == nil || a.end+s.lead[own][other] > b.end) {
		return false
	}
	excess := a.charges - b.charges
	if s.Span.Lo < s.Span.Hi && (a.charged != b.charged || a.within.to > a.within.from || b.within.to > b.within.from) {
		excess = s.greatestExcess(a, b)
	}
	if excess == 0 {
		excess = a.total - b.total
	}
	return excess < 0 || excess == 0 && (a.end < b.end || s.Rank[i] >= s.Rank[j])
}

// greatestExcess is the most by which Σ max(0, cost − θ) is greater for a than
// for b, over the span. Both are convex in θ, so that is at an end of the span or
// at one of b's costs.
func (s *search) greatestExcess(a, b *label) int64 {
	own, other := s.to.costs.list(a.within), s.to.costs.list(b.within)
	// With θ counted from the span's low end, the excess is sum − count·θ.
	sum, count := a.charges-b.charges, int64(a.charged-b.charged)
	greatest := sum - count*(s.Span.Hi-s.Span.Lo)
	for i := 0; i <= len(other); i++ {
		var threshold int64
		if i < len(other) {
			threshold = other[i]
		}
		for ; len(own) > 0 && own[0] > threshold; own = own[1:] {
			sum, count = sum+own[0], count+1
		}
		greatest = max(greatest, sum-count*threshold)
		sum, count = sum-threshold, count-1
	}
	return greatest
}

// A costList is a label's costs inside the span, less its low end, largest first.
type costList struct{ from, to int32 }

type costLists []int64

func (c costLists) list(l costList) []int64 { return c[l.from:l.to] }

// greatest is what a list adds to its label's bound. Such a cost is either no more
// than the threshold, which the value holds once more than its charges do, or counts itself.
func (c costLists) greatest(l costList) float64 {
	if l.from == l.to {
		return 0
	}
	return float64(c[l.from])
}

// extend stores a list with one more cost, if that is inside the span.
func (c *costLists) extend(list []int64, cost int64, span packed.Span) costList {
	from := len(*c)
	if *c = append(limit.Grow(*c, len(list)+1, firstRoom), list...); span.Lo < cost && cost <= span.Hi {
		at := from
		for at < len(*c) && (*c)[at] > cost-span.Lo {
			at++
		}
		*c = slices.Insert(*c, at, cost-span.Lo)
	}
	return costList{int32(from), int32(len(*c))}
}
