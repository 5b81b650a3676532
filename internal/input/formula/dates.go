package formula

import (
	"math"
	"strings"
	"time"
)

const (
	secondsPerDay = 86400
	// LastSerial is the day after 31 December 9999.
	LastSerial = 2958466
	// firstSerial is 1 March 1900. Spreadsheets disagree on the days before it.
	firstSerial = 61
)

// FromSerial is the clock reading, as a UTC time, that lies the given seconds
// after a spreadsheet's day 0.
func FromSerial(seconds int64, from1904 bool) time.Time {
	dayZero := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		dayZero = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Unix(dayZero.Unix()+seconds, 0).UTC()
}

// Serial is the days from a spreadsheet's day 0 to a time's clock reading.
func Serial(t time.Time, from1904 bool) float64 {
	_, offset := t.Zone()
	return (float64(t.Unix()+int64(offset)-FromSerial(0, from1904).Unix()) + float64(t.Nanosecond())/1e9) / secondsPerDay
}

func init() {
	declare("iii", func(s scope, v []Value) Value {
		require("DATE", v[0].Number >= 1900)
		return s.day(int(v[0].Number), time.Month(v[1].Number), int(v[2].Number))
	}, "DATE")
	declare("iii", func(_ scope, v []Value) Value {
		seconds := (v[0].Number*60+v[1].Number)*60 + v[2].Number
		if seconds < 0 {
			return errNumber
		}
		return number(math.Mod(seconds, secondsPerDay) / secondsPerDay)
	}, "TIME")
	declare("di", func(s scope, v []Value) Value {
		year, month, day := s.date(v[0].Number).Date()
		month += time.Month(v[1].Number)
		return s.day(year, month, min(day, time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()))
	}, "EDATE")
	declare("di", func(s scope, v []Value) Value {
		year, month, _ := s.date(v[0].Number).Date()
		return s.day(year, month+time.Month(v[1].Number)+1, 0)
	}, "EOMONTH")
	for name, field := range map[string]func(time.Time) int{"HOUR": time.Time.Hour, "MINUTE": time.Time.Minute, "SECOND": time.Time.Second} {
		declare("n", func(_ scope, v []Value) Value {
			require(name, v[0].Number >= 0)
			return number(float64(field(FromSerial(int64(math.Round(math.Mod(v[0].Number, 1)*secondsPerDay)), false))))
		}, name)
	}
	declare("dd", func(_ scope, v []Value) Value {
		days := v[0].Number - v[1].Number
		require("DAYS", days == math.Trunc(days)) // spreadsheets disagree on a part of a day
		return number(days)
	}, "DAYS")
	declare("d|i", func(s scope, v []Value) Value { return weekNumber(s.date(v[0].Number), int(optional(v, 1, 1))) }, "WEEKNUM")
	declare("d", func(s scope, v []Value) Value { return weekNumber(s.date(v[0].Number), isoWeeks) }, "ISOWEEKNUM")
	declare("", func(s scope, _ []Value) Value { return number(Serial(time.Now(), s.book.From1904())) }, "NOW")
	declare("", func(s scope, _ []Value) Value { return s.day(time.Now().Date()) }, "TODAY")
	declare("n", func(_ scope, v []Value) Value { return number(math.Floor(v[0].Number)) }, "DATEVALUE")
	declare("n", func(_ scope, v []Value) Value { return number(math.Mod(v[0].Number, 1)) }, "TIMEVALUE")
	declare("di|r", func(s scope, v []Value) Value { return s.workday(v[0], v[1], s.daysOff(Value{}, v[2:])) }, "WORKDAY")
	declare("dd|r", func(s scope, v []Value) Value { return s.workdays(v[0], v[1], s.daysOff(Value{}, v[2:])) }, "NETWORKDAYS")
	declare("di|vr", func(s scope, v []Value) Value {
		return s.workday(v[0], v[1], s.daysOff(append(v, Value{})[2], v[min(3, len(v)):]))
	}, "WORKDAY.INTL")
	declare("dd|vr", func(s scope, v []Value) Value {
		return s.workdays(v[0], v[1], s.daysOff(append(v, Value{})[2], v[min(3, len(v)):]))
	}, "NETWORKDAYS.INTL")
}

// from1900 is a date in the usual system, whichever the workbook has.
func (c *Calculator) from1900(serial float64) float64 {
	serial += Serial(FromSerial(0, c.book.From1904()), false)
	if serial < firstSerial || serial >= LastSerial {
		refuse("takes a date from an empty cell, or one outside March 1900 to 9999")
	}
	return serial
}

func (c *Calculator) date(serial float64) time.Time {
	return FromSerial(int64(c.from1900(serial))*secondsPerDay, false)
}

func (c *Calculator) day(year int, month time.Month, day int) Value {
	serial := Serial(time.Date(year, month, day, 0, 0, 0, 0, time.UTC), c.book.From1904())
	c.from1900(serial)
	return number(serial)
}

const isoWeeks = 21

// weekNumber takes WEEKNUM's code for the day on which weeks begin.
func weekNumber(day time.Time, code int) Value {
	if _, week := day.ISOWeek(); code == isoWeeks {
		return number(float64(week))
	}
	require("WEEKNUM", code == 1 || code == 2 || code >= 11 && code <= 17)
	firstWeekday := map[bool]int{true: code - 1, false: code - 10}[code <= 2]
	weekStart := day.YearDay() - (int(day.Weekday())-firstWeekday+7)%7
	return number(float64((weekStart+5)/7 + 1))
}

// daysOff takes a weekend by its code, or as seven digits from Monday.
func (c *Calculator) daysOff(weekend Value, holidays []Value) func(day float64) bool {
	week := []byte("0000000")
	switch code := int(weekend.Number); {
	case weekend.Kind == Blank:
		week = []byte("0000011")
	case weekend.Kind == Text && len(weekend.Text) == 7 && strings.Trim(weekend.Text, "01") == "" && strings.Contains(weekend.Text, "0"):
		week = []byte(weekend.Text)
	case code >= 1 && code <= 7:
		week[(code+4)%7], week[(code+5)%7] = '1', '1'
	case code >= 11 && code <= 17:
		week[(code-5)%7] = '1'
	default:
		refuse("names a weekend that ksum does not know")
	}
	closed := map[float64]bool{}
	for _, list := range holidays {
		for v := range c.cells(asArea(list)) {
			if v = c.asNumber(v); v.Kind == Error {
				refuse("has a holiday that is not a date")
			}
			c.hold(bytesPerValue)
			closed[math.Floor(v.Number)] = true
		}
	}
	return func(day float64) bool {
		c.spend(3)
		return closed[day] || week[(c.date(day).Weekday()+6)%7] == '1'
	}
}

func (c *Calculator) workday(start, days Value, isOff func(float64) bool) Value {
	day := math.Floor(start.Number)
	for left := math.Abs(days.Number); left > 0; {
		if day += math.Copysign(1, days.Number); !isOff(day) {
			left--
		}
	}
	return number(day)
}

func (c *Calculator) workdays(from, to Value, isOff func(float64) bool) Value {
	first, last, count := math.Floor(from.Number), math.Floor(to.Number), 0.0
	for day := min(first, last); day <= max(first, last); day++ {
		if !isOff(day) {
			count++
		}
	}
	return number(math.Copysign(count, last-first))
}
