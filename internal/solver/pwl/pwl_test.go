package pwl

import (
	"math/rand/v2"
	"testing"
)

const steepest = 12

func randomFunc(random *rand.Rand, holes bool) Func {
	var f Func
	for at, pieces := random.Int64N(30)-15, 1+random.IntN(5); pieces > 0; at, pieces = at+1+random.Int64N(6), pieces-1 {
		p := Piece{at, random.Int64N(60) - 30, random.Int64N(9) - 4}
		if holes && random.IntN(4) == 0 {
			p.Value, p.Slope = Undefined, 0
		}
		f = append(f, p)
	}
	return f
}

func randomConvex(random *rand.Rand) Func {
	f := Func{{random.Int64N(30), random.Int64N(100), random.Int64N(4)}}
	for range random.IntN(5) {
		next := f[len(f)-1].from(f.Hi() + 1 + random.Int64N(6))
		next.Slope = min(steepest, next.Slope+random.Int64N(4))
		f = append(f, next)
	}
	return f
}

func valueAt(f Func, t int64) int64 {
	if t < f.Lo() || t > f.Hi() {
		return Undefined
	}
	return f.Eval(t)
}

func TestMinIsPointwise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		f, g := randomFunc(random, true), randomFunc(random, true)
		least, turns := Min(nil, f, g, nil)
		for x := int64(-20); x < 50; x++ {
			if got, want := valueAt(least, x), min(valueAt(f, x), valueAt(g, x)); got != want {
				t.Fatalf("Min(%v, %v) at %d is %d, want %d", f, g, x, got, want)
			}
			if taken := map[bool]Func{false: f, true: g}[Takes(turns, x)]; valueAt(least, x) != Undefined && valueAt(taken, x) != valueAt(least, x) {
				t.Fatalf("Min(%v, %v) has the turns %v, which take the greater at %d", f, g, turns, x)
			}
		}
	}
}

func TestSumIsPointwise(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 20000 {
		s := Sum{Linear: Linear{random.Int64N(9) - 4, random.Int64N(3)}, Shift: random.Int64N(9), Knee: random.Int64N(30) - 15, Rate: random.Int64N(3)}
		lo, hi := random.Int64N(20)-20, random.Int64N(30)
		if round&1 == 0 {
			s.F = randomFunc(random, true)
			lo, hi = max(lo, s.F.Lo()), min(hi, s.F.Hi())
		}
		if round&2 == 0 {
			s.G = randomFunc(random, true)
			lo, hi = max(lo, s.G.Lo()-s.Shift), min(hi, s.G.Hi()-s.Shift)
		}
		if lo > hi {
			continue
		}
		sum := s.On(nil, lo, hi)
		if sum.Lo() != lo || sum.Hi() != hi {
			t.Fatalf("%+v on %d..%d gives %v", s, lo, hi, sum)
		}
		for x := lo; x <= hi; x++ {
			if sum.Eval(x) != s.Eval(x) {
				t.Fatalf("%+v at %d is %d, want %d", s, x, sum.Eval(x), s.Eval(x))
			}
		}
	}
}

// The hull must be the greatest of the supporting lines with whole slopes.
func TestHullIsTheGreatestMinorant(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 5000 {
		f, g := randomConvex(random), randomConvex(random)
		hull := Hull(nil, f, g, steepest)
		var intercepts [steepest + 1]int64
		for slope := range intercepts {
			intercepts[slope] = Undefined
			for _, p := range append(f[:len(f):len(f)], g...) {
				intercepts[slope] = min(intercepts[slope], p.Value-int64(slope)*p.At)
			}
		}
		for x := min(f.Lo(), g.Lo()); x <= max(f.Hi(), g.Hi()); x++ {
			want := intercepts[0]
			for slope, intercept := range intercepts {
				want = max(want, intercept+int64(slope)*x)
			}
			if got := valueAt(hull, x); got != want {
				t.Fatalf("Hull(%v, %v) at %d is %d, want %d", f, g, x, got, want)
			}
		}
	}
}

// A tent follows a function through random operations, and must stay above it
// wherever it is not negative.
func TestTentStaysAnUpperBound(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range 5000 {
		tent, truth := Flat(0, 0, -1), map[int64]int64{}
		for range 12 {
			switch amount := random.Int64N(10); random.IntN(5) {
			case 0:
				tent.Clip(-amount, 2*amount)
				for x := range truth {
					if x < -amount || x > 2*amount {
						delete(truth, x)
					}
				}
			case 1:
				tent.Lower(amount)
				for x := range truth {
					truth[x] -= amount
				}
			case 2:
				loss := Func{{-100, -amount, 0}, {-3, 0, -1}, {100, 0, 0}}
				tent.Add(loss)
				for x := range truth {
					truth[x] += loss.Eval(x)
				}
			default:
				f := randomFunc(random, false)
				other := TentOver(f, 25)
				tent.Cover(&other)
				for x := f.Lo(); x <= f.Hi(); x++ {
					if old, ok := truth[x]; !ok || old < min(25, f.Eval(x)) {
						truth[x] = min(25, f.Eval(x))
					}
				}
			}
			for x, height := range truth {
				at := tent
				if at.Clip(x, x); height >= 0 && (at.Empty() || at.Peak < height) {
					t.Fatalf("%+v is below %d at %d", tent, height, x)
				}
			}
		}
	}
}

func TestTentForgetsEndsReachedWithNothingToSpare(t *testing.T) {
	tent, spent := Flat(0, 0, 100), Flat(50, 50, 0)
	tent.Cover(&spent)
	if tent.Lower(60); tent.Hi != 35 {
		t.Errorf("the tent reaches %d, want 35: from 0 at 50, the slope 4 takes 15 steps to reach 60", tent.Hi)
	}
}
