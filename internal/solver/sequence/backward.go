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

// SmithKeys are in the order of the jobs' durations for their weight.
func (in Instance) SmithKeys() []int64 {
	keys := make([]int64, len(in.Jobs))
	for j, job := range in.Jobs {
		keys[j] = int64(math.Float64bits(float64(job.Duration) / (float64(in.Weight(j)) + 1e-9))) // a positive float's bits are in its order
	}
	return keys
}

// RefillBytes is about what Refill holds.
func (in Instance) RefillBytes() int64 {
	const perJob = 130
	return perJob * int64(len(in.Jobs))
}

// Refill replaces a valid order, in place, by that of a thrifty Backward, if that scores better.
// It does nothing without keys.
func (in Instance) Refill(order []int, keys []int64) {
	if keys == nil {
		return
	}
	other := Backward{Latest: in.LatestEnds(order), Keys: keys, Thrifty: true}.Reorder(in, order)
	if in.Ties(other).Compare(in.Ties(order)) < 0 { // its value is no higher
		copy(order, other)
	}
}

// A Backward fills an order from the back (Smith's rule). Of the jobs that may end at each moment,
// it takes the one with the greatest key.
type Backward struct {
	Latest, Keys []int64 // by job
	// Thrifty takes first any job that costs nothing there.
	Thrifty bool
}

// Reorder applies the rule to each stretch of a valid order in which the machine does not wait. The
// stretches keep their times and their changeovers, so the result is valid and within the latest ends.
func (b Backward) Reorder(in Instance, order []int) []int {
	f := filler{Backward: b, in: in, order: slices.Clone(order), jobs: make([]fillJob, len(order)), ends: make([]int64, 1, len(order)+1)}
	for _, end := range in.Ends(order) {
		f.ends = append(f.ends, end)
	}
	f.findFamilies()
	from := len(in.First)
	for place := from; place < len(order); place++ {
		// A job that waits for its release date stays.
		if j := order[place]; f.rule(j).Release == f.ends[place+1]-in.Jobs[j].Duration && f.gap(place) > 0 {
			f.fill(from, place)
			from = place + 1
		}
	}
	f.fill(from, len(order))
	return f.order
}

type filler struct {
	Backward
	in       Instance
	order    []int
	ends     []int64 // of the given order's first so many jobs
	jobs     []fillJob
	families []fillFamily
}

type fillJob struct {
	family int32
	// waiting is 0 unless the job is still to be placed in the present stretch. It is then 1, and 1 more
	// for each reason to wait: its latest end, and each successor.
	waiting int32
	// A fixed job keeps its place among the other fixed ones. That holds the batches together.
	fixed bool
}

// A fillFamily has its jobs that may end now, and of those the ones that cost nothing or have a release date.
type fillFamily struct {
	ready, free, pressed queue.Queue
	// owed is the family's work that the given order has behind this point, less what has been placed. While
	// that is above 0, some job from there is left, and it may end now. So the rule is not stuck.
	owed int64
}

var noRule Rule

func (f *filler) rule(j int) *Rule {
	if f.in.Rules == nil {
		return &noRule
	}
	return &f.in.Rules.Jobs[j]
}

// gap is the time before the job in a place of the given order. That place must not have been filled yet.
func (f *filler) gap(place int) int64 {
	return f.ends[place+1] - f.in.Jobs[f.order[place]].Duration - f.ends[place]
}

// findFamilies numbers them from 0, and fixes the jobs that take no time. With changeovers it also
// fixes the first of each batch, and those with links.
func (f *filler) findFamilies() {
	rules := f.in.Rules
	batched := rules != nil && (rules.Between != nil || slices.ContainsFunc(rules.Jobs, func(r Rule) bool { return r.Changeover > 0 }))
	numbers, before := map[int]int32{}, NoFamily
	for _, j := range f.order {
		job, rule := &f.jobs[j], f.rule(j)
		job.fixed = f.in.Jobs[j].Duration == 0
		if !batched {
			continue
		}
		if _, known := numbers[rule.Family]; !known {
			numbers[rule.Family] = int32(len(numbers))
		}
		job.family, job.fixed, before = numbers[rule.Family], job.fixed || rule.Family != before || len(rule.After) > 0, rule.Family
		for _, i := range rule.After {
			f.jobs[i].fixed = true
		}
	}
	f.families = make([]fillFamily, max(1, len(numbers)))
}

