// Package subset extends real partial orders, one job at a time, along what a
// network has left. It is the dynamic program over subsets of Held and Karp, with
// bounds. Keeping only the most promising orders of each length makes it a beam
// search. If it never has to drop one, it is a proof.
package subset

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A label is a partial order.
type label struct {
	end     int64
	charges int64   // of its jobs
	credit  float64 // their multipliers, less their tolls
	bound   float64
	// When ties are broken: the same three figures for its total tardiness.
	total                   int64
	totalCredit, totalBound float64
	// charged counts its costs above the span, and within lists those inside it.
	charged int32
	within  costList
	stop    int32
	parent  int32
	rival   int32   // 1 + the next label of the same set, or 0
	regret  float32 // once a beam has ranked it
	missing int32   // in byLastStart, the first job that is not in it
}

// A layer is the partial orders of one length.
type layer struct {
	labels []label
	sets   []uint64
	costs  costLists
}

func (l *layer) empty() { l.labels, l.sets, l.costs = l.labels[:0], l.sets[:0], l.costs[:0] }

// A link is what is kept of a label, to read its order back.
type link struct{ job, parent int32 }

// beaten is the bound of a label that another has beaten.
const beaten = math.MaxFloat64

// labelBytes covers a label, its place in the table and its costs, and wordBytes each word of its
// set, with room to grow. A label is counted for so many costs besides.
const labelBytes, wordBytes, linkBytes, costsPerLabel = 240, 24, 8, 8

const (
	layersAhead   = 5 // that are forecast to take as much work as the last
	labelsPerPoll = 256

	// In units of work
	labelWork, linkWork  = 100, 10 // to extend one, and for each way on
	admitWork, rivalWork = 80, 15
	regretWork           = 10
)

// A Result is what a search found.
type Result struct {
	// The finding has the best order within the cutoff, if any. Its bound is at most the
	// target's value, unless that order is as good or the span does not hold the target.
	// It is above the cutoff if nothing was dropped.
	packed.Finding
	Left int // jobs that it did not get to, if it ended early
}

// A Storage passes from one search to the next, since fresh memory costs more than using it.
type Storage struct {
	from, to    layer
	table       table
	promises    []int64
	hopes       []int64
	next        []network.Link
	proposed    layer
	hashes      []uint32   // of the proposed sets
	regretSteps [][]regret // of each job, by rising start
}

type search struct {
	*network.Guide
	mostCharged int32
	words       int
	changeovers [][]int64 // by 1 + family, once needed
	byLastStart []int32
	lastStart   []int64
	lead        [][]int64
	lookahead
	regrets

	*Storage
	history   [][]link
	total     *Total
	width     int
	fetched   int64 // only so that fetching is not optimised away
	leastHope int64
	dropped   float64 // the least bound of the labels that did not fit
	result    Result

	memory   *limit.Account
	reserved int // labels
}

// A Limit keeps a search small, in one of two ways.
type Limit struct {
	// Width, if not 0, is the most partial orders of each length to keep.
	Width int
	// Work, if not 0, ends a search as soon as it is likely to take more.
	Work int64
	// Patience is how many times that it may add by its last layer, since what it
	// has done would be lost.
	Patience float64
}

// Search looks for the best order. total is nil unless the span asks for ties
// to be broken. It charges the account, and never releases it.
func (st *Storage) Search(ctx context.Context, guide *network.Guide, total *Total, within Limit, memory *limit.Account) (Result, error) {
	s := st.newSearch(guide, memory)
	s.proposed.empty()
	s.hashes = s.hashes[:0]
	s.total, s.width = total, cmp.Or(within.Width, math.MaxInt32)
	for left := len(guide.Model.Jobs); left > 0; left-- {
		before, parents := s.result.Work, len(s.from.labels)
		if err := s.addLayer(ctx); err != nil {
			return s.result, err
		}
		if s.outgrows(within, left, s.result.Work-before, parents) {
			for i := range s.from.labels {
				s.dropped = min(s.dropped, s.from.labels[i].bound)
			}
			s.from.labels, s.result.Left = s.from.labels[:0], left
			break
		}
	}
	s.readBest()
	s.result.Bound = floor.Whole(s.dropped, s.Span)
	return s.result, nil
}

