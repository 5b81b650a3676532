package jobfile

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/route"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// An assembler puts a whole shop into a book, once there is a tick.
type assembler struct {
	*whole
	timedRows
	shop *Shop

	planned   int                      // the column of a written plan's machines, or −1
	modeOf    []int                    // by machine, 1 + its place among the modes of the step in hand
	differing map[column.Role][]string // the orders whose rows differ in a role
}

// fill gives the book its orders, machines and steps.
func (w *whole) fill(b *Book, rows timedRows, log *sheet.Log) error {
	v := rows.view
	b.Shop = &Shop{Waits: map[int][]int64{}, Added: w.added(v), axis: rows.axis, until: -1}
	a := assembler{whole: w, timedRows: rows, shop: b.Shop, planned: v.Header.FindAdded(column.AddedMachine),
		modeOf: make([]int, len(w.plant.Machines)), differing: map[column.Role][]string{}}
	var group Group
	var undated []string
	for _, order := range w.orders {
		job, rule := a.order(order)
		steps := make([]Step, len(order))
		for s := range order {
			if err := a.step(&steps[s], order[s]); err != nil {
				return err
			}
			job.Duration += slices.MinFunc(steps[s].Modes, func(a, b shop.Mode) int { return cmp.Compare(a.Duration, b.Duration) }).Duration
		}
		if !job.HasDue {
			undated = append(undated, job.ID)
		}
		group.Jobs, group.Rules, b.Shop.Steps = append(group.Jobs, job), append(group.Rules, rule), append(b.Shop.Steps, steps)
	}
	if len(undated) > 0 {
		log.Add(notice.New("No due date, so not counted, but planned by the rules: %s.", notice.List(undated)))
	}
	a.noteDiffering(log)
	if at := v.Columns[column.Order]; at >= 0 {
		log.Add(sheet.NoteNearMiss("orders", v.Distinct(v.Planned, at), cell.Lookalikes))
	}
	log.Add(b.Shop.Misplaced)
	b.Groups, b.Families = []Group{group}, rows.families.Names
	b.machineTable = w.plant.Table
	a.addMachines()
	b.takeCalendars()
	return a.giveChangeovers()
}

// added names the columns that a written plan needs, besides the file's, to be read back.
func (w *whole) added(v *sheet.View) (names []string) {
	if w.hasSteps(v) && v.Columns[column.Order] < 0 {
		names = append(names, column.AddedOrder)
	}
	if w.hasSteps(v) && v.Columns[column.Step] < 0 {
		names = append(names, column.AddedStep)
	}
	return append(names, column.AddedMachine)
}

func (a *assembler) order(order route.Order) (job Job, rule Rule) {
	v, values := a.view, a.values
	job.ID = v.ID(v.Planned[order[0].Rows[0]])
	source := func(role column.Role, value func(i int) int64) int {
		i, differ := order.Source(v, role, func(i, j int) bool { return value(i) == value(j) })
		if differ {
			a.differing[role] = append(a.differing[role], job.ID)
		}
		return i
	}
	moment := func(m *measure.Moments) (Moment, int) {
		i := source(m.Role, func(i int) int64 { return a.axis.Moment(m, i).Ticks })
		return a.axis.Moment(m, i), i
	}
	due, i := moment(&values.Dues)
	job.Row, job.HasDue, job.Due, job.DueAt = v.Planned[i], due.Given, due.Ticks, due.Instant
	if values.Dues.Role == column.Delivery {
		job.Due = -job.Due
	}
	rule.Release, _ = moment(&values.Releases)
	rule.Deadline, _ = moment(&values.Deadlines)
	weight := func(i int) int64 { return a.axis.Weight(values.Weights, i) }
	rule.Weight = weight(source(column.Weight, weight))
	return job, rule
}

func (a *assembler) noteDiffering(log *sheet.Log) {
	for _, role := range slices.Sorted(maps.Keys(a.differing)) {
		whose, counts := "rows of an order", "the last step's"
		switch role {
		case column.Release:
			counts = "the first step's"
		case column.Wait, column.Changeover:
			whose, counts = "alternatives of a step", "the longest"
		}
		log.Add(notice.New("The %s differ in %s, so %s counts: %s.", whose, notice.Quote(a.view.NameOf(role)), counts, notice.List(slices.Compact(a.differing[role]))))
	}
}

func (a *assembler) step(step *Step, from route.Step) error {
	v, first := a.view, from.Rows[0]
	step.Name, step.Row = from.Name, v.Planned[first]
	step.Modes = make([]shop.Mode, 0, len(a.choices.Of(step.Row)))
	step.Wait = a.longest(&a.values.Waits, from) + a.axis.Length(&a.wait, 0)
	if !a.families.HasTable() {
		step.Changeover = a.longest(&a.values.Changeovers, from) + a.axis.Length(&a.families.Times, 0)
	}
	if a.families.OfJob != nil {
		step.Family = a.families.OfJob[first]
	}
	for _, i := range from.Rows {
		if a.families.OfJob != nil && a.families.OfJob[i] != step.Family {
			at := v.Columns[column.Family]
			return v.CellError(int(v.Planned[i]), at, "differs from "+v.Place(int(step.Row), at)+", but a step has one family on all its machines. Correct one")
		}
		if err := a.addModes(step, i, len(from.Rows) > 1); err != nil {
			return err
		}
	}
	a.give(step)
	for _, mode := range step.Modes {
		a.modeOf[mode.Machine] = 0
	}
	return nil
}

