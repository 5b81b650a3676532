package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// ordersSheet names the sheet of orders, apart from those that the workbook takes along.
func ordersSheet(book *jobfile.Book) string {
	name := "Orders"
	for n := 2; slices.ContainsFunc(book.Inner, func(t *table.Table) bool { return strings.EqualFold(t.Name, name) }); n++ {
		name = "Orders " + strconv.Itoa(n)
	}
	return name
}

// writeOrders lists a whole shop's orders as they end.
func (b *workbook) writeOrders(p *plan.Plan) {
	const width = 19 // a date and time fit
	book, spans := p.Book, p.Spans()
	header := []string{"order", "start", "end", "due", "lateness", "tail"}
	cells := func(span plan.Step) []table.Cell {
		o := span.Order
		var due table.Cell
		if o.HasDue && book.Dated {
			due = timeCell(words.Clock(book, o.DueAt))
		} else if o.HasDue {
			due = numberCell(book.Scale, o.Due)
		}
		return appendOutcome(append(appendTimes(texts(o.ID), book, span), due), book, o)
	}
	b.startSheet(ordersSheet(book), slices.Repeat([]int{width}, len(header)), true)
	b.addHeader(header, cells(spans[0]))
	for _, span := range spans {
		b.addRow(look{late: span.Order.Late(), bold: p.Counts(span.Order)}, cells(span)...)
	}
}

// shopCell is a step's cell in one of the columns that a whole shop's plan adds.
func shopCell(added string, step plan.Step) table.Cell {
	switch added {
	case column.AddedOrder:
		return table.Cell{Text: strconv.Itoa(int(step.Order.Number)), Kind: table.Number}
	case column.AddedStep:
		return table.Cell{Text: step.Visit.Name}
	}
	return table.Cell{Text: step.Visit.Lane.Name}
}
