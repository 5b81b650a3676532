package pwl

import "math"

// A Sum describes F(t) + G(t+Shift) + Rate·max(0, t−Knee). A nil function is 0
// everywhere.
type Sum struct {
	F, G       Func
	Shift      int64
	Knee, Rate int64
}

func (s Sum) terms() (f, g Func) {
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
func (s Sum) Eval(t int64) int64 {
	f, g := s.terms()
	a, b := f.Eval(t), g.Eval(t+s.Shift)
	if a == Undefined || b == Undefined {
		return Undefined
	}
	return a + b + s.Rate*max(0, t-s.Knee)
}

// On builds the sum on lo..hi, which F and G must cover. It is convex if they are.
func (s Sum) On(buffer Func, lo, hi int64) Func {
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
		p := Piece{t, a.Eval(t) + b.Eval(t+s.Shift), a.Slope + b.Slope}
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
func (s Sum) onlyTerm(out, f Func, shift, lo, hi int64) Func {
	for _, part := range [2]struct{ lo, hi, rate int64 }{{lo, min(hi, s.Knee-1), 0}, {max(lo, s.Knee), hi, s.Rate}} {
		if part.lo > part.hi {
			continue
		}
		first, from := f.find(part.lo+shift), len(out)
		out = append(out, f[first:f.find(part.hi+shift)+1]...)
		out[from] = out[from].from(part.lo + shift)
		for i := range out[from:] {
			p := &out[from+i]
			if p.At -= shift; p.Value != Undefined {
				p.Value, p.Slope = p.Value+part.rate*(p.At-s.Knee), p.Slope+part.rate
			}
		}
	}
	return out.Close(hi)
}
