package formula

import (
	"slices"
)

// folds make one value of a list of numbers.
var folds = map[string]func([]float64) Value{
	"SUM": func(xs []float64) Value { return number(sum(xs)) },
	"AVERAGE": func(xs []float64) Value {
		if len(xs) == 0 {
			return errDivision
		}
		return number(sum(xs) / float64(len(xs)))
	},
	"MIN": orZero(slices.Min),
	"MAX": orZero(slices.Max),
	"PRODUCT": orZero(func(xs []float64) float64 {
		product := 1.0
		for _, x := range xs {
			product *= x
		}
		return product
	}),
}

// subtotals lists functions by their numbers in SUBTOTAL, from 1.
var subtotals = []string{"AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP"}

func init() {
	for name, fold := range folds {
		declare("r*", func(s scope, v []Value) Value {
			xs, failure := s.numbers(v...)
			if failure.Kind == Error {
				return failure
			}
			return fold(xs)
		}, name)
	}
	declare("r*", func(s scope, v []Value) Value {
		return number(s.count(v, func(v Value) bool { return v.Kind == Number }))
	}, "COUNT")
	declare("r*", func(s scope, v []Value) Value {
		return number(s.count(v, func(v Value) bool { return v.Kind != Blank }))
	}, "COUNTA")
	declare("r", func(s scope, v []Value) Value {
		a := asArea(v[0])
		return number(float64(a.rows*a.columns) - s.count(v, func(v Value) bool { return v.Kind != Blank && v != text("") }))
	}, "COUNTBLANK")
	declare("a*", sumProduct, "SUMPRODUCT")
	declare("ir*", subtotal, "SUBTOTAL")
}

func sum(xs []float64) (total float64) {
	for _, x := range xs {
		total = add(total, x)
	}
	return total
}

func orZero(fold func([]float64) float64) func([]float64) Value {
	return func(xs []float64) Value {
		if len(xs) == 0 {
			return number(0)
		}
		return number(fold(xs))
	}
}

// numbers lists the numbers among arguments, or gives the first error. Text
// counts where it is given itself, and not in a range.
func (c *Calculator) numbers(arguments ...Value) (xs []float64, failure Value) {
	for _, argument := range arguments {
		if argument.Kind != many {
			argument = c.asNumber(argument)
		}
		for v := range c.cells(asArea(argument)) {
			if v.Kind == Error {
				return nil, v
			}
			if v.Kind == Number {
				xs = c.collect(xs, v.Number)
			}
		}
	}
	return xs, Value{}
}

// collect is append, with the memory counted.
func (c *Calculator) collect(xs []float64, x float64) []float64 {
	if len(xs) == cap(xs) {
		c.hold(8 * len(xs))
		xs = slices.Grow(xs, max(8, len(xs)))
	}
	return append(xs, x)
}

func (c *Calculator) count(arguments []Value, counts func(Value) bool) (n float64) {
	for _, argument := range arguments {
		for v := range c.cells(asArea(argument)) {
			if counts(v) {
				n++
			}
		}
	}
	return n
}

// together bounds the filled parts of areas, which must have one shape.
func together(areas []*area) (rows, columns int, ok bool) {
	for _, a := range areas {
		if a.rows != areas[0].rows || a.columns != areas[0].columns {
			return 0, 0, false
		}
		filledRows, filledColumns := a.filled()
		rows, columns = max(rows, filledRows), max(columns, filledColumns)
	}
	return rows, columns, true
}

func sumProduct(s scope, arguments []Value) Value {
	var areas []*area
	for _, argument := range arguments {
		areas = append(areas, asArea(argument))
	}
	rows, columns, ok := together(areas)
	if !ok {
		return errValue
	}
	total := 0.0
	for i := range rows * columns {
		product := 1.0
		for _, a := range areas {
			v := s.read(a, i/columns, i%columns)
			if v.Kind == Error {
				return v
			}
			if product *= v.Number; v.Kind == Truth {
				refuse("multiplies TRUE or FALSE in SUMPRODUCT, on which spreadsheets disagree")
			}
		}
		total += product
	}
	return number(total)
}

// subtotal is a plain function only where it has nothing to leave out.
func subtotal(s scope, v []Value) Value {
	which := int(v[0].Number)%100 - 1
	require("SUBTOTAL", which >= 0 && which < len(subtotals))
	for _, argument := range v[1:] {
		if a := asArea(argument); a.sheet != nil && !a.sheet.CountsWhole(a.top, a.top+a.rows-1) {
			refuse("uses SUBTOTAL over hidden rows or other subtotals")
		}
	}
	return functions[subtotals[which]].apply(s, v[1:])
}
