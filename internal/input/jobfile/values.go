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

// values are the cells of the planned rows, read but not yet on a common scale.
type values struct {
	selection
	units             columnUnits
	durations, setups lengths
	dues              moments
}

func (v *values) dated() bool { return v.dues.dates != nil }

func (v *values) amountColumns() []*amountColumn {
	return []*amountColumn{&v.setups.amountColumn, &v.durations.amountColumn, &v.dues.amountColumn}
}

// An amountColumn is a column's numbers, one for each planned row. A role that no
// column serves has none.
type amountColumn struct {
	role    column.Role
	amounts []cell.Amount
	// Whether any has a unit, and whether any that matters has none.
	hasUnits, hasBare bool
}

// lengths are a column of durations. A blank one is 0, unless it is required.
type lengths struct {
	amountColumn
	required bool
	hasDays  bool
}

// moments are a column of points in time, which may be blank: either numbers
// counted from the start, or dates.
type moments struct {
	amountColumn
	given    []bool
	dates    *dateColumn // nil for numbers
	instants []int64     // of the dates, in Unix seconds
}

// readValues reads the planned rows from the top, so that an error is of the
// first bad one.
func readValues(s selection, set *settings, log *notes) (v values, err error) {
	v = values{selection: s, durations: s.newLengths(column.Duration), setups: s.newLengths(column.Setup)}
	v.durations.required = true
	if v.dues, err = s.newMoments(s.dueRole(), endOfDay, set, log); err != nil {
		return v, err
	}
	if v.units, err = findUnits(&s, v.dated(), set, log); err != nil {
		return v, err
	}
	r := valueReader{selection: &s, units: v.units, log: log}
	for i := range s.planned {
		if err := cmp.Or(r.readLength(&v.durations, i), r.readLength(&v.setups, i), r.readMoment(&v.dues, i)); err != nil {
			return v, err
		}
	}
	v.noteGuesses(set, log)
	return v, nil
}

func (s *selection) newAmounts(role column.Role) amountColumn {
	if s.columns[role] < 0 {
		return amountColumn{role: role}
	}
	return amountColumn{role: role, amounts: make([]cell.Amount, len(s.planned))}
}

func (s *selection) newLengths(role column.Role) lengths {
	return lengths{amountColumn: s.newAmounts(role)}
}

// newMoments finds out whether a column holds dates. One without a time then
// has the given time of day.
func (s *selection) newMoments(role column.Role, clock int, set *settings, log *notes) (m moments, err error) {
	m = moments{amountColumn: s.newAmounts(role), given: make([]bool, len(s.planned))}
	if role == column.Delivery { // a length of time, whatever it looks like
		return m, nil
	}
	if m.dates = findDates(s, role, clock, set, log); m.dates != nil {
		m.instants, err = make([]int64, len(s.planned)), m.dates.settle(log)
	}
	return m, err
}

func (v *values) noteGuesses(set *settings, log *notes) {
	if v.numbers.guess != nil {
		log.add(v.numbers.guess)
	}
	if (v.durations.hasDays || v.setups.hasDays) && set.rules.Week != nil {
		log.add(notice.New("A day in a duration counts as 24 hours of work. If a working day is meant, write it in hours."))
	}
	if !v.dated() && (set.Start != "" || len(set.Hours)+len(set.Closed) > 0) {
		log.add(notice.New("The due dates are not calendar dates, so the start and the working hours were not used."))
	}
}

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
	if l.hasDays = l.hasDays || a.Seconds == cell.Day; a.Seconds == 0 {
		a.Seconds, err = r.units.ofLength(&r.sheet, l.role, row)
	}
	l.amounts[i], l.hasUnits, l.hasBare = a, l.hasUnits || a.Seconds != 0, l.hasBare || a.Seconds == 0 && a.Digits != 0
	return err
}

func (r *valueReader) readMoment(m *moments, i int) (err error) {
	row := int(r.planned[i])
	if m.given[i] = !cell.IsBlank(r.text(row, m.role)); !m.given[i] {
		return nil
	}
	if m.dates != nil {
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
	c := r.Cell(row, at)
	a, err := r.numbers.duration(r.asClock(c, at), at)
	switch {
	case err == nil:
		return a, nil
	case c.Text == "":
		return a, r.cellError(row, at, "is empty. Fill it in, with 0 if the job takes no time, or remove the row")
	case errors.Is(err, cell.ErrWhichMark):
		return a, r.cellError(row, at, err.Error()+", and no other number settles it").Use("decimal", "point or --decimal comma")
	case errors.Is(err, cell.ErrTooLarge):
		return a, r.cellError(row, at, "is too large: numbers must stay within 10^18. Use a larger unit of time")
	case c.Kind == table.Date || c.Kind == table.DateTime:
		return a, r.cellError(row, at, "is a date, not "+role.Spec().Want)
	}
	return a, r.cellError(row, at, "is not "+role.Spec().Want)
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