// outgrows forecasts from the last layer's work and parents whether the search will exceed its limit.
func (s *search) outgrows(within Limit, left int, work int64, parents int) bool {
	// Layers that have been growing go on to do so, and take as long to shrink again.
	growth := float64(len(s.from.labels)) / float64(max(1, parents))
	ahead := float64(work) * growth * min(float64(left-1), layersAhead*min(1, growth*growth))
	allowed := float64(within.Work) * (1 + within.Patience*(1-float64(left)/float64(len(s.Model.Jobs))))
	return within.Work > 0 && left > 1 && float64(s.result.Work)+ahead > allowed
}

func (s *search) addLayer(ctx context.Context) error {
	s.to.empty()
	s.hopes, s.leastHope = s.hopes[:0], math.MinInt64
	s.table.reset(len(s.from.labels))
	for i := range s.from.labels {
		s.extend(int32(i))
		if i%labelsPerPoll == 0 {
			if err := cmp.Or(ctx.Err(), s.reserve()); err != nil {
				return err
			}
		}
	}
	s.admit()
	s.keepBest()
	s.from, s.to = s.to, s.from
	return s.memory.Reserve(int64(len(s.from.labels)) * linkBytes)
}

func (st *Storage) newSearch(guide *network.Guide, memory *limit.Account) *search {
	m := guide.Model
	n := len(m.Jobs)
	s := &search{Guide: guide, mostCharged: int32(m.MostCharged(guide.Span)), Storage: st, words: dominance.Words(n), dropped: math.Inf(1), memory: memory,
		byLastStart: m.Identity(), lastStart: slices.Repeat([]int64{-1}, n), lead: m.Leads()}
	s.changeovers = make([][]int64, m.Families+1)
	for _, stop := range guide.Stops {
		if int(stop.Job) < n {
			s.lastStart[stop.Job] = max(s.lastStart[stop.Job], stop.Hi-m.Jobs[stop.Job].Duration)
		}
	}
	sequence.SortBy(s.byLastStart, func(j int32) int64 { return s.lastStart[j] })
	s.prepareLookahead()
	empty := label{bound: math.Inf(-1)}
	s.from.labels, s.from.sets = append(s.from.labels[:0], empty), append(s.from.sets[:0], make([]uint64, s.words)...)
	return s
}

func (s *search) reserve() error {
	more := len(s.from.labels) + len(s.to.labels) + (len(s.from.costs)+len(s.to.costs))/costsPerLabel - s.reserved
	if more <= 0 {
		return nil
	}
	s.reserved += more
	return s.memory.Reserve(int64(more) * int64(labelBytes+wordBytes*s.words))
}

func (s *search) set(l *layer, i int32) dominance.Set { return l.sets[int(i)*s.words:][:s.words] }

// keepBest drops the beaten and the doomed labels, and then the least promising.
func (s *search) keepBest() {
	width := s.width
	s.keep(func(l *label, set dominance.Set) bool { return l.bound < beaten && !s.doomed(l, set) })
	if len(s.to.labels) > width {
		least, ties := s.rank(width)
		promises := s.promises
		s.keep(func(l *label, _ dominance.Set) bool {
			promise := promises[0]
			if promises = promises[1:]; promise == least {
				ties--
			}
			kept := promise > least || promise == least && ties >= 0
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
			if kept < i {
				s.to.labels[kept] = *l
				copy(s.set(&s.to, kept), set)
			}
			kept++
		}
	}
	s.to.labels = s.to.labels[:kept]
}

func (s *search) readBest() {
	var best []int64
	for last := range s.from.labels {
		order, at := make([]int32, len(s.history)), int32(last)
		for place, links := range slices.Backward(s.history) {
			order[place], at = links[at].job, links[at].parent
		}
		if key := []int64{s.Model.Value(order, s.Span.K), s.from.labels[last].total}; key[0] <= s.Span.Cutoff && (best == nil || slices.Compare(key, best) < 0) {
			best, s.result.Plans = key, [][]int32{order}
		}
	}
}
