package pwl

import "slices"

// Min is the lesser of f and g at each point. Between their domains it has a hole.
//
// It also appends the turns: the points from which g is taken, and from which it
// no longer is, in alternation. They mean nothing where the result is not defined.
func Min(buffer, f, g Func, turns []int64) (Func, []int64) {
	m := minimum{out: buffer[:0], turns: turns}
	first, second, gFirst := f, g, g.Lo() < f.Lo()
	if gFirst {
		first, second = g, f
	}
	lo, hi := second.Lo(), min(f.Hi(), g.Hi())
	m.take(gFirst, first.Lo())
	if m.out = first.copyTo(m.out, first.Lo(), min(lo-1, first.Hi())); first.Hi()+1 < lo {
		m.out = m.out.Extend(Piece{first.Hi() + 1, Undefined, 0})
	}
	for p := range Pairs(f, g, lo, hi) {
		// A tie stays with the one that was taken last.
		low, high, lowIsG := p.A, p.B, m.takesG
		if lowIsG {
			low, high = high, low
		}
		if high.Value < low.Value || high.Value == low.Value && high.Slope < low.Slope {
			low, high, lowIsG = high, low, !lowIsG
		}
		m.take(lowIsG, low.At)
		if m.out = m.out.Extend(low); low.Eval(p.Hi) > high.Eval(p.Hi) {
			high = high.from(low.At + (high.Value-low.Value)/(low.Slope-high.Slope) + 1)
			m.take(!lowIsG, high.At)
			m.out = m.out.Extend(high)
		}
	}
	last := f
	if g.Hi() > f.Hi() {
		last = g
	}
	if lo = max(lo, hi+1); lo <= last.Hi() {
		m.take(g.Hi() > f.Hi(), lo)
	}
	return last.copyTo(m.out, lo, last.Hi()).Close(last.Hi()), m.turns
}

type minimum struct {
	out    Func
	turns  []int64
	takesG bool
}

func (m *minimum) take(g bool, from int64) {
	if g != m.takesG {
		m.turns, m.takesG = append(m.turns, from), g
	}
}

// Takes reports whether Min took its second function at t, given its turns.
func Takes(turns []int64, t int64) bool {
	passed, _ := slices.BinarySearch(turns, t+1)
	return passed%2 == 1
}

// copyTo appends the part of f on lo..hi to out.
func (f Func) copyTo(out Func, lo, hi int64) Func {
	if lo > hi {
		return out
	}
	i := f.find(lo)
	out = out.Extend(f[i].from(lo))
	for i++; i < len(f) && f[i].At <= hi; i++ {
		out = out.Extend(f[i])
	}
	return out
}

// Hull is the greatest convex function that lies under both f and g and has
// whole slopes in 0..steepest. Its domain is the hull of theirs. f and g must
// be convex, with slopes in that range.
//
// It sweeps the slope upward. At each slope the supporting line touches a
// vertex of one function, the lower one, until a vertex of the other, further
// right, dips under it; a bridge then crosses over.
func Hull(buffer, f, g Func, steepest int64) Func {
	out := buffer[:0]
	lo, hi := min(f.Lo(), g.Lo()), max(f.Hi(), g.Hi())
	low, other := f, g
	if other[0].Value < low[0].Value {
		low, other = other, low
	}
	if low.Lo() > lo {
		out = append(out, Piece{lo, low[0].Value, 0})
	}
	for {
		slope := min(low.slopeOr(steepest), other.slopeOr(steepest))
		if run := other[0].At - low[0].At; run > 0 && other[0].Value-low[0].Value < slope*run {
			out = out.bridge(low[0], other[0])
			low, other = other, low
		}
		if slope == steepest {
			return out.bend(Piece{low[0].At, low[0].Value, slope}).Close(hi)
		}
		if other.slopeOr(steepest) == slope {
			other = other[1:]
		}
		if low.slopeOr(steepest) == slope {
			out, low = out.bend(low[0]), low[1:]
		}
	}
}

// slopeOr is the slope of the first piece, or last if that piece closes the domain.
func (f Func) slopeOr(last int64) int64 {
	if len(f) == 1 {
		return last
	}
	return f[0].Slope
}

// bend appends a vertex of a continuous function, unless the slope stays the same.
func (f Func) bend(p Piece) Func {
	if n := len(f); n > 0 && f[n-1].Slope == p.Slope {
		return f
	}
	return append(f, p)
}

// bridge joins two vertices by the two whole slopes nearest the straight line,
// the lesser first, so that it stays under that line.
func (f Func) bridge(from, to Piece) Func {
	rise, run := to.Value-from.Value, to.At-from.At
	from.Slope = rise / run
	f = f.bend(from)
	if steeper := rise % run; steeper > 0 {
		at := to.At - steeper
		f = append(f, Piece{at, from.Eval(at), from.Slope + 1})
	}
	return f
}
