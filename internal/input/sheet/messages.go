package sheet

import (
	"strconv"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// A Log collects what the stages of a read have to say, in order.
type Log []*notice.Notice

// Add appends the notices that are not nil.
func (l *Log) Add(notices ...*notice.Notice) {
	for _, n := range notices {
		if n != nil {
			*l = append(*l, n)
		}
	}
}

// CellError words a problem with one cell. problem follows the cell's text.
func (s *Sheet) CellError(row, column int, problem string) *notice.Notice {
	if from := s.Parts.TimeColumn; from != nil && from[row] >= 0 && s.isDuration(column) {
		column = int(from[row])
	}
	text := "the cell"
	if written := s.Cell(row, column).Text; written != "" {
		text = notice.Quote(written)
	}
	return s.About(row, column, notice.New("In %s (%s), %s %s.", s.Place(row, column), notice.Quote(s.Header.Names[column]), text, problem))
}

// About gives an error its cell.
func (s *Sheet) About(row, column int, n *notice.Notice) *notice.Notice {
	n.Cells = []notice.Cell{{Row: s.Line(row), Column: column, Message: n.Text}}
	return n
}

// CheckWidths refuses a row of a text file that has more cells than the header.
func (s *Sheet) CheckWidths() error {
	for row := s.First; row < s.Rows() && s.Separator != 0; row++ {
		if s.Width(row) > len(s.Header.Names) {
			return notice.New("In %s there are more cells than the header has names. Put quotes around any cell that holds the separator, or name the column.", s.Place(row, -1))
		}
	}
	return nil
}

// Fault is the first error that a check finds in a row, or nil.
func (s *Sheet) Fault(row int) error {
	for _, check := range s.Checks {
		if err := check(s, row); err != nil {
			return err
		}
	}
	return nil
}

// TooMany refuses a shop that is past one of its limits.
func TooMany(what string, most int) *notice.Notice {
	return notice.New("The shop has more than %s %s, which is the most that ksum plans. Split it, by department or by due date for example.", notice.Number(most), what).PastLimit()
}

// WhichMarkError asks for the decimal mark of a cell.
func (s *Sheet) WhichMarkError(row, at int) *notice.Notice {
	return s.CellError(row, at, cell.ErrWhichMark.Error()+", and no other number settles it").Use("decimal", "point or --decimal comma")
}

// ListRows names rows as the user numbers them.
func (s *Sheet) ListRows(rows []int32, quoted bool) string {
	const enough = 20 // more than a list shows
	names := make([]string, len(rows))
	for i, row := range rows[:min(len(rows), enough)] {
		names[i] = strconv.Itoa(s.Line(int(row)))
		if quoted {
			names[i] += " (" + notice.Quote(notice.Short(s.FirstText(int(row)), 40)) + ")"
		}
	}
	if len(rows) == 1 {
		return "row " + notice.List(names)
	}
	return "rows " + notice.List(names)
}

// FirstText is what a row begins with.
func (s *Sheet) FirstText(row int) string {
	for column := range s.Width(row) {
		if text := s.Cell(row, column).Text; text != "" {
			return text
		}
	}
	return ""
}

// NoteNearMiss points out two names that were read as different, and may be one. kinds is
// their plural noun, and find is cell.NearMiss or cell.Lookalikes. The notice may be nil.
func NoteNearMiss(kinds string, names []string, find func([]string) (a, b string, found bool)) *notice.Notice {
	const mostCompared = 20_000
	a, b, found := find(names[:min(len(names), mostCompared)])
	if !found {
		return nil
	}
	return notice.New("%s and %s were read as different %s. If they are one, write them alike.", notice.Quote(a), notice.Quote(b), kinds)
}
