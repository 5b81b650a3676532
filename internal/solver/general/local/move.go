package local

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/chance"
)

// A move exchanges the blocks of places a..b and c..d, which leave out their
// ends. With b = c one block hops over the other.
type move struct{ a, b, c, d int }

// draw makes a move from 48 random bits: a block hops to another place, or changes
// places with the block there. Near moves are the most frequent.
func (l *line) draw(d chance.Dice) (m move, ok bool) {
	if l.near != nil && d.Roll(3) < guidedEighths {
		return l.drawNear(d)
	}
	n := l.movable
	from, scale, step, swaps := d.Roll(16)*n>>16, d.Roll(10), 2*d.Roll(1)-1, d.Roll(2) == 0
	to := from + step*(1+scale*scale*n>>20)
	if to < 0 || to >= n {
		return m, false
	}
	// Each block reaches from its outer end, from or to, toward the other.
	fromInner, toInner := from, to
	if l.families > 1 && int(l.families) <= n/2 {
		// Changeovers hold a batch of one family together, and keep others out of it.
		shape := d.Roll(3)
		if shape < 3 {
			fromInner = l.batchEnd(from, step)
		}
		if shape == 0 || shape == 3 {
			from = l.batchEnd(from, -step)
		}
		if l.items[to].family != l.items[from].family && d.Roll(3) > 0 {
			if to = l.batchEnd(to, step); swaps {
				toInner = l.batchEnd(to, -step)
			}
		}
	} else if l.families > 1 {
		fromInner, toInner = from+step*blockLengths[d.Roll(4)], to-step*blockLengths[d.Roll(4)]
	}
	if step > 0 {
		m = move{from, min(fromInner+1, to), 0, to + 1}
		if m.c = m.b; swaps {
			m.c = max(m.b, toInner)
		}
	} else {
		m = move{to, 0, max(fromInner, to+1), from + 1}
		if m.b = m.c; swaps {
			m.b = min(m.c, toInner+1)
		}
	}
	return m, true
}

// blockLengths, less 1, are for jobs that have no fellows but keep good neighbours.
var blockLengths = [16]int{0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4, 5, 7, 10}

// batchEnd follows the jobs of one family from a place, in one direction.
func (l *line) batchEnd(place, step int) int {
	for family := l.items[place].family; place+step >= 0 && place+step < l.movable && l.items[place+step].family == family; {
		place += step
	}
	return place
}

// A cursor follows a move's new order through its blocks.
type cursor struct {
	t      int64
	family int32
	change float64
}

// price is what a move adds to the cost, if that is within the limit and the
// deadlines are kept. Most moves fail on the estimate.
func (l *line) price(m move, limit float64) (change float64, ok bool) {
	start := cursor{t: l.sums[m.a].end, family: l.sums[m.a].family}
	blocks := [4][2]int{{m.c, m.d}, {m.b, m.c}, {m.a, m.b}, {m.d, len(l.items)}}
	c := start
	for _, block := range blocks {
		if block[0] < block[1] {
			c = l.estimate(c, block[0], block[1])
		}
	}
	if c.change > limit {
		return 0, false
	}
	c = start
	for _, block := range blocks {
		if block[0] < block[1] && !l.follow(&c, block[0], block[1]) {
			return 0, false
		}
	}
	return c.change, c.change <= limit
}

// estimate is never above follow. Costs are convex in time, so shifting a block
// changes them by at least the shift times the rates of its late jobs, as far as
// the first that waits.
func (l *line) estimate(c cursor, from, to int) cursor {
	first, afterFirst, afterLast := &l.items[from], &l.sums[from+1], &l.sums[to]
	end := l.end(c.t, c.family, first)
	shift, moved := end-afterFirst.end, min(to, int(afterFirst.nextWait))
	change := first.cost(end) - (afterFirst.paid - l.sums[from].paid) + float64(shift)*(l.sums[moved].late-afterFirst.late)
	if moved < to {
		shift = max(0, shift-(afterLast.idle-afterFirst.idle))
	}
	return cursor{afterLast.end + shift, afterLast.family, c.change + change}
}

// follow runs a block, and reports whether it keeps its deadlines.
func (l *line) follow(c *cursor, from, to int) bool {
	t, family, paid := c.t, c.family, 0.0
	i := from
	for ; i < to; i++ {
		it := &l.items[i]
		if t, family = l.end(t, family, it), it.family; t == l.sums[i+1].end { // and so the rest stay too
			t = l.sums[to].end
			break
		}
		if t > it.deadline {
			return false
		}
		paid += it.cost(t)
	}
	c.t, c.family, c.change = t, l.sums[to].family, c.change+paid-(l.sums[i].paid-l.sums[from].paid)
	return true
}

// allows reports whether a move keeps every job after its predecessors.
func (l *line) allows(m move) bool {
	if l.before == nil {
		return true
	}
	within := func(ids []int32, from, to int) bool {
		return slices.ContainsFunc(ids, func(id int32) bool { return from <= int(l.place[id]) && int(l.place[id]) < to })
	}
	for _, it := range l.items[m.a:m.b] {
		if within(l.after[it.id], m.b, m.d) {
			return false
		}
	}
	for i := m.c; i < m.d && m.b < m.c; i++ {
		if within(l.before[l.items[i].id], m.b, m.c) {
			return false
		}
	}
	return true
}

func (l *line) apply(m move) {
	l.spare = append(append(append(l.spare[:0], l.items[m.c:m.d]...), l.items[m.b:m.c]...), l.items[m.a:m.b]...)
	copy(l.items[m.a:], l.spare)
	l.refresh(m.a)
}