// longest is the greatest length among a step's alternatives.
func (a *assembler) longest(l *sheet.Lengths, step route.Step) int64 {
	longest := a.axis.Length(l, step.Rows[0])
	for _, i := range step.Rows[1:] {
		length := a.axis.Length(l, i)
		if length != longest {
			a.differing[l.Role] = append(a.differing[l.Role], a.view.ID(a.view.Planned[i]))
		}
		longest = max(longest, length)
	}
	return longest
}

// addModes adds those of planned row i. One that only repeats another is passed over.
func (a *assembler) addModes(step *Step, i int, keepRow bool) error {
	v, row := a.view, a.view.Planned[i]
	for _, m := range a.choices.Of(row) {
		run, setup := a.paces.on(&a.plant.Machines[m], a.values, i)
		mode := shop.Mode{Machine: m, Duration: a.axis.Ticks(run) + a.axis.Ticks(setup)}
		earlier := a.modeOf[m] - 1
		if earlier >= 0 && step.Modes[earlier] != mode {
			at := v.Columns[column.RunsOn]
			return v.CellError(int(row), at, "gives "+notice.Quote(v.ID(row))+" a second time on "+notice.Quote(a.plant.Machines[m].Name)+
				", after that in "+v.Place(int(step.modeRows[earlier]), at)+". Keep one, or give both tables a column that tells them apart")
		}
		if earlier >= 0 {
			continue
		}
		step.Modes = append(step.Modes, mode)
		a.modeOf[m] = len(step.Modes)
		if keepRow {
			step.modeRows = append(step.modeRows, row)
		}
	}
	return nil
}

// give sets the machine that the file has a step on.
func (a *assembler) give(step *Step) {
	step.Given = -1
	name := a.view.Cell(int(step.Row), a.planned).Text
	if name == "" {
		if len(step.Modes) == 1 {
			step.Given = int32(step.Modes[0].Machine)
		}
		return
	}
	m := a.plant.Find(name)
	switch {
	case m >= 0 && a.modeOf[m] > 0:
		step.Given = int32(m)
	case a.shop.Misplaced != nil:
	case m >= 0:
		a.shop.Misplaced = a.view.CellError(int(step.Row), a.planned, "cannot do this step, so the plan's own choice was not kept. Correct it, or clear the cell")
	default:
		a.shop.Misplaced = a.view.CellError(int(step.Row), a.planned, "is no machine of the shop, so the plan's own choice was not kept."+a.plant.Suggest(name)+" Correct it, or clear the cell")
	}
}

func (a *assembler) addMachines() {
	for _, m := range a.plant.Machines {
		machine := Machine{Name: m.Name, Centre: m.Centre, Unlimited: m.Unlimited}
		if !m.Unlimited {
			machine.From, machine.Current = max(0, a.axis.Moment(a.free, m.Entry).Ticks), a.families.SetUpFor(m.Name, m.Centre, m.Current)
		}
		a.shop.Machines, a.shop.hours = append(a.shop.Machines, machine), append(a.shop.hours, m.Hours)
	}
}

// giveChangeovers gives each machine its table, which must have those among its families.
func (a *assembler) giveChangeovers() error {
	if !a.families.HasTable() {
		return nil
	}
	tables := map[changeover.Scope][][]int64{}
	for m, rows := range a.rowsByFamily() {
		machine := &a.shop.Machines[m]
		if machine.Unlimited {
			continue
		}
		var families []int
		for family, row := range rows {
			if row > 0 {
				families = append(families, family)
			}
		}
		scope := a.families.ScopeOf(machine.Name, machine.Centre)
		if from, to, found := a.families.FirstMissing(scope, families, machine.Current); found {
			return a.errNoChangeover(machine.Name, from, to, rows[to]-1)
		}
		if tables[scope] == nil {
			tables[scope] = a.families.Between(scope, a.axis.Ticks)
		}
		machine.Between = tables[scope]
	}
	return nil
}

// rowsByFamily has, by machine and family, 1 + the row of a step that may run there, or 0.
func (a *assembler) rowsByFamily() [][]int32 {
	rows := make([][]int32, len(a.shop.Machines))
	for m := range rows {
		rows[m] = make([]int32, len(a.families.Names))
	}
	for _, steps := range a.shop.Steps {
		for _, step := range steps {
			for _, mode := range step.Modes {
				rows[mode.Machine][step.Family] = cmp.Or(rows[mode.Machine][step.Family], step.Row+1)
			}
		}
	}
	return rows
}
