package cell

import (
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ksum/ksum/internal/calendar"
)

// A Date is a date as written, before the order of its numbers is known.
type Date struct {
	Numbers [3]int // year, month and day, unless open
	Open    bool   // whether the numbers are as written, in an order to be settled
	Short   bool   // whether the year has two digits
	Dotted  bool   // whether dots part the numbers, which is done with the day first

	HasClock, HasOffset bool
	Clock, Offset       int // in seconds
}

// A token is a run of digits or of letters, or one other character.
type token struct {
	text   string
	number int    // −1 unless the text is digits
	onward string // the text from this token on
}

const longestDate = 80

func tokenize(text string, tokens []token) []token {
	for text != "" {
		first, size := utf8.DecodeRuneInString(text)
		t := token{text[:size], -1, text}
		switch {
		case '0' <= first && first <= '9':
			t.text, _ = cutFunc(text, func(r rune) bool { return r < '0' || r > '9' })
			t.number = 0
			for _, digit := range t.text[:min(len(t.text), 9)] {
				t.number = 10*t.number + int(digit-'0')
			}
		case unicode.IsLetter(first) && first != '日': // which no space parts from the next word
			t.text, _ = cutFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) })
		}
		text = text[len(t.text):]
		if unicode.IsLetter(first) {
			t.text = Fold(t.text)
		}
		if !unicode.IsSpace(first) {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// ParseDate reads a date in any common spelling, with or without a time.
func ParseDate(text string) (d Date, ok bool) {
	if len(text) > longestDate {
		return d, false
	}
	tokens := tokenize(text, make([]token, 0, 24))
	if i := clockAt(tokens); i >= 0 {
		if d, ok = TimeOfDay(tokens[i].onward); !ok {
			return d, false
		}
		tokens = tokens[:i]
	}
	numbers, month := make([]token, 0, 4), 0
	for i, t := range tokens {
		switch {
		case t.number > 0 && len(numbers) == 1 && tokens[i-1].text == "-" && i+1 < len(tokens) && monthSigns[tokens[i+1].text]: // 13-3月-27
			month = t.number
		case t.number >= 0:
			d.Dotted = d.Dotted || len(numbers) == 1 && tokens[i-1].text == "."
			numbers = append(numbers, t)
		case len(t.text) == 1 && strings.Contains("-/.,'", t.text) || t.text == "–" || dateFillers[t.text]:
		case months[t.text] != 0 && (month == 0 || tokens[0].text == "mar"): // which is Tuesday too
			month = months[t.text]
		default:
			return d, false
		}
	}
	return d, d.readNumbers(numbers, month)
}

var monthSigns = WordSet(`月, 월`)

// clockAt finds the token at which a date's time of day begins, or returns −1.
func clockAt(tokens []token) int {
	fields, hasYear := 0, false
	for i, t := range tokens {
		// Only scripts of the East put the half of the day first. In others, such a word is a weekday.
		if fields == 3 && t.number < 0 && len(t.text) > 4 && t.text[0] >= 0xE0 && halves[t.text] != unmarked {
			return i
		}
		if t.number >= 0 && len(t.text) <= 2 {
			if i+1 < len(tokens) && slices.Contains([]string{":", "h", "am", "pm", "uhr"}, tokens[i+1].text) {
				return i
			}
			// 14.30 or 14 could as well be part of the date, unless that is complete.
			if fields == 3 && hasYear && (tokens[i-1].number >= 0 || dateFillers[tokens[i-1].text]) {
				return i
			}
			// Oracle writes 13-MAR-27 12.00.00, with a short year.
			if fields == 3 && tokens[i-1].number >= 0 && i+4 < len(tokens) && tokens[i+1].text == "." && tokens[i+3].text == "." {
				return i
			}
		}
		if t.number >= 0 || months[t.text] != 0 {
			fields, hasYear = fields+1, hasYear || t.number >= 0 && len(t.text) == 4
		}
	}
	return -1
}

func (d *Date) readNumbers(n []token, month int) bool {
	isYear := func(i int) bool { return len(n[i].text) >= 4 }
	switch {
	case month == 0 && len(n) == 1 && len(n[0].text) == 8:
		d.Numbers = [3]int{n[0].number / 10000, n[0].number / 100 % 100, n[0].number % 100}
	case month == 0 && len(n) == 3:
		d.Numbers = [3]int{n[0].number, n[1].number, n[2].number}
		d.Open, d.Short = !isYear(0), !isYear(0) && !isYear(2)
		return !d.Short || len(n[2].text) == 2
	case month != 0 && len(n) == 2 && isYear(0):
		d.Numbers = [3]int{n[0].number, month, n[1].number}
	case month != 0 && len(n) == 2:
		d.Numbers, d.Short = [3]int{n[1].number, month, n[0].number}, !isYear(1)
	default:
		return false
	}
	return true
}

// dateOrders say where year, month and day stand among an open date's numbers.
var dateOrders = map[string][3]int{"dmy": {2, 1, 0}, "mdy": {2, 0, 1}, "ymd": {0, 1, 2}}

// IsDateOrder reports whether a name is dmy, mdy or ymd.
func IsDateOrder(name string) bool {
	_, ok := dateOrders[name]
	return ok
}

// On is the date's time of day on the day of t.
func (d Date) On(t time.Time) Date {
	d.Numbers, d.Open, d.Short = [3]int{t.Year(), int(t.Month()), t.Day()}, false, false
	return d
}

// Midnight is the start of the date's day, if the calendar has that day.
func (d Date) Midnight(order string) (calendar.Wall, bool) {
	n := d.Numbers
	if d.Open {
		at := dateOrders[order]
		n = [3]int{n[at[0]], n[at[1]], n[at[2]]}
	}
	if d.Short {
		n[0] += 2000
	}
	t := time.Date(n[0], time.Month(n[1]), n[2], 0, 0, 0, 0, time.UTC)
	return calendar.Wall(t.Unix()), int(t.Month()) == n[1] && t.Day() == n[2]
}

// Instant is the date in Unix seconds. clock stands in if it has no time.
func (d Date) Instant(midnight calendar.Wall, clock int, zone *time.Location) int64 {
	if d.HasClock {
		clock = d.Clock
	}
	if d.HasOffset {
		return int64(midnight) + int64(clock-d.Offset)
	}
	return (midnight + calendar.Wall(clock)).In(zone)
}
