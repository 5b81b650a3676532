package jobfile

import (
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// A numberReader reads the numbers of one table. Most show their decimal mark
// themselves. For one like 1,234 it looks at the others.
type numberReader struct {
	table   *table.Table
	columns []int // those that hold numbers
	chosen  byte  // by the user, or 0
	seen    map[int]evidence

	sawPoint, sawComma bool
	guess              *notice.Notice // of the first mark that no clear number vouches for
}

func (r *numberReader) parse(cell table.Cell, column int) (decimal, error) {
	if len(cell.Text) <= maxPlaces && strings.Trim(cell.Text, "0123456789") == "" && cell.Text != "" {
		value, _ := strconv.ParseInt(cell.Text, 10, 64)
		return decimal{digits: value}, nil
	}
	n, ok := splitNumeral(cell.Text)
	if !ok {
		return decimal{}, errNotNumber
	}
	if cell.Kind == table.Number || !strings.ContainsAny(n.body, ".,") {
		return n.value('.')
	}
	mark := r.chosen
	switch point, comma := n.marks(); {
	case mark != 0:
	case point && comma:
		if mark = r.markFor(cell.Text, column); mark == 0 {
			return decimal{}, errWhichMark
		}
	case comma:
		mark = ','
	default:
		mark = '.'
	}
	value, err := n.value(mark)
	if err == nil {
		r.sawPoint, r.sawComma = r.sawPoint || mark == '.', r.sawComma || mark == ','
	}
	return value, err
}

// markFor settles a number that could be read either way, or returns 0.
func (r *numberReader) markFor(text string, column int) byte {
	for _, witness := range append([]int{column}, r.columns...) {
		if e := r.evidence(witness); e.points != e.commas {
			return map[bool]byte{true: '.', false: ','}[e.points]
		}
	}
	own, written := r.evidence(column), byte('.')
	if strings.Contains(text, ",") {
		written = ','
	}
	// Spreadsheets separate with semicolons where the comma is the decimal mark.
	implied := map[byte]byte{',': '.', ';': ','}[r.table.Separator]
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

func (r *numberReader) evidence(column int) evidence {
	e, known := r.seen[column]
	for row := 0; row < r.table.Rows() && !known; row++ {
		cell := r.table.Cell(row, column)
		if n, ok := splitNumeral(strings.TrimRight(cell.Text, unitLetters)); ok && cell.Kind == table.Text {
			point, comma := n.marks()
			e = evidence{e.points || point && !comma, e.commas || comma && !point, e.wholes || !strings.ContainsAny(n.body, ".,"),
				e.padded || point && comma && strings.ContainsAny(n.body, ".,") && strings.HasSuffix(n.body, "0")}
		}
	}
	r.seen[column] = e
	return e
}
