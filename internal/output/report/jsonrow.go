package report

import (
	"encoding/json"
	"strconv"
	"time"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// step writes its fields one by one, since reflection would take a third of the
// whole time for a million jobs.
func (o *object) step(s plan.Step) {
	o.beginRow(s)
	o.field("duration", o.book.Scale.Exact(s.Job().Duration))
	o.orderFields(s.Order)
	if s.Pinned {
		o.field("pinned", "true")
	}
	o.ruleFields(s.Order)
	if o.book.Uses.Families {
		o.textField("family", o.book.Families[s.Family()])
		o.field("changeover", o.book.Scale.Exact(s.Changeover))
	}
	o.w.WriteString("}")
}

func (o *object) beginRow(s plan.Step) {
	o.w.WriteString(`{"id":`)
	o.value(s.Order.ID)
	if o.book.Dated {
		start, end := words.Times(o.book, s)
		o.field("start", quotedTime(start))
		o.field("end", quotedTime(end))
	} else {
		o.field("start", o.book.Scale.Exact(s.Start))
		o.field("end", o.book.Scale.Exact(s.End))
	}
}

func (o *object) orderFields(order *plan.Order) {
	lateness := "null"
	if order.HasDue {
		lateness = o.book.Scale.Exact(order.Lateness())
	}
	o.field("due", o.moment(order.DueMoment()))
	o.field("lateness", lateness)
	o.field("tail", strconv.FormatBool(order.Tail))
}

func (o *object) ruleFields(order *plan.Order) {
	uses := o.book.Uses
	if uses.Weights {
		o.field("weight", o.book.WeightScale.Exact(order.Weight))
	}
	if uses.Releases {
		o.field("release", o.moment(order.Release))
	}
	if uses.Deadlines {
		o.field("deadline", o.moment(order.Deadline))
	}
}

// textField is field for a value that needs encoding.
func (o *object) textField(name string, text any) {
	o.field(name, "")
	o.value(text)
}

// field writes a further field of a row, whose value is JSON already.
func (o *object) field(name, value string) {
	for _, part := range [...]string{`,"`, name, `":`, value} {
		o.w.WriteString(part)
	}
}

func quotedTime(t time.Time) string { return `"` + t.Format(time.RFC3339Nano) + `"` }

func (o *object) moment(m jobfile.Moment) string {
	switch {
	case !m.Given:
		return "null"
	case o.book.Dated:
		return quotedTime(words.Clock(o.book, m.Instant))
	}
	return o.book.Scale.Exact(m.Ticks)
}

type breachJSON struct {
	ID          string      `json:"id"`
	Rule        string      `json:"rule"`
	Late        json.Number `json:"late,omitempty"`
	Predecessor string      `json:"predecessor,omitempty"`
}

func (o *object) breach(b plan.Breach) any {
	if b.Predecessor == nil {
		return breachJSON{ID: b.Job.ID, Rule: "deadline", Late: o.number(b.Late)}
	}
	return breachJSON{ID: b.Job.ID, Rule: "predecessor", Predecessor: b.Predecessor.ID}
}
