package cell

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Units of time, in seconds.
const (
	Minute = 60
	Hour   = 60 * Minute
	Day    = 24 * Hour
	week   = 7 * Day
)

var (
	errNotDuration = errors.New("is not a duration")
	weekWords      = WordSet(`w, wk, wks, week, weeks, woche, wochen, sem, semana, semanas, semaine, semaines, 周`)
	unitNames      = map[int32]string{1: "seconds", Minute: "minutes", Hour: "hours", Day: "days"}
	units          = BySpelling(map[int32]string{
		1:      "s, sec, secs, second, seconds, seg, segundo, segundos, sek, sekunde, sekunden, seconde, secondes, 秒",
		Minute: "m, min, mins, mn, minute, minutes, minuto, minutos, minuten, 分, 分钟",
		Hour:   "h, hr, hrs, hs, hur, hour, hours, hora, horas, std, stunde, stunden, heure, heures, 时, 小时",
		Day:    "d, day, days, dia, dias, tag, tage, tagen, j, jour, jours, 天",
	})
)

// Unit is the seconds in the unit that a word names, or 0.
func Unit(word string) int32 { return units[Fold(word)] }

// UnitName names a unit of the given seconds, in the plural.
func UnitName(seconds int32) string {
	return cmp.Or(unitNames[seconds], "units of "+Scale{PerUnit: Hour}.Exact(int64(seconds))+" h")
}

// A Notation settles what the text of a duration leaves open.
type Notation struct {
	Number  func(string) (Decimal, error) // reads each of the numbers in it
	Day     int32                         // the seconds in a day's work; 0 for 24 hours
	Week    int32                         // and in a week's; 0 if weeks are not read
	Minutes bool                          // whether 12:30 is minutes and seconds
}

// Duration is Notation.Duration, with days of 24 hours.
func Duration(text string, number func(string) (Decimal, error)) (Amount, error) {
	a, _, err := Notation{Number: number}.Duration(text)
	return a, err
}

// Duration reads a length of time that has its unit: 2h30m, 45 min, 1:45 or
// PT2H30M. It reports whether that depends on the length of a day's work.
func (n Notation) Duration(text string) (total Amount, inDays bool, err error) {
	// Project planners mark an estimate with a question mark.
	text, negative := strings.CutPrefix(strings.ToLower(strings.TrimSuffix(text, "?")), "-")
	if strings.HasPrefix(text, "p") {
		if date, _, _ := strings.Cut(text, "t"); strings.Contains(date, "m") {
			return Amount{}, false, errNotDuration // months
		}
		text = strings.Replace(text[1:], "t", "", 1)
	}
	// Days before a clock, as programs print them, are what is left over from 24 hours.
	hasClock := strings.Contains(text, ":")
	for unit := int32(math.MaxInt32); text != "" || total.Seconds == 0; {
		var part Amount
		if part, text, err = n.part(text, unit); err != nil {
			return Amount{}, false, err
		}
		if unit = part.Seconds; unit == week {
			part.Seconds = n.Week
		} else if unit == Day && !hasClock {
			inDays, part.Seconds = inDays || part.Digits != 0, cmp.Or(n.Day, Day)
		}
		if total.Seconds == 0 {
			total = part
		} else if total, err = total.plus(part); err != nil {
			return Amount{}, false, err
		}
	}
	if negative {
		total.Digits = -total.Digits
	}
	return total, inDays, nil
}

// part reads one number and its unit, which must be smaller than the last.
func (n Notation) part(text string, lastUnit int32) (part Amount, rest string, err error) {
	digits, rest := cutFunc(text, unicode.IsLetter)
	word, rest := cutFunc(rest, func(c rune) bool { return !unicode.IsLetter(c) })
	digits, rest, part.Seconds = strings.TrimSpace(digits), strings.TrimLeft(rest, " .,"), Unit(word)
	if colons := strings.Count(digits, ":"); colons > 0 && rest == "" && lastUnit > Hour {
		switch days := strings.IndexAny(digits, " ."); {
		case word == "" && colons == 2 && days > 0 && days < strings.IndexByte(digits, ':') && lastUnit > Day: // 1 02:30:00
			digits, rest, part.Seconds = digits[:days], digits[days+1:], Day
		case colons == 1 && (part.Seconds == Minute || word == "" && n.Minutes && lastUnit > Day):
			part, err = clockDuration(digits, Minute)
			return part, "", err
		case word == "" || part.Seconds == Hour:
			part, err = clockDuration(digits, Hour)
			return part, "", err
		}
	}
	if n.Week != 0 && weekWords[word] {
		part.Seconds = week
	}
	if word == "" && part.Seconds == 0 && lastUnit == Hour { // 1h30
		part.Seconds = Minute
	}
	if part.Seconds == 0 || part.Seconds >= lastUnit {
		return part, "", errNotDuration
	}
	if part.Decimal, err = n.Number(digits); errors.Is(err, ErrNotNumber) || part.Digits < 0 {
		err = errNotDuration
	}
	return part, rest, err
}

// clockDuration reads fields with colons between them, the first of the given
// unit. Seconds may have a fraction, which counts to the microsecond.
func clockDuration(text string, unit int64) (Amount, error) {
	text, fraction, hasFraction := strings.Cut(strings.Replace(text, ",", ".", 1), ".")
	var seconds int64
	for i, field := range strings.Split(text, ":") {
		value, err := strconv.ParseUint(field, 10, 28)
		if err != nil || unit == 0 || i > 0 && (value > 59 || len(field) != 2) {
			return Amount{}, errNotDuration
		}
		seconds, unit = seconds+int64(value)*unit, unit/60
	}
	if hasFraction && (unit != 0 || strings.Trim(fraction, "0123456789") != "") {
		return Amount{}, errNotDuration
	}
	fraction = strings.TrimRight(fraction[:min(len(fraction), 6)], "0")
	for _, digit := range fraction {
		seconds = 10*seconds + int64(digit-'0')
	}
	return Amount{Decimal{seconds, int8(len(fraction))}, 1}, nil
}

// plus adds two amounts that both have units.
func (a Amount) plus(b Amount) (Amount, error) {
	s := Scaler{unit: 1, common: 1, places: int(max(a.Places, b.Places))}
	if (s.Size(a)+s.Size(b))*math.Pow10(s.places) > 1e18 {
		return Amount{}, ErrTooLarge
	}
	return Amount{Decimal{s.Ticks(a) + s.Ticks(b), int8(s.places)}, 1}, nil
}

// ParseUnit reads the setting for bare durations: a unit, or a length such as 8h.
func ParseUnit(text string) (seconds int32, ok bool) {
	if seconds = Unit(text); seconds != 0 {
		return seconds, true
	}
	a, err := Duration(text, func(text string) (Decimal, error) { return Number(text, func(Numeral) byte { return '.' }) })
	s := Scaler{unit: 1, common: 1}
	if size := s.Size(a); err != nil || a.Seconds == 0 || a.Digits < 0 || size < 1 || size > 366*Day {
		return 0, false
	}
	return int32(s.Ticks(a)), true
}

// UnitSetting writes a unit of the given seconds as ParseUnit reads it.
func UnitSetting(seconds int32) string {
	return cmp.Or(map[int32]string{1: "s", Minute: "min", Hour: "h", Day: "d"}[seconds], strconv.Itoa(int(seconds))+"s")
}
