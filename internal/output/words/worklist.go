package words

import (
	"cmp"
	"slices"
	"sort"
	"strings"
	"time"
	"unicode"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// worklistRows is the most rows that a worklist has over all machines, which is some 400 pages.
const worklistRows = 20_000

// The most characters that a worklist shows of a name or a cell, and of a note.
const longestCell, longestNote = 80, 1000

// A Worklist is a plan as the floor reads it. All its text is safe to show.
type Worklist struct {
	Warning  string // that the plan must not be run, or empty
	Start    string // of a dated plan
	Unit     string // of the times in any other, if it has one
	Columns  []WorkColumn
	Notes    []string // the names of the columns of notes
	Machines []MachineList
	LeftOut  []string // sentences
}

// A WorkColumn is a column of every machine's list.
type WorkColumn struct {
	Name string
	Kind WorkKind

	text     func(plan.Step) string
	isFilled bool
}

// A WorkKind says how a column is set.
type WorkKind string

// The kinds of column.
const (
	DayColumn  WorkKind = "day"  // stands out on a day's first row
	KeyColumn  WorkKind = "key"  // stands out
	TimeColumn WorkKind = "time" // is short
	TextColumn WorkKind = "text" // may wrap
)

// A MachineList is one machine's work, in running order.
type MachineList struct {
	Name string // empty for the one machine of a plan
	Rows []WorkRow
	Rest string // a sentence on the rows that there was no room for, or empty
}

// A WorkRow has a cell for each of the worklist's columns, and one for each of its notes.
type WorkRow struct {
	Cells, Notes []string
	BeginsDay    bool
}

// WorklistOf words the plans of a book.
func WorklistOf(plans ...*plan.Plan) Worklist {
	book := plans[0].Book
	lanes, idle := busyLanes(plans)
	most := rowsPerLane(lanes)
	var rows []int32
	for _, lane := range lanes {
		for _, step := range lane.Steps[:min(most, len(lane.Steps))] {
			rows = append(rows, step.Job().Row)
		}
	}
	own := chooseOwnColumns(book, rows)
	w := Worklist{Warning: warning(plans), Columns: planColumns(plans)}
	if book.Dated {
		w.Start = Clock(book, book.Calendar.Start).Format(readableTime)
	} else {
		w.Unit = book.Unit()
	}
	for _, at := range own.details {
		text := func(s plan.Step) string { return ownCell(book, s, at, longestCell) }
		w.Columns = append(w.Columns, WorkColumn{Name: ownName(book, at), Kind: TextColumn, text: text})
	}
	for _, at := range own.notes {
		w.Notes = append(w.Notes, ownName(book, at))
	}
	for _, lane := range lanes {
		w.Machines = append(w.Machines, w.list(book, lane, most, own.notes))
	}
	w.dropEmptyColumns()
	if len(own.leftOut) > 0 {
		w.LeftOut = append(w.LeftOut, "The worklist leaves out these columns: "+upTo(mostNamed, own.leftOut)+".")
	}
	if len(idle) > 0 {
		w.LeftOut = append(w.LeftOut, "These machines have no work, and so no list: "+upTo(mostNamed, idle)+".")
	}
	if slices.ContainsFunc(w.Machines, func(m MachineList) bool { return m.Rest != "" }) {
		w.LeftOut = append(w.LeftOut, "The worklist has only the first "+notice.Count(most, Row(book))+" of each machine. Write CSV to get them all.")
	}
	return w
}

// mostNamed is how many columns or machines a sentence on what is left out names.
const mostNamed = 60

func upTo(most int, names []string) string {
	if len(names) > most {
		return strings.Join(names[:most], ", ") + " and " + notice.Number(len(names)-most) + " more"
	}
	return strings.Join(names, ", ")
}

// busyLanes has the lanes with work, under the names to show, and the names of the others.
func busyLanes(plans []*plan.Plan) (busy []plan.Lane, idle []string) {
	for _, p := range plans {
		for _, lane := range p.Lanes {
			if p.Book.Shop == nil && !strings.ContainsFunc(lane.Name, unicode.IsLetter) {
				lane.Name = p.Title() // "Press 12" says more than "12"
			}
			lane.Name = oneLine(lane.Name, longestCell)
			if len(lane.Steps) > 0 {
				busy = append(busy, lane)
			} else {
				idle = append(idle, lane.Name)
			}
		}
	}
	return busy, idle
}

// rowsPerLane is the most that each can list within worklistRows.
func rowsPerLane(lanes []plan.Lane) int {
	return sort.Search(worklistRows, func(most int) bool {
		listed := 0
		for _, lane := range lanes {
			listed += min(len(lane.Steps), most+1)
		}
		return listed > worklistRows
	})
}

func warning(plans []*plan.Plan) string {
	if unfit := plans[0].Book.Unfit; unfit != nil {
		return notice.Plain(unfit.Text)
	}
	broken := 0
	for _, p := range plans {
		broken += len(p.Broken)
	}
	if broken > 0 {
		return "Do not run this plan as it stands. It breaks " + notice.Count(broken, "rule") + "."
	}
	return ""
}

func (w *Worklist) list(book *jobfile.Book, lane plan.Lane, most int, notes []int) MachineList {
	list, day := MachineList{Name: lane.Name}, ""
	for _, step := range lane.Steps[:min(most, len(lane.Steps))] {
		var row WorkRow
		for i := range w.Columns {
			c := &w.Columns[i]
			text := c.text(step)
			row.Cells, c.isFilled = append(row.Cells, text), c.isFilled || text != ""
			if c.Kind == DayColumn {
				row.BeginsDay, day = text != day, text
			}
		}
		for _, at := range notes {
			row.Notes = append(row.Notes, ownCell(book, step, at, longestNote))
		}
		list.Rows = append(list.Rows, row)
	}
	if rest := len(lane.Steps) - most; rest > 0 {
		list.Rest = "Not listed: " + notice.Count(rest, "later "+Row(book)) + "."
	}
	return list
}

func (w *Worklist) dropEmptyColumns() {
	for at, c := range slices.Backward(w.Columns) {
		if c.isFilled {
			continue
		}
		w.Columns = slices.Delete(w.Columns, at, at+1)
		for _, m := range w.Machines {
			for i := range m.Rows {
				m.Rows[i].Cells = slices.Delete(m.Rows[i].Cells, at, at+1)
			}
		}
	}
}

// oneLine makes a user's text safe to show, with spaces for its line breaks.
func oneLine(text string, most int) string {
	return notice.Short(strings.Join(strings.Fields(text), " "), most)
}

func ownName(book *jobfile.Book, at int) string {
	return cmp.Or(oneLine(column.Unmarked(book.Header[at]), longestCell), "Column "+table.Letters(at))
}

func ownCell(book *jobfile.Book, s plan.Step, at, most int) string {
	c := book.Table.Cell(int(s.Job().Row), at)
	if c.Kind == table.DateTime {
		c.Text = strings.TrimSuffix(c.Text[:min(len(c.Text), len(time.DateTime)-len(":05"))], " 00:00")
	}
	return oneLine(c.Text, most)
}
