package jobfile

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Scale turns whole ticks back into the user's numbers.
type Scale struct {
	PerUnit int64  // ticks in one of the user's units
	Unit    string // "hours" and the like, or "" for the file's own numbers
}

// Float is for drawing and for spreadsheets.
func (s Scale) Float(ticks int64) float64 { return float64(ticks) / float64(s.PerUnit) }

// Exact writes ticks as an exact decimal, or to six places where none exists.
func (s Scale) Exact(ticks int64) string {
	if s.PerUnit == 1 {
		return strconv.FormatInt(ticks, 10)
	}
	// The decimal ends if the ticks cancel every factor of the unit but 2 and 5.
	odd := s.PerUnit >> bits.TrailingZeros64(uint64(s.PerUnit))
	for odd%5 == 0 {
		odd /= 5
	}
	if ticks%odd == 0 {
		return s.Rounded(ticks, 64)
	}
	return s.Rounded(ticks, 6)
}

// Rounded writes ticks to at most the given number of places.
func (s Scale) Rounded(ticks int64, places int) string {
	size, per := uint64(max(ticks, -ticks)), uint64(s.PerUnit)
	whole, rest := size/per, size%per
	digits := make([]byte, 0, 24)
	for ; rest > 0 && len(digits) < places; rest = rest * 10 % per {
		digits = append(digits, byte('0'+rest*10/per))
	}
	if 2*rest >= per {
		for len(digits) > 0 && digits[len(digits)-1] == '9' {
			digits = digits[:len(digits)-1]
		}
		if len(digits) == 0 {
			whole++
		} else {
			digits[len(digits)-1]++
		}
	}
	text := strconv.FormatUint(whole, 10)
	if fraction := strings.TrimRight(string(digits), "0"); fraction != "" {
		text += "." + fraction
	}
	if ticks < 0 && text != "0" {
		return "-" + text
	}
	return text
}

// An amount is a number of some unit of time.
type amount struct {
	decimal
	seconds int32 // in the unit; 0 for a bare number
}

// A scaler finds one tick that measures all of a file's amounts exactly.
type scaler struct {
	unit   int64 // seconds in the user's unit, which is also that of bare numbers
	common int64 // seconds that divide every unit in use
	places int
}

func (s *scaler) factor(a amount) int64 {
	if a.seconds == 0 {
		return s.unit / s.common
	}
	return int64(a.seconds) / s.common
}

// admit makes room for an amount's unit and decimal places.
func (s *scaler) admit(a amount) {
	for rest := int64(a.seconds); rest != 0; {
		s.common, rest = rest, s.common%rest
	}
	s.places = max(s.places, int(a.places))
}

// size is about the amount, in ticks of no decimal places.
func (s *scaler) size(a amount) float64 {
	return math.Abs(float64(a.digits)) / math.Pow10(int(a.places)) * float64(s.factor(a))
}

// fit drops decimal places until n jobs of the given span cannot overflow, and
// reports whether it dropped any.
func (s *scaler) fit(n int, span float64) (rounded bool) {
	// A job without a due date may run first and push the others' back, hence twice.
	for s.places > 0 && max(2*float64(n)*span, float64(s.unit/s.common))*math.Pow10(s.places) > sequence.MaxMagnitude {
		s.places, rounded = s.places-1, true
	}
	return rounded
}

func (s *scaler) perUnit() int64 { return s.unit / s.common * powersOfTen[s.places] }

// ticks converts an amount whose size is within sequence.MaxMagnitude.
func (s *scaler) ticks(a amount) int64 {
	if extra := s.places - int(a.places); extra >= 0 {
		return a.digits * s.factor(a) * powersOfTen[extra]
	}
	divisor := uint64(powersOfTen[int(a.places)-s.places])
	hi, lo := bits.Mul64(uint64(max(a.digits, -a.digits)), uint64(s.factor(a)))
	quotient, rest := bits.Div64(hi, lo, divisor)
	if 2*rest >= divisor {
		quotient++
	}
	if a.digits < 0 {
		return -int64(quotient)
	}
	return int64(quotient)
}
