package pick

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/ledger"
	"github.com/ksum/ksum/internal/notice"
)

// uniqueNames lists the columns that tell jobs apart. A name may hold a comma, so the whole is tried first.
func uniqueNames(h column.Header, lists []string) (names []string) {
	for _, list := range lists {
		if slices.Contains(h.Names, list) {
			names = append(names, list)
			continue
		}
		for name := range strings.SplitSeq(list, ",") {
			names = append(names, strings.TrimSpace(name))
		}
	}
	return names
}

func uniqueColumns(h column.Header, lists []string) (columns []int, err error) {
	for _, name := range uniqueNames(h, lists) {
		at, err := h.Find("unique", name)
		if err != nil {
			return nil, err
		}
		columns = append(columns, at)
	}
	return columns, nil
}

// keepUnique keeps the first of the planned rows that are alike in the named
// columns. They must agree on all that the plan depends on.
func (s *picker) keepUnique() error {
	columns, err := uniqueColumns(s.Header, s.set.Unique)
	if len(columns) == 0 {
		return err
	}
	left := ledger.Omission{Reason: "as a repeat of the same " + notice.List(uniqueNames(s.Header, s.set.Unique)), Chosen: true}
	firsts, kept, needed := map[string]int{}, s.Planned[:0], s.neededColumns()
	for _, row := range s.Planned {
		key := s.Key(int(row), columns)
		first, repeated := firsts[key]
		if !repeated || key == "" {
			firsts[key], kept = int(row), append(kept, row)
			continue
		}
		for _, at := range needed {
			if own, other := s.Cell(int(row), at).Text, s.Cell(first, at).Text; at != s.Columns[column.ID] && !cell.IsBlank(own) && !cell.Same(own, other) {
				return s.CellError(int(row), at, "differs from "+notice.Quote(other)+" in "+s.Place(first, -1)+", so the two rows are not one job").
					Use("unique", "with a further column that tells them apart")
			}
		}
		left.Rows = append(left.Rows, row)
	}
	s.Planned = kept
	s.Ledger.LeaveOut(left)
	return nil
}
