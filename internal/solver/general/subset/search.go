// Package subset extends real partial orders, one job at a time, along what a
// network has left. It is the dynamic program over subsets of Held and Karp, with
// bounds. Keeping only the most promising orders of each length makes it a beam
// search. If it never has to drop one, it is a proof.
package subset

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A label is a partial order.
type label struct {
	end     int64
	charges int64   // of its jobs
	credit  float64 // their multipliers, less their tolls
	bound   float64
	promise int64 // higher is better, when not all labels can be kept
	// When ties are broken: the same three figures for its total tardiness.
	total                   int64
	totalCredit, totalBound float64
	hash                    uint64 // of its set of jobs
	// charged counts its costs above the span, and within lists those inside it.
	charged int32
	within  costList
	stop    int32
	parent  int32
	rival   int32 // the previous label of the same set, or −1
	missing int32 // in byLastStart, the first job that is not in it
	beaten  bool
}

// A layer is the partial orders of one length.
type layer struct {
	labels []label
	sets   []uint64
	costs  costLists
}

// A link is what is kept of a label, to read its order back.
type link struct{ job, parent int32 }

// labelBytes covers a label, its place in the table and its costs, with room to grow.
const labelBytes, linkBytes = 240, 8

// A Result is what a search found.
type Result struct {
	Order []int32 // the best within the cutoff, or nil
	// Bound is at most the target's value, unless Order is as good or the span
	// does not hold the target. It is above the cutoff if nothing was dropped.
	Bound  int64
	Widest int // the most labels in one layer, before any was dropped
	Work   int64
}

// storage passes from one search to the next, since fresh memory costs more than using it.
type storage struct {
	from, to layer
	table    table
	promises []int64
}

var spare = sync.Pool{New: func() any { return new(storage) }}

type search struct {
	*network.Guide
	mostCharged int32
	words       int
	keys        []uint64 // random, for each job
	byLastStart []int32
	lastStart   []int64
	lead        [][]int64
	lookahead
	regrets

	*storage
	history [][]link
	total   *Total
	dropped float64 // the least bound of the labels that did not fit
	result  Result

	memory   *limit.Account
	reserved int // labels
}

// Search keeps at most width orders of each length. total is nil unless the
// span asks for ties to be broken. It charges the account, and never releases it.
func Search(ctx context.Context, guide *network.Guide, total *Total, width int, memory *limit.Account) (Result, error) {
	s := newSearch(guide, memory)
	s.total = total
	defer func() { spare.Put(s.storage) }()
	for range guide.Model.Jobs {
		s.to.labels, s.to.sets, s.to.costs = s.to.labels[:0], s.to.sets[:0], s.to.costs[:0]
		s.table.reset(len(s.from.labels))
		for i := range s.from.labels {
			if s.extend(int32(i)); i%256 == 0 {
				if err := cmp.Or(ctx.Err(), s.reserve()); err != nil {
					return s.result, err
				}
			}
		}
		s.keepBest(width)
		if err := memory.Reserve(int64(len(s.to.labels)) * linkBytes); err != nil {
			return s.result, err
		}
		s.from, s.to = s.to, s.from
	}
	s.readBest()
	s.result.Bound = rent.Whole(s.dropped, s.Span)
	return s.result, nil
}

func newSearch(guide *network.Guide, memory *limit.Account) *search {
	m := guide.Model
	n := len(m.Jobs)
	s := &search{Guide: guide, mostCharged: int32(m.MostCharged(guide.Span)), storage: spare.Get().(*storage), words: dominance.Words(n), dropped: math.Inf(1), memory: memory,
		byLastStart: m.Identity(), lastStart: slices.Repeat([]int64{-1}, n), lead: m.Leads()}
	random := rand.NewPCG(1, 1)
	for range n {
		s.keys = append(s.keys, random.Uint64())
	}
	for _, stop := range guide.Stops {
		if int(stop.Job) < n {
			s.lastStart[stop.Job] = max(s.lastStart[stop.Job], stop.Hi-m.Jobs[stop.Job].Duration)
		}
	}
	sequence.SortBy(s.byLastStart, func(j int32) int64 { return s.lastStart[j] })
	s.prepareLookahead()
	s.from.labels, s.from.sets = append(s.from.labels[:0], label{}), append(s.from.sets[:0], make([]uint64, s.words)...)
	return s
}

func (s *search) reserve() error {
	more := len(s.from.labels) + len(s.to.labels) + (len(s.from.costs)+len(s.to.costs))/8 - s.reserved
	if more <= 0 {
		return nil
	}
	s.reserved += more
	return s.memory.Reserve(int64(more) * int64(labelBytes+24*s.words))
}

func (s *search) set(l *layer, i int32) dominance.Set { return l.sets[int(i)*s.words:][:s.words] }

// nextMissing is the first place in byLastStart, from the given one, whose job is
// not in the set, with that job's last start.
func (s *search) nextMissing(set dominance.Set, place int32) (int32, int64) {
	for ; int(place) < len(s.byLastStart); place++ {
		if j := s.byLastStart[place]; !set.Has(j) {
			return place, s.lastStart[j]
		}
	}
	return place, shop.Forever
}

