package formula

import "iter"

const bytesPerValue = 40

// An area is a range of a sheet, or else an array of its own values.
type area struct {
	sheet         Sheet
	top, left     int
	rows, columns int
	values        []Value // by row
}

func (a *area) value() Value { return Value{Kind: many, area: a} }

// asArea takes a single value for an array of one.
func asArea(v Value) *area {
	if v.Kind == many {
		return v.area
	}
	return &area{rows: 1, columns: 1, values: []Value{v}}
}

// filled bounds the part that is not blank, so that A:A costs no more than the sheet.
func (a *area) filled() (rows, columns int) {
	if a.sheet == nil {
		return a.rows, a.columns
	}
	rows, columns = a.sheet.Size()
	return max(0, min(a.rows, rows-a.top)), max(0, min(a.columns, columns-a.left))
}

func (c *Calculator) read(a *area, row, column int) Value {
	if a.sheet != nil {
		return c.cell(address{a.sheet, a.top + row, a.left + column})
	}
	v := a.values[row*a.columns+column]
	c.spend(1 + len(v.Text)/8)
	return v
}

// cells lists the filled part of an area, by row.
func (c *Calculator) cells(a *area) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		rows, columns := a.filled()
		for i := 0; i < rows*columns && yield(c.read(a, i/columns, i%columns)); i++ {
		}
	}
}

func (c *Calculator) array(rows, columns int, item func(row, column int) Value) *area {
	c.spend(rows * columns)
	c.hold(rows * columns * bytesPerValue)
	a := &area{rows: rows, columns: columns, values: make([]Value, rows*columns)}
	for i := range a.values {
		a.values[i] = item(i/columns, i%columns)
	}
	return a
}

func (c *Calculator) part(a *area, top, left, rows, columns int) *area {
	if a.sheet != nil {
		return &area{sheet: a.sheet, top: a.top + top, left: a.left + left, rows: rows, columns: columns}
	}
	return c.array(rows, columns, func(row, column int) Value { return c.read(a, top+row, left+column) })
}

// item is a value's part in an array formula, where a single row or column repeats.
func (c *Calculator) item(v Value, row, column int) Value {
	if v.Kind != many {
		return v
	}
	a := v.area
	if a.rows > 1 && row >= a.rows || a.columns > 1 && column >= a.columns {
		return errMissing
	}
	return c.read(a, min(row, a.rows-1), min(column, a.columns-1))
}

// single is a value where one is wanted. Of a range, that is the cell in the
// formula's own row or column.
func (s scope) single(v Value) Value {
	if v.Kind != many {
		return v
	}
	a, row, column := v.area, 0, 0
	if a.rows > 1 {
		row = s.at.row - a.top
	}
	if a.columns > 1 {
		column = s.at.column - a.left
	}
	if a.rows*a.columns > 1 && (a.sheet == nil || s.arrays || row < 0 || row >= a.rows || column < 0 || column >= a.columns) {
		refuse("has several values where one is needed")
	}
	return s.read(a, row, column)
}

// spreads reports whether a value makes an array of what is done with it.
func (s scope) spreads(v Value) bool {
	return v.Kind == many && v.area.rows*v.area.columns > 1 && (s.arrays || v.area.sheet == nil)
}

// each applies a function of single values, item by item if any is an array.
func (s scope) each(arguments []Value, apply func([]Value) Value) Value {
	rows, columns := 1, 1
	for i, v := range arguments {
		if s.spreads(v) {
			rows, columns = max(rows, v.area.rows), max(columns, v.area.columns)
		} else {
			arguments[i] = s.single(v)
		}
	}
	if rows*columns == 1 {
		return apply(arguments)
	}
	items := make([]Value, len(arguments))
	return s.array(rows, columns, func(row, column int) Value {
		s.spend(len(arguments))
		for i, v := range arguments {
			items[i] = s.item(v, row, column)
		}
		v := apply(items)
		if v.Kind == many { // an array cannot hold another
			v = scope{Calculator: s.Calculator, arrays: true}.single(v)
		}
		return v
	}).value()
}
