package table

import (
	"slices"

	"github.com/xuri/excelize/v2"
)

// mergedCells repeats a cell down the rows that it is merged over, as a machine
// or a due date shared by several jobs often is.
type mergedCells struct {
	starting map[int][]merge // by first row
	open     []merge
}

type merge struct {
	column, lastLine int
	cell             Cell
}

func newMergedCells(merges []excelize.MergeCell) *mergedCells {
	m := &mergedCells{starting: map[int][]merge{}}
	for _, area := range merges {
		column, first, errFirst := excelize.CellNameToCoordinates(area.GetStartAxis())
		lastColumn, last, errLast := excelize.CellNameToCoordinates(area.GetEndAxis())
		if errFirst == nil && errLast == nil && column == lastColumn {
			m.starting[first] = append(m.starting[first], merge{column: column - 1, lastLine: last})
		}
	}
	return m
}

func (m *mergedCells) fill(line int, cells []Cell) []Cell {
	m.open = slices.DeleteFunc(m.open, func(area merge) bool { return area.lastLine < line })
	for _, area := range m.open {
		if len(cells) > 0 {
			cells = append(cells, make([]Cell, max(0, area.column+1-len(cells)))...)
			cells[area.column] = area.cell
		}
	}
	for _, area := range m.starting[line] {
		if area.column < len(cells) {
			area.cell = cells[area.column]
			m.open = append(m.open, area)
		}
	}
	return cells
}
