package lawler

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const far = math.MaxInt64 / 2

// A run sums up consecutive jobs of the roster, as if run in due-date order
// from time 0. The zero value is not the empty run; noJobs is.
type run struct {
	work, shares int64
	worst        int64 // the greatest end − due
	// The least and greatest start − due.
	leastOverdue, mostOverdue int64
	reach                     int64 // the greatest due + duration
	first, last               int32
	topRank, count            int32
}

var noJobs = run{worst: -far, leastOverdue: far, mostOverdue: -far, reach: -far, first: math.MaxInt32, last: -1, topRank: -1}

// join sets r to a followed by b. r may be either of them.
func (r *run) join(a, b *run) {
	before := a.work
	r.worst = max(a.worst, before+b.worst)
	r.leastOverdue = min(a.leastOverdue, before+b.leastOverdue)
	r.mostOverdue = max(a.mostOverdue, before+b.mostOverdue)
	r.work, r.shares, r.reach = before+b.work, a.shares+b.shares, max(a.reach, b.reach)
	r.first, r.last = min(a.first, b.first), max(a.last, b.last)
	r.topRank, r.count = max(a.topRank, b.topRank), a.count+b.count
}

// A roster holds the jobs that rank below the ones expanded so far, in a
// segment tree, so that a set is summed up in O(log n) instead of scanned.
type roster struct {
	tree    []run // tree[1] is the root, and job j is tree[leaves+j]
	leaves  int
	jobs    []sequence.Job
	trimmed sums
	// The neighbours of each job among those that are left.
	previous, following []int32
}

func rosterLeaves(n int) int { return 1 << bits.Len(uint(n-1)) }

func rosterBytes(n int) int { return 2*rosterLeaves(n)*int(unsafe.Sizeof(run{})) + 8*n }

func newRoster(jobs []sequence.Job, byRank []int, bound *price.Bound) *roster {
	n := len(jobs)
	r := &roster{leaves: rosterLeaves(n), jobs: jobs, previous: make([]int32, n+1), following: make([]int32, n)}
	r.tree = make([]run, 2*r.leaves)
	for rank, j := range byRank {
		r.previous[j], r.following[j] = int32(j-1), int32(j+1)
		p, d := jobs[j].Duration, jobs[j].Due
		leaf := &r.tree[r.leaves+j]
		*leaf = run{work: p, worst: p - d, leastOverdue: -d, mostOverdue: -d, reach: d + p,
			first: int32(j), last: int32(j), topRank: int32(rank), count: 1}
		if bound != nil {
			leaf.shares = bound.Share(j)
		}
	}
	for j := len(jobs); j < r.leaves; j++ {
		r.tree[r.leaves+j] = noJobs
	}
	for i := r.leaves - 1; i > 0; i-- {
		r.tree[i].join(&r.tree[2*i], &r.tree[2*i+1])
	}
	return r
}

func (r *roster) remove(job int32) {
	before, after := r.previous[job], r.following[job]
	if r.previous[after] = before; before >= 0 {
		r.following[before] = after
	}
	i := r.leaves + int(job)
	r.tree[i] = noJobs
	for i /= 2; i > 0; i /= 2 {
		r.tree[i].join(&r.tree[2*i], &r.tree[2*i+1])
	}
}

// sum sums up the jobs numbered first..last.
func (r *roster) sum(first, last int32) run {
	left, right := noJobs, noJobs
	for lo, hi := r.leaves+int(first), r.leaves+int(last)+1; lo < hi; lo, hi = (lo+1)/2, hi/2 {
		if lo%2 == 1 {
			left.join(&left, &r.tree[lo])
		}
		if hi%2 == 1 {
			right.join(&r.tree[hi-1], &right)
		}
	}
	left.join(&left, &right)
	return left
}

// sums remembers some results of sum, which the sets of one rank often share.
type sums [64]struct {
	first, last, left int32
	run               run
}

// of is valid until the next call.
func (s *sums) of(r *roster, first, last int32) *run {
	known := &s[(first^last)&63]
	// The number of jobs left tells the roster's states apart. Adding 1 sets it off from an unused entry.
	if left := r.tree[1].count + 1; known.first != first || known.last != last || known.left != left {
		known.first, known.last, known.left, known.run = first, last, left, r.sum(first, last)
	}
	return &known.run
}

// scan visits, in order, the jobs numbered first..last, each with the sum of
// those before it. It passes over any block of jobs for which skip is true.
func (r *roster) scan(first, last int32, skip func(before, block *run) bool, visit func(before *run, job int32)) {
	before := noJobs
	i, width, at := r.leaves+int(first), 1, int(first)
	for at <= int(last) {
		for i%2 == 0 && at+2*width-1 <= int(last) {
			i, width = i/2, 2*width
		}
		for ; width > 1 && (at+width-1 > int(last) || r.tree[i].count > 0 && !skip(&before, &r.tree[i])); width /= 2 {
			i *= 2
		}
		block := &r.tree[i]
		if width == 1 && block.count > 0 && !skip(&before, block) {
			visit(&before, block.first)
		}
		before.join(&before, block)
		i, at = i+1, at+width
	}
}

// untilLastLate drops from a set the jobs after the last one that is late in
// due-date order from the given start. They cost nothing there, and leaving
// jobs out never costs the others more. At least one job must be late.
// The result is valid until the next call.
func (r *roster) untilLastLate(set *run, start int64) *run {
	if start+set.work+r.tree[r.leaves+int(set.last)].leastOverdue > 0 {
		return set
	}
	onTime := func(block *run, start int64) bool { return start+block.worst <= 0 }
	if at, _, _ := r.skipBack(set.first, set.last, start+set.work, onTime); at < set.last {
		return r.trimmed.of(r, set.first, at)
	}
	return set
}

// skipBack passes over jobs from last, which ends at the given time, down to first, for
// as long as skip holds of them in blocks. It returns the job that it stopped at, or
// first − 1, and the work and number of those passed.
func (r *roster) skipBack(first, last int32, end int64, skip func(block *run, start int64) bool) (at int32, work, count int64) {
	i, width := r.leaves+int(last), int32(1)
	for at = last; at >= first; i, at = i-1, at-width {
		for i%2 == 1 && at-2*width+1 >= first {
			i, width = i/2, 2*width
		}
		for ; at-width+1 < first || !skip(&r.tree[i], end-work-r.tree[i].work); i, width = 2*i+1, width/2 {
			if width == 1 {
				return at, work, count
			}
		}
		work, count = work+r.tree[i].work, count+int64(r.tree[i].count)
	}
	return at, work, count
}
