package cell

import (
	"strconv"
	"strings"
	"time"
)

// LongestLabel keeps a cell of prose from being searched for figures or words.
const LongestLabel = 120

// A Content is what a cell holds, in any language.
type Content uint8

// The contents.
const (
	Nothing Content = iota
	Words
	Figure // a number, a duration or a date
)

// ContentOf tells figures from words.
func ContentOf(text string) Content {
	switch {
	case IsBlank(text):
		return Nothing
	case len(text) <= LongestLabel && (IsNumber(text) || IsDate(text) || IsLength(text)):
		return Figure
	}
	return Words
}

// IsDuration reports whether a text is a length of time with its unit, be that weeks.
func IsDuration(text string) bool {
	_, _, err := Notation{Number: anyNumber, Week: 1}.Duration(text)
	return err == nil
}

// IsLength is IsDuration, but does not take a code such as P1D for one.
func IsLength(text string) bool { return IsDuration(text) && (text[0] <= '9' || len(text) > 3) }

// anyNumber reads a number whose decimal mark does not matter.
func anyNumber(text string) (Decimal, error) {
	return Number(text, func(n Numeral) byte {
		if point, _ := n.Marks(); point {
			return '.'
		}
		return ','
	})
}

// IsDate reports whether a text is a date, and cannot be a number.
func IsDate(text string) bool {
	if n, ok := SplitNumeral(text); ok {
		if point, comma := n.Marks(); point || comma {
			return false
		}
	}
	_, ok := ParseDate(text)
	return ok
}

// ClearTimeOfDay refuses a bare 14.30, which may as well be a decimal number of hours.
func ClearTimeOfDay(text string) (Date, bool) {
	written, ok := TimeOfDay(text)
	return written, ok && !IsNumber(text) && strings.ContainsAny(text, ":mMh")
}

// IsShortClock recognises 12:30, which has hours or minutes first.
func IsShortClock(text string) bool {
	return strings.Count(text, ":") == 1 && strings.Trim(text, "0123456789:") == ""
}

var nowWords = WordSet(`asap, now, immediately, immediate, sofort, inmediato, imediato, immédiat, subito, 尽快`)

// MeansNow recognises a word that stands for the start of the plan.
func MeansNow(text string) bool {
	const longest = 16
	return text != "" && text[0] > '9' && len(text) <= longest && nowWords[Fold(text)]
}

// UnixTime reads the seconds or milliseconds since 1970 of a time in the years 2015 to 2065.
func UnixTime(text string) (at time.Time, ok bool) {
	const first, last = 1_420_070_400, 3_029_529_600
	number, err := strconv.ParseInt(text, 10, 64)
	if number > last {
		number /= 1000
	}
	return time.Unix(number, 0).UTC(), err == nil && first <= number && number < last
}
