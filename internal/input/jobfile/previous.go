package jobfile

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/previous"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// The things of a previous plan that --forget can leave behind.
const (
	ForgetPromises = "promises"
	ForgetPins     = "pins"
	ForgetEdits    = "edits"
	ForgetOrder    = "order"
	ForgetSettings = "settings"
)

// Forgettable lists them.
var Forgettable = []string{ForgetPromises, ForgetPins, ForgetEdits, ForgetOrder, ForgetSettings}

// Forgets reports whether one of those is left behind.
func (o *Options) Forgets(what string) bool {
	return slices.Contains(cell.Items(strings.ToLower(strings.Join(o.Forget, ","))), what)
}

func (o *Options) checkForget() error {
	for _, what := range cell.Items(strings.Join(o.Forget, ",")) {
		if !slices.Contains(Forgettable, strings.ToLower(what)) {
			return notice.Setting("forget", what, "one of "+strings.Join(Forgettable, ", "))
		}
	}
	return nil
}

// A Written is a previous plan's file.
type Written struct {
	Name     string
	File     *table.File
	Workbook saved.Workbook
	Plan     *previous.Plan
	Taken    saved.Settings // those of its settings that are in force today
}

// Previous is how a book follows a previous plan.
type Previous struct {
	Settings saved.Settings // that were taken from it
	Edits    Edits          // that were carried over, by today's rows
	// Steps has each machine's in running order. It is nil if the plan's ids cannot be followed.
	Steps []Earlier
	New   []Turn // today's steps that it lacks
	// Promises are the carried ones, and Dropped the jobs whose promises were not carried.
	Promises []Promise
	Dropped  []*Job
}

// A Turn is one of a book's steps. Outside a whole shop, each job is its only step.
type Turn struct {
	Place
	Step    int
	Machine int // in a whole shop; −1 leaves it open
}

// An Earlier is a step of the previous plan.
type Earlier struct {
	ID, Step, Machine string
	Lateness          float64 // of its order
	HasLateness       bool
	Pinned, Promised  bool

	// Now is today's step, if IsOpen. One that is neither open nor finished has an id that repeats.
	Now                Turn
	IsOpen, IsFinished bool
	IsReweighed        bool

	row       int // in the previous plan
	promiseBy string
}

// JobAt is the job of a place.
func (b *Book) JobAt(at Place) *Job { return &b.Groups[at.Group].Jobs[at.Job] }

func (b *Book) ruleAt(at Place) *Rule { return &b.Groups[at.Group].Rules[at.Job] }

// tableRow is a step's row in the book's table.
func (b *Book) tableRow(t Turn) int32 {
	if b.Shop != nil {
		return b.Shop.Steps[t.Job][t.Step].Row
	}
	return b.JobAt(t.Place).Row
}

// RowOf is the number of a step's row as the user sees it.
func (b *Book) RowOf(t Turn) int { return b.Table.Line(int(b.tableRow(t))) }

// StepName is empty outside a whole shop.
func (b *Book) StepName(t Turn) string {
	if b.Shop == nil {
		return ""
	}
	return b.Shop.Steps[t.Job][t.Step].Name
}

// Label names a step in a sentence.
func (b *Book) Label(t Turn) string {
	if b.Shop == nil || len(b.Shop.Steps[t.Job]) == 1 {
		return b.JobAt(t.Place).ID
	}
	return b.JobAt(t.Place).ID + " step " + b.StepName(t)
}

// turns lists all steps, job by job.
func (b *Book) turns() (turns []Turn) {
	for g, group := range b.Groups {
		for j := range group.Jobs {
			steps := 1
			if b.Shop != nil {
				steps = len(b.Shop.Steps[j])
			}
			for step := range steps {
				turns = append(turns, Turn{Place{g, j}, step, -1})
			}
		}
	}
	return turns
}

// bytesPerEarlier is what a previous plan's step takes in the book, with its row's text and its placement.
const bytesPerEarlier = 350

// A follower finds the steps of a previous plan among today's.
type follower struct {
	*Written
	today   *sheet.View
	options *Options
	format  sheet.Format
	log     *sheet.Log
	steps   []Earlier
}

