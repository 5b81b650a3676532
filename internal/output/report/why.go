package report

import (
	"bufio"
	"fmt"
	"io"

	"github.com/jedib0t/go-pretty/v6/table"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// WhyFormats are the formats of a Why, the default first.
var WhyFormats = []Format{Table, JSON}

// Why is the result of why.
type Why struct{ *plan.Why }

// Notices implements Result.
func (y Why) Notices() []*notice.Notice { return plan.Notices(y.Machine) }

// Verdicts implements Result.
func (y Why) Verdicts() []string { return words.Why(y.Why) }

// Write implements Result.
func (y Why) Write(w io.Writer, format Format, options Options) error {
	return write(w, format, options, map[Format]writer{Table: y.text, JSON: y.json})
}

func (y Why) text(w *bufio.Writer, options Options) error {
	for _, sentence := range y.Verdicts() {
		fmt.Fprintln(w, sentence)
	}
	book, slips := y.Book, y.Keep.Slips
	if len(slips) == 0 {
		return nil
	}
	rows, hidden := abridge(len(slips), options, func(i int) table.Row {
		s := slips[i]
		return table.Row{notice.Short(s.Job.ID, widestID), words.EndAt(book, s.From), words.EndAt(book, s.To), words.Amount(book, s.To-s.Job.Due)}
	})
	longGrid(w, options, "lrrr", table.Row{"Would slip", "From", "To", words.InUnit(book, "Then late by")}, rows)
	if hidden > 0 {
		fmt.Fprintf(w, "\n… %s are not shown. Use --all to list them.\n", notice.Count(hidden, "job"))
	}
	return nil
}

func (y Why) json(w *bufio.Writer, _ Options) error {
	book, o := y.Book, newObject(w, y.Book, "")
	end := func(ticks int64) any {
		if book.Dated {
			return book.Time(ticks, true)
		}
		return o.number(ticks)
	}
	// figure writes an object, whose fields are null if nothing was found.
	figure := func(name string, f plan.Figure, fields func(inner *object, ifFound func(any) any)) {
		o.key(name)
		inner := newObject(w, book, "  ")
		inner.set("proved", f.Proved)
		fields(inner, func(v any) any { return map[bool]any{true: v}[f.Found] })
		inner.close()
	}
	ending := func(f plan.Figure) func(*object, func(any) any) {
		return func(inner *object, ifFound func(any) any) { inner.set("end", ifFound(end(f.Amount))) }
	}
	o.set("id", y.Job.ID)
	o.set("row", book.RowNumber(*y.Job))
	if y.Title() != "" {
		o.set("machine", y.Name)
	}
	o.set("objective", y.Problem.Objective.String())
	o.set("k", y.Problem.K)
	o.setUnit()
	var due, lateness any
	if y.Job.HasDue {
		if due, lateness = o.number(y.Job.Due), o.number(y.End-y.Job.Due); book.Dated {
			due = words.Clock(book, y.Job.DueAt)
		}
	}
	o.set("due", due)
	figure("plan", plan.Figure{Proved: y.Optimal}, func(inner *object, _ func(any) any) {
		inner.set("end", end(y.End))
		inner.set("lateness", lateness)
		inner.set("value", o.cost(y.Value))
	})
	figure("earliest", y.Earliest, ending(y.Earliest))
	if y.Job.HasDue {
		figure("keep", y.Keep.Figure, func(inner *object, ifFound func(any) any) {
			inner.set("cost", ifFound(o.cost(y.Keep.Amount)))
			inner.set("value", ifFound(o.cost(y.Value+y.Keep.Amount)))
			setList(inner, "slips", y.Keep.Slips, func(s plan.Slip) any {
				return map[string]any{"id": s.Job.ID, "row": book.RowNumber(*s.Job), "from": end(s.From), "to": end(s.To), "lateness": o.number(s.To - s.Job.Due)}
			})
		})
	} else {
		o.set("keep", nil)
	}
	figure("quote", y.Quote, ending(y.Quote))
	setList(o, "sentences", y.Verdicts(), func(sentence string) any { return sentence })
	o.setNotices(y.Notices())
	o.close()
	return w.WriteByte('\n')
}
