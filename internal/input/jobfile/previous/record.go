package previous

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// RecordSheet names the sheet on which a written workbook says how its rows differ from the export's.
const RecordSheet = "ksum edits"

// The ways in which a row can differ.
const (
	Added  = "added"
	Done   = "done"
	Edited = "edited"
)

// A Row names one of an export's. Part is its step or machine, where the id alone does not tell.
type Row struct{ ID, Part string }

// Key is the same for two that name one row.
func (r Row) Key() Row { return Row{cell.Key(r.ID), cell.Key(r.Part)} }

func (r Row) String() string { return strings.TrimSpace(r.ID + " " + r.Part) }

// An Entry is one difference.
type Entry struct {
	Change string
	Row
	Column, Exported, Planned string // of an edited cell
}

// A Record lists the differences between an export and what was planned.
type Record []Entry

var recordHeader = []string{"change", "id", "step or machine", "column", "in the export", "in the plan"}

// Rows are those of the sheet, with its header.
func (r Record) Rows() [][]string {
	rows := [][]string{recordHeader}
	for _, e := range r {
		rows = append(rows, []string{e.Change, e.ID, e.Part, e.Column, e.Exported, e.Planned})
	}
	return rows
}

// Then adds the differences that were made to a plan with this record. A cell that is
// edited again keeps what the export held.
func (r Record) Then(later Record) Record {
	key := func(e Entry) Entry { return Entry{Change: e.Change, Row: e.Key(), Column: e.Column} }
	all, places := slices.Clone(r), map[Entry]int{}
	for i, e := range r {
		places[key(e)] = i
	}
	for _, e := range later {
		if i, known := places[key(e)]; known && e.Change == Edited {
			all[i].Planned = e.Planned
		} else {
			all = append(all, e)
		}
	}
	return all
}

// ReadRecord is nil for a file without the sheet.
func ReadRecord(file *table.File) (record Record, err error) {
	i := table.SheetCalled(file.Names, RecordSheet)
	if i < 0 {
		return nil, nil
	}
	t, err := file.Table(i)
	if err != nil {
		return nil, err
	}
	// A sheet's table leaves out empty columns, so each is found by its name.
	var header []string
	for row := range t.Rows() {
		text := func(field int) string { return t.Cell(row, slices.Index(header, recordHeader[field])).Text }
		if !slices.Contains(header, recordHeader[0]) {
			header = t.Texts(row)
			continue
		}
		e := Entry{strings.ToLower(text(0)), Row{text(1), text(2)}, text(3), text(4), text(5)}
		if e.Change == "" {
			continue
		}
		if e.Change != Added && e.Change != Done && e.Change != Edited {
			return nil, notice.New("%s in %s is no change. Write added, done or edited, or delete the row.", notice.Quote(e.Change), t.Place(row, -1))
		}
		record = append(record, e)
	}
	return record, nil
}
