package thesis

import (
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// FixedK is Algorithm 1. Some optimal order is (k−1)-adjacent to EDD (theorem
// 2.3), so it takes every k−1 jobs out of EDD and puts them back in every way.
// That is O(n^(2k−2)) orders at O(n) each (theorem 2.5).
//
// Departure: the orders are visited one at a time instead of stored.
var FixedK = Algorithm{logSteps: fixedKSteps, search: fixedK}

// movers is how many jobs leave their place. Moving all but one reaches every order.
func movers(in sequence.Instance) int {
	return max(0, min(in.K-1, len(in.Jobs)-len(in.First)-1))
}

func fixedKSteps(in sequence.Instance) (float64, string) {
	n, m := len(in.Jobs)-len(in.First), movers(in)
	return 2*logChoose(n, m) + logFactorial(m) + math.Log10(float64(len(in.Jobs))), fmt.Sprintf("%d jobs with k = %d", n, in.K)
}

func fixedK(s *search) error {
	var err error
	eachAdjacent(s.in.EDD()[len(s.in.First):], movers(s.in), func(order []int) bool {
		s.try(order)
		err = s.ctx.Err()
		return err == nil
	})
	return err
}

// eachAdjacent visits every order that is m-adjacent to base (definition 2.1),
// some more than once, until visit returns false.
func eachAdjacent(base []int, m int, visit func(order []int) bool) {
	var takeOut func(order []int, from int, out []int) bool
	takeOut = func(order []int, from int, out []int) bool {
		if len(out) == m {
			return putBack(order, out, visit)
		}
		for i := from; i < len(order); i++ {
			job := order[i]
			rest := slices.Delete(order, i, i+1)
			if !takeOut(rest, i, append(out, job)) {
				return false
			}
			order = slices.Insert(rest, i, job)
		}
		return true
	}
	takeOut(slices.Clone(base), 0, make([]int, 0, m))
}

// putBack walks each job of out through every place, and restores the order.
func putBack(order, out []int, visit func(order []int) bool) bool {
	if len(out) == 0 {
		return visit(order)
	}
	order = slices.Insert(order, 0, out[0])
	for place := 1; putBack(order, out[1:], visit); place++ {
		if place == len(order) {
			return true
		}
		order[place-1], order[place] = order[place], order[place-1]
	}
	return false
}
