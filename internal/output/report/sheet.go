package report

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// A sheet is a plan as the user's own columns, in the new order, with ours
// after them. CSV and XLSX both write one, and it reads back to the same jobs.
type sheet struct {
	book   *jobfile.Book
	header []string
	own    []int // the user's columns to keep
	addID  bool  // row numbers would not survive the new order
}

var addedColumns = []string{"position", "start", "end", "lateness", "tail"}

// addedPrefix sets our columns apart if the user has one of the same name.
const addedPrefix = "plan_"

func newSheet(plans Plans) sheet {
	book := plans[0].Book
	s := sheet{book: book, addID: book.Columns[column.ID] < 0}
	names := slices.Clone(book.Header)
	for _, p := range plans {
		for _, job := range p.Jobs {
			for len(names) < book.Table.Width(int(job.Row)) {
				names = append(names, "")
			}
		}
	}
	if s.addID {
		s.header = []string{"id"}
	}
	from := earlierPlan(book)
	for column, name := range names {
		if from < 0 || column < from || column >= from+len(addedColumns) {
			s.own, s.header = append(s.own, column), append(s.header, name)
		}
	}
	prefix := ""
	if slices.ContainsFunc(s.header, func(name string) bool { return slices.Contains(addedColumns, strings.ToLower(name)) }) {
		prefix = addedPrefix
	}
	for _, name := range addedColumns {
		s.header = append(s.header, prefix+name)
	}
	return s
}

// earlierPlan finds our columns in a plan that is being planned again, or is −1.
func earlierPlan(book *jobfile.Book) int {
	for from := len(book.Header) - len(addedColumns); from >= 0; from-- {
		inUse := false
		for i := range addedColumns {
			inUse = inUse || book.Columns.Uses(from+i)
		}
		if !inUse && slices.EqualFunc(book.Header[from:from+len(addedColumns)], addedColumns, func(name, ours string) bool {
			return strings.TrimPrefix(name, addedPrefix) == ours
		}) {
			return from
		}
	}
	return -1
}

// cells appends row i of a plan. own fetches one of the user's cells.
func (s sheet) cells(cells []table.Cell, p *plan.Plan, i int, own func(job jobfile.Job, column int) table.Cell) []table.Cell {
	row := p.Rows[i]
	if s.addID {
		cells = append(cells, table.Cell{Text: row.Job.ID})
	}
	for _, at := range s.own {
		cell := own(*row.Job, at)
		if at == s.book.Columns[column.ID] && cell.Text == "" {
			cell.Text = row.Job.ID
		}
		cells = append(cells, cell)
	}
	number := func(ticks int64) table.Cell { return table.Cell{Text: s.book.Scale.Exact(ticks), Kind: table.Number} }
	cells = append(cells, table.Cell{Text: strconv.Itoa(i + 1), Kind: table.Number})
	if s.book.Dated {
		start, end := words.Times(s.book, row)
		for _, t := range [2]time.Time{start, end} {
			cells = append(cells, table.Cell{Text: t.Round(time.Second).Format(time.DateTime), Kind: table.DateTime})
		}
	} else {
		cells = append(cells, number(row.Start), number(row.End))
	}
	var lateness table.Cell
	if row.Job.HasDue {
		lateness = number(row.Lateness)
	}
	return append(cells, lateness, table.Cell{Text: strconv.FormatBool(row.Tail), Kind: table.Truth})
}
