package web

import (
	"maps"
	"slices"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/saved"
)

// maxMachines is the most values of a machine column that are offered.
const maxMachines = 200

// An outline is what a user needs to correct how a file was read.
type outline struct {
	Sheets  []string `json:"sheets"`
	Sheet   string   `json:"sheet"`
	Columns []string `json:"columns"`
	// Chosen gives the index of each column in use, by the name of its setting.
	Chosen        map[string]int `json:"chosen"`
	MachineColumn string         `json:"machine_column"`
	Machines      []string       `json:"machines"`
	Dated         bool           `json:"dated"`
	Start         string         `json:"start"`
	// Settings are those that the file has of its own.
	Settings saved.Settings `json:"settings,omitempty"`
	// Running are the rows that first-where pins.
	Running  []int    `json:"running,omitempty"`
	Previous *carried `json:"previous,omitempty"`
}

// carried is what a previous plan has passed on, by today's rows.
type carried struct {
	Settings saved.Settings `json:"settings"`
	Edits    jobfile.Edits  `json:"edits"`
	Added    []int          `json:"added"`
	Pins     []int          `json:"pins"`
	Frozen   []int          `json:"frozen"`
	Promises []promise      `json:"promises"`
}

type promise struct {
	Row  int    `json:"row"`
	Date string `json:"date,omitempty"`
}

func carriedTo(book *jobfile.Book) *carried {
	p := book.Previous
	if p == nil {
		return nil
	}
	c := &carried{Settings: p.Settings, Added: []int{}, Pins: rowsOf(book, book.Holds.Pinned), Frozen: rowsOf(book, book.Holds.Frozen), Promises: []promise{},
		Edits: jobfile.Edits{Cells: map[int]map[int]string{}, Done: append([]int{}, p.Edits.Done...)}}
	maps.Copy(c.Edits.Cells, p.Edits.Cells)
	for _, row := range slices.Sorted(maps.Keys(p.Edits.Cells)) {
		if row >= book.Extent.NextLine {
			c.Added = append(c.Added, row)
		}
	}
	for _, kept := range p.Promises {
		job := book.JobAt(kept.Place)
		c.Promises = append(c.Promises, promise{book.RowNumber(*job), book.PromiseDate(job)})
	}
	return c
}

func rowsOf(book *jobfile.Book, turns []jobfile.Turn) []int {
	rows := make([]int, len(turns))
	for i, t := range turns {
		rows[i] = book.RowOf(t)
	}
	return rows
}

func outlineOf(book *jobfile.Book) *outline {
	if book == nil {
		return nil
	}
	c := book.Columns
	o := &outline{Sheets: append([]string{}, book.Sheets...), Columns: append([]string{}, book.Header...), Chosen: map[string]int{},
		Machines: append([]string{}, book.Machines[:min(len(book.Machines), maxMachines)]...), Dated: book.Dated, Settings: book.Carried}
	o.Running, o.Previous = rowsOf(book, book.Holds.Running), carriedTo(book)
	for role, spec := range column.Roles() {
		if spec.Label != "" && c[role] >= 0 {
			o.Chosen[spec.Flag] = c[role]
		}
	}
	if book.Table != nil {
		o.Sheet = book.Table.Name
	}
	if c[column.Machine] >= 0 {
		o.MachineColumn = book.Header[c[column.Machine]]
	}
	if book.Calendar != nil {
		o.Start = book.Start()
	}
	return o
}
