package sheet

import (
	"errors"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Numbers reads those of one sheet. Most show their decimal mark themselves. For
// one like 1,234 it looks at the others.
type Numbers struct {
	// Guess is the notice of the first mark that no clear number vouches for, or nil.
	Guess *notice.Notice

	from               Sheet
	chosen             byte          // by the user, or 0
	written            cell.Notation // without its Number
	seen               map[int]evidence
	sawPoint, sawComma bool
}

// NewNumbers has seen no number yet.
func NewNumbers(s Sheet, format Format) *Numbers {
	return &Numbers{from: s, chosen: format.Mark, written: format.Notation(), seen: map[int]evidence{}}
}

// Parse reads a cell of a column as a number.
func (r *Numbers) Parse(c table.Cell, column int) (cell.Decimal, error) {
	var mark byte
	value, err := cell.Number(c.Text, func(n cell.Numeral) byte {
		if c.Kind == table.Number {
			return '.'
		}
		switch point, comma := n.Marks(); {
		case r.chosen != 0:
			mark = r.chosen
		case point && comma:
			mark = r.markFor(c.Text, column)
		case comma:
			mark = ','
		default:
			mark = '.'
		}
		return mark
	})
	if err == nil {
		r.sawPoint, r.sawComma = r.sawPoint || mark == '.', r.sawComma || mark == ','
	}
	return value, err
}

// Length reads a bare number, or a length of time with its unit. minutes and inDays are as in cell.Notation.
func (r *Numbers) Length(c table.Cell, column int, minutes bool) (a cell.Amount, inDays bool, err error) {
	a.Decimal, err = r.Parse(c, column)
	if !errors.Is(err, cell.ErrNotNumber) {
		return a, false, err
	}
	n := r.Within(c, column)
	n.Minutes = minutes
	return n.Duration(c.Text)
}

// Within reads the numbers that are part of a cell.
func (r *Numbers) Within(c table.Cell, column int) cell.Notation {
	n := r.written
	n.Number = func(text string) (cell.Decimal, error) { return r.Parse(table.Cell{Text: text, Kind: c.Kind}, column) }
	return n
}

// DecimalComma reports whether the numbers read so far were written with one.
func (r *Numbers) DecimalComma() bool {
	return !r.sawPoint && (r.sawComma || r.from.Separator == ';')
}

// markFor settles a number that could be read either way, or returns 0.
func (r *Numbers) markFor(text string, column int) byte {
	for _, witness := range append([]int{column}, r.from.Measured...) {
		if e := r.evidence(witness); e.points != e.commas && r.from.Home(witness) == r.from.Home(column) {
			if e.points {
				return '.'
			}
			return ','
		}
	}
	own, written := r.evidence(column), byte('.')
	if strings.Contains(text, ",") {
		written = ','
	}
	// Spreadsheets separate with semicolons where the comma is the decimal mark.
	separator := r.from.Home(column).Separator
	implied := map[byte]byte{',': '.', ';': ','}[separator]
	var mark byte
	switch {
	case written == '.' && implied == '.':
		mark = '.'
		if !own.unmarked || !own.padded {
			return mark
		}
	// Nobody writes both 900 and 2.400 for less than three.
	case own.unmarked && (own.padded || implied == '.'):
		mark = '.' + ',' - written
	case written == implied:
		mark = written
	}
	if mark != 0 && r.Guess == nil {
		meaning := "a thousands mark"
		if mark == written {
			meaning = "a decimal mark"
		}
		r.Guess = notice.New("The mark in %s was read as %s.", notice.Quote(text), meaning).UseTo("settle that", "decimal", "point or --decimal comma")
	}
	return mark
}

// evidence is which kinds of number a column has.
type evidence struct {
	points, commas bool // with that decimal mark for sure
	unmarked       bool // without any mark
	padded         bool // unclear, and ending in 0
}

const unitLetters = "abcdefghijklmnopqrstuvwxyz "

// evidence passes over edited cells, which must not change what the others mean.
func (r *Numbers) evidence(column int) evidence {
	e, known := r.seen[column]
	for row := 0; row < r.from.Rows() && !known; row++ {
		c := r.from.Cell(row, column)
		if n, ok := cell.SplitNumeral(strings.TrimRight(c.Text, unitLetters)); ok && c.Kind == table.Text && !r.from.isEdited(row, column) {
			point, comma := n.Marks()
			e = evidence{e.points || point && !comma, e.commas || comma && !point, e.unmarked || !n.HasMark(),
				e.padded || point && comma && n.HasMark() && n.EndsInZero()}
		}
	}
	r.seen[column] = e
	return e
}
