package table

import (
	"maps"
	"slices"
	"strconv"
)

// LastLine is the number of the last row, as the user sees it.
func (t *Table) LastLine() int { return int(slices.Max(t.lines)) }

// Edit builds a table in which some cells have new text, given by line and column.
// Lines past the last become new rows. Messages still point into t.
func (t *Table) Edit(texts map[int]map[int]string) (*Table, error) {
	var b builder
	var origins []int // the row of t for each, or −1
	write := func(row, line int) {
		width := 0
		if row >= 0 {
			width = t.Width(row)
		}
		for column := range texts[line] {
			width = max(width, column+1)
		}
		for column := range width {
			if text, edited := texts[line][column]; edited || row < 0 {
				b.add(Cell{Text: text})
			} else {
				b.copy(t, row, column)
			}
		}
		if b.endRow(line); b.table.Rows() > len(origins) {
			origins = append(origins, row)
		}
	}
	for row := 0; row < t.Rows() && b.err == nil; row++ {
		write(row, t.Line(row))
	}
	last := t.LastLine()
	for _, line := range slices.Sorted(maps.Keys(texts)) {
		if line > last && b.err == nil {
			write(-1, line)
		}
	}
	out, err := b.finishLike(t)
	out.place = func(row, column int) string {
		if origins[row] < 0 {
			return "the added row " + strconv.Itoa(out.Line(row))
		}
		return t.Place(origins[row], column)
	}
	return out, err
}
