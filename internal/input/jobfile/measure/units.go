package measure

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

func findUnits(s *sheet.View, dated bool, set Settings, log *sheet.Log) (u sheet.Units, err error) {
	heading := s.HeadingOf(column.Duration)
	u.Duration, u.Milli, u.Day = cmp.Or(set.Unit, heading.Unit), set.Milli, set.Day
	u.Columns = unitColumns(s)
	inDays := heading.Unit == cell.Day
	if set.Unit == 0 && dated && heading.OddUnit {
		return u, notice.New("The header %s names a unit whose length is not clear.", notice.Quote(s.NameOf(column.Duration))).Use("unit", "with its length, such as 8h")
	}
	at := s.UnitsBeside(s.Sample(), s.Columns[column.Duration])
	if at < 0 {
		at = s.Columns[column.Unit]
	}
	if u.Duration == 0 && at >= 0 && !set.HasRate {
		// The column may as well count pieces, and is then none of ours.
		values := s.Distinct(s.Planned, at)
		for _, value := range values {
			unit := cell.Unit(value)
			u.ByRow, inDays = u.ByRow || unit != 0 && cell.Fold(value) != "m", inDays || unit == cell.Day
		}
		if u.ByRow {
			u.Columns[column.Duration] = at
			log.Add(notice.New("The durations are in the units of the column %s.", notice.Quote(s.Header.Names[at])))
		}
		if u.ByRow && len(values) == 1 {
			u.Duration, u.ByRow = sheet.WorkUnit(cell.Unit(values[0]), set.Day), false
		}
	}
	if inDays && set.Unit == 0 && set.Day == 0 && dated && set.HasHours {
		return u, sheet.LengthOfDayError("The durations are")
	}
	if set.HasRate || len(s.Planned) == 0 {
		return u, nil
	}
	err = checkCells(&u, s, dated, set, log)
	return u, err
}

// unitColumns finds those beside the lengths other than the durations.
func unitColumns(s *sheet.View) map[column.Role]int {
	columns := map[column.Role]int{}
	for _, role := range []column.Role{column.Setup, column.Changeover, column.Wait} {
		if at := s.UnitsBeside(s.Sample(), s.Columns[role]); at >= 0 && s.HeadingOf(role).Unit == 0 {
			columns[role] = at
		}
	}
	return columns
}

// checkCells holds the unit against the cells: it settles what 12:30 is, and asks
// where the usual reading would be absurd.
func checkCells(u *sheet.Units, s *sheet.View, dated bool, set Settings, log *sheet.Log) error {
	var longClocks, bare, likeSeconds, filled int
	var longClock string
	for _, row := range s.Planned {
		text := s.TextOf(int(row), column.Duration)
		first, _, hasColon := strings.Cut(text, ":")
		if !cell.IsBlank(text) {
			filled++
		}
		if hasColon && cell.IsShortClock(text) {
			if hours, _ := strconv.Atoi(first); hours >= 24 {
				longClocks, longClock = longClocks+1, text
			}
		} else if !hasColon && text != "" && text[len(text)-1] <= '9' {
			bare++
			if dated && u.Duration == 0 && isManySeconds(text) {
				likeSeconds++
			}
		}
	}
	name, unknown := notice.Quote(s.NameOf(column.Duration)), u.Duration == 0 && !u.ByRow
	// Unless a bare number needs the setting, it can only be meant for the clocks.
	onlyClocks := bare == 0 && s.Columns[column.Family] < 0 && (dated || unitOfMoments(&s.Sheet, s.DueRole(), set) != 0) && (s.Columns[column.Setup] < 0 || cell.IsShortClock(s.TextOf(int(s.Planned[0]), column.Setup)))
	u.ClockMinutes = set.Unit == cell.Minute && (onlyClocks || longClocks > 0 && bare == 0)
	switch due := s.HeadingOf(s.DueRole()); {
	case unknown && longClocks > 1 && longClocks == filled:
		return notice.New("%s under %s could be hours and minutes, or minutes and seconds.", notice.Quote(longClock), name).Use("unit", "h or --unit min")
	case unknown && longClocks > 0:
		log.Add(notice.New("%s under %s was read as hours and minutes.", notice.Quote(longClock), name).UseTo("read minutes and seconds", "unit", "min"))
	case unknown && likeSeconds > 1 && likeSeconds == filled:
		return notice.New("The numbers under %s have no unit, and look like seconds rather than hours.", name).Use("unit", "s, ms, min or h")
	case !dated && due.Letter != 0 && set.DueUnit == 0 && set.Unit == 0 && u.Duration != 0 && u.Duration != sheet.WorkUnit(due.Letter, set.Day):
		return notice.New("The d in %s could be a symbol or stand for days.", notice.Quote(s.NameOf(s.DueRole()))).Use("due-unit", "d, or the unit of the durations")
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
