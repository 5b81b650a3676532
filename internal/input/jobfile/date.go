package jobfile

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/ksum/ksum/internal/calendar"
)

// A date is a date as written, before the order of its numbers is known.
type date struct {
	numbers [3]int // year, month and day, unless open
	open    bool   // whether the numbers are as written, in an order to be settled
	short   bool   // whether the year has two digits

	hasClock, hasOffset bool
	clock, offset       int // in seconds
}

// A token is a run of digits or of letters, or one other character.
type token struct {
	text   string
	number int // −1 unless the text is digits
}

const longestDate = 80

func tokenize(text string, tokens []token) []token {
	for text != "" {
		first, size := utf8.DecodeRuneInString(text)
		t := token{text[:size], -1}
		switch {
		case '0' <= first && first <= '9':
			t.text, _ = cutFunc(text, func(r rune) bool { return r < '0' || r > '9' })
			t.number = 0
			for _, digit := range t.text[:min(len(t.text), 9)] {
				t.number = 10*t.number + int(digit-'0')
			}
		case unicode.IsLetter(first):
			t.text, _ = cutFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) })
		}
		text = text[len(t.text):]
		if unicode.IsLetter(first) {
			t.text = fold(t.text)
		}
		if !unicode.IsSpace(first) {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// parseDate reads a date in any common spelling, with or without a time.
func parseDate(text string) (d date, ok bool) {
	if len(text) > longestDate {
		return d, false
	}
	tokens := tokenize(text, make([]token, 0, 24))
	for i := 0; i+1 < len(tokens); i++ {
		if next := tokens[i+1].text; tokens[i].number >= 0 && len(tokens[i].text) <= 2 && (next == ":" || next == "h" || next == "am" || next == "pm" || next == "uhr") {
			if !d.readClock(tokens[i:]) {
				return d, false
			}
			tokens = tokens[:i]
		}
	}
	numbers, month := make([]token, 0, 4), 0
	for _, t := range tokens {
		switch {
		case t.number >= 0:
			numbers = append(numbers, t)
		case len(t.text) == 1 && strings.Contains("-/.,'", t.text) || t.text == "–" || dateFillers[t.text]:
		case months[t.text] != 0: // of two, the first is a weekday: "mar" is Tuesday too
			month = months[t.text]
		default:
			return d, false
		}
	}
	return d, d.readNumbers(numbers, month)
}

func (d *date) readNumbers(n []token, month int) bool {
	isYear := func(i int) bool { return len(n[i].text) >= 4 }
	switch {
	case month == 0 && len(n) == 1 && len(n[0].text) == 8:
		d.numbers = [3]int{n[0].number / 10000, n[0].number / 100 % 100, n[0].number % 100}
	case month == 0 && len(n) == 3:
		d.numbers = [3]int{n[0].number, n[1].number, n[2].number}
		d.open, d.short = !isYear(0), !isYear(0) && !isYear(2)
		return !d.short || len(n[2].text) == 2
	case month != 0 && len(n) == 2 && isYear(0):
		d.numbers = [3]int{n[0].number, month, n[1].number}
	case month != 0 && len(n) == 2:
		d.numbers, d.short = [3]int{n[1].number, month, n[0].number}, !isYear(1)
	default:
		return false
	}
	return true
}

// readClock reads a time of day and its offset from UTC, to the end of the tokens.
func (d *date) readClock(tokens []token) bool {
	take := func(texts ...string) bool {
		for i, text := range texts {
			if i >= len(tokens) || tokens[i].text != text {
				return false
			}
		}
		tokens = tokens[len(texts):]
		return true
	}
	number := func() (n int) {
		if len(tokens) > 0 && tokens[0].number >= 0 {
			n, tokens = tokens[0].number, tokens[1:]
		}
		return n
	}
	hours, minutes, seconds := number(), 0, 0
	if take(":") || take("h") {
		if minutes = number(); take(":") {
			if seconds = number(); take(".") || take(",") {
				number() // fractions of a second do not matter to a due date
			}
		}
	}
	am, pm := take("am") || take("a", ".", "m", "."), take("pm") || take("p", ".", "m", ".")
	if (am || pm) && hours > 12 {
		return false
	}
	if am && hours == 12 || pm && hours < 12 {
		hours = (hours + 12) % 24
	}
	_ = take("uhr") || take("h")
	d.hasClock, d.clock = true, hours*hour+minutes*minute+seconds
	d.hasOffset = take("z") || take("utc") || take("gmt")
	if east := take("+"); east || take("-") {
		if d.offset = number(); take(":") {
			d.offset = 100*d.offset + number()
		} else if d.offset < 15 {
			d.offset *= 100
		}
		if d.hasOffset, d.offset = true, d.offset/100*hour+d.offset%100*minute; !east {
			d.offset = -d.offset
		}
	}
	return len(tokens) == 0 && minutes < 60 && seconds < 60 && d.clock <= day && max(d.offset, -d.offset) <= 18*hour
}

// dateOrders say where year, month and day stand among an open date's numbers.
var dateOrders = map[string][3]int{"dmy": {2, 1, 0}, "mdy": {2, 0, 1}, "ymd": {0, 1, 2}}

// midnight is the start of the date's day, if the calendar has that day.
func (d date) midnight(order string) (calendar.Wall, bool) {
	n := d.numbers
	if d.open {
		at := dateOrders[order]
		n = [3]int{n[at[0]], n[at[1]], n[at[2]]}
	}
	if d.short {
		n[0] += 2000
	}
	t := time.Date(n[0], time.Month(n[1]), n[2], 0, 0, 0, 0, time.UTC)
	return calendar.Wall(t.Unix()), int(t.Month()) == n[1] && t.Day() == n[2]
}

func inCalendar(w calendar.Wall) bool {
	year := w.Time().Year()
	return year >= calendar.FirstYear && year <= calendar.LastYear
}

// instant is the date in Unix seconds. clock stands in if it has no time.
func (d date) instant(midnight calendar.Wall, clock int, zone *time.Location) int64 {
	if d.hasClock {
		clock = d.clock
	}
	if d.hasOffset {
		return int64(midnight) + int64(clock-d.offset)
	}
	return (midnight + calendar.Wall(clock)).In(zone)
}
