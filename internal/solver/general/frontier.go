package general

import (
	"cmp"
	"errors"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// frontier searches each k in turn, from the ends inward by halves, and again
// with more work for those that are left. Every order found serves all k.
func (e *engine) frontier() error {
	n := e.record.LastK()
	turns := []int{n, 1}
	for gaps := [][2]int{{1, n}}; len(gaps) > 0; gaps = gaps[1:] {
		if lo, hi := gaps[0][0], gaps[0][1]; hi-lo > 1 {
			middle := (lo + hi) / 2
			turns, gaps = append(turns, middle), append(gaps, [2]int{lo, middle}, [2]int{middle, hi})
		}
	}
	var stuck error
	for work := int64(firstWorkPerK); len(turns) > 0; work = growthPerTurn * min(work, unlimited/growthPerTurn) {
		var again []int
		for _, k := range turns {
			s := e.newSearch(k)
			if s.done() {
				continue
			}
			if e.uses(useNeighbour) {
				s.within = []anytime.Range{anytime.ThresholdsFor(k, s.cutoff(), e.record.Bounds())}
			}
			err := s.run(work)
			e.shareBounds()
			if err := e.ctx.Err(); err != nil {
				return err
			}
			if errors.Is(err, errEffort) {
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
func (e *engine) shareBounds() {
	at := func(k int) int64 {
		if k == 0 {
			return 0
		}
		return e.record.Bounds()[k-1]
	}
	hull := []int{0}
	for k := 1; k <= e.record.LastK(); k++ {
		if e.model.Tardiness {
			e.record.Raise(k, anytime.AtLeast(at(k-1)))
		}
		for last := len(hull) - 1; last > 0 && at(hull[last]) < sequence.Between(at(hull[last-1]), at(k), hull[last]-hull[last-1], k-hull[last-1]); last-- {
			hull = hull[:last]
		}
		hull = append(hull, k)
	}
	for i, to := range hull[1:] {
		for from, k := hull[i], hull[i]+1; k < to; k++ {
			e.record.Raise(k, anytime.AtLeast(sequence.Between(at(from), at(to), k-from, to-from)))
		}
	}
}
