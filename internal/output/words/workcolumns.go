package words

import (
	"time"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// planColumns are the columns of a worklist that come from the plan.
//
// A workbook's list must not pass for its table of jobs. So none of these names may suggest a
// duration or a due date, and the due date keeps the name that it has on the plan's sheet.
func planColumns(plans []*plan.Plan) (columns []WorkColumn) {
	book := plans[0].Book
	f := floor{book: book}
	add := func(name string, kind WorkKind, text func(plan.Step) string) {
		columns = append(columns, WorkColumn{Name: name, Kind: kind, text: text})
	}
	if book.Dated {
		add("When", DayColumn, f.day)
	}
	add("Start", KeyColumn, f.start)
	add("Stop", TimeColumn, f.end)
	add(Capital(noun(book)), KeyColumn, func(s plan.Step) string { return oneLine(s.Order.ID, longestCell) })
	r := routesOf(plans)
	if len(r.next) > 0 || book.Shop != nil && book.Columns[column.Step] >= 0 {
		add("Step", TextColumn, func(s plan.Step) string { return oneLine(s.Visit.Name, longestCell) })
	}
	add("Changeover", TextColumn, f.changeover)
	add("From", TextColumn, r.from)
	if len(r.next) > 0 {
		add("Next", TextColumn, r.onward)
	}
	if at := book.Columns[column.Due]; at >= 0 {
		add(ownName(book, at), TimeColumn, f.due)
	}
	return columns
}

// A floor words the times of a book's steps as briefly as their rows allow.
type floor struct{ book *jobfile.Book }

const shortDay = "Mon 2 Jan"

func (f floor) startOf(s plan.Step) time.Time {
	start, _ := Times(f.book, s)
	return start.Round(time.Minute)
}

func (f floor) day(s plan.Step) string { return f.date(f.startOf(s)) }

// date has its year only if it is far enough from the plan's start to be mistaken.
func (f floor) date(t time.Time) string {
	const near = 180 * 24 * time.Hour
	if t.Sub(time.Unix(f.book.Calendar.Start, 0)).Abs() > near {
		return t.Format(shortDay + " 2006")
	}
	return t.Format(shortDay)
}

// clock has a day only if that is not the row's day.
func (f floor) clock(t time.Time, s plan.Step) string {
	t = t.Round(time.Minute)
	clock := t.Format("15:04")
	if jobfile.IsRepeated(t) {
		clock += t.Format(" MST")
	}
	const withinAWeek = 5 * 24 * time.Hour // so that a weekday can mean only one date
	switch {
	case f.date(t) == f.day(s):
		return clock
	case t.Sub(f.startOf(s)).Abs() < withinAWeek:
		return t.Format("Mon ") + clock
	}
	return f.date(t) + " " + clock
}

func (f floor) start(s plan.Step) string {
	if !f.book.Dated {
		return Amount(f.book, s.Start)
	}
	return f.clock(f.startOf(s), s)
}

func (f floor) end(s plan.Step) string {
	if !f.book.Dated {
		return Amount(f.book, s.End)
	}
	_, end := Times(f.book, s)
	return f.clock(end, s)
}

// changeover says for how long and from when. The family is among the planner's own columns.
func (f floor) changeover(s plan.Step) string {
	if s.Changeover == 0 {
		return ""
	}
	from, _ := s.Changing()
	length, when := Amount(f.book, s.Changeover), Amount(f.book, from)
	if f.book.Dated {
		minutes := max(1, (120*s.Changeover/f.book.Scale.PerUnit+1)/2)
		length, when = notice.Number(int(minutes))+" min", f.clock(f.book.Time(from, false), s)
	}
	return length + " from " + when
}

func (f floor) due(s plan.Step) string {
	o := s.Order
	if !o.HasDue {
		return ""
	}
	due := Amount(f.book, o.Due)
	if f.book.Dated {
		at, before := Clock(f.book, o.DueAt), Clock(f.book, o.DueAt-1)
		due = f.date(before) // midnight is the end of the day before
		if at.Day() == before.Day() {
			due += at.Format(" 15:04")
		}
	}
	if o.Late() {
		return due + " LATE"
	}
	return due
}

// routes say where a step's work comes from, and where it goes.
type routes struct {
	previous, next map[*plan.Visit]*plan.Lane
	after          map[*plan.Order][]plan.Order // the orders that its predecessors are among
}

func routesOf(plans []*plan.Plan) routes {
	r := routes{map[*plan.Visit]*plan.Lane{}, map[*plan.Visit]*plan.Lane{}, map[*plan.Order][]plan.Order{}}
	for _, p := range plans {
		last := map[*plan.Order]*plan.Visit{}
		for _, s := range p.Steps {
			if len(s.Order.After) > 0 {
				r.after[s.Order] = p.Orders
			}
			if s.Visit == nil {
				continue
			}
			if before := last[s.Order]; before != nil {
				r.previous[s.Visit], r.next[before] = before.Lane, s.Visit.Lane
			}
			last[s.Order] = s.Visit
		}
	}
	return r
}

// from is the machine of the step before, or else the orders that must end first.
func (r routes) from(s plan.Step) string {
	if lane := r.previous[s.Visit]; lane != nil {
		return oneLine(lane.Name, longestCell)
	}
	var ids []string
	for _, j := range s.Order.After {
		ids = append(ids, oneLine(r.after[s.Order][j].ID, longestCell))
	}
	if ids == nil {
		return ""
	}
	return "after " + notice.List(ids)
}

func (r routes) onward(s plan.Step) string {
	if lane := r.next[s.Visit]; lane != nil {
		return oneLine(lane.Name, longestCell)
	}
	return "finished"
}
