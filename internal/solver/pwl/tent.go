package pwl

import "math"

// tentSlopes is how many slopes a Tent has on each side: 1, 4, 16, and so on.
const tentSlopes = 6

// A Tent is an upper bound, of fixed size, on a function that matters only
// where it is not negative. On Lo..Hi it is the least of Peak and of a few
// lines that rise from Lo and from Hi. Elsewhere it is negative. Heights
// must stay below 2^61.
//
// An interval and a peak alone would forget that the ends of the interval can
// only be reached with nothing to spare, and would widen at every Cover.
type Tent struct {
	Lo, Hi, Peak    int64
	rising, falling [tentSlopes]int64 // each line's value at Lo, and at Hi
}

// Flat is the constant height on lo..hi.
func Flat(lo, hi, height int64) Tent {
	t := Tent{Lo: lo, Hi: hi, Peak: height}
	for i := range tentSlopes {
		t.rising[i], t.falling[i] = height, height
	}
	return t
}

// Add adds a function that covers the tent, has no holes, and is nowhere above 0.
func (t *Tent) Add(f Func) {
	whole := *t
	t.Peak = -1
	for s := range f.Stretches() {
		lo, hi, height := s.atLeast(-whole.Peak)
		if lo > hi {
			continue
		}
		part := whole
		if part.Clip(lo, hi); part.Empty() {
			continue
		}
		part.Lower(-height)
		t.Cover(&part)
	}
}

// TentOver bounds the lesser of f and peak. f must have no holes.
func TentOver(f Func, peak int64) Tent {
	t := Flat(0, 0, -1)
	for s := range f.Stretches() {
		lo, hi, height := s.atLeast(0)
		part := Flat(lo, hi, min(height, peak))
		t.Cover(&part)
	}
	return t
}

// Empty reports whether the function is negative everywhere.
func (t *Tent) Empty() bool { return t.Lo > t.Hi || t.Peak < 0 }

// climb is how much line i gains over a distance ≥ 0. It saturates far above
// any height in use, which loses nothing.
func climb(i int, distance int64) int64 {
	return min(distance, math.MaxInt64/4>>(2*i)) << (2 * i)
}

// Clip narrows the tent to lo..hi.
func (t *Tent) Clip(lo, hi int64) {
	lo, hi = max(lo, t.Lo), min(hi, t.Hi)
	if lo == t.Lo && hi == t.Hi {
		return
	}
	if lo <= hi {
		for i := range tentSlopes {
			t.Peak = min(t.Peak, t.rising[i]+climb(i, hi-t.Lo), t.falling[i]+climb(i, t.Hi-lo))
		}
		for i := range tentSlopes {
			t.rising[i] = min(t.Peak, t.rising[i]+climb(i, lo-t.Lo))
			t.falling[i] = min(t.Peak, t.falling[i]+climb(i, t.Hi-hi))
		}
	}
	t.Lo, t.Hi = lo, hi
}

// Above is the range in which no line is below a height ≥ 0. It has lo > hi if the peak is.
func (t *Tent) Above(height int64) (lo, hi int64) {
	if t.Peak < height {
		return t.Hi + 1, t.Hi
	}
	lo, hi = t.Lo, t.Hi
	for i := 0; i < tentSlopes && height > 0; i++ {
		lo = max(lo, t.Lo-(t.rising[i]-height)>>(2*i))
		hi = min(hi, t.Hi+(t.falling[i]-height)>>(2*i))
	}
	return lo, hi
}

// Lower subtracts an amount ≥ 0 and drops the ends that fall below 0.
func (t *Tent) Lower(amount int64) {
	if amount == 0 || t.Empty() {
		return
	}
	lo, hi := t.Above(amount)
	t.Peak -= amount
	for i := range tentSlopes {
		t.rising[i] -= amount
		t.falling[i] -= amount
	}
	t.Clip(lo, hi)
}

// Shift moves the tent to the right.
func (t *Tent) Shift(distance int64) {
	t.Lo += distance
	t.Hi += distance
}

// Cover raises the tent until it is nowhere below other.
func (t *Tent) Cover(other *Tent) {
	if other.Empty() {
		return
	}
	if t.Empty() {
		*t = *other
		return
	}
	lo, hi := min(t.Lo, other.Lo), max(t.Hi, other.Hi)
	for i := range tentSlopes {
		t.rising[i] = max(t.rising[i]-climb(i, t.Lo-lo), other.rising[i]-climb(i, other.Lo-lo))
		t.falling[i] = max(t.falling[i]-climb(i, hi-t.Hi), other.falling[i]-climb(i, hi-other.Hi))
	}
	t.Lo, t.Hi, t.Peak = lo, hi, max(t.Peak, other.Peak)
}
