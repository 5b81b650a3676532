// Package formula works out a workbook's formulas where their results were not
// saved, in bounded time and memory.
//
// It follows references and applies operators itself, since the workbook
// library can neither be stopped nor tell an empty cell from 0. The library is
// asked for single functions of plain values. Whatever spreadsheets disagree on,
// or answer by the computer's language, is refused and never guessed.
package formula

import (
	"context"
	"fmt"

	"github.com/xuri/excelize/v2"

	"github.com/ksum/ksum/internal/limit"
)

// A Book is what formulas can refer to.
type Book interface {
	Sheet(name string) (Sheet, error)
	// Definition is the formula that a name stands for, as seen from a sheet.
	Definition(name string, from Sheet) (text string, ok bool)
	From1904() bool
}

// A Sheet counts rows and columns from 0. It must be comparable.
type Sheet interface {
	// Size bounds the cells that are not blank.
	Size() (rows, columns int)
	// Cell gives a saved value, or else the formula for it.
	Cell(row, column int) (Value, *Formula)
	// CountsWhole reports whether rows have none that is hidden or holds a SUBTOTAL.
	CountsWhole(first, last int) bool
}

// A Formula is text in A1 notation. It may be shared by several cells, each of
// which moves its references by the distance from Row and Column.
type Formula struct {
	Text        string // empty if it is in a form that cannot be worked out
	Row, Column int
	Array       bool
}

// A Refusal says why a formula has no result here. It completes "The formula".
type Refusal string

func (r Refusal) Error() string { return "The formula " + string(r) + "." }

const (
	tooSlow  Refusal = "takes too long, with the others"
	tooLarge Refusal = "takes too much memory, with the others"
	circular Refusal = "depends on its own result"
)

const (
	// deepest bounds the stack. A longer chain of cells is worked out in stretches.
	deepest = 200
	// About what a result and a parsed character take.
	bytesPerResult, bytesPerCharacter = 160, 100
	mostParsed                        = 1 << 14 // characters whose trees are kept
	stepsBetweenChecks                = 1 << 16
)

type address struct {
	sheet       Sheet
	row, column int
}

// A Calculator remembers the results that it has found.
type Calculator struct {
	ctx    context.Context
	book   Book
	memory *limit.Account
	// Steps is the work that is left. One step is about the reading of one cell.
	// Work is counted and not timed, so that a file fares alike on every computer.
	Steps int

	results     map[address]Value
	open        map[address]bool // being worked out
	parsed      map[string]*node
	parsedBytes int
	depth       int
	untilCheck  int
	scratch     int64 // bytes held by the formulas that are being worked out
	library     *excelize.File
}

// New makes a calculator that takes its memory from an account.
func New(ctx context.Context, book Book, memory *limit.Account) *Calculator {
	return &Calculator{ctx: ctx, book: book, memory: memory, results: map[address]Value{}, open: map[address]bool{}, parsed: map[string]*node{}}
}

// An abort is thrown out of any depth of a formula, and caught by attempt.
type abort struct {
	err   error
	first *address // a cell to work out before trying again
}

func refuse(format string, arguments ...any) {
	panic(abort{err: Refusal(fmt.Sprintf(format, arguments...))})
}

// Result is the value of a cell. The error is a Refusal, or that of the context
// or of reading a sheet.
func (c *Calculator) Result(sheet Sheet, row, column int) (v Value, err error) {
	first := address{sheet, row, column}
	for waiting, seen := []address{first}, map[address]bool{first: true}; len(waiting) > 0; {
		var stop abort
		switch v, stop = c.attempt(waiting[len(waiting)-1]); {
		case stop.err != nil:
			return Value{}, stop.err
		case stop.first == nil:
			waiting = waiting[:len(waiting)-1]
		case seen[*stop.first]:
			return Value{}, circular
		default:
			waiting, seen[*stop.first] = append(waiting, *stop.first), true
		}
	}
	return v, nil
}

func (c *Calculator) attempt(at address) (v Value, stop abort) {
	defer func() {
		if thrown := recover(); thrown != nil {
			var ours bool
			if stop, ours = thrown.(abort); !ours {
				panic(thrown)
			}
			c.memory.Release(c.scratch)
			c.depth, c.scratch, c.open = 0, 0, map[address]bool{}
		}
	}()
	return c.cell(at), abort{}
}

func (c *Calculator) cell(at address) Value {
	v, f := at.sheet.Cell(at.row, at.column)
	if f != nil {
		var known bool
		if v, known = c.results[at]; !known {
			v = c.workOut(at, f)
		}
		c.spend(2)
	}
	c.spend(1 + len(v.Text)/8)
	return v
}

func (c *Calculator) workOut(at address, f *Formula) Value {
	if c.open[at] {
		panic(abort{err: circular})
	}
	if c.depth > deepest {
		panic(abort{first: &at})
	}
	c.spend(30)
	c.open[at] = true
	held := c.scratch
	s := scope{Calculator: c, at: at, down: at.row - f.Row, right: at.column - f.Column, arrays: f.Array}
	v := s.eval(c.parse(f.Text))
	if f.Array && v.Kind == many {
		v = s.item(v, 0, 0)
	}
	if v = s.single(v); v.Kind == Blank {
		v = number(0)
	}
	c.memory.Release(c.scratch - held)
	c.scratch = held
	if c.memory.Reserve(bytesPerResult+int64(len(v.Text))) != nil {
		panic(abort{err: tooLarge})
	}
	delete(c.open, at)
	c.results[at] = v
	return v
}

func (c *Calculator) spend(steps int) {
	if c.Steps -= steps; c.Steps < 0 {
		panic(abort{err: tooSlow})
	}
	if c.untilCheck -= steps; c.untilCheck < 0 {
		if err := c.ctx.Err(); err != nil {
			panic(abort{err: err})
		}
		c.untilCheck = stepsBetweenChecks
	}
}

// hold counts memory until the present formula has its result.
func (c *Calculator) hold(bytes int) {
	if c.memory.Reserve(int64(bytes)) != nil {
		panic(abort{err: tooLarge})
	}
	c.scratch += int64(bytes)
}

func (c *Calculator) parse(text string) *node {
	c.hold(len(text) * bytesPerCharacter)
	if tree := c.parsed[text]; tree != nil {
		return tree
	}
	c.spend(len(text) * (10 + len(text)/100))
	if c.parsedBytes += len(text); c.parsedBytes > mostParsed {
		c.parsed, c.parsedBytes = map[string]*node{}, len(text)
	}
	c.parsed[text] = parse(text)
	return c.parsed[text]
}
