// Package improve finds good schedules for a whole shop: by dispatching, by simulated annealing of a
// list of all steps, and by short searches along critical paths (mender.go). Nothing here proves anything.
package improve

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/queue"
)

// A dispatcher follows the shop through time.
type dispatcher struct {
	*model.Model
	Rule

	schedule *model.Schedule
	ends     []int64
	gate     gate
	lanes    []model.Lane
	pinsDone []int
	// events are steps that arrive and, after those of the same moment, machines that come free.
	events   queue.Queue
	arrived  []bool
	waiting  []backlog             // by pool
	ofFamily map[[2]int32]*backlog // by pool and family
	idle     [][]int32             // by pool
	parked   []bool                // whether a machine awaits a pinned step
}

// Dispatch builds a schedule in which no machine stands idle while it has work. If steps wait
// for each other, it returns those instead.
func Dispatch(m *model.Model, rule Rule) (s *model.Schedule, cycle []int32) {
	n, machines := len(m.Steps), len(m.Machines)
	d := &dispatcher{
		Model: m, Rule: rule, lanes: m.Lanes(),
		schedule: &model.Schedule{List: make([]int32, 0, n), Mode: slices.Repeat([]int32{model.None}, n)},
		ends:     make([]int64, n), arrived: make([]bool, n),
		pinsDone: make([]int, machines), parked: make([]bool, machines),
		waiting: make([]backlog, machines), idle: make([][]int32, machines), ofFamily: map[[2]int32]*backlog{},
	}
	d.gate = openGate(m, d.expect)
	for i := range m.Machines {
		d.wake(int32(i), 0)
	}
	for len(d.events) > 0 {
		now := d.events[0].Key
		if event := d.events.Pop(); int(event) < n {
			d.arrive(event, now)
		} else {
			d.serve(event-int32(n), now)
		}
	}
	if len(d.schedule.List) < n {
		return nil, d.cycle()
	}
	return d.schedule, nil
}

func (d *dispatcher) expect(step int32) { d.events.Push(d.Ready(step, d.ends), step) }

// wake lets a machine choose as soon as it is free and open.
func (d *dispatcher) wake(machine int32, now int64) {
	open := d.Machines[machine].Hours.End(max(now, d.lanes[machine].Free), 1) - 1
	d.events.Push(open, int32(len(d.Steps))+machine)
}

func (d *dispatcher) isPlaced(step int32) bool { return d.schedule.Mode[step] != model.None }

func (d *dispatcher) arrive(step int32, now int64) {
	d.arrived[step] = true
	for _, mode := range d.ModesOf(step) {
		mc := &d.Machines[mode.Machine]
		switch {
		case d.Steps[step].Pin > 0 && d.parked[mode.Machine]:
			d.parked[mode.Machine] = false
			d.wake(mode.Machine, now)
		case d.Steps[step].Pin == 0 && mc.Pool == mode.Machine:
			d.enqueue(step, mc.Pool, now)
		}
	}
}

func (d *dispatcher) enqueue(step, pool int32, now int64) {
	d.waiting[pool].early.Push(d.key(step, math.MinInt64), step)
	if key := [2]int32{pool, d.Steps[step].Family}; d.HasChangeovers {
		d.ofFamily[key] = cmp.Or(d.ofFamily[key], new(backlog))
		d.ofFamily[key].early.Push(d.key(step, math.MinInt64), step)
	}
	// One that is set up for the step is woken if there is one, and else the one that has stood longest.
	if idle := d.idle[pool]; len(idle) > 0 {
		i := max(0, slices.IndexFunc(idle, func(machine int32) bool { return d.lanes[machine].Family == d.Steps[step].Family }))
		d.wake(idle[i], now)
		d.idle[pool] = slices.Delete(idle, i, i+1)
	}
}

// A backlog is the steps that wait for some machines. Those past their time are kept apart, since
// their keys then all rise together.
type backlog struct{ early, late queue.Queue }

