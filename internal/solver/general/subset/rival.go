package subset

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/general/shop"
)

// add puts a label in the new layer, unless one of the same set beats it. Its
// last job is j, with the given cost.
func (s *search) add(l label, j int32, cost int64) {
	to, at := &s.to, int32(len(s.to.labels))
	sets, costs := len(to.sets), len(to.costs)
	to.sets = append(to.sets, s.set(&s.from, l.parent)...)
	set := s.set(to, at)
	set.Add(j)
	l.within = to.costs.extend(s.from.costs.list(s.from.labels[l.parent].within), cost, s.Span)
	if s.result.Work += 40; l.bound+to.costs.greatest(l.within) > float64(s.Span.Cutoff) {
		to.sets, to.costs = to.sets[:sets], to.costs[:costs]
		return
	}

	slot := s.table.find(l.hash, at, func(i int32) bool { return slices.Equal(s.set(to, i), set) })
	for link := &slot.label; *link >= 0; {
		rival := &to.labels[*link]
		if s.result.Work += 8; s.beats(rival, &l) {
			to.sets, to.costs = to.sets[:sets], to.costs[:costs]
			return
		}
		if rival.beaten = s.beats(&l, rival); rival.beaten {
			*link = rival.rival
		} else {
			link = &rival.rival
		}
	}
	l.rival, slot.label = slot.label, at
	to.labels = append(to.labels, l)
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
	if s.Span.Lo < s.Span.Hi {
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
func (c *costLists) extend(list []int64, cost int64, span shop.Span) costList {
	from := len(*c)
	if *c = append(*c, list...); span.Lo < cost && cost <= span.Hi {
		at := from
		for at < len(*c) && (*c)[at] > cost-span.Lo {
			at++
		}
		*c = slices.Insert(*c, at, cost-span.Lo)
	}
	return costList{int32(from), int32(len(*c))}
}
