package cli

import (
	"bufio"
	"fmt"
	"io"

	"github.com/ksum/ksum/internal/output/report"
)

// A rowLayout is what a format puts around rows.
type rowLayout struct{ header, row, between, footer string }

// A rowWriter writes a generated file: the layout's own columns, then a cell for each field.
type rowWriter struct {
	out    *bufio.Writer
	format report.Format
	layout rowLayout
	before string // what the next row follows
}

func newRowWriter(out io.Writer, format report.Format, layout rowLayout) *rowWriter {
	w := &rowWriter{bufio.NewWriter(out), format, layout, "\n"}
	w.out.WriteString(layout.header)
	return w
}

// heading names a field in the header. JSON names it in every row instead.
func (w *rowWriter) heading(f field) {
	if w.format != report.JSON {
		w.cell(f, f.name)
	}
}

// row begins a row with the values of the layout's own columns.
func (w *rowWriter) row(values ...any) {
	w.out.WriteString(w.before)
	fmt.Fprintf(w.out, w.layout.row, values...)
	w.before = w.layout.between
}

// cell appends a field's text to the row.
func (w *rowWriter) cell(f field, text string) {
	switch {
	case w.format == report.CSV:
		w.out.WriteString("," + text)
	case w.format == report.Table && text == "":
		fmt.Fprintf(w.out, "  %12s", "-")
	case w.format == report.Table:
		fmt.Fprintf(w.out, "  %12s", text)
	case text == "":
		fmt.Fprintf(w.out, `, %q: null`, f.name)
	case f.isText:
		fmt.Fprintf(w.out, `, %q: %q`, f.name, text)
	default:
		fmt.Fprintf(w.out, `, %q: %s`, f.name, text)
	}
}

func (w *rowWriter) finish() error {
	w.out.WriteString(w.layout.footer)
	return w.out.Flush()
}
