package price

import (
	"math"
	"math/bits"
)

// marksPerKnot is enough that most stretches between two marks hold no knot.
const marksPerKnot = 8

// A ruler finds times among rising knots.
type ruler struct {
	knots []int64
	// marks has the last knot at or before each multiple of 2^shift from the first.
	marks []int32
	shift uint
}

func newRuler(knots []int64) ruler {
	r := ruler{knots: knots}
	length := r.end() - knots[0]
	r.shift = uint(bits.Len64(uint64(length) / uint64(marksPerKnot*len(knots))))
	r.marks = make([]int32, length>>r.shift+2)
	i := 0
	for m := range r.marks {
		for i+1 < len(knots) && knots[i+1]-knots[0] <= int64(m)<<r.shift {
			i++
		}
		r.marks[m] = int32(i)
	}
	return r
}

func (r *ruler) end() int64 { return r.knots[len(r.knots)-1] }

// find is the last knot at or before t.
func (r *ruler) find(t int64) int {
	m := min(max(0, t-r.knots[0])>>(r.shift&63), int64(len(r.marks)-2))
	i := int(r.marks[m])
	for n := int(r.marks[m+1]) - i + 1; n > 1; n -= n / 2 {
		i += n / 2 &^ int((t-r.knots[i+n/2])>>63)
	}
	return i
}

func (r *ruler) next(i int) int64 {
	if i+1 < len(r.knots) {
		return r.knots[i+1]
	}
	return math.MaxInt64 / 2
}
