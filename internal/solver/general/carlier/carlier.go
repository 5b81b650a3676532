// Package carlier decides whether jobs fit between their release dates and given
// deadlines, by the branching of J. Carlier (The one-machine sequencing problem,
// EJOR 11, 1982). It obeys predecessors and ignores changeovers, so with those
// only its "no" is final.
//
// Dispatch by earliest deadline (Schrage's rule). If a job b is late, take the
// last job c before it, with no idle time between, whose deadline is later. The
// jobs J after c up to b were all released after c began, so c cannot run among
// them without making one late. It goes after all of J or before, and either
// narrows its window. If there is no such c, the jobs up to b do not fit.
package carlier

import (
	"context"

	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/queue"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// An Answer says whether the deadlines can be kept.
type Answer int

// Unknown means that the search ran out of nodes, or was stopped.
const (
	Unknown Answer = iota
	Yes
	No
)

// A window is when a job may run, and a change is a branch's new one.
type (
	window struct{ from, to int64 }
	change struct {
		job int32
		window
	}
)

type search struct {
	jobs      []packed.Job
	deadlines []int64
	windows   []window
	byRelease []int32
	ready     queue.Queue
	order     []int32
	ends      []int64
}

// Fit searches at most the given number of nodes. With Yes it gives an order
// that keeps the deadlines, and with Unknown the last that it tried, if any.
func Fit(ctx context.Context, m *packed.Model, deadlines []int64, nodes int) (order []int32, answer Answer) {
	s := search{jobs: m.Jobs, deadlines: deadlines, windows: make([]window, len(deadlines)), byRelease: m.Identity(), ends: make([]int64, len(deadlines))}
	type branch struct {
		depth int
		change
	}
	var path []change
	var open []branch
	for ; nodes > 0; nodes-- {
		if s.narrow(path) && s.fitsInPieces() {
			late := s.dispatch()
			if late < 0 {
				return s.order, Yes
			}
			for _, c := range s.branches(late) {
				open = append(open, branch{len(path), c})
			}
		}
		if len(open) == 0 {
			return nil, No
		}
		if ctx.Err() != nil {
			break
		}
		next := open[len(open)-1]
		open, path = open[:len(open)-1], append(path[:next.depth], next.change)
	}
	return s.order, Unknown
}

// narrow sets the windows for a node, and reports whether each holds its job. No
// job's then begins or ends before its predecessors', so dispatch obeys those.
func (s *search) narrow(path []change) bool {
	for j := range s.jobs {
		s.windows[j] = window{s.jobs[j].Release, min(s.deadlines[j], s.jobs[j].Latest)}
	}
	for _, c := range path {
		s.windows[c.job] = c.window
	}
	for j := range s.jobs {
		for _, i := range s.jobs[j].Before {
			s.windows[j].from = max(s.windows[j].from, s.windows[i].from+s.jobs[i].Duration)
		}
	}
	for j := len(s.jobs) - 1; j >= 0; j-- {
		w := &s.windows[j]
		for _, i := range s.jobs[j].After {
			w.to = min(w.to, s.windows[i].to-s.jobs[i].Duration)
		}
		if w.from+s.jobs[j].Duration > w.to {
			return false
		}
	}
	sequence.SortBy(s.byRelease, func(j int32) int64 { return s.windows[j].from })
	return true
}

// release moves the jobs that have come by t into the queue, and returns the
// rest. If the queue is empty, it first waits for one.
func (s *search) release(coming []int32, t int64) (rest []int32, now int64) {
	if len(s.ready) == 0 {
		t = max(t, s.windows[coming[0]].from)
	}
	for ; len(coming) > 0 && s.windows[coming[0]].from <= t; coming = coming[1:] {
		s.ready.Push(s.windows[coming[0]].to, coming[0])
	}
	return coming, t
}

// fitsInPieces reports whether the jobs would fit if they could be interrupted,
// for which the earliest deadline is the best rule (Jackson's).
func (s *search) fitsInPieces() bool {
	left := s.ends
	for j := range s.jobs {
		left[j] = s.jobs[j].Duration
	}
	s.ready = s.ready[:0]
	for coming, t := s.byRelease, int64(0); len(coming)+len(s.ready) > 0; {
		coming, t = s.release(coming, t)
		j := s.ready[0].Job
		piece := left[j]
		if len(coming) > 0 {
			piece = min(piece, s.windows[coming[0]].from-t)
		}
		if t, left[j] = t+piece, left[j]-piece; t > s.windows[j].to {
			return false
		}
		if left[j] == 0 {
			s.ready.Pop()
		}
	}
	return true
}

// dispatch makes Schrage's order, and returns the place of its latest job, or −1
// if none is late.
func (s *search) dispatch() (late int) {
	s.order, late = s.order[:0], -1
	var worst int64
	for coming, t := s.byRelease, int64(0); len(coming)+len(s.ready) > 0; {
		coming, t = s.release(coming, t)
		j := s.ready.Pop()
		if t += s.jobs[j].Duration; t-s.windows[j].to > worst {
			late, worst = len(s.order), t-s.windows[j].to
		}
		s.ends[len(s.order)], s.order = t, append(s.order, j)
	}
	return late
}

// branches gives the two windows for c, the likelier last.
func (s *search) branches(late int) []change {
	critical, work := s.windows[s.order[late]], int64(0)
	for place := late; place >= 0; place-- {
		j := s.order[place]
		if s.ends[place] < s.ends[late]-work {
			break
		}
		if own := s.windows[j]; own.to > critical.to {
			return []change{{j, window{own.from, critical.to - work}}, {j, window{critical.from + work, own.to}}}
		}
		critical.from, work = min(critical.from, s.windows[j].from), work+s.jobs[j].Duration
	}
	return nil
}
