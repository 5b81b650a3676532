package anytime

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// ErrEffort says that a search has done the work that it was allowed.
var ErrEffort = errors.New("the effort is spent")

const (
	// Unlimited is more work than any search does. A unit of work takes about a nanosecond.
	Unlimited = math.MaxInt64 / 4

	firstWorkPerK = 200_000_000 // before the other k have had their turn
	growthPerTurn = 8
)

// SearchEveryK searches each open k in turn, from the ends inward by halves, and again with
// more work for those that return ErrEffort. The brackets must be for k = 1..n.
func (b *Brackets) SearchEveryK(ctx context.Context, search func(k int, work int64) error) error {
	n := b.LastK()
	turns := []int{n, 1}
	for gaps := [][2]int{{1, n}}; len(gaps) > 0; gaps = gaps[1:] {
		if lo, hi := gaps[0][0], gaps[0][1]; hi-lo > 1 {
			middle := (lo + hi) / 2
			turns, gaps = append(turns, middle), append(gaps, [2]int{lo, middle}, [2]int{middle, hi})
		}
	}
	var stuck error
	for work := int64(firstWorkPerK); len(turns) > 0; work = growthPerTurn * min(work, Unlimited/growthPerTurn) {
		var again []int
		for _, k := range turns {
			if b.Bound(k) >= b.Value(k) {
				continue
			}
			err := search(k, work)
			b.shareBounds()
			if err := ctx.Err(); err != nil {
				return err
			}
			if errors.Is(err, ErrEffort) {
				again = append(again, k)
			} else {
				stuck = cmp.Or(stuck, err)
			}
		}
		turns = again
	}
	return stuck
}

// shareBounds raises the bounds to their concave hull. The optimum is concave in
// k and 0 at k = 0, and with tardiness it never falls.
func (b *Brackets) shareBounds() {
	at := func(k int) int64 {
		if k == 0 {
			return 0
		}
		return b.Bound(k)
	}
	hull := []int{0}
	for k := 1; k <= b.LastK(); k++ {
		if b.tardiness {
			b.Raise(k, AtLeast(at(k-1)))
		}
		for last := len(hull) - 1; last > 0; last-- {
			from, middle := hull[last-1], hull[last]
			if at(middle) >= sequence.Between(at(from), at(k), middle-from, k-from) {
				break
			}
			hull = hull[:last]
		}
		hull = append(hull, k)
	}
	for i, to := range hull[1:] {
		for from, k := hull[i], hull[i]+1; k < to; k++ {
			b.Raise(k, AtLeast(sequence.Between(at(from), at(to), k-from, to-from)))
		}
	}
}
