package jobfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Holds are the steps that lead their machines without a setting or a mark that names them.
// Those that are named run after Running, and before the others.
type Holds struct {
	Running []Turn // by --first-where
	Pinned  []Turn // in the previous plan
	Frozen  []Turn // by --freeze; it is for the planning to find them
}

// Why a step is pinned for one day only, as its mark says.
const (
	runningMark = "(running)"
	frozenMark  = "(frozen)"
)

// PassingPins has that remark for each row of the table that needs one. The next day's plan
// does not take over such a pin.
func (b *Book) PassingPins() map[int32]string {
	remarks := map[int32]string{}
	if len(b.Marks.Pinned) > 0 { // a reopened plan has them as marks
		for row := range b.Table.Rows() {
			if remark := b.Marks.passing[b.Table.Line(row)]; remark != "" {
				remarks[int32(row)] = remark
			}
		}
	}
	for remark, turns := range map[string][]Turn{frozenMark: b.Holds.Frozen, runningMark: b.Holds.Running} {
		for _, t := range turns {
			remarks[b.tableRow(t)] = remark
			if b.Shop != nil {
				for _, row := range b.Shop.Steps[t.Job][t.Step].modeRows {
					remarks[row] = remark
				}
			}
		}
	}
	return remarks
}

// holdRunning pins the steps of some rows of the table, in the order and on the machines of any previous plan.
func (b *Book) holdRunning(rows []int32) {
	if len(rows) == 0 {
		return
	}
	isRunning := func(t Turn) bool { _, found := slices.BinarySearch(rows, b.tableRow(t)); return found }
	var turns []Turn
	if b.Previous != nil {
		for _, e := range b.Previous.Steps {
			if e.IsOpen && isRunning(e.Now) {
				turns = append(turns, e.Now)
			}
		}
	}
	known := map[int32]Turn{}
	for _, t := range turns {
		known[b.tableRow(t)] = t
	}
	// An order runs one step at a time, though its status may stand on all its rows.
	firsts := map[Place]int{}
	for _, t := range b.turns() {
		if _, seen := firsts[t.Place]; seen || !isRunning(t) {
			continue
		}
		firsts[t.Place] = t.Step
		if _, isKnown := known[b.tableRow(t)]; !isKnown {
			turns = append(turns, t)
		}
	}
	b.Holds.Running = slices.DeleteFunc(turns, func(t Turn) bool { return t.Step != firsts[t.Place] })
}

// holdPins takes over the pins of the steps that are still open.
func (f *follower) holdPins(b *Book) {
	if f.options.Forgets(ForgetPins) {
		return
	}
	var lost []string
	for _, e := range f.steps {
		switch {
		case !e.Pinned || e.IsFinished:
		case e.IsOpen && e.Now.Machine >= 0:
			b.Holds.Pinned = append(b.Holds.Pinned, e.Now)
		default:
			lost = append(lost, e.ID)
		}
	}
	if lost != nil {
		f.log.Add(notice.New("These pins were not carried over, because the id repeats or the machine has changed: %s.", notice.List(lost)).UseTo("pin them again", "first-row", "ROWS"))
	}
}

// lastFamilies has what each machine was set up for when its finished work ended, by the key of its name.
// A step that is gone though it was not yet to begin, and stood behind an open one, may have been cancelled.
func (f *follower) lastFamilies() map[string]string {
	families, hasOpen := map[string]string{}, map[string]bool{}
	for _, e := range f.steps {
		machine := cell.Key(e.Machine)
		hasOpen[machine] = hasOpen[machine] || !e.IsFinished
		if _, seen := families[machine]; !seen {
			families[machine] = f.firstFamily(e.Machine)
		}
		if !hasOpen[machine] || e.IsFinished && f.Plan.WasToBegin(e.row, f.format) {
			families[machine] = f.familyOf(e)
		}
	}
	return families
}

// firstFamily is what a machine was set up for at the previous plan's start, or empty.
func (f *follower) firstFamily(machine string) string {
	setting := cmp.Or(f.Workbook.Settings["current-family"]...)
	named := changeover.ParseCurrents(setting)
	if named == nil || machine == "" {
		return setting
	}
	for _, current := range named {
		if cell.Same(current.Machine, machine) {
			return current.Family
		}
	}
	return ""
}

