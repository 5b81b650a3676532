package report

import (
	"encoding/json"
	"strconv"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// row writes its fields one by one, since reflection would take a third of the
// whole time for a million jobs.
func (o *object) row(p *plan.Plan, i int) {
	row, exact := p.Rows[i], o.book.Scale.Exact
	o.w.WriteString(`{"id":`)
	if o.value(row.Job.ID); o.book.Dated {
		start, end := words.Times(p, row)
		o.field("start", quotedTime(start))
		o.field("end", quotedTime(end))
	} else {
		o.field("start", exact(row.Start))
		o.field("end", exact(row.End))
	}
	o.field("duration", exact(row.Job.Duration))
	lateness := "null"
	if row.Job.HasDue {
		lateness = exact(row.Lateness)
	}
	o.field("due", o.moment(row.Job.DueMoment()))
	o.field("lateness", lateness)
	if o.field("tail", strconv.FormatBool(row.Tail)); row.Pinned {
		o.field("pinned", "true")
	}
	if p.Rules != nil {
		o.ruleFields(p, i)
	}
	o.w.WriteString("}")
}

func (o *object) ruleFields(p *plan.Plan, i int) {
	rule, uses := p.Rule(p.Rows[i]), o.book.Uses
	if uses.Weights {
		o.field("weight", o.book.WeightScale.Exact(rule.Weight))
	}
	if uses.Releases {
		o.field("release", o.moment(rule.Release))
	}
	if uses.Deadlines {
		o.field("deadline", o.moment(rule.Deadline))
	}
	if uses.Families {
		o.field("family", "")
		o.value(p.Book.Families[rule.Family])
		_, changeover, _ := p.Lead(i)
		o.field("changeover", o.book.Scale.Exact(changeover))
	}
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

func (o *object) breach(p *plan.Plan, b ksum.Breach) breachJSON {
	if b.Late > 0 {
		return breachJSON{ID: p.Posed(b.Job).ID, Rule: "deadline", Late: o.number(b.Late)}
	}
	return breachJSON{ID: p.Posed(b.Job).ID, Rule: "predecessor", Predecessor: p.Posed(b.WaitsFor).ID}
}
