package jobfile

import (
	"cmp"
	"strings"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A columnUnits says what the bare numbers of each column are in, in seconds.
// 0 is unknown.
type columnUnits struct {
	duration, setup, due int32
	byRow                bool // the unit column gives the durations' unit, row by row
}

func (r *reader) findUnits(rows []int32) (u columnUnits, err error) {
	c := r.book.Columns
	ofHeader := func(column int) int32 {
		if column < 0 {
			return 0
		}
		return r.header.headings[column].unit
	}
	u = columnUnits{duration: cmp.Or(r.unit, ofHeader(c.Duration)), setup: ofHeader(c.Setup), due: ofHeader(c.dueColumn())}
	inDays := ofHeader(c.Duration) == day
	if r.unit == 0 && r.book.Dated && r.header.headings[c.Duration].oddUnit {
		return u, notice.New("The header %s names a unit whose length is not clear.", notice.Quote(r.header.names[c.Duration])).Use("unit", "with its length, such as 8h")
	}
	if u.duration == 0 && c.Unit >= 0 {
		// The column may as well count pieces, and is then none of ours.
		values := r.values(rows, c.Unit)
		for _, value := range values {
			unit := units[fold(value)]
			u.byRow, inDays = u.byRow || unit != 0 && fold(value) != "m", inDays || unit == day
		}
		if u.byRow {
			r.note(notice.New("The durations are in the units of the column %s.", notice.Quote(r.header.names[c.Unit])))
		}
		if u.byRow && len(values) == 1 {
			u.duration, u.byRow = units[fold(values[0])], false
		}
	}
	if inDays && r.unit == 0 && r.book.Dated && r.rules.Week != nil {
		return u, notice.New("The durations are in days, and with working hours it is not clear how long a day's work is.").Use("unit", "8h, or whatever a day's work is")
	}
	return u, nil
}

// rowUnit is the unit of a row's bare duration.
func (r *reader) rowUnit(u columnUnits, row int) (int32, error) {
	if !u.byRow {
		return u.duration, nil
	}
	column := r.book.Columns.Unit
	if unit := units[fold(r.book.Table.Cell(row, column).Text)]; unit != 0 {
		return unit, nil
	}
	return 0, r.cellError(row, column, "is not a unit of time, as others in the column are. Write h, min or s").UseTo("give all durations one unit", "unit", "h")
}

// resultUnit is the unit that results are given in, which is also that of the
// numbers that have none. It is 0 if no unit is named anywhere.
func (r *reader) resultUnit(u columnUnits, m *measures) int32 {
	if r.book.Dated {
		if m.bareDurations {
			r.note(notice.New("The durations have no unit, so they were read as hours.").UseTo("change that", "unit", "min"))
		}
		return hour
	}
	unit := cmp.Or(u.due, u.duration)
	if unit == 0 && m.hasUnits {
		unit = hour
	}
	if unit != 0 && (m.bareDurations || m.bareDues) {
		r.note(notice.New("Numbers without a unit were read as %s.", unitName(unit)).UseTo("change that", "unit", "UNIT"))
	}
	return unit
}

func unitName(seconds int32) string {
	return cmp.Or(unitNames[seconds], "units of "+Scale{PerUnit: hour}.Exact(int64(seconds))+" h")
}

// asClock rewrites a duration whose header gives its form: 12:30 under "mm:ss"
// or "min", and 1.30 under "hh.mm".
func (r *reader) asClock(cell table.Cell, column int) table.Cell {
	switch h := r.header.headings[column]; {
	case h.unit == minute && cell.Kind == table.Text && strings.Count(cell.Text, ":") == 1:
		minutes, seconds, _ := strings.Cut(cell.Text, ":")
		if !r.notedMinutes {
			r.note(notice.New("%s under %s was read as minutes and seconds.", notice.Quote(cell.Text), notice.Quote(r.header.names[column])))
		}
		r.notedMinutes = true
		return table.Cell{Text: minutes + "min" + seconds + "s"}
	case h.dottedClock && isNumber(cell.Text):
		hours, minutes := cutFunc(cell.Text, func(c rune) bool { return c == '.' || c == ',' })
		return table.Cell{Text: hours + ":" + (strings.TrimLeft(minutes, ".,") + "00")[:max(2, len(minutes)-1)]}
	}
	return cell
}

// findUnitColumn picks, of the columns called Unit, the first after the
// durations. Exports give the quantity one too.
func (r *reader) findUnitColumn() int {
	found, _ := r.header.best(roleUnit)
	for i, column := range found {
		if column > r.book.Columns.Duration || i == len(found)-1 {
			return column
		}
	}
	return -1
}
