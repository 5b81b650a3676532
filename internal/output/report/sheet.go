package report

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// A sheet is a plan as the user's own columns, in the new order, with ours
// after them. CSV and XLSX both write one, and it reads back to the same jobs.
type sheet struct {
	book    *jobfile.Book
	header  []string
	own     []int            // the user's columns to keep
	ofShop  []string         // the columns that a whole shop adds
	passing map[int32]string // the remarks of pins, by row
	marks   bool             // whether it has the columns for pins and promises
}

// addedID stands among those for the jobs' numbers, which would not survive the new order.
const addedID = -1

// newSheet has the columns of marks if they are wanted, or if a row has a mark.
func newSheet(plans Plans, wantsMarks bool) sheet {
	book := plans[0].Book
	s := sheet{book: book, marks: wantsMarks, passing: book.PassingPins()}
	if book.Shop != nil {
		s.ofShop = book.Shop.Added
	}
	names := slices.Clone(book.Header)
	for _, p := range plans {
		for _, step := range p.Steps {
			s.marks = s.marks || step.Pinned || step.Order.Promised
			for len(names) < book.Table.Width(int(step.Job().Row)) {
				names = append(names, "")
			}
		}
	}
	from, to := column.Header{Names: book.Header}.EarlierPlan(&book.Columns)
	for at, name := range names {
		if (at < from || at >= to) && !column.IsMark(name) {
			s.own, s.header = append(s.own, at), append(s.header, name)
		}
	}
	if book.Columns[column.ID] < 0 {
		at := 0
		if book.ByPosition { // the same letters must find the same columns
			at = len(s.own)
		}
		s.own, s.header = slices.Insert(s.own, at, addedID), slices.Insert(s.header, at, "id")
	}
	own, always := column.Header{Names: s.header}, column.Added(false, false)
	clash := slices.ContainsFunc(own.Names, func(name string) bool { return slices.Contains(always, strings.ToLower(name)) })
	for _, name := range column.Added(book.Uses.CodedWeights, book.Uses.Families, s.ofShop...) {
		// A rule's flag must go on finding the user's column, and not ours.
		if clash || !slices.Contains(always, name) && own.Has(name) {
			name = column.AddedPrefix + name
		}
		s.header = append(s.header, name)
	}
	if s.marks {
		s.header = append(s.header, column.PinMark, column.PromiseMark)
	}
	return s
}

func numberCell(scale cell.Scale, ticks int64) table.Cell {
	return table.Cell{Text: scale.Exact(ticks), Kind: table.Number}
}

// cells appends a step's row. own fetches one of the user's cells.
func (s sheet) cells(cells []table.Cell, step plan.Step, own func(job jobfile.Job, column int) table.Cell) []table.Cell {
	job, order := step.Job(), step.Order
	for _, at := range s.own {
		var cell table.Cell
		if at != addedID {
			cell = own(*job, at)
		}
		if at == s.book.Columns[column.ID] && cell.Text == "" {
			cell.Text = order.ID
		}
		if text, ok := s.book.StillAfter[job.Row]; ok && at == s.book.Columns[column.After] {
			cell = table.Cell{Text: text}
		}
		cells = append(cells, cell)
	}
	cells = append(cells, table.Cell{Text: strconv.Itoa(int(step.Position)), Kind: table.Number})
	for _, name := range s.ofShop {
		cells = append(cells, shopCell(name, step))
	}
	if s.book.Uses.CodedWeights {
		cells = append(cells, numberCell(s.book.WeightScale, order.Weight))
	}
	if s.book.Uses.Families {
		cells = append(cells, numberCell(s.book.Scale, step.Changeover))
	}
	cells = appendOutcome(appendTimes(cells, s.book, step), s.book, order)
	if s.marks {
		cells = s.appendMarks(cells, step)
	}
	return cells
}

// appendMarks adds a step's pin and its order's promise. Pinned steps lead their machine, so
// the position keeps their order however the rows are sorted.
func (s sheet) appendMarks(cells []table.Cell, step plan.Step) []table.Cell {
	var pin, promise table.Cell
	if step.Pinned {
		pin = table.Cell{Text: strconv.Itoa(int(step.Position)), Kind: table.Number}
	}
	if remark := s.passing[step.Job().Row]; step.Pinned && remark != "" {
		pin = table.Cell{Text: pin.Text + " " + remark}
	}
	if step.Order.Promised {
		promise = s.book.PromiseMark(step.Order.Job)
	}
	return append(cells, pin, promise)
}

func timeCell(t time.Time) table.Cell {
	t = t.Round(time.Second)
	if jobfile.IsRepeated(t) {
		return table.Cell{Text: t.Format(time.DateTime + "-07:00")}
	}
	return table.Cell{Text: t.Format(time.DateTime), Kind: table.DateTime}
}

// appendTimes adds a step's start and end.
func appendTimes(cells []table.Cell, book *jobfile.Book, step plan.Step) []table.Cell {
	if !book.Dated {
		return append(cells, numberCell(book.Scale, step.Start), numberCell(book.Scale, step.End))
	}
	start, end := words.Times(book, step)
	return append(cells, timeCell(start), timeCell(end))
}

// appendOutcome adds an order's lateness, and whether it is in the tail.
func appendOutcome(cells []table.Cell, book *jobfile.Book, order *plan.Order) []table.Cell {
	var lateness table.Cell
	if order.HasDue {
		lateness = numberCell(book.Scale, order.Lateness())
	}
	return append(cells, lateness, table.Cell{Text: strconv.FormatBool(order.Tail), Kind: table.Truth})
}
