package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ksum/ksum/internal/notice"
)

// maxText keeps a table's offsets within 32 bits.
const maxText = 2 * MaxBytes

var errTooManyCells = notice.New("The file has more than %s cells or %d MiB of text, which is the most that ksum reads. Remove the columns that are not needed.", notice.Number(MaxCells), maxText>>20)

// A builder collects a table cell by cell, within the limits.
type builder struct {
	table  Table
	text   strings.Builder
	column int // of the next cell
	err    error
}

// reserveSparse makes the table one that stores no empty cells.
func (b *builder) reserveSparse(cells, text int) {
	t := &b.table
	t.cellEnds, t.columns, t.kinds = make([]uint32, 0, cells), make([]uint16, 0, cells), make([]Kind, 0, cells)
	b.text.Grow(text)
}

// expect makes room for the table to grow by about the given factor. Growing
// bit by bit would leave four times its size behind.
func (b *builder) expect(factor float64) {
	t := &b.table
	room := func(count, most int) int { return int(min(1.1*factor*float64(count), float64(most))) }
	rows := room(len(t.rowEnds), MaxRows)
	t.cellEnds, t.rowEnds, t.lines = slices.Grow(t.cellEnds, room(len(t.cellEnds), MaxCells)), slices.Grow(t.rowEnds, rows), slices.Grow(t.lines, rows)
}

func (b *builder) add(cell Cell) {
	t, column := &b.table, b.column
	b.column++
	if cell.Text = trim(cell.Text); cell.Text == "" && cell.Kind != unsaved {
		return
	}
	blanks := 0 // count only now that something follows them
	if t.columns == nil {
		blanks = column - (len(t.cellEnds) - start(t.rowEnds, len(t.rowEnds)))
	}
	switch {
	case len(t.cellEnds)+blanks >= MaxCells || b.text.Len()+len(cell.Text) > maxText:
		b.err = errTooManyCells
		return
	case t.columns != nil:
		t.columns = append(t.columns, uint16(column))
	case cell.Kind != Text && t.kinds == nil:
		t.kinds = make([]Kind, len(t.cellEnds))
	}
	for range blanks {
		b.push(Cell{})
	}
	b.push(cell)
}

func (b *builder) addUnsaved(c *unsavedCell) {
	t := &b.table
	if t.unsaved == nil {
		t.unsaved = map[uint32]*unsavedCell{}
	}
	b.add(Cell{Kind: unsaved})
	t.unsaved[uint32(len(t.cellEnds)-1)] = c
}

// copy adds a cell of another table, and leaves its formula to be worked out.
func (b *builder) copy(t *Table, row, column int) {
	if c := t.unsaved[uint32(t.index(row, column))]; c != nil {
		b.addUnsaved(c)
	} else {
		b.add(t.Cell(row, column))
	}
}

func (b *builder) push(cell Cell) {
	t := &b.table
	b.text.WriteString(cell.Text)
	t.cellEnds = append(t.cellEnds, uint32(b.text.Len()))
	if cell.Percent {
		cell.Kind = percentage
	}
	if t.kinds != nil {
		t.kinds = append(t.kinds, cell.Kind)
	}
}

func (b *builder) endRow(line int) {
	t := &b.table
	b.column = 0
	first := start(t.rowEnds, len(t.rowEnds))
	if len(t.cellEnds) == first {
		return
	}
	t.rowEnds, t.lines = append(t.rowEnds, uint32(len(t.cellEnds))), append(t.lines, int32(line))
	if len(t.rowEnds) > MaxRows {
		b.err = notice.New("The file has more than %s rows, which is the most that ksum reads. Split it, by machine for example.", notice.Number(MaxRows)).PastLimit()
	}
}

func (b *builder) finish() (*Table, error) {
	b.table.text = b.text.String()
	return &b.table, b.err
}

// finishLike finishes a table that was made from another.
func (b *builder) finishLike(t *Table) (*Table, error) {
	out, err := b.finish()
	out.Name, out.Separator, out.Notices = t.Name, t.Separator, t.Notices
	out.SeparatorNamed, out.From1904, out.formulas = t.SeparatorNamed, t.From1904, t.formulas
	return out, err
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
