package words

import (
	"time"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// Times gives the real start and end of a step in a dated book.
func Times(book *jobfile.Book, s plan.Step) (start, end time.Time) {
	start, end = book.Time(s.Start, s.Start == s.End), book.Time(s.End, true)
	// A step of no length stands before a break, unless it is released during that.
	if release := s.Order.Release; s.Start == s.End && release.Given && release.Instant > start.Unix() {
		start = Clock(book, release.Instant)
		end = start
	}
	return start, end
}

// Clock is an instant, in Unix seconds, on the plan's clock.
func Clock(book *jobfile.Book, instant int64) time.Time {
	return time.Unix(instant, 0).In(book.Calendar.Zone)
}

// A Line is a step as people read it.
type Line struct {
	Position                            int
	ID                                  string
	Step, Machine                       string // in a whole shop
	Start, End, Duration, Due, Lateness string
	Late, Tail, Pinned                  bool
	Rules                               []string // one for each of RuleColumns(book, step)
	Broken                              string   // the rules that it breaks
}

const readableDate, readableTime = "Mon 2006-01-02", "Mon 2006-01-02 15:04"

// LineOf words a step of a plan.
func LineOf(p *plan.Plan, s plan.Step) Line {
	book, o := p.Book, s.Order
	l := Line{Position: int(s.Position), ID: o.ID, Duration: Amount(book, s.Job().Duration), Late: o.Late(), Tail: p.Counts(o), Pinned: s.Pinned}
	if book.Dated {
		start, end := Times(book, s)
		l.Start, l.End = start.Round(time.Minute).Format(readableTime), end.Round(time.Minute).Format(readableTime)
	} else {
		l.Start, l.End = Amount(book, s.Start), Amount(book, s.End)
	}
	if v := s.Visit; v != nil {
		l.Step, l.Machine = notice.Short(v.Name, 24), notice.Short(v.Lane.Name, 32)
	}
	for _, c := range RuleColumns(book, s) {
		l.Rules = append(l.Rules, c.text(s))
	}
	var broken []string
	for _, b := range p.Breaches(o) {
		broken = append(broken, b.Text(book))
	}
	l.Broken = notice.List(broken)
	if o.HasDue {
		l.Due, l.Lateness = endBy(book, o.DueMoment()), Amount(book, o.Lateness())
	}
	if l.Late {
		l.Lateness = "+" + l.Lateness
	}
	return l
}

// Details lists the first few columns that tell a reader what a job is, such as its
// customer and part: those that neither the plan reads nor an earlier one added.
func Details(book *jobfile.Book) (columns []int) {
	const most = 3
	from, to := column.Header{Names: book.Header}.EarlierPlan(&book.Columns)
	for at, name := range book.Header {
		if name != "" && len(columns) < most && (at < from || at >= to) && !book.Columns.Uses(at) && at != book.Columns[column.Machine] {
			columns = append(columns, at)
		}
	}
	return columns
}

// Detail is a job's cell in such a column.
func Detail(book *jobfile.Book, job *jobfile.Job, at int) string {
	return notice.Short(book.Table.Cell(int(job.Row), at).Text, 40)
}

// moment words a point in time, if it is given.
func moment(book *jobfile.Book, m jobfile.Moment) string {
	switch {
	case !m.Given:
		return ""
	case !book.Dated:
		return Amount(book, m.Ticks)
	}
	return Clock(book, m.Instant).Format(readableTime)
}

// endBy is moment for a due date or a deadline. Midnight is then the end of the
// day before, which is how the file put it.
func endBy(book *jobfile.Book, m jobfile.Moment) string {
	if m.Given && book.Dated {
		if before := Clock(book, m.Instant-1); before.Day() != Clock(book, m.Instant).Day() {
			return before.Format(readableDate) + " 24:00"
		}
	}
	return moment(book, m)
}

// A RuleColumn is a column that a table of jobs has for one of a shop's rules.
type RuleColumn struct {
	Name     string
	IsNumber bool
	text     func(plan.Step) string
}

// RuleColumns lists the columns for the rules that a book uses, and that a step shows.
// In a whole shop, some are a step's and the others those of an order's span.
func RuleColumns(book *jobfile.Book, s plan.Step) []RuleColumn {
	switch {
	case book.Shop == nil:
		return append(OrderColumns(book), StepColumns(book)...)
	case s.Visit == nil:
		return OrderColumns(book)
	}
	return StepColumns(book)
}

// OrderColumns are the rule columns that belong to orders.
func OrderColumns(book *jobfile.Book) (columns []RuleColumn) {
	add := func(used bool, name string, isNumber bool, text func(plan.Step) string) {
		if used {
			columns = append(columns, RuleColumn{name, isNumber, text})
		}
	}
	uses := book.Uses
	add(uses.Weights, "Weight", true, func(s plan.Step) string { return notice.Thousands(book.WeightScale.Exact(s.Order.Weight)) })
	add(uses.Releases, "Release", !book.Dated, func(s plan.Step) string { return moment(book, s.Order.Release) })
	add(uses.Deadlines, "Deadline", !book.Dated, func(s plan.Step) string { return endBy(book, s.Order.Deadline) })
	return columns
}

// StepColumns are the rule columns that belong to steps.
func StepColumns(book *jobfile.Book) []RuleColumn {
	if !book.Uses.Families {
		return nil
	}
	family := func(s plan.Step) string { return notice.Short(book.Families[s.Family()], 24) }
	changeover := func(s plan.Step) string {
		if s.Changeover > 0 {
			return Amount(book, s.Changeover)
		}
		return ""
	}
	return []RuleColumn{{"Family", false, family}, {InUnit(book, "Changeover"), true, changeover}}
}
