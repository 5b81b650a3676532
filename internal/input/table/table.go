// Package table turns the bytes of a file into rows of cells. It tells the
// form and the encoding from the content, and knows nothing of jobs.
package table

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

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
)

// A Cell is text without the space around it.
type Cell struct {
	Text string
	Kind Kind
}

// A Table is one grid of cells: a text file, a sheet, or a list in a JSON file.
// It keeps all its text in one string, so a million rows cost little more than
// their bytes.
type Table struct {
	Name      string // of the sheet or the JSON key
	Separator byte   // of a text file; ' ' stands for any run of spaces
	Notices   []*notice.Notice

	text     string
	cellEnds []uint32
	kinds    []Kind   // nil if all are Text
	rowEnds  []uint32 // into cellEnds
	lines    []int32  // where each row is in the file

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
func (t *Table) Width(row int) int { return int(t.rowEnds[row]) - start(t.rowEnds, row) }

// Cell returns a cell, which is empty outside the row.
func (t *Table) Cell(row, column int) Cell {
	if column < 0 || column >= t.Width(row) {
		return Cell{}
	}
	i := start(t.rowEnds, row) + column
	cell := Cell{Text: t.text[start(t.cellEnds, i):t.cellEnds[i]]}
	if t.kinds != nil {
		cell.Kind = t.kinds[i]
	}
	return cell
}

// Texts lists a row's cells.
func (t *Table) Texts(row int) []string {
	texts := make([]string, t.Width(row))
	for column := range texts {
		texts[column] = t.Cell(row, column).Text
	}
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
		place += ", column " + Letters(column)
	}
	return place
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
			var cell Cell
			if at := origin(row, column); at.Row >= 0 {
				cell = t.Cell(at.Row, at.Column)
			}
			b.add(cell)
		}
		b.endRow(row + 1)
	}
	out, err := b.finish()
	out.Name, out.Separator, out.Notices = t.Name, t.Separator, t.Notices
	out.place = func(row, column int) string {
		if column < 0 {
			column = len(header) - 1
		}
		at := origin(max(0, out.Line(row)-1), column)
		return t.Place(max(0, at.Row), at.Column)
	}
	return out, err
}

// A builder collects a table cell by cell, within the limits.
type builder struct {
	table  Table
	text   strings.Builder
	blanks int // empty cells that count only if something follows them
	err    error
}

func (b *builder) add(cell Cell) {
	t := &b.table
	if cell.Text = trim(cell.Text); cell.Text == "" {
		b.blanks++
		return
	}
	if len(t.cellEnds)+b.blanks >= MaxCells || b.text.Len() > 2*MaxBytes {
		b.err = notice.New("The file has more than %s cells, which is the most that ksum reads. Remove the columns that are not needed.", notice.Number(MaxCells))
		return
	}
	if cell.Kind != Text && t.kinds == nil {
		t.kinds = make([]Kind, len(t.cellEnds))
	}
	for ; b.blanks > 0; b.blanks-- {
		b.push(Cell{})
	}
	b.push(cell)
}

func (b *builder) push(cell Cell) {
	t := &b.table
	b.text.WriteString(cell.Text)
	t.cellEnds = append(t.cellEnds, uint32(b.text.Len()))
	if t.kinds != nil {
		t.kinds = append(t.kinds, cell.Kind)
	}
}

func (b *builder) endRow(line int) {
	t := &b.table
	b.blanks = 0
	first := start(t.rowEnds, len(t.rowEnds))
	if len(t.cellEnds) == first {
		return
	}
	t.rowEnds, t.lines = append(t.rowEnds, uint32(len(t.cellEnds))), append(t.lines, int32(line))
	if len(t.rowEnds) > MaxRows {
		b.err = notice.New("The file has more than %s rows, which is the most that ksum reads. Split it, by machine for example.", notice.Number(MaxRows))
	}
	for i := first; i < len(t.cellEnds) && b.err == nil; i++ {
		if int(t.cellEnds[i])-start(t.cellEnds, i) > MaxCellBytes {
			b.err = notice.New("Row %d, column %s holds more than %s bytes, which is the most for one cell. Shorten it.", line, Letters(i-first), notice.Number(MaxCellBytes))
		}
	}
}

func (b *builder) finish() (*Table, error) {
	b.table.text = b.text.String()
	return &b.table, b.err
}

// trim also removes the invisible characters that copying from a page leaves.
func trim(text string) string {
	if text == "" || text[0] > ' ' && text[0] < 0x7f && text[len(text)-1] > ' ' && text[len(text)-1] < 0x7f {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == 0xFEFF || r == 0x200B || r == 0x200E || r == 0x200F || r == 0x2060
	})
}

// Bytes is about the memory that the table holds.
func (t *Table) Bytes() int64 {
	return int64(len(t.text) + 4*cap(t.cellEnds) + cap(t.kinds) + 8*cap(t.rowEnds))
}
