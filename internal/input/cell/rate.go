package cell

import (
	"cmp"
	"errors"
	"strings"
	"unicode"
)

var perWords = WordSet(`per, pro, por, par, je, 每`)

// IsPer reports whether a folded word divides one thing by another.
func IsPer(word string) bool { return word == "/" || perWords[word] }

// Quantity reads a number, past any word for what it counts: 500 or 500 pcs.
func Quantity(text string, number func(string) (Decimal, error)) (Decimal, error) {
	value, err := number(text)
	// A k or an M would be a factor, and an h a time.
	if digits, word := cutFunc(text, unicode.IsLetter); errors.Is(err, ErrNotNumber) && countWords[Fold(word)] {
		return number(strings.TrimSpace(digits))
	}
	return value, err
}

var countWords = WordSet(`pc, pcs, piece, pieces, ea, each, unit, units, parts, items, sheets, st, stk, stück, pz, pzs, piezas, pezzi,
	un, und, ud, uds, unidades, peças, pçs, szt, ks, шт, 件, 个`)

// Rate reads so many in a unit of time, such as 500/h, 500 pcs per hour or
// 900/8h. A bare number has no Seconds. It reports whether the unit is a day's work.
func (n Notation) Rate(text string) (rate Amount, inDays bool, err error) {
	count, unit, hasUnit := strings.Cut(text, "/")
	if words := strings.Fields(text); !hasUnit && len(words) > 2 && IsPer(Fold(words[len(words)-2])) {
		count, unit, hasUnit = strings.Join(words[:len(words)-2], " "), words[len(words)-1], true
	}
	if inDays = Unit(unit) == Day; inDays {
		rate.Seconds = cmp.Or(n.Day, Day)
	} else if hasUnit {
		if rate.Seconds, hasUnit = ParseUnit(strings.TrimSpace(unit)); !hasUnit {
			return rate, false, ErrNotNumber
		}
	}
	rate.Decimal, err = Quantity(strings.TrimSpace(count), n.Number)
	return rate, inDays, err
}
