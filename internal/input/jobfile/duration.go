package jobfile

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/ksum/ksum/internal/input/table"
)

// Units of time, in seconds.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

const unitLetters = "abcdefghijklmnopqrstuvwxyz "

var (
	errNotDuration = errors.New("is not a duration")
	unitNames      = map[int32]string{1: "seconds", minute: "minutes", hour: "hours", day: "days"}
	units          = bySpelling(map[int32]string{
		1:      "s, sec, secs, second, seconds, seg, segundo, segundos, sek, sekunde, sekunden, seconde, secondes, 秒",
		minute: "m, min, mins, mn, minute, minutes, minuto, minutos, minuten, 分, 分钟",
		hour:   "h, hr, hrs, hs, hur, hour, hours, hora, horas, std, stunde, stunden, heure, heures, 时, 小时",
		day:    "d, day, days, dia, dias, tag, tage, tagen, j, jour, jours, 天",
	})
)

// duration reads a bare number, 2h30m, 45 min, 1:45 or PT2H30M.
func (r *numberReader) duration(cell table.Cell, column int) (amount, error) {
	number, err := r.parse(cell, column)
	if !errors.Is(err, errNotNumber) {
		return amount{decimal: number}, err
	}
	text, negative := strings.CutPrefix(strings.ToLower(cell.Text), "-")
	if strings.HasPrefix(text, "p") {
		if date, _, _ := strings.Cut(text, "t"); strings.Contains(date, "m") {
			return amount{}, errNotDuration // months
		}
		text = strings.Replace(text[1:], "t", "", 1)
	}
	var total amount
	for unit := int32(math.MaxInt32); text != "" || total.seconds == 0; {
		part, rest, err := r.durationPart(text, column, unit)
		if err != nil {
			return amount{}, err
		}
		if text, unit = rest, part.seconds; total.seconds == 0 {
			total = part
		} else if total, err = total.plus(part); err != nil {
			return amount{}, err
		}
	}
	if negative {
		total.digits = -total.digits
	}
	return total, nil
}

// durationPart reads one number and its unit, which must be smaller than the last.
func (r *numberReader) durationPart(text string, column int, lastUnit int32) (part amount, rest string, err error) {
	digits, rest := cutFunc(text, unicode.IsLetter)
	word, rest := cutFunc(rest, func(c rune) bool { return !unicode.IsLetter(c) })
	digits, rest, part.seconds = strings.TrimSpace(digits), strings.TrimLeft(rest, " .,"), units[fold(word)]
	if strings.Contains(digits, ":") && rest == "" && (word == "" || part.seconds == hour) && lastUnit > hour {
		part, err = clockDuration(digits)
		return part, "", err
	}
	if word == "" && lastUnit == hour { // 1h30
		part.seconds = minute
	}
	if part.seconds == 0 || part.seconds >= lastUnit {
		return part, "", errNotDuration
	}
	if part.decimal, err = r.parse(table.Cell{Text: digits}, column); errors.Is(err, errNotNumber) || part.digits < 0 {
		err = errNotDuration
	}
	return part, rest, err
}

func cutFunc(text string, at func(rune) bool) (before, from string) {
	if i := strings.IndexFunc(text, at); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// clockDuration reads hours:minutes or hours:minutes:seconds.
func clockDuration(text string) (amount, error) {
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
			return amount{}, errNotDuration
		}
		seconds += int64(value) * [...]int64{hour, minute, 1}[i]
	}
	return amount{decimal{digits: seconds}, 1}, nil
}

// plus adds two amounts that both have units.
func (a amount) plus(b amount) (amount, error) {
	s := scaler{unit: 1, common: 1, places: int(max(a.places, b.places))}
	if (s.size(a)+s.size(b))*math.Pow10(s.places) > 1e18 {
		return amount{}, errTooLarge
	}
	return amount{decimal{s.ticks(a) + s.ticks(b), int8(s.places)}, 1}, nil
}

// parseUnit reads the setting for bare durations: a unit, or a length such as 8h.
func parseUnit(text string) (seconds int32, ok bool) {
	if seconds = units[fold(text)]; seconds != 0 {
		return seconds, true
	}
	a, err := (&numberReader{chosen: '.'}).duration(table.Cell{Text: text}, 0)
	s := scaler{unit: 1, common: 1}
	if size := s.size(a); err != nil || a.seconds == 0 || a.digits < 0 || size < 1 || size > 366*day {
		return 0, false
	}
	return int32(s.ticks(a)), true
}
