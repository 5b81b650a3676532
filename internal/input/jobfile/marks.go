package jobfile

import (
	"errors"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A numberReader reads the numbers of one table. Most show their decimal mark
// themselves. For one like 1,234 it looks at the others.
type numberReader struct {
	table    *table.Table
	columns  []int         // those that hold numbers
	chosen   byte          // by the user, or 0
	notation cell.Notation // without its Number
	join     join
	seen     map[int]evidence
	isEdited func(row, column int) bool // such a cell must not change what the others mean

	sawPoint, sawComma bool
	guess              *notice.Notice // of the first mark that no clear number vouches for
}

func newNumberReader(s sheet, set *settings) *numberReader {
	chosen := s.columns
	if set.weights != nil { // codes, whatever they look like
		chosen[column.Weight] = -1
	}
	return &numberReader{table: s.Table, chosen: set.mark, notation: set.notation(), join: s.join, isEdited: s.isEdited, seen: map[int]evidence{}, columns: numberColumns(chosen)}
}

// numberColumns lists the chosen columns that hold numbers, unless they hold dates.
func numberColumns(chosen column.Chosen) (columns []int) {
	for role, spec := range column.Roles() {
		if chosen[role] >= 0 && spec.Kind != column.Name {
			columns = append(columns, chosen[role])
		}
	}
	return columns
}

func (r *numberReader) parse(c table.Cell, column int) (cell.Decimal, error) {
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

// duration reads a bare number, or a length of time with its unit.
func (r *numberReader) duration(c table.Cell, column int) (cell.Amount, error) {
	a, _, err := r.length(c, column, false)
	return a, err
}

// length is duration with the choice and the report of cell.Notation.
func (r *numberReader) length(c table.Cell, column int, minutes bool) (a cell.Amount, inDays bool, err error) {
	if a.Decimal, err = r.parse(c, column); !errors.Is(err, cell.ErrNotNumber) {
		return a, false, err
	}
	n := r.within(c, column)
	n.Minutes = minutes
	return n.Duration(c.Text)
}

// within reads the numbers that are part of a cell.
func (r *numberReader) within(c table.Cell, column int) cell.Notation {
	n := r.notation
	n.Number = func(text string) (cell.Decimal, error) { return r.parse(table.Cell{Text: text, Kind: c.Kind}, column) }
	return n
}

// decimalComma reports whether the numbers read so far were written with one.
func (r *numberReader) decimalComma() bool {
	return !r.sawPoint && (r.sawComma || r.table.Separator == ';')
}

// markFor settles a number that could be read either way, or returns 0.
func (r *numberReader) markFor(text string, column int) byte {
	for _, witness := range append([]int{column}, r.columns...) {
		if e := r.evidence(witness); e.points != e.commas && r.join.brought(witness) == r.join.brought(column) {
			return map[bool]byte{true: '.', false: ','}[e.points]
		}
	}
	own, written := r.evidence(column), byte('.')
	if strings.Contains(text, ",") {
		written = ','
	}
	// Spreadsheets separate with semicolons where the comma is the decimal mark.
	separator := r.table.Separator
	if r.join.brought(column) {
		separator = r.join.separator
	}
	implied := map[byte]byte{',': '.', ';': ','}[separator]
	var mark byte
	switch {
	case written == '.' && implied == '.':
		if mark = '.'; !own.wholes || !own.padded {
			return mark
		}
	// Nobody writes both 900 and 2.400 for less than three.
	case own.wholes && (own.padded || implied == '.'):
		mark = '.' + ',' - written
	case written == implied:
		mark = written
	}
	if mark != 0 && r.guess == nil {
		meaning := map[bool]string{true: "a decimal mark", false: "a thousands mark"}[mark == written]
		r.guess = notice.New("The mark in %s was read as %s.", notice.Quote(text), meaning).UseTo("settle that", "decimal", "point or --decimal comma")
	}
	return mark
}

// evidence is which kinds of number a column has.
type evidence struct {
	points, commas bool // with that decimal mark for sure
	wholes         bool // without any mark
	padded         bool // unclear, and ending in 0
}

const unitLetters = "abcdefghijklmnopqrstuvwxyz "

func (r *numberReader) evidence(column int) evidence {
	e, known := r.seen[column]
	for row := 0; row < r.table.Rows() && !known; row++ {
		c := r.table.Cell(row, column)
		if n, ok := cell.SplitNumeral(strings.TrimRight(c.Text, unitLetters)); ok && c.Kind == table.Text && !r.isEdited(row, column) {
			point, comma := n.Marks()
			e = evidence{e.points || point && !comma, e.commas || comma && !point, e.wholes || !n.HasMark(),
				e.padded || point && comma && n.HasMark() && n.EndsInZero()}
		}
	}
	r.seen[column] = e
	return e
}
