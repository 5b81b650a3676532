package cell

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const (
	maxPlaces = 18
	// spreadsheetDigits is how many digits a spreadsheet keeps. In a fraction, any
	// beyond are noise: 22.687999999999999 is 22.688.
	spreadsheetDigits = 15
)

var powersOfTen = func() (powers [maxPlaces + 1]int64) {
	for i := range powers {
		powers[i] = int64(math.Pow10(i))
	}
	return powers
}()

// A Decimal is Digits / 10^Places.
type Decimal struct {
	Digits int64
	Places int8
}

func (d Decimal) String() string { return Scale{PerUnit: powersOfTen[d.Places]}.Exact(d.Digits) }

// The reasons for which a number is not read.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrTooLarge  = errors.New("is too large")
	ErrWhichMark = errors.New("could have a decimal mark or a thousands mark")
)

// Number reads a number. If it has a point or a comma, mark says which of the
// two is the decimal mark, or returns 0 if that cannot be told.
func Number(text string, mark func(Numeral) byte) (Decimal, error) {
	if len(text) <= maxPlaces && strings.Trim(text, "0123456789") == "" && text != "" {
		value, _ := strconv.ParseInt(text, 10, 64)
		return Decimal{Digits: value}, nil
	}
	n, ok := SplitNumeral(text)
	if !ok {
		return Decimal{}, ErrNotNumber
	}
	if !n.HasMark() {
		return n.value('.')
	}
	if chosen := mark(n); chosen != 0 {
		return n.value(chosen)
	}
	return Decimal{}, ErrWhichMark
}

// IsNumber reports whether a text has the characters of a number.
func IsNumber(text string) bool {
	_, ok := SplitNumeral(text)
	return ok
}

// A Numeral is a number taken apart, before it is known which mark is which.
type Numeral struct {
	negative bool
	body     string // digits, and any of . , and the space
	exponent int
}

var otherMarks = strings.NewReplacer("−", "-", "–", "-", "'", " ", "’", " ", "_", " ")

// SplitNumeral takes a text apart, if it has the characters of a number.
func SplitNumeral(text string) (n Numeral, ok bool) {
	if strings.Trim(text, "0123456789.,-") != "" {
		text = otherMarks.Replace(norm.NFKC.String(strings.TrimPrefix(text, "'")))
	}
	// Accounts write a negative number as (5) or 5-.
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") || strings.HasSuffix(text, "-") {
		text = "-" + inner[:len(inner)-1]
	}
	if text, n.negative = strings.CutPrefix(text, "-"); !n.negative {
		text = strings.TrimPrefix(text, "+")
	}
	if at := strings.IndexAny(text, "eE"); at > 0 {
		exponent, err := strconv.ParseInt(text[at+1:], 10, 16)
		if err != nil {
			return n, false
		}
		text, n.exponent = text[:at], int(exponent)
	}
	n.body = text
	return n, len(text) < 400 && strings.Trim(text, "0123456789., ") == "" && strings.ContainsAny(text, "0123456789")
}

// HasMark reports whether the numeral has a point or a comma.
func (n Numeral) HasMark() bool { return strings.ContainsAny(n.body, ".,") }

// EndsInZero reports whether its last digit is 0.
func (n Numeral) EndsInZero() bool { return strings.HasSuffix(n.body, "0") }

// digitsWith returns the digits before and after the given decimal mark, if the
// other marks then stand where thousands marks do.
func (n Numeral) digitsWith(mark byte) (whole, fraction string, ok bool) {
	whole = n.body
	if at := strings.IndexByte(whole, mark); at >= 0 {
		whole, fraction = whole[:at], whole[at+1:]
	}
	if strings.ContainsAny(fraction, "., ") {
		return "", "", false
	}
	at := strings.IndexAny(whole, "., ")
	if at < 0 {
		return whole, fraction, true
	}
	groups := strings.Split(whole, whole[at:at+1])
	for i, group := range groups {
		// India groups by two above the first thousand.
		fits := len(group) == 3 || len(group) == 2 && i < len(groups)-1 && whole[at] == ',' || i == 0 && len(group) > 0 && len(group) < 3
		if !fits || strings.ContainsAny(group, "., ") || whole[0] == '0' {
			return "", "", false
		}
	}
	return strings.Join(groups, ""), fraction, true
}

// Marks says which decimal marks the numeral can be read with.
func (n Numeral) Marks() (point, comma bool) {
	_, _, point = n.digitsWith('.')
	_, _, comma = n.digitsWith(',')
	return point, comma
}

func (n Numeral) value(mark byte) (Decimal, error) {
	whole, fraction, ok := n.digitsWith(mark)
	if !ok {
		return Decimal{}, ErrNotNumber
	}
	fraction = strings.TrimRight(fraction, "0")
	digits, places := strings.TrimLeft(whole+fraction, "0"), len(fraction)-n.exponent
	if digits == "" {
		return Decimal{}, nil
	}
	if len(digits)-places > maxPlaces {
		return Decimal{}, ErrTooLarge
	}
	drop := max(0, min(places, len(digits)-spreadsheetDigits), places-maxPlaces)
	if drop > len(digits) {
		return Decimal{}, nil
	}
	value, _ := strconv.ParseInt("0"+digits[:len(digits)-drop], 10, 64)
	if drop > 0 && digits[len(digits)-drop] >= '5' {
		value++
	}
	for places -= drop; places < 0; places++ {
		value *= 10
	}
	for ; places > 0 && value%10 == 0; places-- {
		value /= 10
	}
	if n.negative {
		value = -value
	}
	return Decimal{value, int8(places)}, nil
}

// IsPlainInteger reports whether text would come back the same from a number cell.
func IsPlainInteger(text string) bool {
	value, err := strconv.ParseInt(text, 10, 48)
	return err == nil && strconv.FormatInt(value, 10) == text
}
