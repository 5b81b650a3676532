package table

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/input/formula"
	"github.com/ksum/ksum/internal/notice"
)

// A placedCell is a cell with the row that it comes from.
type placedCell struct {
	*gridCell
	row int
}

// eachRow visits the rows that are not empty, with merged cells filled in.
func (g *grid) eachRow(visit func(row int, cells []placedCell) error) error {
	type run struct {
		placedCell
		last int
	}
	slices.SortStableFunc(g.merges, func(a, b merge) int { return a.first - b.first })
	waiting, open := g.merges, []run(nil)
	var cells []placedCell
	for i, r := range g.rows {
		row, own := int(r.at), g.cellsOf(i)
		if !slices.ContainsFunc(own, func(c gridCell) bool { return !c.isEmpty() }) {
			continue
		}
		for ; len(waiting) > 0 && waiting[0].first < row; waiting = waiting[1:] {
			if m := waiting[0]; g.find(m.first, m.column) != nil {
				open = append(open, run{placedCell{g.find(m.first, m.column), m.first}, m.last})
			}
		}
		open = slices.DeleteFunc(open, func(r run) bool { return r.last < row || r.isEmpty() })
		slices.SortStableFunc(open, func(a, b run) int { return cmp.Compare(a.column, b.column) })
		open = slices.CompactFunc(open, func(a, b run) bool { return a.column == b.column })
		cells = cells[:0]
		for _, r := range open {
			cells = append(cells, r.placedCell)
		}
		for j := range own {
			cells = append(cells, placedCell{&own[j], row})
		}
		if len(open) > 0 {
			slices.SortStableFunc(cells, func(a, b placedCell) int { return cmp.Compare(a.column, b.column) })
			cells = slices.CompactFunc(cells, func(a, b placedCell) bool { return a.column == b.column })
		}
		if err := visit(row, cells); err != nil {
			return err
		}
	}
	return nil
}

// closeUp gives the table's column for each of the sheet's, and the reverse.
func (g *grid) closeUp() (inTable, inSheet []int) {
	used := make([]bool, g.width)
	for i := range g.cells {
		used[g.cells[i].column] = used[g.cells[i].column] || !g.cells[i].isEmpty()
	}
	inTable, next := make([]int, g.width), 0
	for column := range used {
		if !used[column] {
			continue
		}
		if column-next > widestGap {
			next = column
		}
		for ; next <= column; next++ {
			inTable[next], inSheet = len(inSheet), append(inSheet, next)
		}
	}
	return inTable, inSheet
}

// table counts the memory first, since a few shared bytes may stand for any amount.
func (g *grid) table(formulas *formulas) (*Table, error) {
	count, text := 0, 0
	if err := g.eachRow(func(_ int, cells []placedCell) error {
		size := 0
		for _, c := range cells {
			if size += len(c.text); c.formula != nil {
				size += bytesPerUnsaved
			} else if c.kind != formula.Text {
				size += 8
			}
		}
		if count, text = count+len(cells), text+size; count > MaxCells || text > maxText {
			return errTooManyCells
		}
		return g.budget.take(size + len(cells)*bytesPerTableCell)
	}); err != nil {
		return nil, err
	}
	inTable, inSheet := g.closeUp()
	b := builder{table: Table{Name: g.name, From1904: g.from1904, inSheet: inSheet, formulas: formulas}}
	b.reserveSparse(count, text)
	if err := g.eachRow(func(row int, cells []placedCell) error {
		for _, c := range cells {
			if b.column = inTable[c.column]; c.formula != nil {
				b.addUnsaved(&unsavedCell{grid: g, row: int32(c.row), column: c.column, format: c.format})
			} else {
				b.add(c.format.show(c.value(), g.from1904))
			}
		}
		b.endRow(row + 1)
		return cmp.Or(b.err, g.ctx.Err())
	}); err != nil {
		return nil, err
	}
	if g.hidden > 0 {
		b.table.Notices = append(b.table.Notices, notice.New("The sheet has %s. Hidden rows are read like the others.", notice.Count(g.hidden, "hidden row")))
	}
	if g.asides > 0 {
		b.table.Notices = append(b.table.Notices, notice.New("In %s, text that is hidden, struck out or a footnote's mark was left out.", notice.Count(g.asides, "cell")))
	}
	if g.pieces > 0 {
		b.table.Notices = append(b.table.Notices, notice.New("%d tables of the page have the same columns, and were read as one.", g.pieces+1))
	}
	return b.finish()
}

// fileOf offers grids as tables, the hidden ones last.
func fileOf(shown, hidden []*grid) (*File, error) {
	grids := append(shown, hidden...)
	if len(grids) == 0 {
		return nil, damaged("it has no sheets")
	}
	file := &File{Recoded: true, hidden: len(hidden), load: func(i int) (*Table, error) { return grids[i].table(nil) }}
	for _, g := range grids {
		file.Names = append(file.Names, g.name)
	}
	return file, nil
}
