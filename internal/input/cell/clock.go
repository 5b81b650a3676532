package cell

import (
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

// clock reads a time of day, for dates and for working hours alike: 8, 8:30,
// 8.30, 8h30, 8:30:15, 8 pm or 8 Uhr. It reports whether a clock can show it.
func (s *scanner) clock() (seconds int, exists bool) {
	hours, _ := s.number()
	minutes := 0
	// With one digit after it, a point is more likely a decimal mark.
	if ahead := *s; ahead.take(".") {
		if value, digits := ahead.number(); digits == 2 {
			minutes, *s = value, ahead
		}
	} else if s.take(":") || s.take("h") {
		if minutes, _ = s.number(); s.take(":") {
			seconds, _ = s.number()
			s.skipFraction()
		}
	}
	am, pm := s.take("am") || s.take("a", ".", "m", "."), s.take("pm") || s.take("p", ".", "m", ".")
	exists = minutes < 60 && seconds < 60 && (hours <= 12 || !am && !pm)
	if am && hours == 12 || pm && hours < 12 {
		hours = (hours + 12) % 24
	}
	_ = s.take("uhr") || s.take("h")
	seconds += hours*Hour + minutes*Minute
	return seconds, exists && seconds <= Day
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
	d.HasClock = s.atDigit()
	d.Clock, ok = s.clock()
	d.Offset, d.HasOffset = s.offset()
	s.skipSpace()
	return d, ok && d.HasClock && s.rest == "" && max(d.Offset, -d.Offset) <= 18*Hour
}
