package local

import "slices"

// A move exchanges the blocks of places a..b and c..d, which leave out their
// ends. With b = c one block hops over the other.
type move struct{ a, b, c, d int }

// draw makes a move from 56 random bits. Near moves are the most frequent.
func (l *line) draw(bits uint64) (m move, ok bool) {
	take := func(width uint) int {
		value := int(bits & (1<<width - 1))
		bits >>= width
		return value
	}
	n := l.movable
	at, scale := take(16)*n>>16, take(10)
	distance := 1 + scale*scale*n>>20
	kind := take(2)
	if take(1) == 0 {
		distance = -distance
	}
	other := at + distance
	if other < 0 || other >= n {
		return m, false
	}
	first, last := min(at, other), max(at, other)
	m = move{first, first + 1, last, last + 1}
	if l.families > 1 {
		// Changeovers hold neighbours together, so they move together.
		m.b = min(last, l.blockEnd(first, 1, take(6))+1)
		m.c = max(m.b, l.blockEnd(last, -1, take(6)))
	}
	switch {
	case kind == 0:
	case distance > 0:
		m.c = m.b
	default:
		m.b = m.c
	}
	return m, true
}

// blockEnd extends a block from a place in one direction: not at all, to the end
// of its family's run, or by a few jobs. choice is below 64.
func (l *line) blockEnd(place, step, choice int) int {
	if choice < 24 {
		return place
	}
	if choice < 44 && int(l.families) < l.movable {
		for family := l.items[place].family; place+step >= 0 && place+step < l.movable && l.items[place+step].family == family; {
			place += step
		}
		return place
	}
	return place + step*(1+(choice%20)*(choice%20)/32)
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
