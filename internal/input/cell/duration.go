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
)

var (
	errNotDuration = errors.New("is not a duration")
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

// Duration reads a length of time that has its unit: 2h30m, 45 min, 1:45 or
// PT2H30M. number reads each of the numbers in it.
func Duration(text string, number func(string) (Decimal, error)) (Amount, error) {
	text, negative := strings.CutPrefix(strings.ToLower(text), "-")
	if strings.HasPrefix(text, "p") {
		if date, _, _ := strings.Cut(text, "t"); strings.Contains(date, "m") {
			return Amount{}, errNotDuration // months
		}
		text = strings.Replace(text[1:], "t", "", 1)
	}
	var total Amount
	for unit := int32(math.MaxInt32); text != "" || total.Seconds == 0; {
		part, rest, err := durationPart(text, number, unit)
		if err != nil {
			return Amount{}, err
		}
		if text, unit = rest, part.Seconds; total.Seconds == 0 {
			total = part
		} else if total, err = total.plus(part); err != nil {
			return Amount{}, err
		}
	}
	if negative {
		total.Digits = -total.Digits
	}
	return total, nil
}

// durationPart reads one number and its unit, which must be smaller than the last.
func durationPart(text string, number func(string) (Decimal, error), lastUnit int32) (part Amount, rest string, err error) {
	digits, rest := cutFunc(text, unicode.IsLetter)
	word, rest := cutFunc(rest, func(c rune) bool { return !unicode.IsLetter(c) })
	digits, rest, part.Seconds = strings.TrimSpace(digits), strings.TrimLeft(rest, " .,"), Unit(word)
	if strings.Contains(digits, ":") && rest == "" && (word == "" || part.Seconds == Hour) && lastUnit > Hour {
		part, err = clockDuration(digits)
		return part, "", err
	}
	if word == "" && lastUnit == Hour { // 1h30
		part.Seconds = Minute
	}
	if part.Seconds == 0 || part.Seconds >= lastUnit {
		return part, "", errNotDuration
	}
	if part.Decimal, err = number(digits); errors.Is(err, ErrNotNumber) || part.Digits < 0 {
		err = errNotDuration
	}
	return part, rest, err
}

// clockDuration reads hours:minutes or hours:minutes:seconds.
func clockDuration(text string) (Amount, error) {
	fields := strings.Split(text, ":")
	if len(fields) == 3 {
		if whole, fraction, ok := strings.Cut(fields[2], "."); ok && strings.Trim(fraction, "0") == "" {
			fields[2] = whole
		}
	}
	var seconds int64
	for i, field := range fields {
		value, err := strconv.ParseUint(field, 10, 32)
		if err != nil || i > 2 || i > 0 && (value > 59 || len(field) != 2) {
			return Amount{}, errNotDuration
		}
		seconds += int64(value) * [...]int64{Hour, Minute, 1}[i]
	}
	return Amount{Decimal{Digits: seconds}, 1}, nil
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
