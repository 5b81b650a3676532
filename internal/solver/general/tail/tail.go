// Package tail bounds a span from the back, for a small k and no changeovers.
//
// Relax the problem so that each job ends as early as the set of jobs before it
// could, in their best order for that alone. Fewer jobs never end later, so a job
// that is not charged in the last place may as well go there, as in Lawler's rule
// for the worst job. That leaves only the choice of the few that are charged.
//
// The many orders of the front, which all cost nothing, are never told apart. A
// search from the front has to list them. Without release dates the bound is exact.
package tail

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Result is the best relaxed order.
type Result struct {
	packed.Finding         // whose bound is above the cutoff if there is none
	Ends           []int64 // of each job in it, or nil
}

// In units of work: for each job, and for each state.
const measureWork, stateWork = 4, 100

// ErrTooMany says that the sets to try were more than the work allowed.
var ErrTooMany = errors.New("too many sets")

// A state is the jobs that are left, of which none can go last without a charge.
type state struct {
	left    string // a byte for each job, in the order of byRelease
	charges int64
	parent  *state
	job     int // that was charged, by its place in byRelease
}

type search struct {
	model              *packed.Model
	span               packed.Span
	byRelease          []int32
	byFree, byDuration []int // places; the longest first
	place              []int
	free, latest       []int64 // the last end without a charge, and with one
	ends               []int64 // of each job if it went last, by place
	work               int64
}

// Search does at most the given work, and holds a few bytes for each unit of it.
// latest, if not nil, bounds the ends of the order that is looked for.
func Search(ctx context.Context, m *packed.Model, span packed.Span, latest []int64, work int64) (Result, error) {
	s := newSearch(m, span, latest)
	everything := bytes.Repeat([]byte{1}, len(m.Jobs))
	s.dropFree(everything, nil)
	layer, room := []*state{{left: string(everything)}}, span.Cutoff-m.Base(span)
	var best *state
	for charged, most := 0, m.MostCharged(span); charged <= most; charged++ {
		var next []*state
		known := map[string]*state{}
		for _, from := range layer {
			if s.work > work || ctx.Err() != nil {
				return Result{Finding: packed.Finding{Work: s.work}}, cmp.Or(ctx.Err(), ErrTooMany)
			}
			if from.charges <= room && !strings.Contains(from.left, "\x01") {
				best, room = from, from.charges-1
			} else if charged < most {
				next = s.branch(from, room, most-charged, known, next)
			}
		}
		layer = next
	}
	if best == nil {
		return Result{Finding: packed.Finding{Bound: anytime.AtLeast(span.Cutoff + 1), Work: s.work}}, nil
	}
	ends := s.replay(best)
	return Result{packed.Finding{Bound: anytime.AtLeast(m.Base(span) + best.charges), Work: s.work}, ends}, nil
}

func newSearch(m *packed.Model, span packed.Span, known []int64) *search {
	s := &search{model: m, span: span, byRelease: m.Identity(), place: make([]int, len(m.Jobs)), ends: make([]int64, len(m.Jobs))}
	sequence.SortBy(s.byRelease, func(j int32) int64 { return m.Jobs[j].Release })
	for place, j := range s.byRelease {
		latest := m.Latest(span, &m.Jobs[j])
		if known != nil {
			latest = min(latest, known[j])
		}
		s.place[j], s.latest, s.free = place, append(s.latest, latest), append(s.free, min(latest, m.Jobs[j].LastWithin(span.Hi)))
	}
	s.byFree, s.byDuration = sequence.Identity(len(m.Jobs)), sequence.Identity(len(m.Jobs))
	sequence.SortBy(s.byFree, func(place int) int64 { return s.free[place] })
	sequence.SortBy(s.byDuration, func(place int) int64 { return -m.Jobs[s.byRelease[place]].Duration })
	return s
}

// measure sets when each job that is left would end in the last place. The others
// end no earlier than any of their release dates plus the work released from then on.
func (s *search) measure(left []byte) {
	jobs := s.model.Jobs
	var work, later, earlier int64
	for place, j := range slices.Backward(s.byRelease) {
		if left[place] == 1 {
			work += jobs[j].Duration
			s.ends[place], later = later+jobs[j].Duration, max(later, jobs[j].Release+work)
		}
	}
	for place, j := range s.byRelease {
		if left[place] == 1 {
			earlier, work = max(earlier, jobs[j].Release+work), work-jobs[j].Duration
			s.ends[place] = max(s.ends[place], earlier)
		}
	}
	s.work += measureWork * int64(len(left))
}

// mayGoLast reports whether a job is left, and none that waits for it is.
func (s *search) mayGoLast(left []byte, place int) bool {
	return left[place] == 1 && !slices.ContainsFunc(s.model.Jobs[s.byRelease[place]].After, func(j int32) bool { return left[s.place[j]] == 1 })
}

// dropFree puts last every job that can go there without a charge, and measures
// the rest. If ends is not nil, it drops one at a time and notes when each ends.
func (s *search) dropFree(left []byte, ends []int64) {
	for dropped := true; dropped; {
		s.measure(left)
		dropped = false
		for place := len(left) - 1; place >= 0 && !(dropped && ends != nil); place-- {
			if s.ends[place] <= s.free[place] && s.mayGoLast(left, place) {
				if left[place], dropped = 0, true; ends != nil {
					ends[s.byRelease[place]] = s.ends[place]
				}
			}
		}
	}
}

// overload is the least work that must be charged for the rest not to be: that
// which is due by some time, less the time.
func (s *search) overload(left []byte) (overload int64) {
	var work int64
	for _, place := range s.byFree {
		if left[place] == 1 {
			work += s.model.Jobs[s.byRelease[place]].Duration
			overload = max(overload, work-max(0, s.free[place]))
		}
	}
	return overload
}

// longest is the most work that a number of charged jobs can have.
func (s *search) longest(left []byte, count int) (work int64) {
	for _, place := range s.byDuration {
		if count > 0 && left[place] == 1 && s.latest[place] > s.free[place] {
			work, count = work+s.model.Jobs[s.byRelease[place]].Duration, count-1
		}
	}
	return work
}

// branch adds to next the states that charge one more job, of at most count, within the room.
func (s *search) branch(from *state, room int64, count int, known map[string]*state, next []*state) []*state {
	parent := []byte(from.left)
	s.measure(parent)
	left := make([]byte, len(parent))
	overload, others := s.overload(parent), s.longest(parent, count-1)
	for place, end := range slices.Clone(s.ends) {
		if !s.mayGoLast(parent, place) || end > s.latest[place] {
			continue
		}
		job := &s.model.Jobs[s.byRelease[place]]
		charges := from.charges + s.span.Charge(job.Cost(end))
		if charges > room || job.Duration+others < overload {
			continue
		}
		copy(left, parent)
		left[place] = 0
		s.dropFree(left, nil)
		s.work += stateWork
		if to := known[string(left)]; to == nil {
			to = &state{string(left), charges, from, place}
			known[to.left], next = to, append(next, to)
		} else if charges < to.charges {
			to.charges, to.parent, to.job = charges, from, place
		}
	}
	return next
}

// replay gives each job its end on the way to a state.
func (s *search) replay(last *state) []int64 {
	var charged []int
	for at := last; at.parent != nil; at = at.parent {
		charged = append(charged, at.job)
	}
	ends, left := make([]int64, len(s.ends)), bytes.Repeat([]byte{1}, len(s.ends))
	s.dropFree(left, ends)
	for _, place := range slices.Backward(charged) {
		ends[s.byRelease[place]], left[place] = s.ends[place], 0
		s.dropFree(left, ends)
	}
	return ends
}
