package plan

import (
	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// A Placement is a step of a plan that is known already. A list of them is in running order.
type Placement struct {
	Row     int    `json:"row"`               // as messages give it; for a step, that of its order or its own
	Step    string `json:"step,omitempty"`    // its name, in a whole shop
	Machine string `json:"machine,omitempty"` // in a whole shop
}

// Placements lists the steps of some plans, as Request.From takes them.
func Placements(plans ...*Plan) (all []Placement) {
	for _, p := range plans {
		for _, step := range p.Steps {
			place := Placement{Row: p.Book.RowNumber(*step.Job())}
			if step.Visit != nil {
				place.Step, place.Machine = step.Visit.Name, step.Visit.Lane.Name
			}
			all = append(all, place)
		}
	}
	return all
}

// placements lists an order of the problem's jobs, once it is asked to.
func (m *Machine) placements(order []int) func() []Placement {
	return func() (all []Placement) {
		for _, j := range order {
			all = append(all, Placement{Row: m.Book.RowNumber(*m.Posed(j))})
		}
		return all
	}
}

func (s *wholeShop) placements(plan shop.Plan) func() []Placement {
	return func() (all []Placement) {
		for machine, steps := range plan {
			for _, id := range steps {
				place := s.placeOf(id)
				place.Machine = s.Book.Shop.Machines[machine].Name
				all = append(all, place)
			}
		}
		return all
	}
}

// startFrom has the search begin with those of a known plan's jobs that the problem has.
func (m *Machine) startFrom(known []Placement) {
	if len(known) == 0 {
		return
	}
	byRow := make(map[int]int, len(m.posed))
	for j := range m.posed {
		byRow[m.Book.RowNumber(*m.Posed(j))] = j
	}
	for _, place := range known {
		if j, found := byRow[place.Row]; found {
			m.Problem.Previous = append(m.Problem.Previous, j)
			delete(byRow, place.Row)
		}
	}
}

// knownOrder is the one that the search began with, and its score, if it is whole and keeps the rules, and otherwise nil.
func (m *Machine) knownOrder() ([]int, scored) {
	known := m.Problem.Previous
	if len(known) < len(m.posed) {
		return nil, scored{}
	}
	score, err := m.evaluate(known)
	if err != nil || score.Broken > 0 {
		return nil, scored{}
	}
	return known, score
}

func (s *wholeShop) startFrom(known []Placement) {
	if len(known) == 0 {
		return
	}
	steps, machines := map[Placement]shop.StepID{}, map[string]int{}
	for _, id := range s.ids() {
		steps[s.placeOf(id)] = id
	}
	for i, m := range s.Book.Shop.Machines {
		machines[cell.Key(m.Name)] = i
	}
	s.problem.Previous = make(shop.Plan, len(s.problem.Machines))
	for _, place := range known {
		key := Placement{Row: place.Row, Step: place.Step}
		id, isStep := steps[key]
		machine, isMachine := machines[cell.Key(place.Machine)]
		if isStep && isMachine {
			s.problem.Previous[machine] = append(s.problem.Previous[machine], id)
			delete(steps, key)
		}
	}
}

// placeOf names a step, on no machine.
func (s *wholeShop) placeOf(id shop.StepID) Placement {
	return Placement{Row: s.Book.Table.Line(int(s.step(id).Row)), Step: s.step(id).Name}
}

// knownPlan is the one that the search began with, if it is whole and keeps the rules.
func (s *wholeShop) knownPlan() (known candidate, found bool) {
	if s.problem.Previous == nil {
		return known, false
	}
	e, err := s.evaluate(s.problem.Previous)
	return candidate{s.problem.Previous, e}, err == nil && len(e.Broken) == 0
}

// noteBetter says what keeping a known plan gives up.
func (s *Scope) noteBetter(kept, best int64) {
	if best < kept {
		_, order := Terms(s.Book)
		s.note(notice.New("This is the %s that was chosen. A better one was found since.", order))
	}
}

// prefersFile reports whether the file's own plan stands in place of the best one found, which has a bound.
// A reopened plan stays if it is as good, so that a tie does not reshuffle it.
func (r *Request) prefersFile(own, best Score, bound int64) bool {
	if r.Algorithm != ksum.Auto || own.Broken > 0 {
		return false
	}
	isReopened := r.recalled.Workbook.Settings != nil
	switch {
	case r.keepsWritten:
		return own.Value == best.Value || best.Value > bound
	case len(r.From) > 0: // closeness comes before the other ties
		return own.Value < best.Value
	}
	return own.beats(best) || isReopened && own.Value == best.Value && own.Weighted <= best.Weighted
}