func (f *follower) familyOf(e Earlier) string {
	s := f.Plan.Sheet
	s.Families = nil
	for _, at := range f.today.Families {
		s.Families = append(s.Families, f.Plan.Column(f.today.Header.Names[at]))
	}
	return s.FamilyOf(e.row)
}

// families lists those that a machine may have been left with.
func (f *follower) families() (names []string) {
	if f == nil || f.today.Columns[column.Family] < 0 {
		return nil
	}
	seen := map[string]bool{}
	for _, e := range f.steps {
		names = append(names, f.familyOf(e))
		if !seen[e.Machine] {
			names, seen[e.Machine] = append(names, f.firstFamily(e.Machine)), true
		}
	}
	return names
}

// A station is a machine or a group, as far as its current family goes.
type station struct {
	name, centre string
	current      **int
	scope        changeover.Scope
	families     []int // of the steps that it may run
	running      *int
}

func (b *Book) stations(families *changeover.Families) (stations []station) {
	if b.Shop == nil {
		for g := range b.Groups {
			group := &b.Groups[g]
			stations = append(stations, station{name: group.Name, current: &group.Current, scope: families.ScopeOfGroup(group.Name)})
		}
	} else {
		for i := range b.Shop.Machines {
			m := &b.Shop.Machines[i]
			stations = append(stations, station{name: m.Name, centre: m.Centre, current: &m.Current, scope: families.ScopeOf(m.Name, m.Centre)})
		}
	}
	for _, t := range b.turns() {
		family, machines := b.familyAndMachines(t)
		for _, m := range machines {
			stations[m].families = append(stations[m].families, family)
		}
	}
	for _, t := range slices.Backward(b.Holds.Running) {
		family, machines := b.familyAndMachines(t)
		if t.Machine >= 0 {
			machines = []int{t.Machine}
		}
		if len(machines) == 1 {
			stations[machines[0]].running = &family
		}
	}
	return stations
}

func (b *Book) familyAndMachines(t Turn) (family int, machines []int) {
	if b.Shop == nil {
		return b.ruleAt(t.Place).Family, []int{t.Group}
	}
	step := &b.Shop.Steps[t.Job][t.Step]
	for _, mode := range step.Modes {
		if !b.Shop.Machines[mode.Machine].Unlimited {
			machines = append(machines, mode.Machine)
		}
	}
	return step.Family, machines
}

// setUp gives a machine for which --current-family names none the family that runs or last ran there.
// A table of machines knows better than the previous plan, unless it is that plan's own.
func (b *Book) setUp(families *changeover.Families, f *follower, log *sheet.Log) {
	if !b.Uses.Families || f == nil && b.Holds.Running == nil {
		return
	}
	var last map[string]string
	if f != nil {
		last = f.lastFamilies()
	}
	var said []string
	for _, s := range b.stations(families) {
		if families.IsNamed(s.name, s.centre) || s.families == nil {
			continue
		}
		current := s.running
		if name := last[cell.Key(s.name)]; current == nil && name != "" && (*s.current == nil || f.Taken["machines"] != nil) {
			current = families.Called(name)
		}
		if current == nil || families.Lacks(s.scope, s.families, current) {
			continue
		}
		*s.current = current
		name := b.Families[*current]
		said = append(said, strings.TrimPrefix(s.name+"=", "=")+name)
		if s.running == nil { // a reopened plan finds what runs by itself
			b.leftWith = append(b.leftWith, changeover.Current{Machine: s.name, Family: name})
		}
	}
	if said != nil {
		log.Add(notice.New("The current family is that of what runs or last ran: %s.", notice.List(said)).UseTo("change that", "current-family", "NAME, or MACHINE=NAME for each"))
	}
}

// takeFreeze measures the length of --freeze, which may be nil.
func (b *Book) takeFreeze(length *cell.Amount, ticks *axis.Axis, o *Options, log *sheet.Log) error {
	if length == nil {
		return nil
	}
	if o.written == nil {
		log.Add(notice.New("Nothing was frozen, because there is no previous plan.").Use("previous", "PLAN"))
		return nil
	}
	var ok bool
	b.Freeze, ok = ticks.Spanning(*length)
	if !ok {
		return notice.Setting("freeze", o.Freeze, "a bare number, as the file's times are")
	}
	return nil
}
