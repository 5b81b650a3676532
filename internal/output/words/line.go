package words

import (
	"time"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// Times gives the real start and end of a row of a dated plan.
func Times(p *plan.Plan, row plan.Row) (start, end time.Time) {
	start, end = p.Book.Time(row.Start, row.Start == row.End), p.Book.Time(row.End, true)
	// A job of no length stands before a break, unless it is released during that.
	if row.Start == row.End {
		if release := p.Rule(row).Release; release.Given && release.Instant > start.Unix() {
			start = Clock(p.Book, release.Instant)
			end = start
		}
	}
	return start, end
}

// Clock is an instant, in Unix seconds, on the plan's clock.
func Clock(book *jobfile.Book, instant int64) time.Time {
	return time.Unix(instant, 0).In(book.Calendar.Zone)
}

// A Line is a row of a plan as people read it.
type Line struct {
	Position                            int
	ID                                  string
	Start, End, Duration, Due, Lateness string
	Late, Tail, Pinned                  bool
	Rules                               []string // one for each of RuleColumns
	Broken                              string   // the rules that it breaks
}

const readableDate = "Mon 2006-01-02"

// LineOf words row i of a plan.
func LineOf(p *plan.Plan, i int) Line {
	book, row := p.Book, p.Rows[i]
	l := Line{Position: i + 1, ID: row.Job.ID, Duration: Amount(book, row.Job.Duration), Late: row.Late(), Tail: p.Counts(row), Pinned: row.Pinned}
	if book.Dated {
		start, end := Times(p, row)
		l.Start, l.End = start.Round(time.Minute).Format(readableDate+" 15:04"), end.Round(time.Minute).Format(readableDate+" 15:04")
	} else {
		l.Start, l.End = Amount(book, row.Start), Amount(book, row.End)
	}
	for _, c := range RuleColumns(book) {
		l.Rules = append(l.Rules, c.text(p, i))
	}
	var broken []string
	for _, b := range p.Breaches(row) {
		broken = append(broken, p.Breach(b))
	}
	if l.Broken = notice.List(broken); !row.Job.HasDue {
		return l
	}
	if l.Due, l.Lateness = endBy(book, row.Job.DueMoment()), Amount(book, row.Lateness); l.Late {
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
	return Clock(book, m.Instant).Format(readableDate + " 15:04")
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
	text     func(p *plan.Plan, i int) string
}

// RuleColumns lists the columns for the rules that a book uses.
func RuleColumns(book *jobfile.Book) (columns []RuleColumn) {
	rule := func(p *plan.Plan, i int) jobfile.Rule { return p.Rule(p.Rows[i]) }
	add := func(used bool, name string, isNumber bool, text func(p *plan.Plan, i int) string) {
		if used {
			columns = append(columns, RuleColumn{name, isNumber, text})
		}
	}
	uses := book.Uses
	add(uses.Weights, "Weight", true, func(p *plan.Plan, i int) string { return notice.Thousands(book.WeightScale.Exact(rule(p, i).Weight)) })
	add(uses.Releases, "Release", !book.Dated, func(p *plan.Plan, i int) string { return moment(book, rule(p, i).Release) })
	add(uses.Deadlines, "Deadline", !book.Dated, func(p *plan.Plan, i int) string { return endBy(book, rule(p, i).Deadline) })
	add(uses.Families, "Family", false, func(p *plan.Plan, i int) string { return notice.Short(p.Book.Families[rule(p, i).Family], 24) })
	add(uses.Families, InUnit(book, "Changeover"), true, func(p *plan.Plan, i int) string {
		if _, changeover, _ := p.Lead(i); changeover > 0 {
			return Amount(book, changeover)
		}
		return ""
	})
	return columns
}
