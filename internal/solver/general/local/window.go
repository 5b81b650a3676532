package local

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

const (
	windowJobs = 96
	cutStride  = 37 // by which the cuts move with each seed; prime to that
	// lanes is how many parts of an order are swept side by side. It is fixed, so
	// that threads do not change the result.
	lanes = 2
)

// Sweep anneals a long, valid order window by window, at a fixed threshold. Each
// window pays for delaying what follows it at that part's present rate. The
// result is valid, and usually better.
func Sweep(ctx context.Context, m *packed.Model, threshold int64, order []int32, effort Effort, threads int) []int32 {
	s := sweep{model: m, threshold: threshold, ends: m.Ends(order), effort: effort}
	s.measure(order)
	// The cuts move with the seed, so that jobs can cross them.
	n, offset := len(order), int(effort.Seed*cutStride%windowJobs)
	swept := slices.Clone(order)
	var cuts [lanes + 1]int
	for lane := range lanes {
		cuts[lane+1] = min(n, n*(lane+1)/lanes+offset)
	}
	limit.Each(lanes, threads, func(lane int) {
		from, to, family := cuts[lane], cuts[lane+1], m.Start
		if from > 0 {
			family = m.Jobs[order[from-1]].Family
		}
		s.lane(ctx, swept[from:to], from, family, windowJobs/2+offset)
	})
	// Each lane is valid with the others as they were, but their delays can add up.
	for lane := lanes - 1; lane > 0 && m.Overrun(swept) > 0; lane-- {
		copy(swept[cuts[lane]:], order[cuts[lane]:])
	}
	return swept
}

type sweep struct {
	model     *packed.Model
	threshold int64
	effort    Effort
	// By place, as the order was: the end, the cost of each unit of delay to it and
	// all that follows, and the latest end that keeps their deadlines.
	ends, latest []int64
	rate         []float64
}

func (s *sweep) measure(order []int32) {
	n := len(order)
	s.latest, s.rate = make([]int64, n), make([]float64, n)
	latest, rate := int64(packed.Forever), 0.0
	// A rate only holds for a small delay.
	drift := s.model.Work / int64(n)
	for place := n - 1; place >= 0; place-- {
		job := &s.model.Jobs[order[place]]
		if latest = min(latest, job.Deadline); job.Cost(s.ends[place]) > s.threshold {
			rate += float64(job.Weight)
		}
		if s.latest[place], s.rate[place] = min(latest, s.ends[place]+drift), rate; place > 0 {
			busy := job.Duration + s.model.Changeover(s.model.Jobs[order[place-1]].Family, job)
			if latest -= busy; s.ends[place]-busy > s.ends[place-1] {
				rate = 0
			}
		}
	}
}

// lane anneals part of the order in place. It begins at the given place.
func (s *sweep) lane(ctx context.Context, part []int32, place int, family int32, size int) {
	var start int64
	if place > 0 {
		start = s.ends[place-1]
	}
	for ; len(part) > 0 && ctx.Err() == nil; size = windowJobs {
		window := part[:min(size, len(part))]
		last := place + len(window) - 1
		var l *line
		if last == len(s.ends)-1 {
			l = newLine(s.model, window, start, family, -1, s.effort.Haste)
		} else { // its last job stays, and stands for all that follow
			l = newLine(s.model, window[:len(window)-1], start, family, window[len(window)-1], s.rate[last]+s.effort.Haste)
			l.items[l.movable].deadline = s.latest[last]
		}
		l.setThreshold(s.threshold)
		original, lowest, effort := slices.Clone(window), l.total().paid, s.effort
		effort.Moves, effort.Seed = effort.Moves/len(s.ends)*len(window), effort.Seed+uint64(place)<<20
		start, family = l.total().end, s.model.Jobs[window[len(window)-1]].Family
		l.anneal(ctx, effort, func() {
			if l.total().paid < lowest {
				lowest, start = l.total().paid, l.total().end
				l.write(window, original)
			}
		})
		part, place = part[len(window):], place+len(window)
	}
}
