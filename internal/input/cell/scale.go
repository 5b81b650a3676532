package cell

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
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
	if s.Ends(ticks) {
		return s.Rounded(ticks, 64)
	}
	return s.Rounded(ticks, 6)
}

// Ends reports whether the decimal does: the ticks cancel every factor of the unit but 2 and 5.
func (s Scale) Ends(ticks int64) bool {
	odd := s.PerUnit >> bits.TrailingZeros64(uint64(s.PerUnit))
	for odd%5 == 0 {
		odd /= 5
	}
	return ticks%odd == 0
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

// An Amount is a number of some unit of time.
type Amount struct {
	Decimal
	Seconds int32 // in the unit; 0 for a bare number
}

// A Scaler finds one tick that measures all of a file's amounts exactly.
type Scaler struct {
	unit   int64 // seconds in the user's unit, which is also that of bare numbers
	common int64 // seconds that divide every unit in use
	places int
}

// NewScaler counts bare numbers and results in a unit of the given seconds. Its
// tick divides the given grain, which must divide the unit.
func NewScaler(unit, grain int64) Scaler { return Scaler{unit: unit, common: grain} }

func (s *Scaler) factor(a Amount) int64 {
	if a.Seconds == 0 {
		return s.unit / s.common
	}
	return int64(a.Seconds) / s.common
}

// Admit makes room for an amount's unit and decimal places.
func (s *Scaler) Admit(a Amount) {
	for rest := int64(a.Seconds); rest != 0; {
		s.common, rest = rest, s.common%rest
	}
	s.places = max(s.places, int(a.Places))
}

// Size is about the amount, in ticks of no decimal places.
func (s *Scaler) Size(a Amount) float64 {
	return math.Abs(float64(a.Digits)) / math.Pow10(int(a.Places)) * float64(s.factor(a))
}

// Fit drops decimal places until the given size, and one unit, are at most so
// many ticks. It reports whether it dropped any.
func (s *Scaler) Fit(size, most float64) (rounded bool) {
	for s.places > 0 && max(size, float64(s.unit/s.common))*math.Pow10(s.places) > most {
		s.places, rounded = s.places-1, true
	}
	return rounded
}

// Places is the number of decimal places that a tick keeps.
func (s *Scaler) Places() int { return s.places }

// PerUnit is the number of ticks in the user's unit.
func (s *Scaler) PerUnit() int64 { return s.unit / s.common * powersOfTen[s.places] }

// Ticks converts an amount whose size has been made to fit.
func (s *Scaler) Ticks(a Amount) int64 {
	if extra := s.places - int(a.Places); extra >= 0 {
		return a.Digits * s.factor(a) * powersOfTen[extra]
	}
	divisor := uint64(powersOfTen[int(a.Places)-s.places])
	hi, lo := bits.Mul64(uint64(max(a.Digits, -a.Digits)), uint64(s.factor(a)))
	quotient, rest := bits.Div64(hi, lo, divisor)
	if 2*rest >= divisor {
		quotient++
	}
	if a.Digits < 0 {
		return -int64(quotient)
	}
	return int64(quotient)
}

func (a Amount) exact() *big.Rat {
	r := big.NewRat(a.Digits, powersOfTen[a.Places])
	return r.Mul(r, big.NewRat(int64(max(1, a.Seconds)), 1))
}

// Compare orders two amounts that both have a unit, or both have none.
func (a Amount) Compare(b Amount) int {
	if a.Places == b.Places && a.Seconds == b.Seconds {
		return cmp.Compare(a.Digits, b.Digits)
	}
	return a.exact().Cmp(b.exact())
}

// Times is the amount times a factor, over a divisor above 0. It is exact if that
// takes at most six decimal places of its unit, and otherwise rounded to a
// millisecond, or to six places if it has no unit.
func (a Amount) Times(factor, divisor Decimal) (Amount, error) {
	const mostPlaces = 6
	r := Amount{Decimal: a.Decimal}.exact()
	r.Mul(r, Amount{Decimal: factor}.exact()).Quo(r, Amount{Decimal: divisor}.exact())
	places := mostPlaces
	if needed, ends := r.FloatPrec(); a.Seconds != 0 && (!ends || needed > mostPlaces) {
		r.Mul(r, big.NewRat(int64(a.Seconds), 1))
		a.Seconds, places = 1, 3
	}
	var err error
	a.Decimal, err = Number(r.FloatString(places), func(Numeral) byte { return '.' })
	return a, err
}

// Largest is the greatest Size of some amounts, or 0.
func (s *Scaler) Largest(values []Amount) (size float64) {
	for _, a := range values {
		size = max(size, s.Size(a))
	}
	return size
}

// Fills is how many containers of a size above 0 hold a quantity from 0.
func (d Decimal) Fills(size Decimal) (Decimal, error) {
	share := Amount{Decimal: d}.exact()
	share.Quo(share, Amount{Decimal: size}.exact())
	count, rest := new(big.Int).DivMod(share.Num(), share.Denom(), new(big.Int))
	return Number(count.Add(count, big.NewInt(int64(rest.Sign()))).String(), nil)
}
