package jobfile

import (
	"slices"

	"github.com/ksum/ksum/internal/input/jobfile/ledger"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/route"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// What becomes of a whole shop's order when --skip-bad-rows leaves out some of its steps.

// inheritFromBadRows gives an order's good rows what only its bad ones have, such as its due date.
// If that is the bad cell, they all become bad, and the order is left out whole.
func inheritFromBadRows(v *sheet.View, numbers *sheet.Numbers, rest ledger.Ledger, set measure.Settings) (err error) {
	// Only a reading shows which rows are bad. The next one gives the notes and the errors.
	trial, failure := measure.Read(*v, numbers, rest, set, new(sheet.Log))
	if failure != nil || len(trial.Rows) == len(v.Planned) {
		return nil
	}
	good := *v
	good.Planned = trial.Rows
	v.Table, err = route.Inherit(&good)
	return err
}

// noteBadSteps names the orders that are planned without a step, or is nil. good are those of
// the view's rows that could be read, and earlier are the faults of rows that it already lacks.
func noteBadSteps(v *sheet.View, good []int32, earlier ledger.Faults) *notice.Notice {
	hasRow, isPlanned := map[int32]bool{}, map[int32]bool{}
	for _, row := range good {
		hasRow[v.Parts.StepOf(row)], isPlanned[v.Numbers[row]] = true, true
	}
	rows := slices.Clone(v.Planned)
	for _, fault := range earlier {
		rows = append(rows, fault.Row)
	}
	slices.Sort(rows)

	var ids []string
	named := map[int32]bool{}
	for _, row := range rows {
		// A step that only lost an alternative is still planned.
		if order := v.Numbers[row]; isPlanned[order] && !hasRow[v.Parts.StepOf(row)] && !named[order] {
			named[order], ids = true, append(ids, v.ID(row))
		}
	}
	if len(ids) == 0 {
		return nil
	}
	return notice.New("A step with a bad cell was taken as done, so these orders were planned without it and may really end later: %s.", notice.List(ids))
}