// extend appends each job that may follow a label.
func (s *search) extend(parent int32) {
	m, from, set := s.Model, &s.from.labels[parent], s.set(&s.from, parent)
	last, family, cutoff := &s.Stops[from.stop], m.Start, float64(s.Span.Cutoff)
	if from.stop > 0 {
		family = m.Jobs[last.Job].Family
	}
	missing, mostUrgent := s.nextMissing(set, from.missing)
	_, nextUrgent := s.nextMissing(set, missing+1)
	direct, pooled := s.Next(last)
	s.result.Work += int64(30 + 4*(len(direct)+len(pooled)))
	for i := range len(direct) + len(pooled) {
		var x int32
		if i < len(direct) {
			x = direct[i]
		} else {
			x = pooled[i-len(direct)]
		}
		stop := &s.Stops[x]
		j := stop.Job
		if set.Has(j) {
			continue
		}
		job, latest := &m.Jobs[j], mostUrgent
		if j == s.byLastStart[missing] {
			latest = nextUrgent
		}
		end := m.End(from.end, family, job)
		if end < stop.Lo || end > min(stop.Hi, latest) || !set.Covers(s.Before[j]) || from.stop > 0 && !s.Into(j)[last.Job].Allows(end, end) {
			continue
		}
		cost := job.Cost(end)
		l := label{end: end, charges: from.charges + s.Span.Charge(cost), credit: from.credit + s.Multipliers[j],
			hash: from.hash ^ s.keys[j], total: from.total, totalCredit: from.totalCredit, charged: from.charged, stop: x, parent: parent, missing: missing}
		if s.Span.Ties {
			l.total += max(0, cost)
		}
		if cost > s.Span.Hi {
			l.charged, l.credit = l.charged+1, l.credit-s.Toll
		}
		l.bound = s.Constant + float64(l.charges) - l.credit + s.Curve.Paid(end) + stop.Onward(set)
		if s.result.Work += 15; l.bound <= cutoff && l.charged <= s.mostCharged && (s.total == nil || s.total.admits(&l, set, j)) {
			s.add(l, j, cost)
		}
	}
}

// keepBest drops the beaten and the doomed labels, and then the least promising.
func (s *search) keepBest(width int) {
	s.keep(func(l *label, set dominance.Set) bool { return !l.beaten && !s.doomed(l, set) })
	if s.result.Widest = max(s.result.Widest, len(s.to.labels)); len(s.to.labels) > width {
		least, ties := s.rank(width)
		s.keep(func(l *label, _ dominance.Set) bool {
			if l.promise == least {
				ties--
			}
			kept := l.promise > least || l.promise == least && ties >= 0
			if !kept {
				s.dropped = min(s.dropped, l.bound)
			}
			return kept
		})
	}
	links := make([]link, len(s.to.labels))
	for i := range links {
		links[i] = link{s.Stops[s.to.labels[i].stop].Job, s.to.labels[i].parent}
	}
	s.history = append(s.history, links)
}

func (s *search) keep(wanted func(*label, dominance.Set) bool) {
	kept := int32(0)
	for i := range int32(len(s.to.labels)) {
		if l, set := &s.to.labels[i], s.set(&s.to, i); wanted(l, set) {
			s.to.labels[kept] = *l
			copy(s.set(&s.to, kept), set)
			kept++
		}
	}
	s.to.labels = s.to.labels[:kept]
}

// rank gives each label its promise. It returns the least among the best width of
// them, and how many of those have it.
func (s *search) rank(width int) (least int64, ties int) {
	if s.steps == nil {
		s.prepareRegrets()
	}
	s.promises = s.promises[:0]
	for i := range s.to.labels {
		l := &s.to.labels[i]
		l.promise = -sortable(l.bound + s.to.costs.greatest(l.within) + s.regret(l, s.set(&s.to, int32(i))))
		if s.total != nil {
			l.promise = -sortable(l.totalBound)
		}
		s.promises = append(s.promises, l.promise)
	}
	sequence.SelectLargest(s.promises, width)
	least = s.promises[width-1]
	for _, promise := range s.promises[:width] {
		if promise == least {
			ties++
		}
	}
	return least, ties
}

// sortable maps floats to integers in the same order.
func sortable(x float64) int64 {
	bits := int64(math.Float64bits(x))
	if bits < 0 {
		return -(bits & math.MaxInt64)
	}
	return bits
}

func (s *search) readBest() {
	var best []int64
	for last := range s.from.labels {
		order, at := make([]int32, len(s.history)), int32(last)
		for place, links := range slices.Backward(s.history) {
			order[place], at = links[at].job, links[at].parent
		}
		if key := []int64{s.Model.Value(order, s.Span.K), s.from.labels[last].total}; key[0] <= s.Span.Cutoff && (best == nil || slices.Compare(key, best) < 0) {
			best, s.result.Order = key, order
		}
	}
}
