package lawler

import "sort"

// A place is where a set's top job may run: after the jobs up to its own
// number, and then also after those in passed.
//
// Let C be the job's end there. Some optimal order uses a place where
//
//  1. C is before the due date of the next job, if there is one;
//  2. C is at least due + duration of every job passed; and
//  3. in due-date order with only this job moved, no earlier place is strictly better.
//
// The optimal order in which the job ends latest meets all three, so a rule
// that breaks ties toward the earlier place must never join them.
//
// The rules depend only on when the top job would end at its own number, its
// "own end". So all the sets with one top job share one list of places.
type place struct {
	passed run
	next   int32 // the first job after the place
	lo, hi int64 // the own ends that the rules allow
	vetted bool  // whether rule 3, the costly one, has been applied

	after     run // the jobs from next on, in the last set that asked
	afterLast int32
	surcharge int64 // of the top job at any of those own ends, or −1 until it is needed
}

// A placer finds the places of one top job at a time.
type placer struct {
	*roster
	top    int32
	lo, hi int64         // the own ends in question
	inner  []place       // the places that have a next job, in order
	ends   []place       // the places at the end of a set
	final  map[int32]int // 1 + the index of each of those, by the set's last job
}

// reset turns to a top job with own ends in lo..hi, in sets that reach up to last.
func (p *placer) reset(top, last int32, lo, hi int64) {
	p.top, p.lo, p.hi, p.inner, p.ends = top, lo, hi, p.inner[:0], p.ends[:0]
	clear(p.final)
	skip := func(passed, block *run) bool {
		allOverdue := lo+passed.work+block.leastOverdue >= 0
		tooSoon := hi+passed.work < passed.reach && (block.count == 1 || hi+passed.work+block.mostOverdue < 0)
		return allOverdue || tooSoon
	}
	p.scan(top+1, last, skip, func(passed *run, next int32) {
		if due := p.jobs[next].Due; passed.reach < due {
			p.inner = append(p.inner, p.newPlace(*passed, next, due-1-passed.work))
		}
	})
}

func (p *placer) newPlace(passed run, next int32, hi int64) place {
	return place{passed: passed, next: next, lo: max(p.lo, passed.reach-passed.work), hi: min(p.hi, hi), afterLast: -1, surcharge: -1}
}

// atEnd is the place after all the jobs up to last. It is valid until the next call.
func (p *placer) atEnd(last int32) *place {
	if i := p.final[last]; i > 0 {
		return &p.ends[i-1]
	}
	p.ends = append(p.ends, p.newPlace(p.sum(p.top+1, last), last+1, far))
	p.final[last] = len(p.ends)
	return &p.ends[len(p.ends)-1]
}

// after sums up the jobs from a place to last. Most sets in a row share their last job.
func (p *placer) after(at *place, last int32) *run {
	if at.afterLast != last {
		at.after, at.afterLast = p.sum(at.next, last), last
	}
	return &at.after
}

// vet applies rule 3. Passing some jobs costs the top job at least as much as
// it does at the lowest own end, and spares them more the later it is. So the
// own ends that are sure to be beaten form a prefix.
func (p *placer) vet(at *place) {
	if at.vetted {
		return
	}
	at.vetted = true
	mostCost := min(at.passed.work, at.lo+at.passed.work-p.jobs[p.top].Due)
	beaten := func(ownEnd int64) bool { return p.beaten(&at.passed, ownEnd, mostCost) }
	switch {
	case !beaten(at.lo):
	case beaten(at.hi):
		at.lo = at.hi + 1
	default:
		at.lo += int64(sort.Search(int(at.hi-at.lo), func(i int) bool { return !beaten(at.lo + int64(i)) }))
	}
}

// singleSteps is how many jobs beaten takes one by one, before it looks for a block to skip.
const singleSteps = 32

// beaten reports whether passing the last few jobs spares them less than it costs the
// top job, counted up to mostCost.
func (p *placer) beaten(passed *run, ownEnd, mostCost int64) bool {
	duration, end := p.jobs[p.top].Duration, ownEnd+passed.work
	// Such a job is spared the top job's whole duration, and costs it no more than that.
	farOverdue := func(block *run, start int64) bool { return start+block.leastOverdue >= duration }
	var cost, spared int64
	for j, steps := passed.last, 1; j > p.top && spared < mostCost; steps++ {
		spared += min(duration, max(0, end-cost-p.jobs[j].Due))
		if cost += p.jobs[j].Duration; min(cost, mostCost) > spared {
			return true
		}
		if j = p.previous[j]; steps%singleSteps == 0 && j > p.top {
			next, work, count := p.skipBack(p.top+1, j, end-cost, farOverdue)
			j, cost, spared = next, cost+work, spared+count*duration
		}
	}
	return false
}
