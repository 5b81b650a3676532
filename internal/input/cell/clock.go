package cell

import (
	"cmp"
	"strings"
	"unicode"
)

// A scanner reads a short text from the left, past spaces and whatever the case.
type scanner struct{ rest string }

func (s *scanner) skipSpace() { s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace) }

// take moves past the given parts if all of them come next.
func (s *scanner) take(parts ...string) bool {
	ahead := *s
	for _, part := range parts {
		if ahead.skipSpace(); len(ahead.rest) < len(part) || !strings.EqualFold(ahead.rest[:len(part)], part) {
			return false
		}
		ahead.rest = ahead.rest[len(part):]
	}
	*s = ahead
	return true
}

func (s *scanner) atDigit() bool {
	s.skipSpace()
	return s.rest != "" && '0' <= s.rest[0] && s.rest[0] <= '9'
}

// number reads any digits that come next, and counts them.
func (s *scanner) number() (value, digits int) {
	for s.skipSpace(); digits < len(s.rest) && '0' <= s.rest[digits] && s.rest[digits] <= '9'; digits++ {
		value = min(10*value+int(s.rest[digits]-'0'), 1e6)
	}
	s.rest = s.rest[digits:]
	return value, digits
}

// A half is the half of the day that a time names, if it does.
type half int

const (
	unmarked half = iota
	morning
	afternoon
)

// A reading is a time of day as it is written.
type reading struct {
	hours, minutes, seconds int
	half                    half
	padded                  bool // the hour has a leading zero, as on a clock of 24 hours
}

// sinceMidnight also reports whether a clock can show the reading.
func (r reading) sinceMidnight() (seconds int, exists bool) {
	exists = r.minutes < 60 && r.seconds < 60 && (r.hours <= 12 || r.half == unmarked)
	if r.half == morning && r.hours == 12 || r.half == afternoon && r.hours < 12 {
		r.hours = (r.hours + 12) % 24
	}
	seconds = r.hours*Hour + r.minutes*Minute + r.seconds
	return seconds, exists && seconds <= Day
}

// clock reads a time of day, for dates and for working hours alike: 8, 8:30,
// 8.30, 8h30, 8:30:15, 8.30.15, 8 pm or 8 Uhr.
func (s *scanner) clock() (r reading) {
	var digits int
	r.hours, digits = s.number()
	r.padded = digits > 1 && r.hours < 10
	// With one digit after it, a point is more likely a decimal mark.
	if ahead := *s; ahead.take(".") {
		if value, digits := ahead.number(); digits == 2 {
			if r.minutes, *s = value, ahead; ahead.take(".") && ahead.atDigit() {
				*s = ahead
				r.seconds, _ = s.number()
				s.skipFraction()
			}
		}
	} else if s.take(":") || s.take("h") {
		if r.minutes, _ = s.number(); s.take(":") {
			r.seconds, _ = s.number()
			s.skipFraction()
		}
	}
	if s.take("am") || s.take("a", ".", "m", ".") {
		r.half = morning
	} else if s.take("pm") || s.take("p", ".", "m", ".") {
		r.half = afternoon
	}
	_ = s.take("uhr") || s.take("h")
	return r
}

// localHalf reads another language's word for a.m. or p.m., if one comes next.
func (s *scanner) localHalf() half {
	s.skipSpace()
	word, rest := cutFunc(s.rest, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.M) && r != '.' })
	if word == "" || word == "Sa" || word == "Sa." { // Saturday
		return unmarked
	}
	h := halves[Fold(word)]
	if h != unmarked {
		s.rest = rest
	}
	return h
}

// skipFraction passes over parts of a second, which do not matter to a plan. A
// comma may instead lead to the next shift.
func (s *scanner) skipFraction() {
	if ahead := *s; ahead.take(".") || ahead.take(",") && ahead.atDigit() {
		if ahead.number(); !strings.HasPrefix(ahead.rest, ":") {
			*s = ahead
		}
	}
}

// offset reads any offset from UTC, in seconds.
func (s *scanner) offset() (seconds int, found bool) {
	found = s.take("z") || s.take("utc") || s.take("gmt")
	east := s.take("+")
	if !east && !s.take("-") {
		return 0, found
	}
	written, _ := s.number()
	if s.take(":") {
		minutes, _ := s.number()
		written = 100*written + minutes
	} else if written < 15 {
		written *= 100
	}
	if seconds = written/100*Hour + written%100*Minute; !east {
		seconds = -seconds
	}
	return seconds, true
}

// TimeOfDay reads a time with any offset from UTC, as a date that has no day yet.
func TimeOfDay(text string) (d Date, ok bool) {
	s := scanner{text}
	before := s.localHalf()
	d.HasClock = s.atDigit()
	r := s.clock()
	if r.half == unmarked {
		r.half = cmp.Or(before, s.localHalf())
	}
	d.Clock, ok = r.sinceMidnight()
	d.Offset, d.HasOffset = s.offset()
	s.skipSpace()
	return d, ok && d.HasClock && s.rest == "" && max(d.Offset, -d.Offset) <= 18*Hour
}
