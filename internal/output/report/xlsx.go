package report

import (
	"bufio"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
)

const planSheet, summarySheet = jobfile.PlanSheet, jobfile.SummarySheet

func texts(values ...string) []table.Cell {
	return each(values, func(text string) table.Cell { return table.Cell{Text: text} })
}

func (plans Plans) xlsx(w *bufio.Writer, options Options) error {
	b, book := newWorkbook(w), plans[0].Book
	if err := checkInner(book); err != nil {
		return err
	}
	if err := b.writePlan(plans); err != nil {
		return err
	}
	b.writeSummary(plans)
	b.writeInner(book)
	b.writeSettings(plans)
	for _, n := range b.notices() {
		if options.Note != nil {
			options.Note(n)
		}
	}
	return b.close()
}

func (b *workbook) writePlan(plans Plans) error {
	s, rows := newSheet(plans), 1
	for _, p := range plans {
		rows += len(p.Rows)
	}
	if rows > excelize.TotalRows {
		return notice.New("The plan has %s, and a workbook holds %s. Write it as CSV.", notice.Count(rows, "row"), notice.Number(excelize.TotalRows))
	}
	if len(s.header) > excelize.MaxColumns {
		return notice.New("The plan has %s, and a workbook holds %s. Write it as CSV.", notice.Count(len(s.header), "column"), notice.Number(excelize.MaxColumns))
	}
	widths := each(s.header, utf8.RuneCountInString)
	for i := range min(200, len(plans[0].Rows)) {
		for column, cell := range s.cells(nil, plans[0], i, s.book.Typed) {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell.Text))
		}
	}
	b.startSheet(planSheet, each(widths, func(width int) int { return min(48, max(6, width)+3) }), true)
	cells := s.cells(nil, plans[0], 0, s.book.Typed)
	b.addHeader(s.header, cells)
	for _, p := range plans {
		for i, r := range p.Rows {
			cells = s.cells(cells[:0], p, i, s.book.Typed)
			if b.addRow(look{late: r.Late(), bold: p.Counts(r)}, cells...); b.err != nil {
				return b.err
			}
		}
	}
	return nil
}

func (b *workbook) writeSummary(plans Plans) {
	b.startSheet(summarySheet, []int{28, 20, 20, 20, 20}, false)
	add := b.addRow
	for _, p := range plans {
		if title := p.Title(); title != "" {
			add(look{bold: true}, texts(title)...)
		}
		if add(look{bold: true}, texts(words.Summary(p))...); len(p.Others) > 0 {
			h := words.ComparisonHeader(p)
			b.addHeader([]string{h.Name, h.Value, h.Late, h.Worst, h.Total}, append(texts(""), slices.Repeat([]table.Cell{{Kind: table.Number}}, 4)...))
			for _, c := range words.Comparisons(p) {
				numbers := each([]string{c.Value, c.Late, c.Worst, c.Total}, func(text string) table.Cell {
					return table.Cell{Text: strings.ReplaceAll(text, ",", ""), Kind: table.Number}
				})
				add(look{}, append(texts(c.Name), numbers...)...)
			}
		}
		add(look{})
	}
	add(look{}, texts("On the sheet Plan, late jobs are shaded red, and those that count are bold.")...)
	if book := plans[0].Book; book.Scale.Unit != "" {
		add(look{}, texts("Lateness is in "+book.Unit()+".")...)
	}
	for _, n := range append(plans.Notices(), b.notices()...) {
		add(look{}, texts(n.Text)...)
	}
}
