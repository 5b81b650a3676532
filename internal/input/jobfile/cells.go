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
	row := int(r.planned[i])
	if !l.required && cell.IsBlank(r.text(row, l.role)) {
		return nil
	}
	a, err := r.readAmount(row, l.role)
	if err != nil {
		return err
	}
	if a.Digits < 0 {
		return r.cellError(row, r.columns[l.role], "is negative, but work cannot take less than no time. Correct it")
	}
	var unit int32
	if a.Seconds == 0 {
		unit, err = r.units.ofLength(&r.sheet, l.role, row)
	}
	l.put(i, a, unit)
	return err
}

// put stores a length, with the given unit if it has none of its own.
func (l *lengths) put(i int, a cell.Amount, unit int32) {
	l.hasDays, a.Seconds = l.hasDays || a.Seconds == cell.Day, cmp.Or(a.Seconds, unit)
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
	a, err := r.readAmount(row, m.role)
	a.Seconds = cmp.Or(a.Seconds, r.heading(m.role).Unit)
	m.amounts[i], m.hasUnits, m.hasBare = a, m.hasUnits || a.Seconds != 0, m.hasBare || a.Seconds == 0
	return err
}

// readAmount reads a number or a duration.
func (r *valueReader) readAmount(row int, role column.Role) (cell.Amount, error) {
	at := r.columns[role]
	a, err := r.numbers.duration(r.asClock(r.Cell(row, at), at), at)
	if err != nil {
		return a, r.numberError(row, role, err)
	}
	return a, nil
}

// numberError words the reason for which a role's cell could not be read.
func (r *valueReader) numberError(row int, role column.Role, err error) *notice.Notice {
	at := r.columns[role]
	switch c := r.Cell(row, at); {
	case c.Text == "":
		return r.cellError(row, at, "is empty. Fill it in, with 0 if the job takes no time, or remove the row")
	case errors.Is(err, cell.ErrWhichMark):
		return r.cellError(row, at, err.Error()+", and no other number settles it").Use("decimal", "point or --decimal comma")
	case errors.Is(err, cell.ErrTooLarge):
		return r.cellError(row, at, "is too large: numbers must stay within 10^18. Use a larger unit of time")
	case c.Kind == table.Date || c.Kind == table.DateTime:
		return r.cellError(row, at, "is a date, not "+role.Spec().Want)
	}
	return r.cellError(row, at, "is not "+role.Spec().Want)
}

// asClock rewrites a duration whose header gives its form: 12:30 under "mm:ss"
// or "min", and 1.30 under "hh.mm".
func (r *valueReader) asClock(c table.Cell, at int) table.Cell {
	switch h := &r.header.Headings[at]; {
	case h.Unit == cell.Minute && c.Kind == table.Text && strings.Count(c.Text, ":") == 1:
		minutes, seconds, _ := strings.Cut(c.Text, ":")
		if !r.notedMinutes {
			r.log.add(notice.New("%s under %s was read as minutes and seconds.", notice.Quote(c.Text), notice.Quote(r.header.Names[at])))
		}
		r.notedMinutes = true
		return table.Cell{Text: minutes + "min" + seconds + "s"}
	case h.DottedClock && cell.IsNumber(c.Text):
		hours, minutes, _ := strings.Cut(strings.Replace(c.Text, ",", ".", 1), ".")
		return table.Cell{Text: hours + ":" + (minutes + "00")[:max(2, len(minutes))]}
	}
	return c
}