// fill reorders the places from..to−1. Release dates and links can defeat the rule, and it then tries the halves.
func (f *filler) fill(from, to int) {
	if to-from < 2 {
		return
	}
	filled := f.try(from, to)
	for _, j := range f.order[from:to] {
		f.jobs[j].waiting, f.families[f.jobs[j].family] = 0, fillFamily{}
	}
	if filled == nil {
		f.fill(from, (from+to)/2)
		f.fill((from+to)/2, to)
	}
	copy(f.order[from:], filled)
}

// A pass is one try at a stretch.
type pass struct {
	*filler
	start, now      int64
	byLatest, byDue []int // the jobs that the time has not come down to
	filled          []int // from the back
}

func (f *filler) try(from, to int) []int {
	stretch := f.order[from:to]
	p := pass{filler: f, start: f.ends[from], now: f.ends[to], byLatest: slices.Clone(stretch), byDue: slices.Clone(stretch), filled: make([]int, 0, len(stretch))}
	SortBy(p.byLatest, func(j int) int64 { return -min(f.Latest[j], p.now) })
	SortBy(p.byDue, func(j int) int64 { return -max(-1, min(f.freeUntil(j), p.now)) })
	f.countWaits(stretch)
	lead := releaseLead * ((p.now - p.start) / int64(len(stretch)))
	for place := to - 1; place >= from; place-- {
		j := f.order[place]
		if f.jobs[j].fixed {
			p.catchUp()
			if !p.place(j) {
				return nil
			}
			p.now -= f.gap(place)
			continue
		}
		family := &f.families[f.jobs[j].family]
		for family.owed += f.in.Jobs[j].Duration; family.owed > 0; {
			p.catchUp()
			next := f.pick(family, p.now-lead)
			if next < 0 || !p.place(next) {
				return nil
			}
			family.owed -= f.in.Jobs[next].Duration
		}
	}
	slices.Reverse(p.filled)
	return p.filled
}

func (f *filler) countWaits(stretch []int) {
	for _, j := range stretch {
		f.jobs[j].waiting = 2
		for _, i := range f.rule(j).After {
			if f.jobs[i].waiting > 0 {
				f.jobs[i].waiting++
			}
		}
	}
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

// catchUp takes in the jobs that now cost nothing, or may now end.
func (p *pass) catchUp() {
	for ; len(p.byDue) > 0 && p.freeUntil(p.byDue[0]) >= p.now; p.byDue = p.byDue[1:] {
		j := p.byDue[0]
		if job := &p.jobs[j]; job.waiting == 1 && !job.fixed {
			p.families[job.family].free.Push(-p.Keys[j], int32(j))
		}
	}
	for ; len(p.byLatest) > 0 && p.Latest[p.byLatest[0]] >= p.now; p.byLatest = p.byLatest[1:] {
		p.admit(p.byLatest[0])
	}
}

// admit takes away one of a job's reasons to wait.
func (p *pass) admit(j int) {
	job := &p.jobs[j]
	job.waiting = max(0, job.waiting-1)
	if job.waiting != 1 || job.fixed {
		return
	}
	family := &p.families[job.family]
	if p.freeUntil(j) >= p.now {
		family.free.Push(-p.Keys[j], int32(j))
	} else {
		family.ready.Push(-p.Keys[j], int32(j))
	}
	if release := p.rule(j).Release; release > p.start {
		family.pressed.Push(-release-p.in.Jobs[j].Duration, int32(j))
	}
}

// pick is a family's job to place next, or −1. One that cannot end by a moment soon to come goes first.
func (f *filler) pick(family *fillFamily, soon int64) int {
	for _, q := range [...]*queue.Queue{&family.pressed, &family.free, &family.ready} {
		for len(*q) > 0 && f.jobs[(*q)[0].Job].waiting == 0 {
			q.Pop()
		}
		if len(*q) > 0 && (q != &family.pressed || -(*q)[0].Key > soon) {
			return int(q.Pop())
		}
	}
	return -1
}

// place ends a job now, and reports whether its rules allow that.
func (p *pass) place(j int) bool {
	p.now -= p.in.Jobs[j].Duration
	if p.jobs[j].waiting != 1 || p.rule(j).Release > p.now {
		return false
	}
	p.jobs[j].waiting, p.filled = 0, append(p.filled, j)
	for _, i := range p.rule(j).After {
		p.admit(i)
	}
	return true
}
