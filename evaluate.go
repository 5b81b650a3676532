package ksum

import (
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// An Evaluation is the score of an order. Its slices go by place in that order.
type Evaluation struct {
	Value    int64   // the sum of the k largest delays
	End      []int64 // when each job ends
	Lateness []int64 // end minus due date
	// Tail marks the k jobs of greatest lateness. Of two that tie, the one that
	// runs later is in the tail.
	Tail []bool

	_ struct{}
}

// Evaluate scores an order, which lists the index of each job once and begins
// with the problem's First. It follows the definition step by step and shares no
// arithmetic with the solvers, so it can check them.
func Evaluate(problem Problem, order []int) (Evaluation, error) {
	in, err := problem.instance()
	if err != nil {
		return Evaluation{}, err
	}
	n := len(problem.Jobs)
	if len(order) != n {
		return Evaluation{}, fmt.Errorf("ksum: the order lists %d jobs, but the problem has %d", len(order), n)
	}
	if err := checkIndices("order", order, n); err != nil {
		return Evaluation{}, err
	}
	if !slices.Equal(order[:len(problem.First)], problem.First) {
		return Evaluation{}, fmt.Errorf("ksum: the order must begin with the problem's First, %v", problem.First)
	}

	e := Evaluation{End: make([]int64, n), Lateness: make([]int64, n), Tail: make([]bool, n)}
	var now int64
	for place, j := range order {
		now += problem.Jobs[j].Duration
		e.End[place], e.Lateness[place] = now, now-problem.Jobs[j].Due
	}
	largest := slices.Clone(e.Lateness)
	sequence.SelectLargest(largest, in.K)
	threshold, tiesWanted := largest[in.K-1], in.K
	for _, lateness := range e.Lateness {
		if lateness > threshold {
			tiesWanted--
		}
	}
	for place, lateness := range slices.Backward(e.Lateness) {
		if lateness == threshold {
			tiesWanted--
		}
		e.Tail[place] = lateness > threshold || lateness == threshold && tiesWanted >= 0
		if e.Tail[place] && (lateness > 0 || problem.Objective == Lateness) {
			e.Value += lateness
		}
	}
	return e, nil
}
