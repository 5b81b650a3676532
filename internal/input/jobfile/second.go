package jobfile

import (
	"errors"
	"io/fs"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// FileSettings are the settings that may name a second file. Each front end
// has its own way to fetch one, which it gives as Options.Open.
var FileSettings = []string{"changeovers", "join", "closed"}

// A source is what such a setting names: a sheet of the file of jobs, or another file.
type source struct {
	flag, name string
	file       *table.File
	sheet      int // or −1 for another file, any of whose tables may be meant
	missing    bool
}

// fetch gets a second file from the front end.
func (o *Options) fetch(name string) ([]byte, error) {
	if o.Open == nil {
		return nil, fs.ErrNotExist
	}
	return o.Open(name)
}

// openSource finds what a setting names. A sheet comes before a file.
func openSource(flag, name string, jobs *table.File, set *settings) (source, error) {
	s := source{flag: flag, name: name, file: jobs, sheet: sheetCalled(jobs, name)}
	if s.sheet >= 0 {
		return s, nil
	}
	data, err := set.fetch(name)
	if errors.Is(err, fs.ErrNotExist) {
		missing := notice.New("No sheet or file called %s was found.", notice.Quote(name))
		s.missing = true
		if sheets := sheetNames(jobs); len(sheets) > 0 {
			missing.Text += " The sheets are " + notice.QuoteList(sheets) + "."
		}
		return s, missing.Use(flag, "with a sheet of this file, or with another file, such as the workbook that has the sheet")
	}
	if err != nil {
		return s, err
	}
	s.file, err = table.Open(set.ctx, data, table.Options{Encoding: set.Encoding, MemoryLimit: set.MemoryLimit})
	return s, s.blame(err)
}

// find returns the first of the source's tables that fits, or nil. Any of its
// columns may be used, so all its formulas are worked out.
func (s source) find(fits func(*table.Table) bool, log *notes) (*table.Table, error) {
	for i := range s.file.Names {
		if s.sheet >= 0 && i != s.sheet {
			continue
		}
		t, err := s.file.Table(i)
		if err != nil {
			return nil, s.blame(err)
		}
		notices, err := t.WorkOut(everyColumn, 0)
		if err != nil {
			return nil, s.blame(err)
		}
		if fits(t) {
			log.add(notices...)
			return t, s.blame(t.Refused(everyRow(t), everyColumn))
		}
	}
	return nil, nil
}

// blame makes an error point to the source, and not to the file of jobs.
func (s source) blame(err error) error {
	n, ok := errors.AsType[*notice.Notice](err)
	if !ok {
		return err
	}
	blamed := *n
	blamed.Cells = nil // they are not those of the jobs
	if s.sheet < 0 {
		blamed.Text = notice.Short(s.name, 200) + ": " + n.Text
	}
	if blamed.Flag == "" {
		blamed.Flag = s.flag
	}
	return &blamed
}
