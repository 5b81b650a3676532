package plan

import (
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/shop"
)

// pin fixes the first steps of machines. An id or a row stands for the first of its steps that is
// not pinned yet. Where that has a choice, it takes the machine on which it ends first.
func (s *wholeShop) pin(r *Request) error {
	pinnedRows := r.pinnedRows(s.Book)
	if len(r.First)+len(pinnedRows) == 0 {
		return nil
	}
	byID, byRow := map[string][]shop.StepID{}, map[string][]shop.StepID{}
	for _, id := range s.ids() {
		name, row := s.Jobs[id.Order].ID, strconv.Itoa(s.Book.Table.Line(int(s.step(id).Row)))
		byID[name], byRow[row] = append(byID[name], id), append(byRow[row], id)
	}
	var pinned []shop.StepID
	isPinned := perStep[bool](s)
	take := func(steps []shop.StepID) bool {
		i := slices.IndexFunc(steps, func(id shop.StepID) bool { return !*isPinned.at(id) })
		if i >= 0 {
			pinned, *isPinned.at(steps[i]) = append(pinned, steps[i]), true
		}
		return i >= 0
	}
	gone, err := eachID(s.Book, r.First, func(id string) bool { return take(byID[id]) })
	if err != nil {
		return err
	}
	if gone != nil {
		s.note(gone)
	}
	// A book without jobs gives back every row of the lists, as missing.
	_, rows, err := (&jobfile.Book{Table: s.Book.Table}).FindRows("first-row", pinnedRows)
	if err != nil {
		return err
	}
	var missing []string
	for _, row := range rows {
		if byRow[row] == nil {
			missing = append(missing, row)
		}
		take(byRow[row])
	}
	if len(missing) > 0 {
		s.note(missingRowsNotice(missing))
	}
	return s.assign(pinned)
}

// assign gives the pinned steps their machines.
func (s *wholeShop) assign(pinned []shop.StepID) error {
	var f floor
	err := s.covered(func() error {
		f = s.newFloor()
		var end int64
		for _, id := range pinned {
			f.add(id, s.modes(id))
			end = max(end, *f.ends.at(id))
		}
		return s.cover(end)
	})
	for machine, steps := range f.plan {
		if m := &s.problem.Machines[machine]; !m.Unlimited { // there nothing queues
			m.First = steps
		}
	}
	return err
}

func (s *wholeShop) hasPins() bool {
	return slices.ContainsFunc(s.problem.Machines, func(m shop.Machine) bool { return len(m.First) > 0 })
}
