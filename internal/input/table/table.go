// Package table turns the bytes of a file into rows of cells. It tells the
// form and the encoding from the content, and knows nothing of jobs.
package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ksum/ksum/internal/notice"
)

// A Kind is what a file itself says of a cell. Text files say nothing.
type Kind uint8

const (
	Text     Kind = iota
	Number        // written with a decimal point, whatever the language
	Date          // 2006-01-02
	DateTime      // 2006-01-02 15:04:05
	Elapsed       // hours:minutes:seconds
	Truth         // true or false

	// These are stored, and never seen from outside.
	unsaved    // see unsavedCell
	percentage // a Number with Percent
)

// A Cell is text without the space around it.
type Cell struct {
	Text string
	Kind Kind
	// Percent says that a spreadsheet shows the Number as a percentage: 0.5 as 50%.
	Percent bool
}

// A Table is one grid of cells: a text file, a sheet, or a list in a JSON file.
// It keeps all its text in one string, so a million rows cost little more than
// their bytes.
type Table struct {
	Name      string // of the sheet or the JSON key
	Separator byte   // of a text file; ' ' stands for any run of spaces
	// SeparatorNamed is whether the user gave it, and so will again for a written plan.
	SeparatorNamed bool
	Notices        []*notice.Notice
	From1904       bool // whether its day numbers count from 1904, and not 1900

	text     string
	cellEnds []uint32
	kinds    []Kind   // nil if all are Text
	rowEnds  []uint32 // into cellEnds
	lines    []int32  // where each row is in the file

	// A sheet's table stores only the cells that are present.
	columns  []uint16                // of each cell; nil if rows are stored in full
	inSheet  []int                   // the sheet's column for each of the table's
	unsaved  map[uint32]*unsavedCell // by index into cellEnds
	formulas *formulas

	place func(row, column int) string // if not the row and the column
}

// Rows is the number of rows. Empty rows are left out.
func (t *Table) Rows() int { return len(t.rowEnds) }

func start(ends []uint32, i int) int {
	if i == 0 {
		return 0
	}
	return int(ends[i-1])
}

// Width is the number of cells in a row, up to its last that is not empty.
func (t *Table) Width(row int) int {
	return t.columnOf(int(t.rowEnds[row])-1, start(t.rowEnds, row)) + 1
}

// RowBytes is the size of a row's text.
func (t *Table) RowBytes(row int) int {
	return start(t.cellEnds, int(t.rowEnds[row])) - start(t.cellEnds, start(t.rowEnds, row))
}

// columnOf takes the index of a cell, and that of its row's first.
func (t *Table) columnOf(i, first int) int {
	if t.columns != nil {
		return int(t.columns[i])
	}
	return i - first
}

// index finds a cell in cellEnds, or is −1.
func (t *Table) index(row, column int) int {
	first, end := start(t.rowEnds, row), int(t.rowEnds[row])
	if column >= 0 && first+column < end && t.columnOf(first+column, first) == column {
		return first + column
	}
	if t.columns != nil && column >= 0 && column < maxColumns {
		if i, ok := slices.BinarySearch(t.columns[first:end], uint16(column)); ok {
			return first + i
		}
	}
	return -1
}

// Cell returns a cell, which is empty outside the row.
func (t *Table) Cell(row, column int) Cell {
	i := t.index(row, column)
	if i < 0 {
		return Cell{}
	}
	cell := Cell{Text: t.text[start(t.cellEnds, i):t.cellEnds[i]]}
	if t.kinds != nil {
		cell.Kind = t.kinds[i]
	}
	switch cell.Kind {
	case unsaved:
		return t.unsaved[uint32(i)].Cell
	case percentage:
		cell.Kind, cell.Percent = Number, true
	}
	return cell
}

// Texts lists a row's cells as a header would have them: with formulas worked
// out, where that is cheap.
func (t *Table) Texts(row int) []string {
	texts := make([]string, t.Width(row))
	for column := range texts {
		texts[column] = t.Cell(row, column).Text
	}
	t.unsavedIn(row, func(column int, c *unsavedCell) {
		if !c.done {
			texts[column] = t.label(c)
		}
	})
	return texts
}

// Line is a row's number as the user sees it, from 1.
func (t *Table) Line(row int) int { return int(t.lines[row]) }

// Place says where a cell is, for a message. A negative column means the whole row.
func (t *Table) Place(row, column int) string {
	if t.place != nil {
		return t.place(row, column)
	}
	place := "row " + strconv.Itoa(t.Line(row))
	if t.Name != "" {
		place = fmt.Sprintf("sheet %s, %s", notice.Quote(t.Name), place)
	}
	if column >= 0 {
		place += ", column " + t.letters(column)
	}
	return place
}

// letters names a column as the file does.
func (t *Table) letters(column int) string {
	if column < len(t.inSheet) {
		column = t.inSheet[column]
	}
	return Letters(column)
}

// Letters names a column as a spreadsheet does: A for 0.
func Letters(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return Letters(column/26-1) + Letters(column%26)
}

// An Origin is the row and column of a cell. A negative row is nowhere.
type Origin struct{ Row, Column int }

// Rearrange builds a table with the given header over rows of cells from t.
// Messages about it still point into t.
func (t *Table) Rearrange(header []string, rows int, origin func(row, column int) Origin) (*Table, error) {
	var b builder
	for _, name := range header {
		b.add(Cell{Text: name})
	}
	b.endRow(0)
	for row := 0; row < rows && b.err == nil; row++ {
		for column := range header {
			if at := origin(row, column); at.Row < 0 {
				b.add(Cell{})
			} else {
				b.copy(t, at.Row, at.Column)
			}
		}
		b.endRow(row + 1)
	}
	out, err := b.finishLike(t)
	out.place = func(row, column int) string {
		if column < 0 {
			column = len(header) - 1
		}
		at := origin(max(0, out.Line(row)-1), column)
		return t.Place(max(0, at.Row), at.Column)
	}
	return out, err
}

// Bytes is about the memory that the table holds.
func (t *Table) Bytes() int64 {
	if t.formulas != nil {
		return t.formulas.held()
	}
	return int64(len(t.text) + 4*cap(t.cellEnds) + cap(t.kinds) + 2*cap(t.columns) + 8*cap(t.rowEnds) + bytesPerUnsaved*len(t.unsaved))
}
