package formula

import (
	"math"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/notice"
)

// deepestName bounds names that are defined by other names.
const deepestName = 8

// A scope is where an expression stands.
type scope struct {
	*Calculator
	at          address
	down, right int  // how far its references move
	arrays      bool // whether a range where one value is wanted makes an array
	names       int  // how many definitions it is inside
}

func (s scope) eval(n *node) (v Value) {
	s.spend(3)
	s.depth++
	switch n.form {
	case constant:
		v = n.value
	case reference:
		v = s.refer(n)
	case definedName:
		v = s.define(n.name)
	case operation:
		v = s.each(s.evalAll(n.arguments), func(v []Value) Value { return s.operate(n.name, v[0], v[1]) })
	case call:
		v = s.call(n.name, n.arguments)
	}
	s.depth--
	return v
}

func (s scope) evalAll(nodes []*node) []Value {
	values := make([]Value, len(nodes))
	for i, n := range nodes {
		values[i] = s.eval(n)
	}
	return values
}

func (s scope) refer(n *node) Value {
	sheet := s.at.sheet
	if n.name != "" {
		var err error
		if sheet, err = s.book.Sheet(n.name); err != nil {
			panic(abort{err: err})
		}
	}
	span := func(a, b coordinate, by, size int) (first, count int) {
		for _, end := range []*coordinate{&a, &b} {
			if !end.fixed {
				end.at = (end.at + by + size) % size
			}
		}
		return min(a.at, b.at), max(a.at, b.at) - min(a.at, b.at) + 1
	}
	a := &area{sheet: sheet}
	a.top, a.rows = span(n.corners[0].row, n.corners[1].row, s.down, excelize.TotalRows)
	a.left, a.columns = span(n.corners[0].column, n.corners[1].column, s.right, excelize.MaxColumns)
	return a.value()
}

func (s scope) define(name string) Value {
	definition, ok := s.book.Definition(name, s.at.sheet)
	if !ok {
		refuse("uses the name %s, which ksum cannot follow", notice.Quote(name))
	}
	if s.names++; s.names > deepestName {
		panic(abort{err: circular})
	}
	s.down, s.right = s.at.row, s.at.column // a definition is written as for A1
	return s.eval(s.parse(definition))
}

// holds says whether a comparison is true of two values.
func holds(operator string, a, b Value) bool {
	switch operator {
	case "=":
		return equal(a, b)
	case "<>":
		return !equal(a, b)
	case "<":
		return compare(a, b) < 0
	case "<=":
		return compare(a, b) <= 0
	case ">":
		return compare(a, b) > 0
	}
	return compare(a, b) >= 0
}

func (c *Calculator) operate(operator string, a, b Value) Value {
	isComparison := precedence[operator] == precedence["="]
	if operator == "&" {
		a, b = c.asText(a), c.asText(b)
	} else if !isComparison {
		a, b = c.asNumber(a), c.asNumber(b)
	}
	switch x, y := a.Number, b.Number; {
	case a.Kind == Error:
		return a
	case b.Kind == Error:
		return b
	case isComparison:
		a, b = alike(a, b)
		return truth(holds(operator, a, b))
	case operator == "&":
		c.makeRoom(len(a.Text) + len(b.Text))
		return text(a.Text + b.Text)
	case operator == "+":
		return number(add(x, y))
	case operator == "-":
		return number(add(x, -y))
	case operator == "*":
		return number(x * y)
	case operator == "^":
		return number(math.Pow(x, y))
	case y == 0:
		return errDivision
	default:
		return number(x / y)
	}
}

// add makes 0 of what nearly cancels, as spreadsheets do.
func add(x, y float64) float64 {
	if nearlyEqual(x, -y) {
		return 0
	}
	return x + y
}
