// Package jobfile turns a planner's table into jobs: it finds the header,
// matches the columns, and reads numbers, durations and dates exactly.
//
// A silent misread is the worst outcome. So whatever is guessed or left out gets
// a notice, and whatever is ambiguous an error that names the setting for it.
// docs/input.md is the reference, and read.go lists the stages.
package jobfile

import (
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/jobfile/previous"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// MaxJobs is the most jobs that a file may hold.
const MaxJobs = sheet.MaxJobs

// The first two sheets of a plan that was written as a workbook.
const PlanSheet, SummarySheet = saved.PlanSheet, saved.SummarySheet

// ErrTooLarge refuses numbers whose sums could overflow.
var ErrTooLarge = axis.ErrTooLarge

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

	Rules   []Rule // one for each job, or nil in a book without rules
	Current *int   // the family that the machine is set up for, if it is known
	// Between is the changeover from each of the book's families to each, if a table gave them. Machines share tables.
	Between [][]int64
}

// A Book is a file of jobs, read.
type Book struct {
	Sheets   []string // all the file's tables, if they have names
	Table    *table.Table
	Header   []string
	Columns  column.Chosen
	Machines []string // the different values in the machine column
	Extent   Extent

	Groups   []Group
	Shop     *Shop // nil unless the book is planned as a whole shop
	Uses     Uses
	Families []string // of all machines; a name repeats where its jobs need a changeover between them
	Scale    cell.Scale
	// WeightScale is that of weights, and ValueScale that of a weight times a time.
	WeightScale, ValueScale cell.Scale
	Calendar                *calendar.Calendar // nil unless the due dates are dates
	Dated                   bool
	Notices                 []*notice.Notice
	// Unfit is the first of those if the plan must not be run as it stands, and otherwise nil.
	Unfit *notice.Notice

	// How the file writes things, for writing it back.
	Recoded      bool
	DecimalComma bool
	// DatesNeedContext says that the dates would not read alike in a written plan: a row
	// that was left out settled the order of day and month, or days count from 1904.
	DatesNeedContext bool
	// ByPosition says that a setting named a column by its letter or number.
	ByPosition bool
	// Inner lists the further tables of the file that a setting named. A written
	// workbook takes them along.
	Inner []*table.Table
	// Settings are those that it was read and planned with, and Carried those that the file
	// has of its own: on a sheet, or as marks. Both give marks as rows.
	Settings, Carried saved.Settings
	Marks             Marks
	Holds             Holds
	// Previous is nil unless the book follows a previous plan. Freeze is how long that is to stay as it was.
	Previous *Previous
	Freeze   int64
	// Edits are the request's and the previous plan's together. Record names them by id, after any that the file records.
	Edits  Edits
	Record previous.Record
	// StillAfter has, by row, the predecessors that are left where some are marked as done.
	StillAfter map[int32]string

	holidays          []calendar.Closure   // from iCalendar files
	promisedBy        map[int32]Moment     // the promises' own dates, by their jobs' rows
	leftWith          []changeover.Current // the families that the previous plan left
	markedChangeovers map[table.Origin]string
	jobs              sheet.Sheet
	numbers           *sheet.Numbers
	machineTable      *plant.Table
	dates             []*sheet.Dates
	elsewhere         []string // the links between two machines that are planned apart
}

// ByName is the name of the column that splits the book by machine, if any.
func (b *Book) ByName() string {
	if b.Columns[column.By] < 0 {
		return ""
	}
	return b.Header[b.Columns[column.By]]
}

// RowNumber is that of a job's row as the user sees it, from 1.
func (b *Book) RowNumber(job Job) int { return b.Table.Line(int(job.Row)) }

// Unit names the unit of delays, or is empty.
func (b *Book) Unit() string {
	if b.Dated && b.Calendar.Pauses() {
		return "working hours"
	}
	return b.Scale.Unit
}

// WithUnit writes a length of time for a sentence.
func (b *Book) WithUnit(ticks int64) string { return notice.Quantity(b.Scale.Exact(ticks), b.Unit()) }

// HoldsDates reports whether a column was read as dates.
func (b *Book) HoldsDates(at int) bool { return b.datesIn(at) != nil }

func (b *Book) datesIn(at int) *sheet.Dates {
	for _, d := range b.dates {
		if d.At == at {
			return d
		}
	}
	return nil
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
	case b.HoldsDates(at):
		return b.datesIn(at).Typed(int(job.Row))
	case c.Kind != table.Text || b.jobs.Header.Headings[min(at, len(b.Header)-1)].DottedClock:
	case b.jobs.Measures(at):
		if number, err := b.numbers.Parse(c, at); err == nil {
			return table.Cell{Text: number.String(), Kind: table.Number}
		}
	case cell.IsPlainInteger(c.Text):
		c.Kind = table.Number
	}
	return c
}
