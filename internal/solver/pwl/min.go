package pwl

// Min is the lesser of f and g at each point. Between their domains it has a hole.
func Min(buffer, f, g Func) Func {
	out := buffer[:0]
	if g.Lo() < f.Lo() {
		f, g = g, f
	}
	lo, hi := g.Lo(), min(f.Hi(), g.Hi())
	out = f.copyTo(out, f.Lo(), min(lo-1, f.Hi()))
	if f.Hi()+1 < lo {
		out = out.Extend(Piece{f.Hi() + 1, Undefined, 0})
	}
	for p := range Pairs(f, g, lo, hi) {
		low, high := p.A, p.B
		if high.Value < low.Value || high.Value == low.Value && high.Slope < low.Slope {
			low, high = high, low
		}
		out = out.Extend(low)
		if low.Eval(p.Hi) > high.Eval(p.Hi) {
			out = out.Extend(high.from(low.At + (high.Value-low.Value)/(low.Slope-high.Slope) + 1))
		}
	}
	if g.Hi() > f.Hi() {
		f = g
	}
	return f.copyTo(out, max(lo, hi+1), f.Hi()).Close(f.Hi())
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
