package report

import (
	"bufio"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A csvWriter writes with the input's separator and decimal mark. encoding/csv
// cannot be told to quote a field that has another separator.
type csvWriter struct {
	w         *bufio.Writer
	separator byte
	book      *jobfile.Book
}

func newCSV(w *bufio.Writer, book *jobfile.Book, options Options) csvWriter {
	out := csvWriter{w, ',', book}
	if separator := book.Table.Separator; strings.IndexByte(table.Separators, separator) >= 0 || book.Table.SeparatorNamed && separator != ' ' {
		out.separator = separator
	} else if book.DecimalComma {
		out.separator = ';'
	}
	// A file from a spreadsheet goes back to one, which knows UTF-8 only by its mark.
	if book.Recoded && options.ToFile {
		w.WriteString("\uFEFF")
	}
	return out
}

func (c csvWriter) write(record []string) {
	for i, field := range record {
		if i > 0 {
			c.w.WriteByte(c.separator)
		}
		if c.needsQuotes(field) {
			field = `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
		}
		c.w.WriteString(field)
	}
	c.w.WriteByte('\n')
}

// needsQuotes also holds for text with another separator, since LibreOffice splits at several at once.
func (c csvWriter) needsQuotes(field string) bool {
	first, _ := utf8.DecodeRuneInString(field)
	if strings.IndexByte(field, c.separator) >= 0 || unicode.IsSpace(first) {
		return true
	}
	isNumber := strings.Trim(field, "-0123456789.,") == ""
	return !isNumber && strings.ContainsAny(field, table.Separators+"\"\r\n")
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
	s := newSheet(plans, false)
	out := newCSV(w, s.book, options)
	// The user's text stays as typed. A spreadsheet's date has no such form, and
	// is written as it was understood, as is one that would not be clear alone.
	own := func(job jobfile.Job, at int) table.Cell {
		if cell := s.book.Table.Cell(int(job.Row), at); cell.Kind != table.DateTime && !(s.book.DatesNeedContext && s.book.HoldsDates(at)) {
			return cell
		}
		return s.book.Typed(job, at)
	}
	if s.book.Record != nil && options.Note != nil {
		options.Note(notice.New("A CSV file does not say which rows were added, edited or done, so the next plan cannot carry that over. Write the plan as XLSX."))
	}
	record := each(s.header, table.Guard)
	out.write(record)
	var cells []table.Cell
	for _, p := range plans {
		for _, step := range p.Steps {
			cells = s.cells(cells[:0], step, own)
			for column, cell := range cells {
				record[column] = out.field(cell)
			}
			out.write(record)
		}
	}
	return nil
}
