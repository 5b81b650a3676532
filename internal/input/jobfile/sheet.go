package jobfile

import (
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A sheet is a table whose columns have their roles.
type sheet struct {
	*table.Table
	header   column.Header
	columns  column.Chosen
	first    int // the row after the header
	join     join
	edits    Edits
	unedited *table.Table // nil unless a cell is edited
}

// text is what a row has for a role. It is empty if no column serves that.
func (s *sheet) text(row int, role column.Role) string { return s.Cell(row, s.columns[role]).Text }

// name is the header of the column that serves a role.
func (s *sheet) name(role column.Role) string { return s.header.Names[s.columns[role]] }

// heading is what that header says, or nothing if no column serves the role.
func (s *sheet) heading(role column.Role) column.Heading {
	if s.columns[role] < 0 {
		return column.Heading{}
	}
	return s.header.Headings[s.columns[role]]
}

// dueRole is where a job's due date comes from.
func (s *sheet) dueRole() column.Role {
	if s.columns[column.Delivery] >= 0 {
		return column.Delivery
	}
	return column.Due
}

// workRole is the column that says how much work a job is.
func (s *sheet) workRole() column.Role {
	if s.columns[column.Quantity] >= 0 {
		return column.Quantity
	}
	return column.Duration
}

// values lists a column's different values among the rows, as they first occur.
func (s *sheet) values(rows []int32, column int) (values []string) {
	seen := map[string]bool{}
	for _, row := range rows {
		if text := s.Cell(int(row), column).Text; !seen[valueKey(text)] {
			seen[valueKey(text)], values = true, append(values, text)
		}
	}
	return values
}

// cellError words a problem with one cell. problem follows the cell's text.
func (s *sheet) cellError(row, column int, problem string) *notice.Notice {
	text := "the cell"
	if written := s.Cell(row, column).Text; written != "" {
		text = notice.Quote(written)
	}
	return s.about(row, column, notice.New("In %s (%s), %s %s.", s.Place(row, column), notice.Quote(s.header.Names[column]), text, problem))
}

// about gives an error its cell.
func (s *sheet) about(row, column int, n *notice.Notice) *notice.Notice {
	n.Cells = []notice.Cell{{Row: s.Line(row), Column: column, Message: n.Text}}
	return n
}
