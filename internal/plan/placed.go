package plan

import (
	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// turnsOf finds steps that are pinned to chosen machines. One that is not planned any more is passed over.
func (s *wholeShop) turnsOf(places []Placement) (turns []jobfile.Turn) {
	if len(places) == 0 {
		return nil
	}
	steps := map[Placement]shop.StepID{}
	for _, id := range s.ids() {
		steps[s.placeOf(id)] = id
	}
	for _, place := range places {
		id, isPlanned := steps[Placement{Row: place.Row, Step: place.Step}]
		if !isPlanned {
			continue
		}
		if machine, canRun := s.machineFor(id, place.Machine); canRun {
			turns = append(turns, turnOf(id, machine))
		} else {
			s.note(notice.New("Step %s of %s was pinned to %s, which cannot run it. It was planned freely.",
				notice.Quote(place.Step), notice.Quote(s.Jobs[id.Order].ID), notice.Quote(place.Machine)))
		}
	}
	return turns
}

// CarriedPins are the steps of a whole shop that its previous plan pins, as PinnedSteps takes them.
func CarriedPins(book *jobfile.Book) (places []Placement) {
	for _, t := range book.Holds.Pinned {
		places = append(places, Placement{book.RowOf(t), book.StepName(t), book.Shop.Machines[t.Machine].Name})
	}
	return places
}

// machineFor finds the machine of a name among those that can do a step.
func (s *wholeShop) machineFor(id shop.StepID, name string) (machine int, found bool) {
	for _, mode := range s.step(id).Modes {
		if cell.Key(s.Book.Shop.Machines[mode.Machine].Name) == cell.Key(name) {
			return mode.Machine, true
		}
	}
	return 0, false
}

// AsItStands is the plan that a book's own rows give, as From takes it. It is nil if they
// give none, and a search then says why.
func (r *Request) AsItStands(book *jobfile.Book) (places []Placement) {
	if book.Shop != nil {
		plans, _ := onShop(r, book, func(s *wholeShop, _ ksum.Options) (*Plan, error) {
			own, e, err := s.inRowOrder()
			if err != nil {
				return nil, err
			}
			return s.layOut(candidate{own, e}), nil
		})
		return Placements(plans...)
	}
	machines, _ := r.Machines(book)
	for _, m := range machines {
		for _, j := range m.fileOrder() {
			places = append(places, Placement{Row: book.RowNumber(*m.Posed(j))})
		}
	}
	return places
}
