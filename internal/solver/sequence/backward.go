package sequence

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/queue"
)

// releaseLead is how many mean jobs before its release date a job is placed, whatever its key.
const releaseLead = 8

// LatestEnds are, by job, ends by which a valid order keeps its rules and its value. A job may cost
// what it does now, or as much as the last that counts. One that is counted as late may end at any time.
func (in Instance) LatestEnds(order []int) []int64 {
	var threshold int64
	if !in.CountsLate {
		threshold = in.Threshold(order)
	}
	latest := make([]int64, len(order))
	for j, end := range in.Ends(order) {
		latest[j] = NoDeadline
		if weight, due := in.Weight(j), in.Jobs[j].Due; weight > 0 && !(in.CountsLate && end > due) {
			latest[j] = max(end, due+FloorDiv(threshold, weight))
		}
		if in.Rules != nil {
			latest[j] = min(latest[j], in.Rules.Jobs[j].Deadline)
		}
	}
	return latest
}

// A Backward fills an order from the back (Smith's rule). Of the jobs that may end at each moment,
// it takes the one with the greatest key.
type Backward struct {
	Latest, Keys []int64 // by job
	// Thrifty takes first any job that costs nothing there.
	Thrifty bool
}

// SmithKeys are in the order of the jobs' durations for their weight.
func (in Instance) SmithKeys() []int64 {
	keys := make([]int64, len(in.Jobs))
	for j, job := range in.Jobs {
		keys[j] = int64(math.Float64bits(float64(job.Duration) / (float64(in.Weight(j)) + 1e-9))) // a positive float's bits are in its order
	}
	return keys
}

// Reorder applies the rule to each stretch of a valid order that has no changeover or wait. The
// stretches keep their times, so the result is valid and within the latest ends.
func (b Backward) Reorder(in Instance, order []int) []int {
	f := filler{Backward: b, in: in, order: slices.Clone(order), waiting: make([]int32, len(order))}
	from, place := len(in.First), 0
	var start, before int64
	mixes := !in.hasChangeovers()
	for j, end := range in.Ends(order) {
		// A job that follows a changeover or a wait stays, since another might need a longer one.
		joins := end == before+in.Jobs[j].Duration && (mixes || place > 0 && in.Rules.Jobs[j].Family == in.Rules.Jobs[order[place-1]].Family)
		if place < len(in.First) || !joins {
			f.fill(f.order[min(from, place):place], start)
			from, start = place+1, end
		}
		before = end
		place++
	}
	f.fill(f.order[from:], start)
	return f.order
}

func (in Instance) hasChangeovers() bool {
	return in.Rules != nil && (in.Rules.Between != nil || slices.ContainsFunc(in.Rules.Jobs, func(r Rule) bool { return r.Changeover > 0 }))
}

type filler struct {
	Backward
	in    Instance
	order []int
	// waiting is by job: 0 unless it is still to be placed in the present stretch. It is then 1, and 1
	// more for each reason to wait: its latest end, and each successor.
	waiting              []int32
	ready, free, pressed queue.Queue // those that may end now, and of those the ones that cost nothing or have a release date
}

// fill reorders a stretch. Only release dates can defeat the rule, and it then tries the halves.
func (f *filler) fill(stretch []int, start int64) {
	if len(stretch) < 2 {
		return
	}
	filled := f.try(stretch, start)
	if filled != nil {
		copy(stretch, filled)
		return
	}
	for _, j := range stretch {
		f.waiting[j] = 0
	}
	front := stretch[:len(stretch)/2]
	f.fill(front, start)
	f.fill(stretch[len(front):], start+WorkOf(f.in.Jobs, front))
}

func (f *filler) try(stretch []int, start int64) []int {
	work := WorkOf(f.in.Jobs, stretch)
	now, lead := start+work, releaseLead*(work/int64(len(stretch)))
	f.ready, f.free, f.pressed = f.ready[:0], f.free[:0], f.pressed[:0]
	f.countWaits(stretch)
	byLatest, byDue, filled := slices.Clone(stretch), slices.Clone(stretch), make([]int, len(stretch))
	SortBy(byLatest, func(j int) int64 { return -min(f.Latest[j], now) })
	SortBy(byDue, func(j int) int64 { return -min(f.freeUntil(j), now) })
	for place := len(stretch) - 1; place >= 0; place-- {
		for ; len(byDue) > 0 && f.freeUntil(byDue[0]) >= now; byDue = byDue[1:] {
			if j := byDue[0]; f.waiting[j] == 1 {
				f.free.Push(-f.Keys[j], int32(j))
			}
		}
		for ; len(byLatest) > 0 && f.Latest[byLatest[0]] >= now; byLatest = byLatest[1:] {
			f.admit(byLatest[0], start, now)
		}
		j := f.pick(now - lead)
		if j < 0 || f.rule(j).Release > now-f.in.Jobs[j].Duration {
			return nil
		}
		filled[place], f.waiting[j], now = j, 0, now-f.in.Jobs[j].Duration
		for _, i := range f.rule(j).After {
			f.admit(i, start, now)
		}
	}
	return filled
}

func (f *filler) countWaits(stretch []int) {
	for _, j := range stretch {
		f.waiting[j] = 2
		for _, i := range f.rule(j).After {
			if f.waiting[i] > 0 {
				f.waiting[i]++
			}
		}
	}
}

var noRule Rule

func (f *filler) rule(j int) *Rule {
	if f.in.Rules == nil {
		return &noRule
	}
	return &f.in.Rules.Jobs[j]
}

// freeUntil is the last end at which a job goes before all keys.
func (f *filler) freeUntil(j int) int64 {
	switch {
	case !f.Thrifty:
		return -1
	case f.in.Weight(j) == 0:
		return NoDeadline
	}
	return f.in.Jobs[j].Due
}

// admit takes away one of a job's reasons to wait.
func (f *filler) admit(j int, start, now int64) {
	f.waiting[j] = max(0, f.waiting[j]-1)
	if f.waiting[j] != 1 {
		return
	}
	if f.freeUntil(j) >= now {
		f.free.Push(-f.Keys[j], int32(j))
	} else {
		f.ready.Push(-f.Keys[j], int32(j))
	}
	if release := f.rule(j).Release; release > start {
		f.pressed.Push(-release-f.in.Jobs[j].Duration, int32(j))
	}
}

// pick is the job to place next, or −1. One that cannot end by a moment soon to come goes first.
func (f *filler) pick(soon int64) int {
	for _, q := range [...]*queue.Queue{&f.pressed, &f.free, &f.ready} {
		for len(*q) > 0 && f.waiting[(*q)[0].Job] == 0 {
			q.Pop()
		}
		if len(*q) > 0 && (q != &f.pressed || -(*q)[0].Key > soon) {
			return int(q.Pop())
		}
	}
	return -1
}
