package jobfile

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// columnUnits say what bare durations are in.
type columnUnits struct {
	duration   int32 // in seconds; 0 is unknown
	byRow      bool  // the unit column says it, row by row
	fromColumn bool  // it says it, for each row or for all
	day        int32 // a day's work, or 0
	// clockMinutes says that 12:30 is minutes and seconds, under a header that does not say.
	clockMinutes bool
}

func (s *settings) parseUnits() error {
	var ok bool
	if s.day, ok = cell.ParseUnit(s.Day); s.Day != "" && (!ok || s.day > cell.Day || cell.Unit(s.Day) != 0) {
		return notice.Setting("day", s.Day, "the length of a day's work, such as 8h or 7h30")
	}
	for _, u := range []struct {
		flag, text string
		seconds    *int32
	}{{"unit", s.Unit, &s.unit}, {"due-unit", s.DueUnit, &s.dueUnit}} {
		if *u.seconds, ok = cell.ParseUnit(u.text); !ok && u.text != "" {
			return notice.Setting(u.flag, u.text, "a unit of time, such as s, min, h, d or 8h")
		}
		if cell.Unit(u.text) != 0 {
			*u.seconds = workUnit(*u.seconds, s.day)
		}
	}
	return nil
}

// momentUnit is the unit of the bare numbers in a column of moments, or 0.
func (s *sheet) momentUnit(role column.Role, set *settings) int32 {
	if role == s.dueRole() {
		return cmp.Or(set.dueUnit, s.heading(role).Unit)
	}
	return cmp.Or(s.heading(role).Unit, set.dueUnit)
}

func findUnits(s *selection, dated bool, set *settings, log *notes) (u columnUnits, err error) {
	heading := s.heading(column.Duration)
	u.duration, u.day = cmp.Or(set.unit, heading.Unit), set.day
	inDays := heading.Unit == cell.Day
	if set.unit == 0 && dated && heading.OddUnit {
		return u, notice.New("The header %s names a unit whose length is not clear.", notice.Quote(s.name(column.Duration))).Use("unit", "with its length, such as 8h")
	}
	if u.duration == 0 && s.columns[column.Unit] >= 0 && !set.hasRate() {
		// The column may as well count pieces, and is then none of ours.
		values := s.values(s.planned, s.columns[column.Unit])
		for _, value := range values {
			unit := cell.Unit(value)
			u.byRow, inDays = u.byRow || unit != 0 && cell.Fold(value) != "m", inDays || unit == cell.Day
		}
		if u.fromColumn = u.byRow; u.byRow {
			log.add(notice.New("The durations are in the units of the column %s.", notice.Quote(s.name(column.Unit))))
		}
		if u.byRow && len(values) == 1 {
			u.duration, u.byRow = workUnit(cell.Unit(values[0]), set.day), false
		}
	}
	if inDays && set.unit == 0 && set.day == 0 && dated && set.rules.Week != nil {
		return u, errLengthOfDay("The durations are")
	}
	if set.hasRate() || len(s.planned) == 0 {
		return u, nil
	}
	return u, u.checkCells(s, dated, set, log)
}

// checkCells holds the unit against the cells: it settles what 12:30 is, and asks
// where the usual reading would be absurd.
func (u *columnUnits) checkCells(s *selection, dated bool, set *settings, log *notes) error {
	var longClocks, bare, likeSeconds, filled int
	var longClock string
	for _, row := range s.planned {
		text := s.text(int(row), column.Duration)
		first, _, hasColon := strings.Cut(text, ":")
		if !cell.IsBlank(text) {
			filled++
		}
		if hasColon && isShortClock(text) {
			if hours, _ := strconv.Atoi(first); hours >= 24 {
				longClocks, longClock = longClocks+1, text
			}
		} else if !hasColon && text != "" && text[len(text)-1] <= '9' {
			if bare++; dated && u.duration == 0 && isManySeconds(text) {
				likeSeconds++
			}
		}
	}
	name, unknown := notice.Quote(s.name(column.Duration)), u.duration == 0 && !u.byRow
	// Unless a bare number needs the setting, it can only be meant for the clocks.
	onlyClocks := bare == 0 && s.columns[column.Family] < 0 && (dated || s.momentUnit(s.dueRole(), set) != 0) && (s.columns[column.Setup] < 0 || isShortClock(s.text(int(s.planned[0]), column.Setup)))
	u.clockMinutes = set.unit == cell.Minute && (onlyClocks || longClocks > 0 && bare == 0)
	switch due := s.heading(s.dueRole()); {
	case unknown && longClocks > 1 && longClocks == filled:
		return notice.New("%s under %s could be hours and minutes, or minutes and seconds.", notice.Quote(longClock), name).Use("unit", "h or --unit min")
	case unknown && longClocks > 0:
		log.add(notice.New("%s under %s was read as hours and minutes.", notice.Quote(longClock), name).UseTo("read minutes and seconds", "unit", "min"))
	case unknown && likeSeconds > 1 && likeSeconds == filled:
		return notice.New("The numbers under %s have no unit, and look like seconds rather than hours.", name).Use("unit", "s, min or h")
	case !dated && due.Letter != 0 && set.dueUnit == 0 && set.unit == 0 && u.duration != 0 && u.duration != workUnit(due.Letter, set.day):
		return notice.New("The d in %s could be a symbol or stand for days.", notice.Quote(s.name(s.dueRole()))).Use("due-unit", "d, or the unit of the durations")
	}
	return nil
}

// isManySeconds recognises whole minutes, from a quarter of an hour, written in seconds.
func isManySeconds(text string) bool {
	if len(text) < 3 || text[len(text)-1] != '0' {
		return false
	}
	number, err := strconv.Atoi(text)
	return err == nil && number >= 15*cell.Minute && number%cell.Minute == 0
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
		return workUnit(unit, u.day), nil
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
	unit := cmp.Or(v.dues.unit, v.units.duration)
	if unit == 0 && hasUnits {
		unit = cell.Hour
	}
	if unit != 0 && hasBare {
		flag := map[bool]string{true: "unit", false: "due-unit"}[v.durations.hasBare || !v.dues.hasBare]
		log.add(notice.New("Numbers without a unit were read as %s.", cell.UnitName(unit)).UseTo("change that", flag, "UNIT"))
	}
	return unit
}
