package sheet

import (
	"errors"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Amounts are a column's numbers, one for each row that is read. A role that no
// column serves has none.
type Amounts struct {
	Role   column.Role
	Values []cell.Amount
	// Whether any has a unit, and whether any that matters has none.
	HasUnits, HasBare bool
	// Borrows says that some number has no unit of its own column's, and so has another's.
	Borrows bool
}

// Lengths are a column of durations.
type Lengths struct {
	Amounts
	HasDays bool // written in a cell
}

// Put stores a length.
func (l *Lengths) Put(i int, a cell.Amount) {
	l.Values[i] = a
	l.HasUnits = l.HasUnits || a.Seconds != 0
	l.HasBare = l.HasBare || a.Seconds == 0 && a.Digits != 0
}

// Append stores a further length.
func (l *Lengths) Append(a cell.Amount) {
	l.Values = append(l.Values, a)
	l.Put(len(l.Values)-1, a)
}

// Units say what a sheet's bare lengths are in.
type Units struct {
	Duration int32 // in seconds; 0 is unknown
	Milli    bool  // in thousandths of that
	ByRow    bool  // the durations' column of units says it, row by row
	// Columns has the column of units of each role that has one.
	Columns map[column.Role]int
	Day     int32 // a day's work, or 0
	// ClockMinutes says that 12:30 is minutes and seconds, under a header that does not say.
	ClockMinutes bool
}

// A Reader reads single cells as amounts of time, and words what is wrong with them.
type Reader struct {
	*Sheet
	Numbers *Numbers
	Units   Units
	Log     *Log

	notedMinutes bool
}

// Length reads a row's cell of a column of lengths, with its unit if one is known.
func (r *Reader) Length(l *Lengths, row int) (cell.Amount, error) {
	a, inDays, err := r.Amount(row, l.Role)
	l.HasDays = l.HasDays || inDays
	switch {
	case err != nil:
	case a.Digits < 0:
		err = r.CellError(row, r.Columns[l.Role], "is negative, but work cannot take less than no time. Correct it")
	case a.Seconds == 0:
		return r.withUnit(l, row, a)
	}
	return a, err
}

// milliPlaces turn thousandths into units.
const milliPlaces = 3

// withUnit gives a bare length the unit of its own column, or else that of the durations.
func (r *Reader) withUnit(l *Lengths, row int, a cell.Amount) (_ cell.Amount, err error) {
	if l.Role != column.Duration {
		_, hasColumn := r.Units.Columns[l.Role]
		a.Seconds = r.HeadingOf(l.Role).Unit
		if a.Seconds == 0 && hasColumn && a.Digits != 0 {
			a.Seconds, err = r.unitInColumn(l, l.Role, row)
		}
		if a.Seconds != 0 || hasColumn {
			return a, err
		}
		l.Borrows = l.Borrows || a.Digits != 0
	}
	a.Seconds = r.Units.Duration
	switch from := r.Parts.TimeColumn; {
	case r.Units.Milli:
		return a.Times(cell.Decimal{Digits: 1, Places: milliPlaces}, cell.Decimal{Digits: 1})
	case l.Role == column.Duration && a.Seconds == 0 && from != nil && from[row] >= 0:
		a.Seconds = r.Header.Headings[from[row]].Unit
	case r.Units.ByRow:
		a.Seconds, err = r.unitInColumn(l, column.Duration, row)
	}
	return a, err
}

func (r *Reader) unitInColumn(l *Lengths, of column.Role, row int) (int32, error) {
	at := r.Units.Columns[of]
	unit := cell.Unit(r.Cell(row, at).Text)
	if unit == 0 {
		return 0, r.CellError(row, at, "is not a unit of time, as others in the column are. Write h, min or s").UseTo("give all durations one unit", "unit", "h")
	}
	l.HasDays = l.HasDays || unit == cell.Day
	return WorkUnit(unit, r.Units.Day), nil
}

// Amount reads a number or a duration, and reports whether that is written in days.
func (r *Reader) Amount(row int, role column.Role) (cell.Amount, bool, error) {
	at := r.Columns[role]
	c, h := r.Cell(row, at), &r.Header.Headings[at]
	minutes := h.Unit == cell.Minute || r.Units.ClockMinutes && h.Unit == 0 && role.Spec().Kind == column.Length
	if minutes && !r.notedMinutes && cell.IsShortClock(c.Text) {
		r.Log.Add(notice.New("%s under %s was read as minutes and seconds.", notice.Quote(c.Text), notice.Quote(r.Header.Names[at])))
		r.notedMinutes = true
	}
	if h.DottedClock {
		c, minutes = undotted(c), false
	}
	a, inDays, err := r.Numbers.Length(c, at, minutes)
	if err != nil {
		return a, false, r.NumberError(row, role, err)
	}
	return a, inDays, nil
}

// NumberError words the reason for which a role's cell could not be read.
func (r *Reader) NumberError(row int, role column.Role, err error) *notice.Notice {
	at := r.Columns[role]
	switch c := r.Cell(row, at); {
	case c.Text == "" && (role == column.Rate || role == column.Batch):
		return r.CellError(row, at, "is empty. Fill it in, or remove the row")
	case c.Text == "":
		return r.CellError(row, at, "is empty. Fill it in, with 0 if the job takes no time, or remove the row").UseTo("fill in all that are blank", "default-duration", "TIME")
	case errors.Is(err, cell.ErrWhichMark):
		return r.WhichMarkError(row, at)
	case errors.Is(err, cell.ErrTooLarge):
		return r.CellError(row, at, "is too large: numbers must stay within 10^18. Use a larger unit of time")
	case role.Spec().Kind == column.Length && cell.IsDuration(c.Text):
		return r.CellError(row, at, "is in weeks, whose length is not clear").Use("day", "8h with --hours, so that a week is the days that have a shift")
	case c.Kind == table.Date || c.Kind == table.DateTime:
		return r.CellError(row, at, "is a date, not "+role.Spec().Want)
	}
	return r.CellError(row, at, "is not "+role.Spec().Want)
}

// undotted rewrites 1.30 under "hh.mm" as a clock.
func undotted(c table.Cell) table.Cell {
	if !cell.IsNumber(c.Text) {
		return c
	}
	hours, minutes, _ := strings.Cut(strings.Replace(c.Text, ",", ".", 1), ".")
	return table.Cell{Text: hours + ":" + (minutes + "00")[:max(2, len(minutes))]}
}
