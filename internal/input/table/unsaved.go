package table

import (
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/input/formula"
	"github.com/ksum/ksum/internal/notice"
)

const (
	// The work allowed for a file's formulas, which is some ten seconds, and for
	// those of the rows that are tried as its header.
	formulaSteps, headerSteps = 200_000_000, 10_000_000
	bytesPerUnsaved           = 120
)

// formulas works out the cells of a workbook. A nil one works out none.
type formulas struct {
	*formula.Calculator
	steps, headerSteps int // that are left
	// held is the memory of the whole workbook, which the calculator keeps alive.
	held func() int64
}

func newFormulas(book formula.Book, b budget) *formulas {
	granted := b.memory.Left()
	return &formulas{formula.New(b.ctx, book, b.memory), formulaSteps, headerSteps, func() int64 { return granted - b.memory.Left() }}
}

// An unsavedCell is a formula whose result is not in the file. It is empty until
// it has been worked out.
type unsavedCell struct {
	Cell
	grid    *grid
	row     int32
	column  uint16
	format  cellFormat
	done    bool
	refusal formula.Refusal
}

// result spends from the given steps.
func (f *formulas) result(c *unsavedCell, steps func(*formulas) *int) (Cell, error) {
	if f == nil {
		return Cell{}, formula.Refusal("is in a kind of file whose formulas ksum does not work out")
	}
	f.Steps = *steps(f)
	v, err := f.Result(c.grid, int(c.row), int(c.column))
	*steps(f) = f.Steps
	if err != nil {
		return Cell{}, err
	}
	cell := c.format.show(v, c.grid.from1904)
	cell.Text = trim(cell.Text)
	return cell, nil
}

// unsavedIn visits a row's formulas that have no saved result.
func (t *Table) unsavedIn(row int, visit func(column int, c *unsavedCell)) {
	if t.unsaved == nil {
		return
	}
	first := start(t.rowEnds, row)
	for i := first; i < int(t.rowEnds[row]); i++ {
		if t.kinds[i] == unsaved {
			visit(t.columnOf(i, first), t.unsaved[uint32(i)])
		}
	}
}

// label is a formula's result for a header, or empty if it is not to be had cheaply.
func (t *Table) label(c *unsavedCell) string {
	cell, _ := t.formulas.result(c, func(f *formulas) *int { return &f.headerSteps })
	return cell.Text
}

// WorkOut finds the results of the formulas that were saved without, in the
// used columns from a row down. It says what it did and what it left. A formula
// that it must refuse reads as #FORMULA!, and Refused tells why.
func (t *Table) WorkOut(used func(column int) bool, firstRow int) (notices []*notice.Notice, err error) {
	worked := 0
	var left []int
	isLeft := map[int]bool{}
	for row := firstRow; row < t.Rows() && err == nil; row++ {
		t.unsavedIn(row, func(column int, c *unsavedCell) {
			switch {
			case c.done || err != nil:
			case used(column):
				c.done = true
				c.Cell, err = t.formulas.result(c, func(f *formulas) *int { return &f.steps })
				if errors.As(err, &c.refusal) {
					c.Cell, err = Cell{Text: "#FORMULA!"}, nil
				} else {
					worked++
				}
			case !isLeft[column]:
				isLeft[column], left = true, append(left, column)
			}
		})
	}
	if worked > 0 {
		notices = append(notices, notice.New("The file has no saved result for %s, so ksum worked out each itself. To use the spreadsheet's own, open the file there and save it.", notice.Count(worked, "formula")))
	}
	if len(left) > 0 {
		slices.Sort(left)
		letters := make([]string, len(left))
		for i, column := range left {
			letters[i] = t.letters(column)
		}
		notices = append(notices, notice.New("Formulas with no saved result are left empty in the unused column %s. To keep their values, open the file in a spreadsheet and save it.", notice.List(letters)))
	}
	return notices, err
}

// Refused is the error for the first of these cells that WorkOut had to refuse, or nil.
func (t *Table) Refused(rows []int32, used func(column int) bool) (err error) {
	for _, row := range rows {
		t.unsavedIn(int(row), func(column int, c *unsavedCell) {
			if err == nil && c.refusal != "" && used(column) {
				err = notice.New("In %s, a formula has no saved result. %v Open the file in a spreadsheet, recalculate it and save it.", t.Place(int(row), column), c.refusal)
			}
		})
	}
	return err
}

// Size implements formula.Sheet.
func (g *grid) Size() (rows, columns int) {
	if len(g.rows) == 0 {
		return 0, 0
	}
	return int(g.rows[len(g.rows)-1].at) + 1, g.width
}

// Cell implements formula.Sheet.
func (g *grid) Cell(row, column int) (formula.Value, *formula.Formula) {
	if c := g.find(row, column); c != nil {
		return c.value(), c.formula
	}
	return formula.Value{}, nil
}

// CountsWhole implements formula.Sheet.
func (g *grid) CountsWhole(first, last int) bool {
	i, _ := slices.BinarySearch(g.uncounted, int32(first))
	return i == len(g.uncounted) || int(g.uncounted[i]) > last
}
