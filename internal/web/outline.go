package web

import (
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
}

func outlineOf(book *jobfile.Book) *outline {
	if book == nil {
		return nil
	}
	c := book.Columns
	o := &outline{Sheets: append([]string{}, book.Sheets...), Columns: append([]string{}, book.Header...), Chosen: map[string]int{},
		Machines: append([]string{}, book.Machines[:min(len(book.Machines), maxMachines)]...), Dated: book.Dated, Settings: book.Carried}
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
