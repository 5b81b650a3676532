package plan

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/ksum/ksum"
)

// Each alternative has the figures of Solve at its last k, and can be taken as it is.
func TestAlternativesAreThePlansThatOneGets(t *testing.T) {
	random, compared := rand.New(rand.NewPCG(23, 1)), 0
	for i := range 300 {
		text, s := randomShop(random)
		if i%3 == 0 {
			s.File.Machines = "2"
		}
		r, book := read(t, text, s)
		frontiers, err := r.Frontier(t.Context(), book)
		if err != nil {
			continue // its deadlines or pins conflict
		}
		f := frontiers[0]
		for _, c := range append(f.Choices, *f.Fewest) {
			s.K, s.Objective = strconv.Itoa(c.LastK), f.Objective.String()
			if c.LastK == 0 {
				s.K, s.Objective = "1", "late-count"
			}
			_, solved := solveText(t, text, s, func(*Request) {})
			_, taken := solveText(t, text, s, func(r *Request) { r.From, r.KeepsFrom = c.Placements(), true })
			for _, p := range []*Plan{solved[0], taken[0]} {
				if got := p.Score; got.Late != c.Score.Late || got.Weighted != c.Score.Weighted || p.Status() != ksum.Optimal {
					t.Fatalf("at k = %d the plan has %+v, and the choice %+v\n%s%+v", c.LastK, got, c.Score, text, s)
				}
			}
			compared++
		}
	}
	if compared < 300 {
		t.Errorf("only %d alternatives were compared", compared)
	}
}

func TestWhySpeaksOfThePlanThatIsKept(t *testing.T) {
	r, book := read(t, "id,p,d\nA,5,20\nB,1,1\nC,2,6\n", Settings{K: "all", Objective: "tardiness"})
	r.From, r.KeepsFrom = []Placement{{Row: 2}, {Row: 3}, {Row: 4}}, true
	why, err := r.Why(t.Context(), book, Subject{ID: "B"})
	if err != nil {
		t.Fatal(err)
	}
	if why.End != 6 || why.Value != 7 || why.Optimal || why.Keep.Amount != 0 || !why.Keep.Found {
		t.Errorf("B ends at %d in a plan of %d, and keeping its date is %+v; want 6, 7 and no cost", why.End, why.Value, why.Keep)
	}
}
