package formula

import "github.com/xuri/excelize/v2"

func init() {
	declare("vri|b", func(s scope, v []Value) Value { return s.lookInTable(v, true) }, "VLOOKUP")
	declare("vri|b", func(s scope, v []Value) Value { return s.lookInTable(v, false) }, "HLOOKUP")
	declare("vr|i", func(s scope, v []Value) Value { return s.match(v[0], asArea(v[1]), optional(v, 2, 1)) }, "MATCH")
	declare("va|a", lookUp, "LOOKUP")
	declare("vaa|rii", lookUpAnyOrder, "XLOOKUP")
	declare("ai|i", index, "INDEX")
	declare("rii|ii", offset, "OFFSET")
	declare("t", func(s scope, v []Value) Value {
		n := s.parse(v[0].Text)
		require("INDIRECT", n.form == reference || n.form == definedName)
		s.down, s.right = 0, 0
		return s.eval(n)
	}, "INDIRECT")
	declare("r", func(_ scope, v []Value) Value { return number(float64(asArea(v[0]).rows)) }, "ROWS")
	declare("r", func(_ scope, v []Value) Value { return number(float64(asArea(v[0]).columns)) }, "COLUMNS")
	declare("|r", func(s scope, v []Value) Value { return s.position(v, true) }, "ROW")
	declare("|r", func(s scope, v []Value) Value { return s.position(v, false) }, "COLUMN")
	// The tokenizer gives {1,2;3,4} as these two.
	declare("v*", func(s scope, v []Value) Value {
		return s.array(1, len(v), func(_, column int) Value { return v[column] }).value()
	}, "ARRAYROW")
	declare("r*", func(s scope, v []Value) Value {
		return s.array(len(v), asArea(v[0]).columns, func(row, column int) Value { return s.item(v[row], 0, column) }).value()
	}, "ARRAY")
}

// line takes one column of an area, or one row.
func (c *Calculator) line(a *area, i int, isColumn bool) *area {
	if isColumn {
		return c.part(a, 0, i, a.rows, 1)
	}
	return c.part(a, i, 0, 1, a.columns)
}

// match is the place of a key in a row or a column, from 1. With the order 1 it
// is that of the last value that is no greater, and with −1 no less.
func (c *Calculator) match(key Value, among *area, order float64) Value {
	if key.Kind == Error {
		return key
	}
	if key.Kind == Blank && order != 0 {
		refuse("looks up an empty cell, on which spreadsheets disagree")
	}
	if among.rows > 1 && among.columns > 1 || key.Kind == Blank {
		return errMissing
	}
	found, place, passed := errMissing, 0.0, false
	matches := c.matcher(key)
	for v := range c.cells(among) {
		switch place++; {
		case order == 0:
			if matches(v) {
				return number(place)
			}
		case v.Kind != key.Kind:
		case float64(compare(v, key))*order > 0:
			passed = true
		case passed: // the result would depend on the steps of a binary search
			refuse("looks for the nearest value in a list that is not sorted")
		default:
			found = number(place)
		}
	}
	return found
}

// pick gives the item of a row or a column at a place that match found.
func (c *Calculator) pick(from *area, place Value) Value {
	if place.Kind == Error {
		return place
	}
	i := int(place.Number) - 1
	if i >= from.rows*from.columns {
		refuse("looks up a result past the end of its range")
	}
	return c.read(from, i/from.columns, i%from.columns)
}

func (s scope) lookInTable(v []Value, down bool) Value {
	table, i := asArea(v[1]), int(v[2].Number)-1
	if i < 0 {
		return errValue
	}
	if down && i >= table.columns || !down && i >= table.rows {
		return errRange
	}
	return s.pick(s.line(table, i, down), s.match(v[0], s.line(table, 0, down), optional(v, 3, 1)))
}

func lookUp(s scope, v []Value) Value {
	table := asArea(v[1])
	down := table.rows >= table.columns
	results := s.line(table, min(table.rows, table.columns)-1, down)
	if len(v) == 3 {
		results = asArea(v[2])
	}
	return s.pick(results, s.match(v[0], s.line(table, 0, down), 1))
}

func lookUpAnyOrder(s scope, v []Value) Value {
	key, keys, results := v[0], asArea(v[1]), asArea(v[2])
	mode, backward := int(optional(v, 4, 0)), optional(v, 5, 1) == -1
	require("XLOOKUP", key.Kind != Blank && min(keys.rows, keys.columns) == 1 && keys.rows == results.rows && keys.columns == results.columns)
	if key.Kind == Error {
		return key
	}
	matches := func(v Value) bool { return equal(v, key) }
	if mode == 2 {
		matches = s.matcher(key)
	}
	found, place, exact := errMissing, 0.0, false
	var nearest Value
	for item := range s.cells(keys) {
		switch place++; {
		case matches(item):
			if found, exact = number(place), true; !backward {
				return s.pick(results, found)
			}
		case exact || mode*mode != 1 || item.Kind != key.Kind || compare(item, key) != mode:
		case found.Kind == Error || compare(nearest, item) == mode || backward && equal(nearest, item):
			found, nearest = number(place), item
		}
	}
	if found.Kind == Error && len(v) > 3 && v[3].Kind != Blank {
		return v[3]
	}
	return s.pick(results, found)
}

func index(s scope, v []Value) Value {
	a, row, column := asArea(v[0]), int(v[1].Number), int(optional(v, 2, 0))
	if len(v) == 2 && a.rows == 1 {
		row, column = 0, row
	}
	if row < 0 || column < 0 || row > a.rows || column > a.columns {
		return errRange
	}
	if row > 0 {
		a = s.line(a, row-1, false)
	}
	if column > 0 {
		a = s.line(a, column-1, true)
	}
	return a.value()
}

func offset(s scope, v []Value) Value {
	a := asArea(v[0])
	down, right, rows, columns := int(v[1].Number), int(v[2].Number), int(optional(v, 3, float64(a.rows))), int(optional(v, 4, float64(a.columns)))
	require("OFFSET", a.sheet != nil && rows > 0 && columns > 0)
	if a = s.part(a, down, right, rows, columns); a.top < 0 || a.left < 0 || a.top+rows > excelize.TotalRows || a.left+columns > excelize.MaxColumns {
		return errRange
	}
	return a.value()
}

// position is the number of a range's row or column, or of each in an array formula.
func (s scope) position(v []Value, ofRows bool) Value {
	a := &area{sheet: s.at.sheet, top: s.at.row, left: s.at.column, rows: 1, columns: 1}
	if len(v) > 0 {
		a = asArea(v[0])
	}
	require("ROW or COLUMN", a.sheet != nil)
	rows, columns, first := 1, a.columns, a.left
	if ofRows {
		rows, columns, first = a.rows, 1, a.top
	}
	if !s.arrays || rows*columns == 1 {
		return number(float64(first + 1))
	}
	return s.array(rows, columns, func(row, column int) Value { return number(float64(first + row + column + 1)) }).value()
}
