package route

import (
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
)

// Source is the planned row that gives an order its value for a role: of those that
// are filled the first step's for a release, and otherwise the last step's. It is the
// first row if none is filled. differ says that another row has another value.
func (o Order) Source(v *sheet.View, role column.Role, same func(i, j int) bool) (source int, differ bool) {
	found := false
	source = o[0].Rows[0]
	for _, step := range o {
		for _, i := range step.Rows {
			if cell.IsBlank(v.TextOf(int(v.Planned[i]), role)) {
				continue
			}
			differ = differ || found && !same(source, i)
			if !found || role != column.Release {
				source, found = i, true
			}
		}
	}
	return source, differ
}

// Cells lists an order's different filled cells for a role, each by the first row that has it.
func (o Order) Cells(v *sheet.View, role column.Role) (rows []int) {
	if v.Columns[role] < 0 {
		return nil
	}
	seen := map[string]bool{}
	for _, step := range o {
		for _, i := range step.Rows {
			row := int(v.Planned[i])
			if text := v.TextOf(row, role); !cell.IsBlank(text) && !seen[text] {
				seen[text], rows = true, append(rows, row)
			}
		}
	}
	return rows
}

// ofOrders are the roles whose cells may be on any row of an order.
var ofOrders = []column.Role{column.Due, column.Delivery, column.Weight, column.Release, column.Deadline, column.After, column.AfterKey}

// Inherit gives an order's planned rows what only its other rows have, such as a due date
// on a step that is done. It is put into the table, so that a written plan keeps it.
func Inherit(v *sheet.View) (*table.Table, error) {
	if len(v.Planned) == len(v.All) {
		return v.Table, nil
	}
	copies := map[table.Origin]int{}
	for _, role := range ofOrders {
		at := v.Columns[role]
		if at < 0 {
			continue
		}
		sources := filledRows(v, v.All, role)
		for order := range filledRows(v, v.Planned, role) {
			delete(sources, order)
		}
		for _, row := range v.Planned {
			source, lacks := sources[v.Numbers[row]]
			if lacks {
				copies[table.Origin{Row: int(row), Column: at}] = source
			}
			if lacks && role.Spec().Kind == column.Moment && v.MayHoldClock(at+1) {
				copies[table.Origin{Row: int(row), Column: at + 1}] = source
			}
		}
	}
	if len(copies) == 0 {
		return v.Table, nil
	}
	return v.CopyCells(copies)
}

// filledRows has, by order, the last of the rows with a cell for a role, or the first for a release.
func filledRows(v *sheet.View, rows []int32, role column.Role) map[int32]int {
	filled := map[int32]int{}
	for _, row := range rows {
		_, has := filled[v.Numbers[row]]
		if !cell.IsBlank(v.TextOf(int(row), role)) && (!has || role != column.Release) {
			filled[v.Numbers[row]] = int(row)
		}
	}
	return filled
}
