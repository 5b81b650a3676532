package saved

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// The first two sheets of a plan that was written as a workbook.
const PlanSheet, SummarySheet = "Plan", "Summary"

// A Workbook is what a file of jobs carries on its sheet of settings.
type Workbook struct {
	Settings Settings // nil without such a sheet
	Sheet    string
	Version  int64
	Notices  []*notice.Notice
}

// IsZipped reports whether the bytes are an archive, as XLSX and ODS are.
func IsZipped(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// IsWorkbook reports whether the bytes are of a form that may have the sheet: an archive, or flat XML.
func IsWorkbook(data []byte) bool {
	return IsZipped(data) || bytes.HasPrefix(bytes.TrimPrefix(data, []byte("\uFEFF")), []byte("<?xml"))
}

// ReadWorkbook finds the settings in a file.
func ReadWorkbook(file *table.File, known Vocabulary) (Workbook, error) {
	var w Workbook
	named, others := candidates(file.Names)
	for _, i := range slices.Concat(named, others) {
		t, err := file.Table(i)
		isNamed := slices.Contains(named, i)
		if err != nil && isNamed {
			return w, err
		}
		if err != nil { // it is refused if it is needed for anything else
			continue
		}
		if g := newGrid(t, known); isNamed || g.isSettings() {
			w.Sheet = t.Name
			err := g.read(&w)
			return w, err
		}
	}
	return w, nil
}

// candidates lists the sheets that have the name, and those that may have had it. Looking
// at a sheet takes time and memory, so the latter need a sign of a written plan.
func candidates(names []string) (named, others []int) {
	isWritten := slices.Contains(names, PlanSheet) && slices.Contains(names, SummarySheet)
	for i, name := range slices.Backward(names) {
		folded := cell.Fold(name)
		switch {
		case folded == cell.Fold(Sheet):
			named = append(named, i)
		case name == PlanSheet || name == SummarySheet || len(names) == 1:
		case isWritten || strings.Contains(folded, "setting"):
			others = append(others, i)
		}
	}
	return named, others
}
