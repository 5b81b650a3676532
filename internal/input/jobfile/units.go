package jobfile

import (
	"cmp"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// columnUnits say what bare durations are in.
type columnUnits struct {
	duration int32 // in seconds; 0 is unknown
	byRow    bool  // the unit column says it, row by row
}

func findUnits(s *selection, dated bool, set *settings, log *notes) (u columnUnits, err error) {
	heading := s.heading(column.Duration)
	u.duration = cmp.Or(set.unit, heading.Unit)
	inDays := heading.Unit == cell.Day
	if set.unit == 0 && dated && heading.OddUnit {
		return u, notice.New("The header %s names a unit whose length is not clear.", notice.Quote(s.name(column.Duration))).Use("unit", "with its length, such as 8h")
	}
	if u.duration == 0 && s.columns[column.Unit] >= 0 {
		// The column may as well count pieces, and is then none of ours.
		values := s.values(s.planned, s.columns[column.Unit])
		for _, value := range values {
			unit := cell.Unit(value)
			u.byRow, inDays = u.byRow || unit != 0 && cell.Fold(value) != "m", inDays || unit == cell.Day
		}
		if u.byRow {
			log.add(notice.New("The durations are in the units of the column %s.", notice.Quote(s.name(column.Unit))))
		}
		if u.byRow && len(values) == 1 {
			u.duration, u.byRow = cell.Unit(values[0]), false
		}
	}
	if inDays && set.unit == 0 && dated && set.rules.Week != nil {
		return u, notice.New("The durations are in days, and with working hours it is not clear how long a day's work is.").Use("unit", "8h, or whatever a day's work is")
	}
	return u, nil
}

// ofLength is the unit of a bare length in a row: that of its own header, or
// else that of the durations.
func (u columnUnits) ofLength(s *sheet, role column.Role, row int) (int32, error) {
	if role != column.Duration && s.heading(role).Unit != 0 {
		return s.heading(role).Unit, nil
	}
	if !u.byRow {
		return u.duration, nil
	}
	if unit := cell.Unit(s.text(row, column.Unit)); unit != 0 {
		return unit, nil
	}
	return 0, s.cellError(row, s.columns[column.Unit], "is not a unit of time, as others in the column are. Write h, min or s").UseTo("give all durations one unit", "unit", "h")
}

// resultUnit is the unit that results are given in, which is also that of the
// numbers that have none. It is 0 if no unit is named anywhere.
func (v *values) resultUnit(log *notes) int32 {
	var hasUnits, hasBare bool
	for _, c := range v.amountColumns() {
		hasUnits, hasBare = hasUnits || c.hasUnits, hasBare || c.hasBare
	}
	if v.dated() {
		if v.durations.hasBare || v.setups.hasBare {
			log.add(notice.New("The durations have no unit, so they were read as hours.").UseTo("change that", "unit", "min"))
		} else if hasBare {
			log.add(notice.New("The changeovers have no unit, so they were read as hours. To change that, write them as in 30 min."))
		}
		return cell.Hour
	}
	unit := cmp.Or(v.heading(v.dues.role).Unit, v.units.duration)
	if unit == 0 && hasUnits {
		unit = cell.Hour
	}
	if unit != 0 && hasBare {
		log.add(notice.New("Numbers without a unit were read as %s.", cell.UnitName(unit)).UseTo("change that", "unit", "UNIT"))
	}
	return unit
}
