package plan

import (
	"context"
	"errors"

	"github.com/ksum/ksum"
)

// A Score sums up an order.
type Score struct {
	Value        int64 // the objective, on its scope's ValueScale
	Late         int   // how many jobs are late
	Worst, Total int64 // of tardiness, unweighted
	// The weight of the late jobs, on the book's WeightScale, and their weighted tardiness, on its ValueScale.
	LateWeight, Weighted int64
	Broken               int // how many rules the order breaks
}

// Plus is the score of two machines together.
func (s Score) Plus(other Score) Score {
	return Score{Value: s.Value + other.Value, Late: s.Late + other.Late, Worst: max(s.Worst, other.Worst), Total: s.Total + other.Total,
		LateWeight: s.LateWeight + other.LateWeight, Weighted: s.Weighted + other.Weighted, Broken: s.Broken + other.Broken}
}

// beats reports whether a valid plan is no worse than another in its value, total delay and late jobs, and better in one.
func (s Score) beats(other Score) bool {
	own, others := [...]int64{s.Value, s.Weighted, int64(s.Late)}, [...]int64{other.Value, other.Weighted, int64(other.Late)}
	return s.Broken == 0 && own != others && own[0] <= others[0] && own[1] <= others[1] && own[2] <= others[2]
}

// An Other is another plan for the same orders.
type Other struct {
	Key, Name string // for programs, and for people
	Score     Score
	Costs     []int64 // the weighted lateness of each order with a due date; needed for the first only
}

// A scored is what a plan keeps of an order's evaluation.
type scored struct {
	Score
	costs       []int64 // the weighted lateness of each job with a due date
	tail        []bool  // by place
	changeovers []int64 // by place; nil without families
	broken      []Breach
}

// add takes in a job with a due date.
func (s *scored) add(weight, lateness int64) {
	s.costs = append(s.costs, weight*lateness)
	if lateness > 0 {
		s.Score = s.Plus(Score{Late: 1, Worst: lateness, Total: lateness, LateWeight: weight, Weighted: weight * lateness})
	}
}

func (m *Machine) evaluate(order []int) (scored, error) {
	if len(m.posed) == 0 {
		return scored{}, nil
	}
	e, err := ksum.Evaluate(m.Problem, order)
	// The costs take the place of the latenesses, to spare a second list.
	s := scored{Score: Score{Value: e.Value, Broken: len(e.Broken)}, costs: e.Lateness[:0], tail: e.Tail, changeovers: e.Changeover}
	for place, lateness := range e.Lateness {
		if j := int(m.posed[order[place]]); m.Jobs[j].HasDue {
			s.add(m.Rule(j).Weight, lateness)
		}
	}
	for _, b := range e.Broken {
		breach := Breach{Job: m.Posed(b.Job), Late: b.Late}
		if b.Late == 0 {
			breach.Predecessor = m.Posed(b.WaitsFor)
		}
		s.broken = append(s.broken, breach)
	}
	return s, err
}

// fileOrder is the problem's jobs as the file has them, behind the pinned ones.
func (m *Machine) fileOrder() []int {
	return appendRest(append(make([]int, 0, len(m.posed)), m.Problem.First...), len(m.posed))
}

// dispatchRules are the simple orders that every plan is compared with.
var dispatchRules = []Other{
	{Key: string(ksum.EDD), Name: "Earliest due first (EDD)"},
	{Key: string(ksum.SPT), Name: "Shortest first (SPT)"},
}

// compare scores the file's order and the dispatching rules.
func (m *Machine) compare() ([]Other, error) {
	others := []Other{{"file", "File order", m.inFile.Score, m.inFile.costs}}
	for _, rule := range dispatchRules {
		// Sorting needs no limit, and must also work after the search was stopped.
		solution, err := m.solve(context.Background(), ksum.Options{Algorithm: ksum.Algorithm(rule.Key)})
		if err != nil && !errors.Is(err, ksum.ErrNoOrder) { // then the order comes all the same, and its score shows it
			return nil, err
		}
		s, err := m.evaluate(solution.Order)
		if err != nil {
			return nil, err
		}
		rule.Score = s.Score
		others = append(others, rule)
	}
	return others, nil
}
