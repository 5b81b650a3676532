// Package jobfile turns a planner's table into jobs: it finds the header,
// matches the columns, and reads numbers, durations and dates exactly.
//
// A silent misread is the worst outcome. So whatever is guessed or left out gets
// a notice, and whatever is ambiguous an error that names the setting for it.
// docs/input.md is the reference, and read.go lists the stages.
package jobfile

import (
	"slices"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// MaxJobs is the most jobs that a file may hold.
const MaxJobs = 2_000_000

// Options hold the user's settings as typed. All may be empty.
type Options struct {
	table.Options
	MaxJobs int // a lower limit than the constant, if not 0

	Sheet           string
	ORLib, Instance int

	Columns [column.Count]string // the name, letter or number chosen for each role
	Where   []string

	Unit, Decimal, DateOrder string
	Start, Timezone          string
	Hours, Closed            []string
}

// A Job is a row of the file. Times are in the ticks of the book's Scale, on
// the axis of working time.
type Job struct {
	ID            string
	Duration, Due int64
	DueAt         int64 // the due date in Unix seconds, in a dated book
	Row           int32 // in the book's table
	HasDue        bool
}

// A Group is the jobs of one machine.
type Group struct {
	Name string // the value in the column that splits the book, if any
	Jobs []Job
}

// A Book is a file of jobs, read.
type Book struct {
	Sheets   []string // all the file's tables, if they have names
	Table    *table.Table
	Header   []string
	Columns  column.Chosen
	Machines []string // the different values in the machine column

	Groups   []Group
	Scale    cell.Scale
	Calendar *calendar.Calendar // nil unless the due dates are dates
	Dated    bool
	Notices  []*notice.Notice

	// How the file writes things, for writing it back.
	Recoded      bool
	DecimalComma bool
	// DatesNeedContext says that a row which was left out settled the order of day and month.
	DatesNeedContext bool

	headings []column.Heading
	numbers  *numberReader
	dueDates *dateColumn // nil unless Dated
}

// ByName is the name of the column that splits the book by machine, if any.
func (b *Book) ByName() string {
	if b.Columns[column.By] < 0 {
		return ""
	}
	return b.Header[b.Columns[column.By]]
}

// Time is the instant at a number of ticks of working time. Where that falls on
// a break, a job's start is after the break and its end is before it.
func (b *Book) Time(ticks int64, isEnd bool) time.Time {
	perSecond := b.Scale.PerUnit / cell.Hour
	seconds, rest := ticks/perSecond, ticks%perSecond
	instant := b.Calendar.Resumes(seconds)
	if isEnd && rest == 0 && seconds > 0 {
		instant = b.Calendar.Reaches(seconds)
	}
	return time.Unix(instant, int64(float64(rest)/float64(perSecond)*1e3+0.5)*1e6).In(b.Calendar.Zone)
}

// Typed returns a cell of a job's row with the kind that reading found it to
// have, so that a workbook can store real numbers and dates.
func (b *Book) Typed(job Job, at int) table.Cell {
	c := b.Table.Cell(int(job.Row), at)
	switch {
	case c.Text == "" || at == b.Columns[column.ID]:
	case at == b.Columns[column.Due] && b.Dated:
		return b.dueDates.typed(c, job.DueAt)
	case c.Kind != table.Text || b.headings[min(at, len(b.Header)-1)].DottedClock:
	case slices.Contains(numberColumns(b.Columns), at):
		if number, err := b.numbers.parse(c, at); err == nil {
			return table.Cell{Text: number.String(), Kind: table.Number}
		}
	case cell.IsPlainInteger(c.Text):
		c.Kind = table.Number
	}
	return c
}
