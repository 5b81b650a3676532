package report

import (
	"bufio"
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
	list := words.WorklistOf(plans...)
	b.writeSummary(plans, list.LeftOut)
	if book.Shop != nil {
		b.writeOrders(plans[0])
	}
	b.writeInner(book)
	b.writeWorklist(list)
	b.writeSettings(plans)
	for _, n := range b.notices() {
		options.note(n)
	}
	return b.close()
}

func (b *workbook) writePlan(plans Plans) error {
	s, rows := newSheet(plans, true), 1 // a planner may type marks
	for _, p := range plans {
		rows += len(p.Steps)
	}
	if rows > excelize.TotalRows {
		return notice.New("The plan has %s, and a workbook holds %s. Write it as CSV.", notice.Count(rows, "row"), notice.Number(excelize.TotalRows))
	}
	if len(s.header) > excelize.MaxColumns {
		return notice.New("The plan has %s, and a workbook holds %s. Write it as CSV.", notice.Count(len(s.header), "column"), notice.Number(excelize.MaxColumns))
	}
	widths := each(s.header, utf8.RuneCountInString)
	const measuredRows = 200
	steps := plans[0].Steps
	for _, step := range steps[:min(measuredRows, len(steps))] {
		for column, cell := range s.cells(nil, step, s.book.Typed) {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell.Text))
		}
	}
	b.startSheet(planSheet, each(widths, func(width int) int { return min(48, max(6, width)+3) }), true)
	cells := s.cells(nil, steps[0], s.book.Typed)
	b.addHeader(s.header, cells)
	for _, p := range plans {
		for _, step := range p.Steps {
			cells = s.cells(cells[:0], step, s.book.Typed)
			b.addRow(look{late: step.Order.Late(), bold: p.Counts(step.Order)}, cells...)
			if b.err != nil {
				return b.err
			}
		}
	}
	return nil
}

func (b *workbook) writeSummary(plans Plans, remarks []string) {
	widths := []int{28, 20, 20, 20, 20}
	if plans[0].Book.Shop != nil {
		widths = append(widths, 20, 20)
	}
	b.startSheet(summarySheet, widths, false)
	add := b.addRow
	if unfit := plans[0].Book.Unfit; unfit != nil {
		add(look{bold: true, late: true}, texts(unfit.Error())...)
	}
	for _, p := range plans {
		if title := p.Title(); title != "" {
			add(look{bold: true}, texts(title)...)
		}
		add(look{bold: true}, texts(words.Summary(p))...)
		b.addFigures(words.Comparisons(p))
		if p.Book.Shop != nil {
			add(look{bold: true}, texts(words.Bottleneck(p))...)
			b.addFigures(words.Loads(p))
		}
	}
	add(look{}, texts("On the sheet Plan, late "+words.Job(plans[0].Book)+"s are shaded red, and those that count are bold.")...)
	if book := plans[0].Book; book.Scale.Unit != "" {
		add(look{}, texts("Lateness is in "+book.Unit()+".")...)
	}
	for _, n := range append(plans.Notices(), b.notices()...) {
		add(look{}, texts(n.Text)...)
	}
	for _, remark := range remarks {
		add(look{}, texts(remark)...)
	}
}

// addFigures adds a table whose rows have a name and then figures, and an empty row.
func (b *workbook) addFigures(rows [][]string) {
	for i, row := range rows {
		cells := texts(row[0])
		for _, figure := range row[1:] {
			cells = append(cells, table.Cell{Text: strings.ReplaceAll(figure, ",", ""), Kind: table.Number})
		}
		if i == 0 {
			b.addHeader(row, cells)
		} else {
			b.addRow(look{}, cells...)
		}
	}
	b.addRow(look{})
}
