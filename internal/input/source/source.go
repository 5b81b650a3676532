// Package source opens the second tables and files that settings name.
package source

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A Fetch gets a file from the front end, or fails with fs.ErrNotExist.
type Fetch func(name string) ([]byte, error)

// A Finder looks for tables in the file of jobs, and then beside it.
type Finder struct {
	Jobs    *table.File
	Fetch   Fetch
	Options table.Options // for other files
	// Lender is a previous plan, if any. It has the sheets of the settings that it Lent, unless the file of jobs does.
	Lender *table.File
	Lent   map[string][]string

	files  map[string]*table.File
	tables map[place]*table.Table
}

type place struct {
	file  *table.File
	index int
}

// NewFinder makes one that fetches each file, and reads each table, only once.
func NewFinder(jobs *table.File, fetch Fetch, options table.Options) Finder {
	return Finder{Jobs: jobs, Fetch: fetch, Options: options, files: map[string]*table.File{}, tables: map[place]*table.Table{}}
}

// Bytes is about the memory of the tables that were read.
func (f Finder) Bytes() (bytes int64) {
	for _, t := range f.tables {
		bytes += t.Bytes()
	}
	return bytes
}

// A Source is what a setting names: a sheet of the file of jobs, or another file.
type Source struct {
	Missing bool // there is neither

	flag, name string
	file       *table.File
	index      int // of the sheet, or −1 for another file, any of whose tables may be meant
	tables     map[place]*table.Table
}

// IsSheet reports whether the source is in the file of jobs.
func (s Source) IsSheet() bool { return s.index >= 0 }

// Open finds what a setting names. A sheet comes before a file.
func (f Finder) Open(ctx context.Context, flag, name string) (Source, error) {
	s := Source{flag: flag, name: name, file: f.Jobs, index: table.SheetCalled(f.Jobs.Names, name), tables: f.tables}
	if !s.IsSheet() && f.Lent[flag] != nil {
		s.file, s.index = f.Lender, table.SheetCalled(f.Lender.Names, name)
	}
	if s.IsSheet() {
		return s, nil
	}
	s.file = f.files[name]
	if s.file != nil {
		return s, nil
	}
	data, err := f.Fetch(name)
	if errors.Is(err, fs.ErrNotExist) {
		missing := notice.New("No sheet or file called %s was found.", notice.Quote(name))
		s.Missing = true
		if sheets := f.Jobs.Sheets(); len(sheets) > 0 {
			missing.Text += " The sheets are " + notice.QuoteList(sheets) + "."
		}
		return s, missing.Use(flag, "with a sheet of this file, or with another file, such as the workbook that has the sheet")
	}
	if err != nil {
		return s, err
	}
	s.file, err = table.Open(ctx, data, f.Options)
	if err == nil {
		f.files[name] = s.file
	}
	return s, s.Blame(err)
}

func (s Source) table(i int) (*table.Table, error) {
	if t := s.tables[place{s.file, i}]; t != nil {
		return t, nil
	}
	return s.file.Table(i)
}

// Find returns the first of the source's tables that has the header. Any of its
// columns may be used, so all its formulas are worked out.
func (s Source) Find(header sheet.Search, log *sheet.Log) (none sheet.Sheet, found bool, err error) {
	for i := range s.file.Names {
		if s.IsSheet() && i != s.index {
			continue
		}
		t, err := s.table(i)
		if err != nil {
			return none, false, s.Blame(err)
		}
		notices, err := t.WorkOut(everyColumn, 0)
		if err != nil {
			return none, false, s.Blame(err)
		}
		if under, ok := header.In(t); ok {
			s.tables[place{s.file, i}] = t
			log.Add(notices...)
			return under, true, s.Blame(t.Refused(everyRow(t), everyColumn))
		}
	}
	return none, false, nil
}

// Blame makes an error point to the source, and not to the file of jobs.
func (s Source) Blame(err error) error {
	n, ok := errors.AsType[*notice.Notice](err)
	if !ok {
		return err
	}
	blamed := *n
	blamed.Cells = nil // they are not those of the jobs
	if !s.IsSheet() {
		blamed.Text = notice.Short(s.name, 200) + ": " + n.Text
	}
	if blamed.Flag == "" {
		blamed.Flag = s.flag
	}
	return &blamed
}

// BlameFile is Blame for a file that holds no table.
func BlameFile(flag, name string, err error) error {
	return Source{flag: flag, name: name, index: -1}.Blame(err)
}

func everyColumn(int) bool { return true }

func everyRow(t *table.Table) []int32 {
	rows := make([]int32, t.Rows())
	for row := range rows {
		rows[row] = int32(row)
	}
	return rows
}

// Carried is a table of the source as a written workbook takes it along. That of another
// file gets a name there.
func (s Source) Carried(t *table.Table) *table.Table {
	if s.IsSheet() {
		return t
	}
	carried := *t
	carried.Name = CarriedSheet(s.flag)
	return &carried
}

// CarriedSheet is where a written workbook has the table of the file that a flag named.
func CarriedSheet(flag string) string { return "ksum " + strings.ReplaceAll(flag, "-", " ") }
