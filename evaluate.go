package ksum

import (
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// An Evaluation is the score of an order. Its slices go by place in that order.
type Evaluation struct {
	Value    int64   // the sum of the k largest weighted delays, or for LateCount the weight of the late jobs
	End      []int64 // when each job ends; it starts its duration before that
	Lateness []int64 // end minus due date, unweighted; 0 for an undated job
	// Changeover is the time that the machine needs before each job. It is nil if
	// the problem has no families.
	Changeover []int64
	// Broken lists the rules that the order breaks. It is valid if there are none.
	Broken []Breach
	// Tail marks the k jobs of greatest weighted lateness. Of two that tie, the one that
	// runs later is in the tail. For LateCount it marks the late jobs.
	Tail []bool

	_ struct{}
}

// A Breach is a job that misses its deadline, or runs before a predecessor.
type Breach struct {
	Job      int   // its index in the problem
	Late     int64 // how long after its deadline it ends, or 0 if the breach is the other
	WaitsFor int   // the predecessor, if Late is 0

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
	e := problem.run(order)
	if problem.Objective == LateCount {
		e.markLate(problem, order)
	} else {
		e.markTail(problem, order, in.K)
	}
	e.Broken = problem.breaches(order, e.End)
	return e, nil
}

// run works out the times of an order.
func (p Problem) run(order []int) Evaluation {
	e := Evaluation{End: make([]int64, len(order)), Lateness: make([]int64, len(order))}
	c := &p.Changeovers
	if len(c.Families) > 0 {
		e.Changeover = make([]int64, len(order))
	}
	now, family := int64(0), c.Current
	for place, j := range order {
		if len(c.Families) > 0 {
			if family != nil && *family != c.Families[j] {
				e.Changeover[place] = at(c.Own, j, 0) + at(at(c.Between, *family, nil), c.Families[j], 0)
			}
			now, family = now+e.Changeover[place], &c.Families[j]
		}
		now = max(now, at(p.Releases, j, 0)) + p.Jobs[j].Duration
		if e.End[place] = now; !p.Jobs[j].Undated {
			e.Lateness[place] = now - p.Jobs[j].Due
		}
	}
	return e
}

// markTail finds the k jobs that count, and adds up their delays.
func (e *Evaluation) markTail(p Problem, order []int, k int) {
	costs := make([]int64, len(order))
	for place, j := range order {
		if costs[place] = at(p.Weights, j, 1) * e.Lateness[place]; p.Jobs[j].Undated {
			costs[place] = math.MinInt64
		}
	}
	largest := slices.Clone(costs)
	sequence.SelectLargest(largest, k)
	threshold, tiesWanted := largest[k-1], k
	for _, cost := range costs {
		if cost > threshold {
			tiesWanted--
		}
	}
	e.Tail = make([]bool, len(order))
	for place, cost := range slices.Backward(costs) {
		if cost == threshold {
			tiesWanted--
		}
		e.Tail[place] = cost > threshold || cost == threshold && tiesWanted >= 0
		if e.Tail[place] && (cost > 0 || p.Objective == Lateness) {
			e.Value += cost
		}
	}
}

// markLate finds the late jobs, and adds up their weights.
func (e *Evaluation) markLate(p Problem, order []int) {
	e.Tail = make([]bool, len(order))
	for place, j := range order {
		if e.Lateness[place] > 0 {
			e.Tail[place] = true
			e.Value += at(p.Weights, j, 1)
		}
	}
}

func (p Problem) breaches(order []int, ends []int64) (broken []Breach) {
	done := make([]bool, len(order))
	for place, j := range order {
		if deadline := at(p.Deadlines, j, NoDeadline); ends[place] > deadline {
			broken = append(broken, Breach{Job: j, Late: ends[place] - deadline})
		}
		for _, i := range at(p.After, j, nil) {
			if !done[i] {
				broken = append(broken, Breach{Job: j, WaitsFor: i})
			}
		}
		done[j] = true
	}
	return broken
}
