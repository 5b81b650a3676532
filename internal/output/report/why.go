package report

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// WhyFormats are the formats of a Why, the default first.
var WhyFormats = []Format{Table, JSON}

// Why is the result of why.
type Why struct{ *plan.Why }

// Notices implements Result.
func (y Why) Notices() []*notice.Notice { return plan.Notices(y.Scope) }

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
	if y.Steps != nil {
		y.routeText(w, options)
	}
	book, slips := y.Book, y.Keep.Slips
	if len(slips) == 0 {
		return nil
	}
	rows, hidden := abridge(len(slips), options, func(i int) []string {
		s := slips[i]
		return []string{notice.Short(s.Job.ID, widestID), words.EndAt(book, s.From), words.EndAt(book, s.To), words.Amount(book, s.To-s.Job.Due)}
	})
	grid(w, options, "lrrr", []string{"Would slip", "From", "To", words.InUnit(book, "Then late by")}, rows)
	if hidden > 0 {
		fmt.Fprintf(w, "\n… %s are not shown. Use --all to list them.\n", notice.Count(hidden, words.Job(book)))
	}
	return nil
}

func (y Why) json(w *bufio.Writer, _ Options) error {
	book, o := y.Book, newObject(w, y.Scope, "")
	end := func(ticks int64) any {
		if book.Dated {
			return book.Time(ticks, true)
		}
		return o.number(ticks)
	}
	// figure begins an object, which the caller closes.
	figure := func(name string, proved bool) *object {
		o.key(name)
		inner := newObject(w, y.Scope, "  ")
		inner.set("proved", proved)
		return inner
	}
	ending := func(name string, f plan.Figure) {
		inner := figure(name, f.Proved)
		inner.set("end", nullUnless(f.Found, end(f.Amount)))
		inner.close()
	}
	o.set("id", y.Job.ID)
	o.set("row", book.RowNumber(*y.Job))
	if y.Title() != "" {
		o.set("machine", y.By)
	}
	o.set("objective", y.Objective.String())
	o.set("k", y.K)
	o.setUnit()
	o.set("due", json.RawMessage(o.moment(y.Job.DueMoment())))
	best := figure("plan", y.Optimal)
	best.set("end", end(y.End))
	best.set("lateness", nullUnless(y.Job.HasDue, o.number(y.End-y.Job.Due)))
	best.set("value", o.cost(y.Value))
	best.close()
	setCost := func(inner *object, keep plan.Keep) {
		inner.set("cost", nullUnless(keep.Found, o.cost(keep.Amount)))
		inner.set("value", nullUnless(keep.Found, o.cost(y.Value+keep.Amount)))
		setList(inner, "slips", keep.Slips, func(s plan.Slip) any {
			return map[string]any{"id": s.Job.ID, "row": book.RowNumber(*s.Job), "from": end(s.From), "to": end(s.To), "lateness": o.number(s.To - s.Job.Due)}
		})
		inner.close()
	}
	ending("earliest", y.Earliest)
	setCost(figure("soonest", y.Soonest.Proved), y.Soonest)
	if y.Job.HasDue {
		setCost(figure("keep", y.Keep.Proved), y.Keep)
	} else {
		o.set("keep", nil)
	}
	ending("quote", y.Quote)
	if y.Steps != nil {
		o.list("steps", len(y.Steps), func(i int) { o.visit(y.Steps[i]) })
	}
	setList(o, "sentences", y.Verdicts(), func(sentence string) any { return sentence })
	o.setNotices(y.Notices())
	o.close()
	return w.WriteByte('\n')
}
