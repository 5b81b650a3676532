package pwl

import (
	"math"
	"slices"
)

// A Linear is the function Value + Slope·t.
type Linear struct{ Value, Slope int64 }

// At is the function's value at t.
func (l Linear) At(t int64) int64 { return l.Value + l.Slope*t }

// A Sum describes F(t) + G(t+Shift) + Rate·max(0, t−Knee), plus its Linear. A nil
// function is 0 everywhere.
type Sum struct {
	Linear
	F, G       Func
	Shift      int64
	Knee, Rate int64
}

func (s *Sum) terms() (f, g Func) {
	f, g = s.F, s.G
	if f == nil {
		f = zero[:]
	}
	if g == nil {
		g = zero[:]
	}
	return f, g
}

var zero = [1]Piece{{At: math.MinInt64 / 2}}

// Eval is the sum at t, which F and G must cover.
func (s *Sum) Eval(t int64) int64 {
	f, g := s.terms()
	a, b := f.Eval(t), g.Eval(t+s.Shift)
	if a == Undefined || b == Undefined {
		return Undefined
	}
	return a + b + s.At(t) + s.Rate*max(0, t-s.Knee)
}

// On builds the sum on lo..hi, which F and G must cover. It is convex if they are.
func (s *Sum) On(buffer Func, lo, hi int64) Func {
	out := buffer[:0]
	switch {
	case s.F == nil && s.G != nil:
		return s.onlyTerm(out, s.G, s.Shift, lo, hi)
	case s.G == nil && s.F != nil:
		return s.onlyTerm(out, s.F, 0, lo, hi)
	}
	f, g := s.terms()
	i, j := f.find(lo), g.find(lo+s.Shift)
	for t := lo; t <= hi; {
		a, b := f[i], g[j]
		nextF, nextG := f.next(i), g.next(j)-s.Shift
		next := min(nextF, nextG)
		p := Piece{t, a.Eval(t) + b.Eval(t+s.Shift) + s.At(t), a.Slope + b.Slope + s.Slope}
		if t >= s.Knee {
			p.Value, p.Slope = p.Value+s.Rate*(t-s.Knee), p.Slope+s.Rate
		} else {
			next = min(next, s.Knee)
		}
		if a.Value == Undefined || b.Value == Undefined {
			p.Value, p.Slope = Undefined, 0
		}
		out = out.Extend(p)
		if t = next; t == nextF {
			i++
		}
		if t == nextG {
			j++
		}
	}
	return out.Close(hi)
}

// onlyTerm is On when the other term is nil, as it mostly is. It needs no merge.
func (s *Sum) onlyTerm(out, f Func, shift, lo, hi int64) Func {
	if lo < s.Knee {
		out = appendMoved(out, f, shift, s.Linear, lo, min(hi, s.Knee-1))
	}
	if hi >= s.Knee {
		out = appendMoved(out, f, shift, Linear{s.Value - s.Rate*s.Knee, s.Slope + s.Rate}, max(lo, s.Knee), hi)
	}
	return out.Close(hi)
}

// appendMoved appends f(t+shift) + added(t) on lo..hi.
func appendMoved(out, f Func, shift int64, added Linear, lo, hi int64) Func {
	f = f[f.find(lo+shift) : f.find(hi+shift)+1]
	out = slices.Grow(out, len(f)+1)[:len(out)+len(f)]
	moved := out[len(out)-len(f):]
	for i, p := range f {
		if p.At -= shift; p.Value != Undefined {
			p.Value, p.Slope = p.Value+added.At(p.At), p.Slope+added.Slope
		}
		moved[i] = p
	}
	moved[0] = moved[0].from(lo)
	return out
}
