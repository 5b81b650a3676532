// Package pick tells the rows that are jobs from totals and remarks, and keeps
// those that the user asked for.
package pick

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/ledger"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Settings say which rows are wanted.
type Settings struct {
	sheet.Format
	Where, Unique []string
	FirstWhere    []string
	Done          []int // rows, as the user numbers them
	SkipBadRows   bool
	MayLack       bool // the conditions may be an earlier day's, with values that no row has now
	MaxJobs       int
}

// A Selection is the rows that were picked, and what became of the others.
type Selection struct {
	sheet.View
	Ledger ledger.Ledger
	Done   []int32 // those of All that are marked so
	// Leading are the planned rows that meet FirstWhere.
	Leading []int32

	Compared []*sheet.Dates // the columns of dates that conditions have read
	// DatesNeedContext says that a row that was left out settled their order of day and month.
	DatesNeedContext bool
}

type picker struct {
	Selection
	numbers *sheet.Numbers
	set     Settings
	log     *sheet.Log

	mayFindNone bool
}

// Rows picks a sheet's rows. It returns what it has, also when it fails.
func Rows(jobs sheet.Sheet, numbers *sheet.Numbers, set Settings, log *sheet.Log) (Selection, error) {
	s := picker{numbers: numbers, set: set, log: log}
	s.Sheet = jobs
	err := s.pick()
	return s.Selection, err
}

func (s *picker) pick() error {
	// Results that a workbook did not save are worked out in the columns that are read, and no others.
	pickedBy := s.set.Columns(s.Header)
	notices, err := s.WorkOut(sheet.Among(slices.Concat(s.Columns[:], s.neededColumns(), pickedBy)), s.First)
	s.log.Add(notices...)
	if err != nil {
		return err
	}
	s.findJobs()
	if len(s.All) == 0 {
		return cmp.Or(s.Ledger.Faults.Refuse(false), error(notice.New("The file has a header but no jobs under it. Add a row for each job.")))
	}
	if err := s.Refused(s.All, sheet.Among(pickedBy)); err != nil {
		return err
	}
	s.Planned = slices.Clone(s.All)
	if err := s.leaveOutDone(); err != nil {
		return err
	}
	if err := s.filter(); err != nil {
		return err
	}
	if err := s.Refused(s.Planned, sheet.Among(s.neededColumns())); err != nil {
		return err
	}
	if err := s.keepUnique(); err != nil {
		return err
	}
	if len(s.Planned) > s.set.MaxJobs {
		return notice.New("The file has %s, but ksum plans at most %s here. Split it.", notice.Count(len(s.Planned), "job"), notice.Number(s.set.MaxJobs)).PastLimit()
	}
	return s.findLeading()
}

// neededColumns lists those that the plan depends on, and not only its advice.
func (s *picker) neededColumns() (columns []int) {
	for role, spec := range column.Roles() {
		at := s.Columns[role]
		if at < 0 || spec.Flag == "" && role != column.Unit {
			continue
		}
		columns = append(columns, at)
		if spec.Kind == column.Moment && s.MayHoldClock(at+1) {
			columns = append(columns, at+1)
		}
	}
	return append(columns, s.Families...)
}

// Names lists the columns that pick the rows, as the user wrote them.
func (set Settings) Names(h column.Header) []string {
	names := uniqueNames(h, set.Unique)
	for _, text := range slices.Concat(set.Where, set.FirstWhere) {
		name, _, _ := splitCondition(h, text)
		names = append(names, name)
	}
	return names
}

// Columns finds those. It is left to the picking to complain of a name.
func (set Settings) Columns(h column.Header) (columns []int) {
	for _, text := range slices.Concat(set.Where, set.FirstWhere) {
		if c, err := parseCondition(h, text); err == nil {
			columns = append(columns, c.at)
		}
	}
	unique, _ := uniqueColumns(h, set.Unique)
	return append(columns, unique...)
}

// leaveOutDone drops the rows that are marked as done.
func (s *picker) leaveOutDone() error {
	if len(s.set.Done) == 0 {
		return nil
	}
	marked := slices.Sorted(slices.Values(s.set.Done))
	isDone := func(row int32) bool { _, found := slices.BinarySearch(marked, s.Line(int(row))); return found }
	s.Done = slices.DeleteFunc(slices.Clone(s.All), func(row int32) bool { return !isDone(row) })
	s.Ledger.Faults = slices.DeleteFunc(s.Ledger.Faults, func(f ledger.Fault) bool { return isDone(f.Row) })
	s.Ledger.LeaveOut(ledger.Omission{Reason: "as done", Rows: s.Done, Quoted: true})
	s.Planned = slices.DeleteFunc(s.Planned, isDone)
	if len(s.Planned) == 0 {
		return notice.New("Every job is marked as done, so there is nothing to plan. Add a job, or take a mark back.")
	}
	return nil
}
