package jobfile

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// uniqueNames lists the columns that tell jobs apart. A name may hold a comma, so the whole is tried first.
func (s *sheet) uniqueNames(set *settings) (names []string) {
	for _, list := range set.Unique {
		if slices.Contains(s.header.Names, list) {
			names = append(names, list)
			continue
		}
		for name := range strings.SplitSeq(list, ",") {
			names = append(names, strings.TrimSpace(name))
		}
	}
	return names
}

func (s *sheet) uniqueColumns(set *settings) (columns []int, err error) {
	for _, name := range s.uniqueNames(set) {
		at, err := s.header.Find("unique", name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, at)
	}
	return columns, nil
}

// key is what a row has in some columns, or empty if all are blank.
func (s *sheet) key(row int, columns []int) string {
	var key strings.Builder
	filled := false
	for _, at := range columns {
		text := s.Cell(row, at).Text
		filled = filled || text != ""
		key.WriteString(valueKey(text))
		key.WriteByte(0)
	}
	if !filled {
		return ""
	}
	return key.String()
}

// keepUnique keeps the first of the planned rows that are alike in the named
// columns. They must agree on all that the plan depends on.
func (s *selection) keepUnique(set *settings) error {
	columns, err := s.uniqueColumns(set)
	if len(columns) == 0 {
		return err
	}
	left := omission{reason: "as a repeat of the same " + notice.List(s.uniqueNames(set)), chosen: true}
	firsts, kept, needed := map[string]int{}, s.planned[:0], s.neededColumns()
	for _, row := range s.planned {
		key := s.key(int(row), columns)
		first, repeated := firsts[key]
		if !repeated || key == "" {
			firsts[key], kept = int(row), append(kept, row)
			continue
		}
		for _, at := range needed {
			if own, other := s.Cell(int(row), at).Text, s.Cell(first, at).Text; at != s.columns[column.ID] && !cell.IsBlank(own) && !sameValue(own, other) {
				return s.cellError(int(row), at, "differs from "+notice.Quote(other)+" in "+s.Place(first, -1)+", so the two rows are not one job").
					Use("unique", "with a further column that tells them apart")
			}
		}
		left.rows = append(left.rows, row)
	}
	s.planned = kept
	s.leaveOut(left)
	return nil
}
