package report

import (
	"bufio"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
)

const planSheet, summarySheet = jobfile.PlanSheet, jobfile.SummarySheet

// A look is what sets a cell's style.
type look struct {
	kind               table.Kind
	header, late, bold bool
	align              string
}

type workbook struct {
	file   *excelize.File
	styles map[look]int
	err    error // the first
}

func (b *workbook) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *workbook) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	style := &excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: l.header || l.bold}}
	if l.align != "" {
		style.Alignment = &excelize.Alignment{Horizontal: l.align}
	}
	if format, ok := map[table.Kind]string{table.Date: "yyyy-mm-dd", table.DateTime: "yyyy-mm-dd hh:mm", table.Elapsed: "[h]:mm:ss"}[l.kind]; ok {
		style.CustomNumFmt = &format
	}
	if l.header {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"DDE4EE"}}
	} else if l.late {
		style.Fill, style.Font.Color = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"FCE4DC"}}, "8F2410"
	}
	id, err := b.file.NewStyle(style)
	b.check(err)
	b.styles[l] = id
	return id
}

// cell makes a real number or date of a cell that is one. Text is stored as a
// string, which no spreadsheet runs, whatever it begins with.
func (b *workbook) cell(c table.Cell, l look) excelize.Cell {
	var value any
	if c.Text != "" {
		value = c.Text
	}
	switch c.Kind {
	case table.Truth:
		value = c.Text == "true"
	case table.Number:
		// A longer number would lose its last digits.
		if number, err := strconv.ParseFloat(c.Text, 64); err == nil && (len(strings.Trim(c.Text, "-0.")) <= 15 || strings.Contains(c.Text, ".")) {
			value = number
		}
	case table.Date, table.DateTime:
		if t, err := time.Parse(time.DateTime[:min(len(c.Text), len(time.DateTime))], c.Text); err == nil {
			seconds := float64(t.Unix() - table.FromSerial(0, false).Unix())
			if t.Minute()+t.Hour() > 0 {
				seconds += 1e-5 // a hair under the minute would show as the minute before
			}
			value, l.kind = seconds/86400, c.Kind
		}
	case table.Elapsed:
		if d, err := time.ParseDuration(strings.Replace(strings.Replace(c.Text, ":", "h", 1), ":", "m", 1) + "s"); err == nil {
			value, l.kind = d.Hours()/24, c.Kind
		}
	}
	return excelize.Cell{StyleID: b.style(l), Value: value}
}

func (b *workbook) setRow(w *excelize.StreamWriter, row int, cells []table.Cell, l look) {
	b.check(w.SetRow("A"+strconv.Itoa(row), each(cells, func(c table.Cell) any { return b.cell(c, l) })))
}

// setHeader aligns each name with the cell that will stand under it.
func (b *workbook) setHeader(w *excelize.StreamWriter, row int, names []string, under []table.Cell) {
	cells := make([]any, len(names))
	for i, name := range names {
		cells[i] = b.cell(table.Cell{Text: name}, look{header: true, align: map[bool]string{false: "right"}[under[i].Kind == table.Text]})
	}
	b.check(w.SetRow("A"+strconv.Itoa(row), cells))
}

func texts(values ...string) []table.Cell {
	return each(values, func(text string) table.Cell { return table.Cell{Text: text} })
}

func (plans Plans) xlsx(w *bufio.Writer, _ Options) error {
	b := &workbook{file: excelize.NewFile(), styles: map[look]int{}}
	defer b.file.Close()
	b.check(b.file.SetSheetName("Sheet1", planSheet))
	_, err := b.file.NewSheet(summarySheet)
	for _, sheet := range []string{planSheet, summarySheet} { // print one page wide
		b.check(b.file.SetSheetProps(sheet, &excelize.SheetPropsOptions{FitToPage: new(true)}))
		b.check(b.file.SetPageLayout(sheet, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	}
	if err = errors.Join(err, b.writePlan(plans), b.writeSummary(plans), b.writeInner(plans[0].Book), b.err); err != nil {
		return err
	}
	return b.file.Write(w)
}

func (b *workbook) writePlan(plans Plans) error {
	s, rows := newSheet(plans), 1
	for _, p := range plans {
		rows += len(p.Rows)
	}
	if rows > excelize.TotalRows {
		return notice.New("The plan has %s, and a workbook holds %s. Write it as CSV.", notice.Count(rows, "row"), notice.Number(excelize.TotalRows))
	}
	w, err := b.file.NewStreamWriter(planSheet)
	if err != nil {
		return err
	}
	widths := each(s.header, utf8.RuneCountInString)
	for i := range min(200, len(plans[0].Rows)) {
		for column, cell := range s.cells(nil, plans[0], i, s.book.Typed) {
			widths[column] = max(widths[column], utf8.RuneCountInString(cell.Text))
		}
	}
	for column, width := range widths {
		b.check(w.SetColWidth(column+1, column+1, float64(min(48, max(6, width)+3))))
	}
	b.check(w.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	b.setHeader(w, 1, s.header, s.cells(nil, plans[0], 0, s.book.Typed))
	row := 2
	for _, p := range plans {
		for i, r := range p.Rows {
			b.setRow(w, row, s.cells(nil, p, i, s.book.Typed), look{late: r.Late(), bold: r.Tail})
			row++
		}
	}
	return w.Flush()
}

func (b *workbook) writeSummary(plans Plans) error {
	w, err := b.file.NewStreamWriter(summarySheet)
	if err != nil {
		return err
	}
	b.check(w.SetColWidth(1, 1, 28))
	b.check(w.SetColWidth(2, 5, 20))
	row := 0
	add := func(l look, cells ...table.Cell) {
		row++
		b.setRow(w, row, cells, l)
	}
	for _, p := range plans {
		if title := p.Title(); title != "" {
			add(look{bold: true}, texts(title)...)
		}
		if add(look{bold: true}, texts(words.Verdict(p))...); len(p.Others) > 0 {
			h := words.ComparisonHeader(p)
			row++
			b.setHeader(w, row, []string{h.Name, h.Value, h.Late, h.Worst, h.Total}, append(texts(""), slices.Repeat([]table.Cell{{Kind: table.Number}}, 4)...))
			for _, c := range words.Comparisons(p) {
				numbers := each([]string{c.Value, c.Late, c.Worst, c.Total}, func(text string) table.Cell {
					return table.Cell{Text: strings.ReplaceAll(text, ",", ""), Kind: table.Number}
				})
				add(look{}, append(texts(c.Name), numbers...)...)
			}
		}
		row++
	}
	add(look{}, texts("On the sheet Plan, late jobs are shaded red, and the tail (the jobs that count) is bold.")...)
	if book := plans[0].Book; book.Scale.Unit != "" {
		add(look{}, texts("Lateness is in "+book.Unit()+".")...)
	}
	for _, n := range plans.Notices() {
		add(look{}, texts(n.Text)...)
	}
	return w.Flush()
}