// first is the step with the least key that is still to be placed, or None.
func (d *dispatcher) first(b *backlog, now int64) int32 {
	if b == nil {
		return model.None
	}
	early := d.top(&b.early)
	for ; early != model.None && d.isPast(early, now); early = d.top(&b.early) {
		b.late.Push(d.Bias[early], b.early.Pop())
	}
	late := d.top(&b.late)
	if early == model.None || late != model.None && d.key(late, now) <= d.key(early, now) {
		return late
	}
	return early
}

func (d *dispatcher) top(q *queue.Queue) int32 {
	for len(*q) > 0 && d.isPlaced((*q)[0].Job) {
		q.Pop()
	}
	if len(*q) == 0 {
		return model.None
	}
	return (*q)[0].Job
}

func (d *dispatcher) serve(machine int32, now int64) {
	mc := &d.Machines[machine]
	if d.pinsDone[machine] < len(mc.First) {
		pin := mc.First[d.pinsDone[machine]]
		d.parked[machine] = !d.arrived[pin]
		if d.arrived[pin] {
			d.pinsDone[machine]++
			d.place(pin, machine, now)
		}
		return
	}
	step := d.first(&d.waiting[mc.Pool], now)
	if step == model.None {
		d.idle[mc.Pool] = append(d.idle[mc.Pool], machine)
		return
	}
	fellow := d.first(d.ofFamily[[2]int32{mc.Pool, d.lanes[machine].Family}], now)
	if fellow != model.None && d.key(fellow, now)-d.key(step, now) <= d.Patience {
		step = fellow
	}
	d.place(step, machine, now)
}

func (d *dispatcher) place(step, machine int32, now int64) {
	mode := d.ModeOn(step, machine)
	d.schedule.List, d.schedule.Mode[step] = append(d.schedule.List, step), mode
	_, d.ends[step] = d.Place(step, &d.Modes[mode], &d.lanes[machine], d.Ready(step, d.ends))
	if !d.Machines[machine].Unlimited {
		d.lanes[machine] = model.Lane{Free: d.ends[step], Last: step, Family: d.Steps[step].Family}
	}
	d.wake(machine, now)
	d.gate.pass(step)
}

// cycle follows what holds back a step that was never placed.
func (d *dispatcher) cycle() (path []int32) {
	place := map[int32]int{}
	step := int32(slices.Index(d.schedule.Mode, model.None))
	for place[step] == 0 {
		path = append(path, step)
		place[step], step = len(path), d.blocker(step)
	}
	return path[place[step]-1:]
}

func (d *dispatcher) blocker(step int32) int32 {
	if d.arrived[step] { // so each of its machines awaits a pinned step
		machine := d.ModesOf(step)[0].Machine
		return d.Machines[machine].First[d.pinsDone[machine]]
	}
	if !d.IsFirst(step) {
		return step - 1
	}
	before := d.Orders[d.Steps[step].Order].Before
	i := slices.IndexFunc(before, func(link model.Link) bool { return !d.isPlaced(d.Orders[link.Order].Last()) })
	return d.Orders[before[i].Order].Last()
}

// A gate lets each step through once those that its order makes it wait for are placed.
type gate struct {
	model    *model.Model
	blockers []int32 // by order: the predecessors that have not been placed
	admit    func(step int32)
}

// openGate admits the steps that wait for no other.
func openGate(m *model.Model, admit func(step int32)) gate {
	g := gate{m, make([]int32, len(m.Orders)), admit}
	for j := range m.Orders {
		g.blockers[j] = int32(len(m.Orders[j].Before))
		if g.blockers[j] == 0 {
			admit(m.Orders[j].From)
		}
	}
	return g
}

// pass takes note that a step is placed.
func (g gate) pass(step int32) {
	o := &g.model.Orders[g.model.Steps[step].Order]
	if step < o.Last() {
		g.admit(step + 1)
		return
	}
	for _, link := range o.After {
		g.blockers[link.Order]--
		if g.blockers[link.Order] == 0 {
			g.admit(g.model.Orders[link.Order].From)
		}
	}
}
