package plan

import (
	"context"
	"errors"

	"github.com/ksum/ksum"
)

// A Score sums up an order.
type Score struct {
	Value        int64 // the objective, on the book's ValueScale
	Late         int   // how many jobs are late
	Worst, Total int64 // of tardiness, unweighted
	Broken       int   // how many rules the order breaks
}

// Plus is the score of two machines together.
func (s Score) Plus(other Score) Score {
	return Score{s.Value + other.Value, s.Late + other.Late, max(s.Worst, other.Worst), s.Total + other.Total, s.Broken + other.Broken}
}

// A scored is what a plan keeps of an order's evaluation.
type scored struct {
	Score
	costs []int64 // the weighted lateness of each job with a due date
	tail  []bool  // by place

	// These are kept only with rules.
	ends, changeovers []int64
	broken            []ksum.Breach
}

func (m *Machine) evaluate(order []int) (scored, error) {
	e, err := ksum.Evaluate(m.Problem, order)
	s := scored{Score: Score{Value: e.Value, Broken: len(e.Broken)}, costs: e.Lateness, tail: e.Tail}
	if m.Rules != nil {
		s.costs, s.ends, s.changeovers, s.broken = make([]int64, 0, m.N), e.End, e.Changeover, e.Broken
	}
	for place, l := range e.Lateness {
		if m.Rules != nil {
			if !m.Jobs[order[place]].HasDue {
				continue
			}
			s.costs = append(s.costs, m.Rules[order[place]].Weight*l)
		}
		if l > 0 {
			s.Late, s.Worst, s.Total = s.Late+1, max(s.Worst, l), s.Total+l
		}
	}
	return s, err
}

// fileOrder is the problem's jobs as the file has them, behind the pinned ones.
func (m *Machine) fileOrder() []int {
	pinned := make([]bool, len(m.posed))
	for _, j := range m.Problem.First {
		pinned[j] = true
	}
	order := append(make([]int, 0, len(pinned)), m.Problem.First...)
	for j := range pinned {
		if !pinned[j] {
			order = append(order, j)
		}
	}
	return order
}

// dispatchRules are the simple orders that every plan is compared with.
var dispatchRules = []Other{
	{Key: string(ksum.EDD), Name: "Earliest due first (EDD)"},
	{Key: string(ksum.SPT), Name: "Shortest first (SPT)"},
}

// compare scores the file's order and the dispatching rules.
func (p *Plan) compare() error {
	m := p.Machine
	p.Others = []Other{{"file", "File order", m.inFile.Score, m.inFile.costs}}
	for _, rule := range dispatchRules {
		// Sorting needs no limit, and must also work after the search was stopped.
		solution, err := ksum.Solve(context.Background(), m.Problem, ksum.Options{Algorithm: ksum.Algorithm(rule.Key)})
		if err != nil && !errors.Is(err, ksum.ErrNoOrder) { // then the order comes all the same, and its score shows it
			return err
		}
		s, err := m.evaluate(solution.Order)
		if err != nil {
			return err
		}
		rule.Score = s.Score
		p.Others = append(p.Others, rule)
	}
	return nil
}
