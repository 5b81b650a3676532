package jobfile

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// notation reads the times in settings. A week is as many days' work as have a shift.
func (s *settings) notation() cell.Notation {
	n := cell.Notation{Number: s.number, Day: s.day}
	for day := 0; s.rules.Week != nil && day < len(s.rules.Week); day++ {
		if len(s.rules.Week[day]) > 0 {
			n.Week += s.day
		}
	}
	return n
}

// workUnit is a unit's length, given that of a day's work or 0.
func workUnit(unit, day int32) int32 {
	if unit == cell.Day {
		return cmp.Or(day, unit)
	}
	return unit
}

// takeDay gives the days in the header the length of a day's work.
func (s *sheet) takeDay(set *settings) {
	for at := range s.header.Headings {
		h := &s.header.Headings[at]
		h.Unit, h.Per = workUnit(h.Unit, set.day), workUnit(h.Per, set.day)
	}
}

func errLengthOfDay(what string) *notice.Notice {
	return notice.New("%s in days, and with working hours it is not clear how long a day's work is.", what).Use("day", "8h, or whatever a day's work is")
}

// checkDays refuses or notes the days in cells, unless their length was given.
func (v *values) checkDays(set *settings, log *notes) error {
	switch inCells := slices.ContainsFunc(v.lengthColumns(), func(l *lengths) bool { return l.hasDays }); {
	case set.day != 0:
	case inCells && v.dated() && set.rules.Week != nil:
		return errLengthOfDay("Some times are")
	case inCells, cell.Unit(set.Unit) == cell.Day && set.rules.Week != nil:
		log.add(notice.New("A day counts as 24 hours of work.").UseTo("count a working day", "day", "8h"))
	}
	return nil
}
