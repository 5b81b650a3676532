package prices

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A router finds one order's cheapest routes.
type router struct {
	*grid
	fares []fare // by step, once there are tolls

	order  *model.Order
	points int     // delays, the last of which is free for every step
	heads  []int64 // each step's start with no delay, and then the order's end

	// least[s][b] is the least rent of the steps before s, if that can start with the delay b.
	least [][]float64
	picks [][]pick
	rents []float64 // of one option, by delay
	next  []int     // likewise: the delay with which it leaves the order
	late  []float64 // of addShares
	work  int64
}

type pick struct{ option, delay int32 }

// route fills in the least rents. Those that are certain bound every real route, and include
// the order's tolls if it has any. The others are a guess.
func (r *router) route(o *model.Order, certain bool) (ends []float64) {
	r.begin(o)
	for s := range int(o.To - o.From) {
		r.addStep(s, certain)
	}
	return r.least[o.To-o.From][:r.allowedEnds()]
}

// begin lays out an order's delays.
func (r *router) begin(o *model.Order) {
	head, steps := r.Steps[o.From].Head, int(o.To-o.From)
	r.order, r.points, r.heads = o, int(max(0, r.end-head+r.width-1)/r.width)+1, r.heads[:0]
	for len(r.least) <= steps {
		r.least, r.picks = append(r.least, nil), append(r.picks, nil)
	}
	r.rents, r.next = resized(r.rents, r.points), resized(r.next, r.points)
	r.least[0] = resized(r.least[0], r.points)
	clear(r.least[0])
	for _, step := range r.Steps[o.From:o.To] {
		r.heads = append(r.heads, head)
		head += step.Shortest + step.Wait
	}
	r.heads = append(r.heads, head-r.Steps[o.Last()].Wait)
}

func (r *router) firstEnd() int64 { return r.heads[len(r.heads)-1] }

// allowedEnds is how many delays of the end the deadline leaves.
func (r *router) allowedEnds() int {
	if r.order.Deadline >= r.Horizon {
		return r.points
	}
	return int(min(int64(r.points), (max(0, r.order.Deadline-r.firstEnd())+r.width-1)/r.width+1))
}

func resized[T any](items []T, n int) []T { return slices.Grow(items[:0], n)[:n] }

// unreached reuses a row, for least rents with no route yet.
func unreached(row []float64, n int) []float64 {
	row = resized(row, n)
	for b := range row {
		row[b] = math.Inf(1)
	}
	return row
}

func (r *router) addStep(s int, certain bool) {
	a := r.order.From + int32(s)
	r.least[s+1], r.picks[s] = unreached(r.least[s+1], r.points), resized(r.picks[s], r.points)
	before, after, picks := r.least[s], r.least[s+1], r.picks[s]
	for i := r.from[a]; i < r.from[a+1]; i++ {
		r.price(s, i, certain)
		for b, rent := range r.rents {
			if sum, to := before[b]+rent, r.next[b]; sum < after[to] {
				after[to], picks[to] = sum, pick{i, int32(b)}
			}
		}
	}
	for b := 1; b < len(after); b++ {
		if after[b-1] < after[b] {
			after[b], picks[b] = after[b-1], picks[b-1]
		}
	}
}

// price sets the rents and the next delays of one of a step's options.
func (r *router) price(s int, i int32, certain bool) {
	a, o, last := r.order.From+int32(s), r.options[i], r.points-1
	switch {
	case o.curve == nil:
		clear(r.rents)
	case certain:
		r.certainRents(o, r.heads[s])
	default:
		r.roughRents(o, r.heads[s])
	}
	if certain && r.fares != nil && r.fares[a].tolls != nil {
		for b, due := range r.fares[a].tolls[i-r.from[a]].due {
			r.rents[b] += due
		}
	}
	shift := r.delayAfter(a, o, r.heads[s], 0)
	for b := range r.next {
		to := b + shift
		if !o.regular {
			to = r.delayAfter(a, o, r.heads[s], b)
		}
		r.next[b] = min(to, last)
	}
	r.work += int64(r.points) * r.pointWork(o, certain)
}

// delayAfter is the least delay with which an option leaves its order.
func (r *router) delayAfter(step int32, o option, head int64, b int) int {
	extra := o.duration - r.Steps[step].Shortest
	if !o.regular {
		extra += max(0, r.pause(o, head, b))
	}
	return b + int(min(extra, r.end+r.width)/r.width)
}

func (r *router) pointWork(o option, certain bool) int64 {
	switch {
	case certain:
		return certainWork
	case o.regular:
		return regularWork
	}
	return irregularWork
}

// around is the starts within one width of a delay.
func (r *router) around(head int64, b int) (lo, hi int64) {
	return head + int64(max(0, b-1))*r.width, head + int64(b+1)*r.width
}

// pause is at most the time that an option loses to its machine's breaks, from any start around a delay.
func (r *router) pause(o option, head int64, b int) int64 {
	lo, hi := r.around(head, b)
	return o.hours.End(max(lo, o.from), o.duration) - hi - o.duration
}

func (r *router) roughRents(o option, head int64) {
	b := 0
	if o.regular { // the table's entries are then in step with the delays
		end, width := head+o.duration, float64(r.width)
		starts, ends := o.paid[min(head/r.width, int64(len(o.paid))):], o.paid[min(end/r.width, int64(len(o.paid))):]
		startPart, endPart := float64(head%r.width)/width, float64(end%r.width)/width
		for ; b+1 < len(ends) && b < len(r.rents); b++ {
			r.rents[b] = ends[b] + endPart*(ends[b+1]-ends[b]) - starts[b] - startPart*(starts[b+1]-starts[b])
		}
	}
	for ; b < len(r.rents); b++ {
		start := o.openAt(head + int64(b)*r.width)
		r.rents[b] = r.roughPaid(o.resource, start+o.duration) - r.roughPaid(o.resource, start)
	}
}

// trace yields the option and the start of each step, from the last, on the cheapest route to an end.
// Of equal routes it takes the latest, which says most about how urgent a step is.
func (r *router) trace(end int, visit func(step int32, o option, start int64)) {
	for s := int(r.order.To-r.order.From) - 1; s >= 0; s-- {
		p := r.picks[s][end]
		end = int(p.delay)
		visit(r.order.From+int32(s), r.options[p.option], r.heads[s]+int64(end)*r.width)
	}
}
