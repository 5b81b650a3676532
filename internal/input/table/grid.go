package table

import (
	"slices"

	"github.com/ksum/ksum/internal/input/formula"
)

const (
	// A spreadsheet's own limits, with rows to spare for those that have more.
	maxColumns, maxLines = 1 << 14, 1 << 24
	// A longer run of columns that are empty throughout is closed up, so that a
	// stray cell at the far right does not widen the whole table.
	widestGap = 500

	// About what each takes, with room for its list to grow.
	bytesPerGridCell, bytesPerGridRow, bytesPerFormula = 64, 32, 64
	bytesPerTableCell                                  = 12
)

// A grid is a sheet of any spreadsheet's form: the cells that are present, and
// what the sheet says about them. Rows and columns count from 0.
type grid struct {
	budget
	name     string
	from1904 bool

	cells     []gridCell
	rows      []gridRow
	width     int
	merges    []merge
	hidden    int     // how many rows are
	asides    int     // how many cells of a page had text that is no part of their value
	uncounted []int32 // the rows that SUBTOTAL may leave out, in order
	unsaved   bool    // whether any cell has a formula
	pieces    int     // how many further tables of a page were joined to it
	bytes     int
}

type gridRow struct{ at, first int32 }

// A gridCell has a value, or a formula for it.
type gridCell struct {
	text    string
	number  float64
	formula *formula.Formula
	column  uint16
	kind    formula.Kind
	format  cellFormat
}

func (c *gridCell) value() formula.Value {
	return formula.Value{Kind: c.kind, Number: c.number, Text: c.text}
}

func (c *gridCell) isEmpty() bool {
	return c.formula == nil && c.text == "" && c.kind != formula.Number && c.kind != formula.Truth
}

func textCell(text string) gridCell { return gridCell{kind: formula.Text, text: text} }

func numberCell(number float64, format cellFormat) gridCell {
	return gridCell{kind: formula.Number, number: number, format: format}
}

func truthCell(holds bool) gridCell {
	return gridCell{kind: formula.Truth, number: map[bool]float64{true: 1}[holds]}
}

// A merge repeats a cell down the rows that it is merged over, as a machine or a
// due date shared by several jobs often is.
type merge struct{ first, last, column int }

func (g *grid) take(bytes int) error {
	g.bytes += bytes
	return g.budget.take(bytes)
}

// add takes cells row by row, from the left. ownText is the bytes of text that
// are not shared with other cells.
func (g *grid) add(row, column int, c gridCell, ownText int) error {
	if c.formula == nil && c.kind == formula.Blank {
		return nil
	}
	if row < 0 || row >= maxLines || column < 0 || column >= maxColumns {
		return damaged("a cell lies outside the sheet")
	}
	size, last := bytesPerGridCell+ownText, len(g.rows)-1
	switch {
	case last < 0 || row > int(g.rows[last].at):
		g.rows, size = append(g.rows, gridRow{int32(row), int32(len(g.cells))}), size+bytesPerGridRow
	case row < int(g.rows[last].at) || column <= int(g.cells[len(g.cells)-1].column):
		return damaged("its cells are out of order")
	}
	if c.column = uint16(column); c.formula != nil {
		g.unsaved, size = true, size+bytesPerFormula
	}
	g.cells, g.width = append(g.cells, c), max(g.width, column+1)
	return g.take(size)
}

func (g *grid) merge(row, column, rows int) error {
	if rows < 2 {
		return nil
	}
	g.merges = append(g.merges, merge{row, row + rows - 1, column})
	return g.take(bytesPerGridCell)
}

// cellsOf takes an index into rows.
func (g *grid) cellsOf(i int) []gridCell {
	if i+1 < len(g.rows) {
		return g.cells[g.rows[i].first:g.rows[i+1].first]
	}
	return g.cells[g.rows[i].first:]
}

// find returns nil for a cell that is not present.
func (g *grid) find(row, column int) *gridCell {
	i, ok := row, row < len(g.rows) && int(g.rows[row].at) == row
	if !ok {
		if i, ok = slices.BinarySearchFunc(g.rows, row, func(r gridRow, row int) int { return int(r.at) - row }); !ok {
			return nil
		}
	}
	cells := g.cellsOf(i)
	if column < len(cells) && int(cells[column].column) == column {
		return &cells[column]
	}
	if j, ok := slices.BinarySearchFunc(cells, column, func(c gridCell, column int) int { return int(c.column) - column }); ok {
		return &cells[j]
	}
	return nil
}