// newFollower reads the previous plan's steps. It is nil if there is none, or if its ids cannot be followed.
func (o *Options) newFollower(today *sheet.View, format sheet.Format, log *sheet.Log) *follower {
	if o.written == nil {
		return nil
	}
	f := &follower{Written: o.written, today: today, options: o, format: format, log: log}
	if today.Columns[column.ID] < 0 {
		log.Add(notice.New("Nothing was carried over from the previous plan, because the jobs have no ids.").UseTo("name their column", "id-column", "NAME"))
		return nil
	}
	for _, role := range []column.Role{column.ID, column.Step} {
		if today.Columns[role] >= 0 && f.columnOf(role) < 0 {
			log.Add(notice.New("Nothing was carried over from the previous plan, because it has no column %s.", notice.Quote(today.NameOf(role))).Use("previous", "with a plan of the same export"))
			return nil
		}
	}
	f.readSteps()
	f.readMarks()
	return f
}

// columnOf finds in the previous plan the column that serves a role today, or is −1.
func (f *follower) columnOf(role column.Role) int {
	if f.today.Columns[role] < 0 {
		return -1
	}
	return f.Plan.Column(f.today.NameOf(role))
}

func (f *follower) readSteps() {
	p, id, step, machine := f.Plan, f.columnOf(column.ID), -1, f.columnOf(column.By)
	if f.options.IsShop() {
		step, machine = f.columnOf(column.Step), p.Header.FindMark(column.AddedMachine)
		if machine < 0 {
			machine = f.columnOf(column.RunsOn)
		}
		if step < 0 {
			step = p.Header.FindAdded(column.AddedStep)
		}
	}
	lastRows, isResorted := map[string]int{}, false
	for _, row := range p.InOrder(id) {
		e := Earlier{ID: p.Cell(row, id).Text, Step: p.Cell(row, step).Text, Machine: p.Cell(row, machine).Text, row: row}
		e.Lateness, e.HasLateness = p.Lateness(row)
		f.steps = append(f.steps, e)
		isResorted = isResorted || row < lastRows[cell.Key(e.Machine)]
		lastRows[cell.Key(e.Machine)] = row
	}
	if isResorted {
		n := notice.New("The rows of the previous plan are not in the order of its column position, which was followed.")
		n.Hint = "To follow the rows, number that column afresh."
		f.log.Add(n)
	}
}

// readMarks finds the pins and promises, and brings the pinned steps to the front, in their order.
func (f *follower) readMarks() {
	marks := &Book{Table: f.Plan.Table}
	m := marker{&f.Plan.Sheet, f.File, Recalled{Workbook: f.Workbook}, marks, new(sheet.Log)}
	ranks := func(kind markKind) map[int]int {
		rows, err := m.take(kind)
		if err != nil {
			f.log.Add(notice.New("What the previous plan has as %s was not carried over. %s", kind.state, textOf(err)))
		}
		ranks := map[int]int{}
		for _, line := range slices.Concat(f.linesOf(f.Workbook.Settings[kind.byID]), rows) {
			ranks[line] = cmp.Or(ranks[line], len(ranks)+1)
		}
		return ranks
	}
	pins, promises := ranks(pinMarks), ranks(promiseMarks)
	for i := range f.steps {
		e, line := &f.steps[i], f.Plan.Line(f.steps[i].row)
		e.Pinned = pins[line] > 0 && marks.Marks.passing[line] == ""
		e.Promised, e.promiseBy = promises[line] > 0, marks.Marks.dates[line]
	}
	rank := func(e Earlier) int { return cmp.Or(pins[f.Plan.Line(e.row)], len(pins)+1) }
	slices.SortStableFunc(f.steps, func(a, b Earlier) int { return rank(a) - rank(b) })
}

// linesOf finds the rows of the ids that a workbook's settings list.
func (f *follower) linesOf(lists []string) (lines []int) {
	if lists == nil {
		return nil
	}
	firsts := map[string]int{}
	for _, e := range slices.Backward(f.steps) {
		firsts[cell.Key(e.ID)] = f.Plan.Line(e.row)
	}
	for _, id := range slices.Concat(lists, cell.Items(strings.Join(lists, ","))) {
		if line, found := firsts[cell.Key(id)]; found {
			lines = append(lines, line)
		}
	}
	return lines
}

// textOf is an error's message, without its hint.
func textOf(err error) string {
	if n, ok := errors.AsType[*notice.Notice](err); ok {
		return n.Text
	}
	return err.Error()
}

