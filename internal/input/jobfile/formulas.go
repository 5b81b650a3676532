package jobfile

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
)

// workOutFormulas fills in the results that a workbook did not save, in the
// columns that are read and no others.
func (s *sheet) workOutFormulas(set *settings, log *notes) error {
	notices, err := s.WorkOut(among(slices.Concat(s.columns[:], s.neededColumns(), s.filteredColumns(set))), s.first)
	log.add(notices...)
	return err
}

func among(columns []int) func(int) bool {
	return func(at int) bool { return slices.Contains(columns, at) }
}

func everyColumn(int) bool { return true }

func everyRow(t *table.Table) []int32 {
	rows := make([]int32, t.Rows())
	for row := range rows {
		rows[row] = int32(row)
	}
	return rows
}

// neededColumns lists those that the plan depends on, and not only its advice.
func (s *sheet) neededColumns() (columns []int) {
	for role, spec := range column.Roles() {
		at := s.columns[role]
		if at < 0 || spec.Flag == "" && role != column.Unit {
			continue
		}
		if columns = append(columns, at); spec.Kind == column.Moment && s.mayHoldClock(at+1) {
			columns = append(columns, at+1)
		}
	}
	return columns
}

func (s *sheet) mayHoldClock(at int) bool {
	if at >= len(s.header.Names) {
		return false
	}
	name := cell.Fold(s.header.Names[at])
	return clockHeaders[startOfDay][name] || clockHeaders[endOfDay][name]
}

// filteredColumns are those that pick the rows. It is left to the picking to complain of a name.
func (s *sheet) filteredColumns(set *settings) (columns []int) {
	for _, text := range set.Where {
		if c, err := s.parseCondition(text); err == nil {
			columns = append(columns, c.at)
		}
	}
	unique, _ := s.uniqueColumns(set)
	return append(columns, unique...)
}
