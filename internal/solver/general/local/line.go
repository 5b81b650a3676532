package local

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/shop"
)

// An item is a job on a line. It costs rate × how long after from it ends.
type item struct {
	job        *shop.Job
	rate, from float64
	deadline   int64
	id         int32 // its place when the line was made
}

func (it *item) cost(end int64) float64 {
	if late := float64(end) - it.from; late > 0 {
		return it.rate * late
	}
	return 0
}

// A line is consecutive jobs of an order, with running sums that bound the price
// of any move in constant time. The sums at i+1 include the job in place i.
type line struct {
	model   *shop.Model
	items   []item
	movable int   // the items from here on stay
	family  int32 // before the first
	waits   bool  // whether a release date can matter

	end, idle  []int64
	paid, late []float64 // the cost, and the rate of the items that are late
	nextWait   []int32   // the first place from each on whose job waits for its release

	threshold     int64
	before, after [][]int32 // the predecessors and successors on the line, by id; or nil
	place         []int32   // by id
	spare         []item
}

func newLine(m *shop.Model, order []int32, start int64, family int32) *line {
	n := len(order)
	l := &line{model: m, items: make([]item, n), movable: n, family: family, waits: m.LastRelease > start, threshold: math.MinInt64,
		end: make([]int64, n+1), idle: make([]int64, n+1), paid: make([]float64, n+1), late: make([]float64, n+1),
		nextWait: slices.Repeat([]int32{int32(n)}, n+1), place: make([]int32, n)}
	l.end[0] = start
	ids := map[int32]int32{}
	for id, j := range order {
		job := &m.Jobs[j]
		l.items[id] = item{job: job, rate: float64(job.Weight), deadline: job.Deadline, id: int32(id)}
		for _, i := range job.Before {
			if earlier, ok := ids[i]; ok {
				l.link(earlier, int32(id))
			}
		}
		if len(job.After) > 0 {
			ids[j] = int32(id)
		}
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
		if it := &l.items[i]; it.rate > 0 {
			it.from = float64(threshold-it.job.Cost(0)) / it.rate
		}
	}
	l.refresh(0)
}

func (l *line) familyBefore(place int) int32 {
	if place == 0 {
		return l.family
	}
	return l.items[place-1].job.Family
}

// refresh works out the running sums from a place on.
func (l *line) refresh(from int) {
	t, family, idle, paid, late := l.end[from], l.familyBefore(from), l.idle[from], l.paid[from], l.late[from]
	for i := from; i < len(l.items); i++ {
		it := &l.items[i]
		if t += l.model.Changeover(family, it.job); t < it.job.Release {
			t, idle = it.job.Release, idle+it.job.Release-t
		}
		t, family = t+it.job.Duration, it.job.Family
		if over := float64(t) - it.from; over > 0 {
			paid, late = paid+it.rate*over, late+it.rate
		}
		l.end[i+1], l.idle[i+1], l.paid[i+1], l.late[i+1], l.place[it.id] = t, idle, paid, late, int32(i)
	}
	for i := len(l.items) - 1; i >= 0 && l.waits; i-- {
		next := l.nextWait[i+1]
		if l.idle[i+1] > l.idle[i] {
			next = int32(i)
		}
		if i < from && next == l.nextWait[i] {
			break
		}
		l.nextWait[i] = next
	}
}

// typicalMove is about what a small mistake costs: one job's delay by another,
// or one more changeover before half the late jobs.
func (l *line) typicalMove() float64 {
	var rate, work, changeovers, changes float64
	for i, it := range l.items[:l.movable] {
		rate, work = rate+it.rate, work+float64(it.job.Duration)
		if time := l.model.Changeover(l.familyBefore(i), it.job); time > 0 {
			changeovers, changes = changeovers+float64(time), changes+1
		}
	}
	n := float64(l.movable)
	return rate/n*work/n + changeovers/max(1, changes)*(l.late[len(l.items)]+l.late[len(l.items)]-l.late[l.movable])/4
}

// write puts the line's order into out, given the order that it was made from.
func (l *line) write(out, original []int32) {
	for place, it := range l.items {
		out[place] = original[it.id]
	}
}
