package web

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// maxGridCells bounds the file's cells that the page is sent.
const maxGridCells = 400_000

// A grid is the table of jobs as the page shows it: the planned rows in their
// order, and then those that are done, edited or bad. Without a plan it has all rows.
type grid struct {
	Columns  []gridColumn  `json:"columns"`
	Machines []gridMachine `json:"machines"`
	Rows     []gridRow     `json:"rows"`
	Unlisted int           `json:"unlisted"`
	NextRow  int           `json:"next_row"`
	Lateness string        `json:"lateness"` // the name of that column
	IsShop   bool          `json:"shop,omitempty"`
}

type gridColumn struct {
	Index    int    `json:"index"` // into the header, and a row's cells
	Name     string `json:"name"`
	Editable bool   `json:"editable"`
}

type gridMachine struct {
	Name      string `json:"name"`
	K         int    `json:"k"`
	Unlimited bool   `json:"unlimited,omitempty"`
}

type gridRow struct {
	Row   int            `json:"row"`
	ID    string         `json:"id"`
	Cells []string       `json:"cells"`
	Bad   map[int]string `json:"bad,omitempty"`
	*gridJob
}

// A gridJob is a row's place in the plan.
type gridJob struct {
	Machine  int    `json:"machine"`
	Position int    `json:"position"`
	Start    string `json:"start"`
	End      string `json:"end"`
	Lateness string `json:"lateness"`
	Late     bool   `json:"late,omitempty"`
	Counts   bool   `json:"counts,omitempty"`
	Pinned   bool   `json:"pinned,omitempty"`
	Promised bool   `json:"promised,omitempty"`
	*gridStep
}

// A gridStep is what a step of a whole shop has besides. A routing gives one row of the file several.
type gridStep struct {
	Step   string          `json:"step"`
	Order  int32           `json:"order"` // from 1
	Turn   int             `json:"turn"`  // in its order, from 0
	Can    []int           `json:"can"`   // the machines that can do it
	Waited string          `json:"waited,omitempty"`
	Behind *plan.Placement `json:"behind,omitempty"` // the step that it waited for last
}

func gridSteps(p *plan.Plan) map[*plan.Visit]*gridStep {
	if p.Book.Shop == nil {
		return nil
	}
	steps, turns := make(map[*plan.Visit]*gridStep, len(p.Steps)), map[*plan.Order]int{}
	for _, step := range p.Steps {
		s := &gridStep{Step: step.Visit.Name, Order: step.Order.Number, Turn: turns[step.Order], Waited: words.WaitedFor(step)}
		for _, mode := range p.Book.Shop.Steps[s.Order-1][s.Turn].Modes {
			s.Can = append(s.Can, mode.Machine)
		}
		if behind := step.Visit.Behind; behind != nil {
			s.Behind = &plan.Placement{Row: p.Book.RowNumber(*behind.Job()), Step: behind.Visit.Name}
		}
		steps[step.Visit] = s
		turns[step.Order]++
	}
	return steps
}

// grid is nil unless the page asks, and the file's header was found.
func (c *call) grid(plans []*plan.Plan, bad []notice.Cell) *grid {
	book := c.book
	if !c.forPage || book == nil || book.Extent.Columns == 0 {
		return nil
	}
	g := &grid{Machines: []gridMachine{}, Rows: []gridRow{}, NextRow: book.Extent.NextLine, Lateness: words.InUnit(book, "Late by")}
	g.IsShop = book.Shop != nil
	from, to := column.Header{Names: book.Header}.EarlierPlan(&book.Columns)
	for at, name := range book.Header {
		if at < from || at >= to {
			g.Columns = append(g.Columns, gridColumn{at, cmp.Or(name, "Column "+table.Letters(at)), at < book.Extent.Columns})
		}
	}
	faults := map[int]map[int]string{}
	for _, cell := range bad {
		if faults[cell.Row] == nil {
			faults[cell.Row] = map[int]string{}
		}
		faults[cell.Row][cell.Column] = cell.Message
	}
	listed := make([]bool, book.Table.Rows())
	add := func(row int, id string, job func() *gridJob) {
		line := book.Table.Line(row)
		if listed[row] = true; len(g.Rows)*len(book.Header) >= maxGridCells && faults[line] == nil {
			g.Unlisted++
			return
		}
		cells := make([]string, len(book.Header))
		for at := range cells {
			cells[at] = book.Table.Cell(row, at).Text
		}
		g.Rows = append(g.Rows, gridRow{line, id, cells, faults[line], job()})
	}
	for _, p := range plans {
		steps := gridSteps(p)
		for _, lane := range p.Lanes {
			for _, step := range lane.Steps {
				add(int(step.Job().Row), step.Order.ID, func() *gridJob {
					l := words.LineOf(p, step)
					return &gridJob{len(g.Machines), l.Position, l.Start, l.End, l.Lateness, l.Late, l.Tail, l.Pinned, step.Order.Promised, steps[step.Visit]}
				})
			}
			g.Machines = append(g.Machines, gridMachine{lane.Name, p.K, lane.Unlimited})
		}
	}
	edits := c.request.File.Edits
	for row := book.Extent.FirstRow; row < len(listed); row++ {
		line := book.Table.Line(row)
		if !listed[row] && (plans == nil || faults[line] != nil || edits.Cells[line] != nil || slices.Contains(edits.Done, line)) {
			add(row, book.Table.Cell(row, book.Columns[column.ID]).Text, func() *gridJob { return nil })
		}
	}
	return g
}
