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
}

// A Source is what a setting names: a sheet of the file of jobs, or another file.
type Source struct {
	Missing bool // there is neither

	flag, name string
	file       *table.File
	index      int // of the sheet, or −1 for another file, any of whose tables may be meant
}

// IsSheet reports whether the source is in the file of jobs.
func (s Source) IsSheet() bool { return s.index >= 0 }

// Open finds what a setting names. A sheet comes before a file.
func (f Finder) Open(ctx context.Context, flag, name string) (Source, error) {
	s := Source{flag: flag, name: name, file: f.Jobs, index: table.SheetCalled(f.Jobs.Names, name)}
	if s.IsSheet() {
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
	return s, s.Blame(err)
}

// Find returns the first of the source's tables that has the header. Any of its
// columns may be used, so all its formulas are worked out.
func (s Source) Find(header sheet.Search, log *sheet.Log) (none sheet.Sheet, found bool, err error) {
	for i := range s.file.Names {
		if s.IsSheet() && i != s.index {
			continue
		}
		t, err := s.file.Table(i)
		if err != nil {
			return none, false, s.Blame(err)
		}
		notices, err := t.WorkOut(everyColumn, 0)
		if err != nil {
			return none, false, s.Blame(err)
		}
		if under, ok := header.In(t); ok {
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
