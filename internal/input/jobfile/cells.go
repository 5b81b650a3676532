package jobfile

import (
	"cmp"
	"errors"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A valueReader reads single cells of the planned rows.
type valueReader struct {
	*selection
	units        columnUnits
	log          *notes
	notedMinutes bool
}

func (r *valueReader) readLength(l *lengths, i int) error {
	if !l.required && cell.IsBlank(r.text(int(r.planned[i]), l.role)) {
		return nil
	}
	a, err := r.length(l, int(r.planned[i]))
	l.put(i, a, 0)
	return err
}

// length reads a row's cell of a column of lengths, with its unit if one is known.
func (r *valueReader) length(l *lengths, row int) (cell.Amount, error) {
	a, inDays, err := r.readAmount(row, l.role)
	switch l.hasDays = l.hasDays || inDays; {
	case err != nil:
	case a.Digits < 0:
		err = r.cellError(row, r.columns[l.role], "is negative, but work cannot take less than no time. Correct it")
	case a.Seconds == 0:
		a.Seconds, err = r.units.ofLength(&r.sheet, l.role, row)
	}
	return a, err
}

// put stores a length, with the given unit if it has none of its own.
func (l *lengths) put(i int, a cell.Amount, unit int32) {
	a.Seconds = cmp.Or(a.Seconds, unit)
	l.amounts[i], l.hasUnits, l.hasBare = a, l.hasUnits || a.Seconds != 0, l.hasBare || a.Seconds == 0 && a.Digits != 0
}

func (r *valueReader) readMoment(m *moments, i int) (err error) {
	row := int(r.planned[i])
	if cell.IsBlank(r.text(row, m.role)) {
		return nil
	}
	if m.given[i] = true; m.dates != nil {
		m.instants[i], err = m.dates.read(row)
		return err
	}
	a, _, err := r.readAmount(row, m.role)
	a.Seconds = cmp.Or(a.Seconds, m.unit)
	m.amounts[i], m.hasUnits, m.hasBare = a, m.hasUnits || a.Seconds != 0, m.hasBare || a.Seconds == 0
	return err
}

// readAmount reads a number or a duration, and reports whether that is written in days.
func (r *valueReader) readAmount(row int, role column.Role) (cell.Amount, bool, error) {
	at := r.columns[role]
	c, h := r.Cell(row, at), &r.header.Headings[at]
	minutes := h.Unit == cell.Minute || r.units.clockMinutes && h.Unit == 0 && role.Spec().Kind == column.Length
	if minutes && !r.notedMinutes && isShortClock(c.Text) {
		r.log.add(notice.New("%s under %s was read as minutes and seconds.", notice.Quote(c.Text), notice.Quote(r.header.Names[at])))
		r.notedMinutes = true
	}
	if h.DottedClock {
		c, minutes = undotted(c), false
	}
	a, inDays, err := r.numbers.length(c, at, minutes)
	if err != nil {
		return a, false, r.numberError(row, role, err)
	}
	return a, inDays, nil
}

// isShortClock recognises 12:30, which has hours or minutes first.
func isShortClock(text string) bool {
	return strings.Count(text, ":") == 1 && strings.Trim(text, "0123456789:") == ""
}

// numberError words the reason for which a role's cell could not be read.
func (r *valueReader) numberError(row int, role column.Role, err error) *notice.Notice {
	at := r.columns[role]
	switch c := r.Cell(row, at); {
	case c.Text == "" && role == column.Rate:
		return r.cellError(row, at, "is empty. Fill it in, or remove the row")
	case c.Text == "":
		return r.cellError(row, at, "is empty. Fill it in, with 0 if the job takes no time, or remove the row")
	case errors.Is(err, cell.ErrWhichMark):
		return r.whichMarkError(row, at)
	case errors.Is(err, cell.ErrTooLarge):
		return r.cellError(row, at, "is too large: numbers must stay within 10^18. Use a larger unit of time")
	case role.Spec().Kind == column.Length && inWeeks(c.Text):
		return r.cellError(row, at, "is in weeks, whose length is not clear").Use("day", "8h with --hours, so that a week is the days that have a shift")
	case c.Kind == table.Date || c.Kind == table.DateTime:
		return r.cellError(row, at, "is a date, not "+role.Spec().Want)
	}
	return r.cellError(row, at, "is not "+role.Spec().Want)
}

func inWeeks(text string) bool {
	_, _, err := cell.Notation{Number: anyNumber, Week: 1}.Duration(text)
	return err == nil
}

func (s *sheet) whichMarkError(row, at int) *notice.Notice {
	return s.cellError(row, at, cell.ErrWhichMark.Error()+", and no other number settles it").Use("decimal", "point or --decimal comma")
}

// undotted rewrites 1.30 under "hh.mm" as a clock.
func undotted(c table.Cell) table.Cell {
	if !cell.IsNumber(c.Text) {
		return c
	}
	hours, minutes, _ := strings.Cut(strings.Replace(c.Text, ",", ".", 1), ".")
	return table.Cell{Text: hours + ":" + (minutes + "00")[:max(2, len(minutes))]}
}
