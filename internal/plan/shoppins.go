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
	running, behind := r.holds(s.Book)
	behind = append(s.turnsOf(r.PinnedSteps), behind...)
	if len(r.First)+len(pinnedRows)+len(running)+len(behind) == 0 {
		return nil
	}
	byID, byRow := newIDIndex[shop.StepID](r.First), map[string][]shop.StepID{}
	for _, id := range s.ids() {
		row := strconv.Itoa(s.Book.Table.Line(int(s.step(id).Row)))
		byID.add(s.Jobs[id.Order].ID, id)
		byRow[row] = append(byRow[row], id)
	}
	pinned := slices.Clone(running)
	isPinned := perStep[bool](s)
	take := func(steps []shop.StepID) bool {
		i := slices.IndexFunc(steps, func(id shop.StepID) bool { return !*isPinned.at(id) })
		if i >= 0 {
			pinned, *isPinned.at(steps[i]) = append(pinned, turnOf(steps[i], -1)), true
		}
		return i >= 0
	}
	gone, err := eachID(s.Book, r.First, func(id string) bool { return take(byID.find(id)) })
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
	return s.assign(eachOnce(append(pinned, behind...)))
}

func turnOf(id shop.StepID, machine int) jobfile.Turn {
	return jobfile.Turn{Place: jobfile.Place{Job: id.Order}, Step: id.Step, Machine: machine}
}

func stepOf(t jobfile.Turn) shop.StepID { return shop.StepID{Order: t.Job, Step: t.Step} }

// modesOf are those that a turn leaves its step.
func (s *wholeShop) modesOf(t jobfile.Turn) []shop.Mode {
	modes := s.step(stepOf(t)).Modes
	if i := slices.IndexFunc(modes, func(m shop.Mode) bool { return m.Machine == t.Machine }); i >= 0 {
		return modes[i : i+1]
	}
	return s.modes(stepOf(t))
}

// assign gives the pinned steps their machines.
func (s *wholeShop) assign(pinned []jobfile.Turn) error {
	var f floor
	err := s.covered(func() error {
		f = s.newFloor()
		var end int64
		for _, t := range pinned {
			f.add(stepOf(t), s.modesOf(t))
			end = max(end, *f.ends.at(stepOf(t)))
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
