// Package pwl does exact arithmetic on piecewise-linear functions of an
// integer variable. It knows nothing of jobs.
//
// Operations that build a function write over a buffer that the caller passes
// first, so that inner loops do not allocate.
package pwl

import (
	"iter"
	"math"
)

// Undefined is the value in a hole of a function's domain. It is above every
// real value.
const Undefined = math.MaxInt64

// A Piece is the line through (At, Value) with the given Slope.
type Piece struct {
	At, Value, Slope int64
}

// Eval is the line's value at t.
func (p Piece) Eval(t int64) int64 { return p.Value + p.Slope*(t-p.At) }

// from is the same line, anchored at t.
func (p Piece) from(t int64) Piece { return Piece{t, p.Eval(t), p.Slope} }

// A Func lists pieces by rising At. Each holds up to just before the next. The
// last holds at its own point only, and so closes the domain. A piece with the
// value Undefined has slope 0.
type Func []Piece

// Line is the function with one slope on line.At..hi.
func Line(line Piece, hi int64) Func { return Func{line}.Close(hi) }

// Lo is the first point of the domain.
func (f Func) Lo() int64 { return f[0].At }

// Hi is the last point of the domain.
func (f Func) Hi() int64 { return f[len(f)-1].At }

// Eval is f(t). Outside the domain it extends the nearest piece.
func (f Func) Eval(t int64) int64 { return f[f.find(t)].Eval(t) }

// find is the index of the piece that holds at t.
func (f Func) find(t int64) int {
	i := 0
	for n := len(f); n > 1; n -= n / 2 { // with no branch, since none could be predicted
		i += n / 2 &^ int((t-f[i+n/2].At)>>63)
	}
	return i
}

// next is where piece i stops holding, if another follows.
func (f Func) next(i int) int64 {
	if i+1 < len(f) {
		return f[i+1].At
	}
	return math.MaxInt64 / 2
}

// Extend appends a piece, unless it only continues the last one.
func (f Func) Extend(p Piece) Func {
	if n := len(f); n > 0 && f[n-1].Slope == p.Slope && f[n-1].Eval(p.At) == p.Value {
		return f
	}
	return append(f, p)
}

// Close ends the domain at hi.
func (f Func) Close(hi int64) Func {
	if last := f[len(f)-1]; last.At < hi {
		return append(f, last.from(hi))
	}
	return f
}

// Scale multiplies a function without holes by factor, in place.
func (f Func) Scale(factor int64) Func {
	for i := range f {
		f[i].Value *= factor
		f[i].Slope *= factor
	}
	return f
}

// A Pair is a stretch A.At..Hi on which two functions are both straight.
type Pair struct {
	A, B Piece // anchored at the same point
	Hi   int64
}

// Pairs cuts lo..hi, which both functions must cover, wherever either bends.
func Pairs(f, g Func, lo, hi int64) iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		i, j := f.find(lo), g.find(lo)
		for t := lo; t <= hi; {
			nextF, nextG := f.next(i), g.next(j)
			next := min(nextF, nextG, hi+1)
			if !yield(Pair{f[i].from(t), g[j].from(t), next - 1}) {
				return
			}
			if t = next; t == nextF {
				i++
			}
			if t == nextG {
				j++
			}
		}
	}
}

// Difference is f − g on lo..hi, for functions without holes.
func Difference(buffer, f, g Func, lo, hi int64) Func {
	out := buffer[:0]
	for p := range Pairs(f, g, lo, hi) {
		out = out.Extend(Piece{p.A.At, p.A.Value - p.B.Value, p.A.Slope - p.B.Slope})
	}
	return out.Close(hi)
}

// A Stretch is a piece with the last point at which it holds.
type Stretch struct {
	Piece
	Hi int64
}

// Stretches visits every piece.
func (f Func) Stretches() iter.Seq[Stretch] {
	return func(yield func(Stretch) bool) {
		for i, p := range f {
			if !yield(Stretch{p, min(f.next(i)-1, f.Hi())}) {
				return
			}
		}
	}
}

// atLeast returns the part lo..hi of the stretch that reaches level, with
// lo > hi if there is none, and the stretch's greatest value.
func (s Stretch) atLeast(level int64) (lo, hi, greatest int64) {
	lo, hi = s.At, s.Hi
	left, right := s.Value, s.Eval(s.Hi)
	switch {
	case left < level && right < level:
		lo = hi + 1
	case left < level:
		lo = hi - (right-level)/s.Slope
	case right < level:
		hi = lo + (left-level)/-s.Slope
	}
	return lo, hi, max(left, right)
}

// AtLeast returns the hull lo..hi of the points where f ≥ level, and f's
// greatest value. If that is below level, lo > hi. f must have no holes.
func (f Func) AtLeast(level int64) (lo, hi, greatest int64) {
	lo, hi, greatest = f.Hi()+1, f.Lo()-1, math.MinInt64
	for s := range f.Stretches() {
		from, to, height := s.atLeast(level)
		if greatest = max(greatest, height); from <= to {
			lo, hi = min(lo, from), to
		}
	}
	return lo, hi, greatest
}