// match gives the book the previous plan's steps, each with today's.
func (f *follower) match(b *Book) {
	turns := b.turns()
	toNow, toBefore := previous.Match(f.names(b), f.namesToday(b, turns))
	var repeated []string
	weights, machines := f.columnOf(column.Weight), b.machineNumbers()
	for i, partner := range toNow {
		e := &f.steps[i]
		e.IsOpen, e.IsFinished = partner >= 0, partner == previous.Absent
		if partner == previous.Unclear {
			repeated = append(repeated, e.ID)
		}
		if !e.IsOpen {
			continue
		}
		e.Now = turns[partner]
		e.Now.Machine = b.machineFor(e.Now, machines, e.Machine)
		weight := f.today.TextOf(int(b.tableRow(e.Now)), column.Weight)
		e.IsReweighed = weight != "" && !cell.Same(weight, f.Plan.Cell(e.row, weights).Text)
	}
	for i, partner := range toBefore {
		if partner == previous.Absent {
			b.Previous.New = append(b.Previous.New, turns[i])
		}
	}
	b.Previous.Steps = f.steps
	if repeated != nil {
		slices.Sort(repeated)
		f.log.Add(notice.New("These ids repeat, so their places in the previous plan were not carried over: %s. Give each row its own id.", notice.List(slices.Compact(repeated))))
	}
	f.noteMachines(machines)
	f.log.Add(f.noteDiffering(b))
}

// countsSteps says that steps have no names of their own. They are then counted from their
// order's last, since the first ones finish.
func (f *follower) countsSteps() bool {
	return f.options.IsShop() && f.today.Columns[column.Step] < 0
}

func (f *follower) names(b *Book) []previous.Name {
	names, lasts := make([]previous.Name, len(f.steps)), map[string]int{}
	for _, e := range f.steps {
		turn, _ := strconv.Atoi(e.Step)
		lasts[cell.Key(e.ID)] = max(lasts[cell.Key(e.ID)], turn)
	}
	for i, e := range f.steps {
		names[i] = previous.Name{ID: e.ID, Step: e.Step}
		if turn, _ := strconv.Atoi(e.Step); f.countsSteps() {
			names[i].Step = strconv.Itoa(lasts[cell.Key(e.ID)] - turn)
		}
		if b.Shop == nil {
			names[i].Machine = e.Machine
		}
	}
	return names
}

func (f *follower) namesToday(b *Book, turns []Turn) []previous.Name {
	names := make([]previous.Name, len(turns))
	for i, t := range turns {
		names[i] = previous.Name{ID: b.JobAt(t.Place).ID, Machine: b.Groups[t.Group].Name}
		if b.Shop != nil {
			names[i].Step = f.today.TextOf(int(b.tableRow(t)), column.Step)
		}
		if f.countsSteps() {
			names[i].Step = strconv.Itoa(len(b.Shop.Steps[t.Job]) - 1 - t.Step)
		}
	}
	return names
}

// machineNumbers has a whole shop's machines, or else the groups, by the keys of their names.
func (b *Book) machineNumbers() map[string]int {
	numbers := map[string]int{}
	for i, name := range b.machineNames() {
		numbers[cell.Key(name)] = i
	}
	return numbers
}

func (b *Book) machineNames() (names []string) {
	if b.Shop != nil {
		for _, m := range b.Shop.Machines {
			names = append(names, m.Name)
		}
		return names
	}
	for _, group := range b.Groups {
		names = append(names, group.Name)
	}
	return names
}

// machineFor is the number of the machine with a name if it can do a step, and otherwise −1.
func (b *Book) machineFor(t Turn, machines map[string]int, name string) int {
	machine, exists := machines[cell.Key(name)]
	if exists && b.Shop == nil && machine == t.Group {
		return machine
	}
	if exists && b.Shop != nil {
		for _, mode := range b.Shop.Steps[t.Job][t.Step].Modes {
			if mode.Machine == machine {
				return machine
			}
		}
	}
	return -1
}

// noteMachines names those of the previous plan that are gone, and had work that is not.
func (f *follower) noteMachines(machines map[string]int) {
	var gone []string
	for _, e := range f.steps {
		if _, exists := machines[cell.Key(e.Machine)]; e.IsOpen && !exists && e.Machine != "" {
			gone = append(gone, e.Machine)
		}
	}
	if gone != nil {
		slices.Sort(gone)
		f.log.Add(notice.New("The previous plan has work on machines that are gone, which was planned afresh: %s.", notice.List(slices.Compact(gone))))
	}
}
