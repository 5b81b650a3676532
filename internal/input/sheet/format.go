package sheet

import (
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/notice"
)

// A Format is what the user has said of how numbers, lengths and dates are written.
// What is zero is left to the cells.
type Format struct {
	Mark          byte  // the decimal mark
	Unit, DueUnit int32 // of bare durations and of bare due dates, in seconds
	Day, Week     int32 // the work in each, in seconds
	Milli         bool  // bare durations are in thousandths of Unit
	DateOrder     string
	WholeDays     bool // a due date at midnight stands for its whole day

	Zone       *time.Location
	Start      int64 // of the plan, in Unix seconds
	StartGiven bool
}

// Number reads a number in a setting. A point is a decimal mark, as is a comma
// that cannot mark thousands.
func (f Format) Number(text string) (cell.Decimal, error) {
	return cell.Number(text, func(n cell.Numeral) byte {
		switch point, comma := n.Marks(); {
		case !point:
			return ','
		case comma && (f.Mark != 0 || strings.Contains(text, ",")):
			return f.Mark
		}
		return '.'
	})
}

// Amount reads a number or a length of time in a setting.
func (f Format) Amount(text string) (a cell.Amount, err error) {
	a.Decimal, err = f.Number(text)
	if errors.Is(err, cell.ErrNotNumber) {
		a, _, err = f.Notation().Duration(text)
	}
	return a, err
}

// Notation reads the times in settings.
func (f Format) Notation() cell.Notation {
	return cell.Notation{Number: f.Number, Day: f.Day, Week: f.Week}
}

// ParseDay reads the date in a setting, with the start of its day.
func (f Format) ParseDay(flag, text string) (cell.Date, calendar.Wall, error) {
	written, ok := cell.ParseDate(text)
	order := f.DateOrder
	if n := written.Numbers; order == "" && (n[0] > 12 || n[0] == n[1] || written.Dotted && n[1] <= 12) {
		order = "dmy"
	} else if order == "" && n[1] > 12 {
		order = "mdy"
	}
	midnight, exists := written.Midnight(order)
	if !ok || written.Open && order == "" || !exists || !midnight.InRange() {
		return written, 0, notice.Setting(flag, text, "a clear date in the years 1900 to 2999, such as 2026-10-05 or 2026-10-05 08:00")
	}
	return written, midnight, nil
}

// WorkUnit is a unit's length, given that of a day's work or 0.
func WorkUnit(unit, day int32) int32 {
	if unit == cell.Day {
		return cmp.Or(day, unit)
	}
	return unit
}

// TakeDay gives the days in the header the length of a day's work.
func (s *Sheet) TakeDay(day int32) {
	for at := range s.Header.Headings {
		h := &s.Header.Headings[at]
		h.Unit, h.Per = WorkUnit(h.Unit, day), WorkUnit(h.Per, day)
	}
}

// LengthOfDayError asks how long a day's work is. what is the sentence's subject and verb.
func LengthOfDayError(what string) *notice.Notice {
	return notice.New("%s in days, and with working hours it is not clear how long a day's work is.", what).Use("day", "8h, or whatever a day's work is")
}
