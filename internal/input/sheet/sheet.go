// Package sheet reads the cells of any table under its header, be it the jobs or a
// second one. It settles what one cell leaves open by the others: the decimal mark,
// the order of day and month, and the unit. Each table has its own Format for that.
package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
)

// MaxJobs is the most jobs that a file may hold.
const MaxJobs = 2_000_000

// The most that a whole shop may have. An alternative is a step on one machine.
const (
	MaxSteps        = 250_000
	MaxMachines     = 1000
	MaxAlternatives = 10_000_000
)

// Where a header is looked for.
const (
	TopRows      = 100  // how far down it may be
	WidestHeader = 1000 // in columns
	LabelColumns = 3    // how far right labels down the side may be
	MostTitles   = 4    // rows of text above a matrix, or above the number of jobs
)

// A Sheet is a table with a header, and the roles of its columns.
type Sheet struct {
	*table.Table
	Header   column.Header
	First    int // the row after the header
	Columns  column.Chosen
	Measured []int // the columns whose cells are read as numbers or dates
	Families []int // those that make up a job's family; the first serves that role
	Joined   Joined
	Parts    Parts
	// Checks each give the error of a row that cannot be planned, whatever its times, or nil.
	Checks []func(s *Sheet, row int) error

	Edited   map[int]map[int]string // the cells that the user changed, by line and column
	Unedited *table.Table           // as the file has it; nil unless a cell is edited
}

// Joined is what a second table has added to a sheet. The zero value is nothing.
type Joined struct {
	Keys    []int          // the columns that both have
	Brought map[int]Column // where each further column came from
	Copies  map[Column]int // the sheet's column for each that a table to be carried brought
}

// A Column is one of a second table.
type Column struct {
	Table *table.Table
	At    int
}

// Parts say where the rows came from, if some were multiplied. Each is by row, or nil.
type Parts struct {
	Order, Step []int32 // equal for the rows that came from one of the file's, and for the alternatives of one step
	TimeColumn  []int32 // the one of several that gave the duration, or −1
}

// OrderOf is the same for all that came from one row of the file.
func (p Parts) OrderOf(row int32) int32 { return partOf(p.Order, row) }

// StepOf is the same for all the alternatives of a step.
func (p Parts) StepOf(row int32) int32 { return partOf(p.Step, row) }

func partOf(parts []int32, row int32) int32 {
	if parts == nil {
		return row
	}
	return parts[row]
}

// New is a sheet whose columns have no roles yet.
func New(t *table.Table, names []string, first int) Sheet {
	return Sheet{Table: t, Header: column.NewHeader(names), First: first, Columns: column.NoneChosen()}
}

// Under takes a row of a table as its header.
func Under(t *table.Table, row int) Sheet { return New(t, t.Texts(row), row+1) }

// A Search says how the header of a second table is known.
type Search struct {
	Rows, Widest int // how far down it may be, and how many columns it may have
	Fits         func(Sheet) bool
}

// In puts a table under the first row that fits, if one does, and any row of units below that.
func (search Search) In(t *table.Table) (s Sheet, found bool) {
	for row := range min(t.Rows(), search.Rows) {
		if t.Width(row) > search.Widest {
			continue
		}
		if s := Under(t, row); search.Fits(s) {
			if s.hasUnitsRow() {
				s.TakeUnitsRow()
			}
			return s, true
		}
	}
	return s, false
}

// TextOf is what a row has for a role. It is empty if no column serves that.
func (s *Sheet) TextOf(row int, role column.Role) string { return s.Cell(row, s.Columns[role]).Text }

// NameOf is the header of the column that serves a role.
func (s *Sheet) NameOf(role column.Role) string { return s.Header.Names[s.Columns[role]] }

// HeadingOf is what that header says, or nothing if no column serves the role.
func (s *Sheet) HeadingOf(role column.Role) column.Heading {
	if s.Columns[role] < 0 {
		return column.Heading{}
	}
	return s.Header.Headings[s.Columns[role]]
}

// DueRole is where a job's due date comes from.
func (s *Sheet) DueRole() column.Role {
	if s.Columns[column.Delivery] >= 0 {
		return column.Delivery
	}
	return column.Due
}

// WorkRole is the column that says how much work a job is.
func (s *Sheet) WorkRole() column.Role {
	if s.Columns[column.Quantity] >= 0 {
		return column.Quantity
	}
	return column.Duration
}

// IsUnasked reports whether a role's column has the header that needs no flag.
func (s *Sheet) IsUnasked(role column.Role) bool { return s.NameOf(role) == role.Spec().Unasked }

// Roles lists the roles whose cells become part of a job.
func (s *Sheet) Roles() (roles []column.Role) {
	for role, spec := range column.Roles() {
		if s.Columns[role] >= 0 && (spec.Label != "" || spec.Shop) {
			roles = append(roles, role)
		}
	}
	return roles
}

// Measures reports whether a column's cells are read as numbers or dates.
func (s *Sheet) Measures(at int) bool { return slices.Contains(s.Measured, at) }

// Home is the table that a column came from.
func (s *Sheet) Home(at int) *table.Table { return cmp.Or(s.Joined.Brought[at].Table, s.Table) }

// IsJoined reports whether a column came from a second table.
func (s *Sheet) IsJoined(at int) bool { return s.Joined.Brought[at].Table != nil }

// FamilyOf joins what a row has in the columns of families.
func (s *Sheet) FamilyOf(row int) string {
	parts := make([]string, len(s.Families))
	for i, at := range s.Families {
		parts[i] = s.Cell(row, at).Text
	}
	if cmp.Or(parts...) == "" {
		return ""
	}
	return strings.Join(parts, " / ")
}

func (s *Sheet) isDuration(at int) bool { return at == s.Columns[column.Duration] }

func (s *Sheet) isEdited(row, at int) bool {
	_, edited := s.Edited[s.Line(row)][at]
	return edited
}

// Distinct lists a column's different values among the rows, as they first occur.
func (s *Sheet) Distinct(rows []int32, column int) (values []string) {
	seen := map[string]bool{}
	for _, row := range rows {
		if text := s.Cell(int(row), column).Text; !seen[cell.Key(text)] {
			seen[cell.Key(text)], values = true, append(values, text)
		}
	}
	return values
}

// Key is what a row has in some columns, or empty if all are blank.
func (s *Sheet) Key(row int, columns []int) string {
	var key strings.Builder
	filled := false
	for _, at := range columns {
		text := s.Cell(row, at).Text
		filled = filled || text != ""
		key.WriteString(cell.Key(text))
		key.WriteByte(0)
	}
	if !filled {
		return ""
	}
	return key.String()
}

// Among tests for being one of some columns.
func Among(columns []int) func(int) bool {
	return func(at int) bool { return slices.Contains(columns, at) }
}
