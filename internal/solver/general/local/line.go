package local

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
)

// An item is a job on a line. It costs twice halfRate for each unit of time that it ends after from.
type item struct {
	duration, release, deadline int64
	halfRate, from              float64
	family                      int32 // by the line's own numbers
	into                        int32 // where its changeovers begin in the line's table
	id                          int32 // its place when the line was made
}

// cost has no branch, since one here could not be predicted.
func (it *item) cost(end int64) float64 {
	late := float64(end) - it.from
	return it.halfRate * (late + math.Abs(late))
}

// A sums is the running sums over some first items of a line.
type sums struct {
	end, idle  int64
	paid, late float64 // the cost, and the rate of the items that are late
	family     int32   // of the last
	nextWait   int32   // the first place from here on whose job waits for its release
}

// A line is consecutive jobs of an order, with running sums that bound the price
// of any move in constant time. Its last item stays, and stands for what follows.
type line struct {
	items       []item
	sums        []sums        // entry i is of the items before place i
	jobs        []*packed.Job // by id
	movable     int
	families    int32
	changeovers []int64
	waits       bool // whether a release date can matter

	threshold     int64
	before, after [][]int32 // the predecessors and successors on the line, by id; or nil
	place         []int32   // by id
	near          [][]int32 // by id, or nil
	spare         []item
}

// newLine begins at the given time, on a machine set up for the given family. The
// last job stays; it may be −1 for none. Each unit of delay to it costs the rate.
func newLine(m *packed.Model, order []int32, start int64, family, last int32, rate float64) *line {
	n := len(order)
	l := &line{items: make([]item, n+1), sums: slices.Repeat([]sums{{end: start, nextWait: int32(n + 1)}}, n+2),
		movable: n, waits: m.LastRelease > start, threshold: math.MinInt64, place: make([]int32, n+1)}
	ids, families := map[int32]int32{}, []int32{family}
	for id, j := range append(order[:n:n], last) {
		it := &l.items[id]
		if it.id, it.deadline = int32(id), packed.Forever; j < 0 {
			break
		}
		job := &m.Jobs[j]
		if it.family = int32(slices.Index(families, job.Family)); it.family < 0 {
			it.family, families = int32(len(families)), append(families, job.Family)
		}
		it.duration, it.release, it.deadline, it.halfRate, l.jobs = job.Duration, job.Release, job.Deadline, float64(job.Weight)/2, append(l.jobs, job)
		for _, i := range job.Before {
			if earlier, ok := ids[i]; ok {
				l.link(earlier, int32(id))
			}
		}
		if len(job.After) > 0 {
			ids[j] = int32(id)
		}
	}
	l.items[n].halfRate, l.families = rate/2, int32(len(families))
	l.changeovers = make([]int64, len(families), (n+2)*len(families))
	for id, job := range l.jobs {
		l.items[id].into = int32(len(l.changeovers))
		for _, from := range families {
			l.changeovers = append(l.changeovers, m.Changeover(from, job))
		}
	}
	if int(l.families) > max(2, n/2) && n > 1 {
		l.findNear()
	}
	return l
}

func (l *line) link(first, second int32) {
	if l.before == nil {
		l.before, l.after = make([][]int32, len(l.items)), make([][]int32, len(l.items))
	}
	l.before[second], l.after[first] = append(l.before[second], first), append(l.after[first], second)
}

// setThreshold makes each movable item cost what its job does above the threshold.
func (l *line) setThreshold(threshold int64) {
	if threshold == l.threshold {
		return
	}
	l.threshold = threshold
	for i := range l.items[:l.movable] {
		if it := &l.items[i]; it.halfRate > 0 {
			it.from = float64(threshold-l.jobs[it.id].Cost(0)) / (2 * it.halfRate)
		}
	}
	l.refresh(0)
}

// end is when an item ends if the one before it ends at t and is of the given family.
func (l *line) end(t int64, family int32, it *item) int64 {
	return max(t+l.changeovers[it.into+family], it.release) + it.duration
}

// total is the sums of the whole line.
func (l *line) total() *sums { return &l.sums[len(l.items)] }

// refresh works out the running sums from a place on.
func (l *line) refresh(from int) {
	s := l.sums[from]
	for i := from; i < len(l.items); i++ {
		it := &l.items[i]
		ready := s.end + l.changeovers[it.into+s.family]
		start := max(ready, it.release)
		s.end, s.idle, s.family = start+it.duration, s.idle+start-ready, it.family
		if over := float64(s.end) - it.from; over > 0 {
			s.paid, s.late = s.paid+2*it.halfRate*over, s.late+2*it.halfRate
		}
		next := &l.sums[i+1]
		next.end, next.idle, next.paid, next.late, next.family, l.place[it.id] = s.end, s.idle, s.paid, s.late, s.family, int32(i)
	}
	for i := len(l.items) - 1; i >= 0 && l.waits; i-- {
		next := l.sums[i+1].nextWait
		if l.sums[i+1].idle > l.sums[i].idle {
			next = int32(i)
		}
		if i < from && next == l.sums[i].nextWait {
			break
		}
		l.sums[i].nextWait = next
	}
}

// typicalMove is about what a small mistake costs: one job's delay by another,
// or one more changeover before half the late jobs.
func (l *line) typicalMove() float64 {
	var rate, work, changeovers, changes float64
	for i, it := range l.items[:l.movable] {
		rate, work = rate+2*it.halfRate, work+float64(it.duration)
		if time := l.changeovers[it.into+l.sums[i].family]; time > 0 {
			changeovers, changes = changeovers+float64(time), changes+1
		}
	}
	n := float64(l.movable)
	return rate/n*work/n + changeovers/max(1, changes)*(l.total().late-l.sums[l.movable].late/2)/2
}

// write puts the line's order into out, given the order that it was made from.
func (l *line) write(out, original []int32) {
	for place, it := range l.items[:l.movable] {
		out[place] = original[it.id]
	}
}
