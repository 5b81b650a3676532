package plain

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// raiseBounds gives the record what is proved so far for each wanted k.
//
// A better order than the record's has its best start in an open span, where
// its total tardiness is above the floor by more than the budget searched.
func (s *search) raiseBounds() {
	if s.spans == nil {
		return
	}
	var corners []pwl.Piece
	for _, sp := range s.spans {
		for p := range pwl.Pairs(sp.floor, s.goal.frontCost, sp.lo, sp.hi) {
			// Rounding up keeps order, so a piece is still least at one of its ends.
			for _, t := range [2]int64{p.A.At, p.Hi} {
				cost := sequence.FloorDiv(p.A.Eval(t)+sp.searched, s.unit) + 1 + p.B.Eval(t)
				corners = append(corners, pwl.Piece{At: t, Value: cost})
			}
		}
	}
	bounds := slices.Clone(s.record.Values)
	if len(corners) > 0 {
		slices.SortFunc(corners, func(a, b pwl.Piece) int { return cmp.Compare(a.At, b.At) })
		lowerTo(bounds, int64(s.record.FirstK), corners)
	}
	for i, bound := range bounds {
		s.record.Raise(s.record.FirstK+i, anytime.AtLeast(bound))
	}
}

// lowerTo lowers each bound to the least value − k·t among the corners. The
// best corner moves right as k grows, so each half needs only its own corners.
func lowerTo(bounds []int64, firstK int64, corners []pwl.Piece) {
	if len(bounds) == 0 {
		return
	}
	middle := len(bounds) / 2
	k := firstK + int64(middle)
	best, least := 0, int64(math.MaxInt64)
	for i, c := range corners {
		if value := c.Value - k*c.At; value < least {
			best, least = i, value
		}
	}
	bounds[middle] = min(bounds[middle], least)
	lowerTo(bounds[:middle], firstK, corners[:best+1])
	lowerTo(bounds[middle+1:], k+1, corners[best:])
}
