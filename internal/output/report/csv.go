package report

import (
	"bufio"
	"encoding/csv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
)

// A csvWriter writes with the input's separator and decimal mark.
type csvWriter struct {
	*csv.Writer
	book *jobfile.Book
}

func newCSV(w *bufio.Writer, book *jobfile.Book, options Options) csvWriter {
	out := csvWriter{csv.NewWriter(w), book}
	if separator := book.Table.Separator; strings.IndexByte(",;\t|", separator) >= 0 || book.Table.SeparatorNamed && separator != ' ' {
		out.Comma = rune(separator)
	} else if book.DecimalComma {
		out.Comma = ';'
	}
	// A file from a spreadsheet goes back to one, which knows UTF-8 only by its mark.
	if book.Recoded && options.ToFile {
		w.WriteString("\uFEFF")
	}
	return out
}

func (c csvWriter) number(scale cell.Scale, ticks int64) string {
	return c.field(numberCell(scale, ticks))
}

func (c csvWriter) field(cell table.Cell) string {
	switch {
	case cell.Kind == table.Number && c.book.DecimalComma:
		return strings.Replace(cell.Text, ".", ",", 1)
	case cell.Kind == table.Number || len(cell.Text) > 1 && cell.Text[0] == '-' && strings.Trim(cell.Text[1:], "0123456789.,") == "":
		return cell.Text
	}
	return table.Guard(cell.Text)
}

func (plans Plans) csv(w *bufio.Writer, options Options) error {
	s := newSheet(plans)
	out := newCSV(w, s.book, options)
	// The user's text stays as typed. A spreadsheet's date has no such form, and
	// is written as it was understood, as is one that would not be clear alone.
	own := func(job jobfile.Job, at int) table.Cell {
		if cell := s.book.Table.Cell(int(job.Row), at); cell.Kind != table.DateTime && !(s.book.DatesNeedContext && s.book.HoldsDates(at)) {
			return cell
		}
		return s.book.Typed(job, at)
	}
	record := each(s.header, table.Guard)
	_ = out.Write(record)
	var cells []table.Cell
	for _, p := range plans {
		for _, step := range p.Steps {
			cells = s.cells(cells[:0], step, own)
			for column, cell := range cells {
				record[column] = out.field(cell)
			}
			_ = out.Write(record)
		}
	}
	out.Flush()
	return nil
}
