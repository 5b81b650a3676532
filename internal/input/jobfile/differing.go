package jobfile

import (
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// noteDiffering names the cells that a plan goes by, and that the previous plan has otherwise. Only
// recorded edits are carried, so one that was typed over there looks like a change in the export. It may be nil.
func (f *follower) noteDiffering(b *Book) *notice.Notice {
	var cells []string
	for _, role := range f.today.Roles() {
		at, before := f.today.Columns[role], f.columnOf(role)
		if name := f.today.NameOf(role); before < 0 || !f.today.Measures(at) && role != column.Weight || column.Unmarked(name) != name {
			continue
		}
		for _, e := range f.steps {
			if !e.IsOpen {
				continue
			}
			row, was := b.tableRow(e.Now), f.Plan.Cell(e.row, before).Text
			// A CSV plan has the cell as it was written, and a workbook as it was understood.
			if !cell.Same(was, b.Table.Cell(int(row), at).Text) && !cell.Same(was, b.Typed(Job{Row: row}, at).Text) {
				cells = append(cells, b.Label(e.Now)+" ("+f.today.NameOf(role)+")")
			}
		}
	}
	if cells == nil {
		return nil
	}
	return notice.New("These cells differ from the previous plan's, and today's were taken: %s.", notice.List(cells))
}
