// Package improve finds good schedules for a whole shop: by dispatching, and by simulated
// annealing of a list of all steps. Nothing here proves anything.
package improve

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/queue"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A dispatcher follows the shop through time.
type dispatcher struct {
	*model.Model
	keys     []int64
	patience int64

	schedule *model.Schedule
	ends     []int64
	blockers []int32 // by order: the predecessors that have not been placed
	lanes    []model.Lane
	pinsDone []int
	// events are steps that arrive and, after those of the same moment, machines that come free.
	events   queue.Queue
	arrived  []bool
	waiting  []queue.Queue             // by pool
	ofFamily map[[2]int32]*queue.Queue // by pool and family
	idle     [][]int32                 // by pool
	parked   []bool                    // whether a machine awaits a pinned step
}

// Dispatch builds a schedule in which no machine stands idle while it has work. Each takes the
// waiting step with the least key. It stays with a family while that has one whose key is at
// most patience above the least. If steps wait for each other, it returns those instead.
func Dispatch(m *model.Model, keys []int64, patience int64) (s *model.Schedule, cycle []int32) {
	n, machines := len(m.Steps), len(m.Machines)
	d := &dispatcher{
		Model: m, keys: keys, patience: patience, lanes: m.Lanes(),
		schedule: &model.Schedule{List: make([]int32, 0, n), Mode: slices.Repeat([]int32{model.None}, n)},
		ends:     make([]int64, n), arrived: make([]bool, n), blockers: make([]int32, len(m.Orders)),
		pinsDone: make([]int, machines), parked: make([]bool, machines),
		waiting: make([]queue.Queue, machines), idle: make([][]int32, machines), ofFamily: map[[2]int32]*queue.Queue{},
	}
	for j := range m.Orders {
		d.blockers[j] = int32(len(m.Orders[j].Before))
		if d.blockers[j] == 0 {
			d.expect(m.Orders[j].From)
		}
	}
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
	d.waiting[pool].Push(d.keys[step], step)
	if key := [2]int32{pool, d.Steps[step].Family}; d.HasChangeovers {
		d.ofFamily[key] = cmp.Or(d.ofFamily[key], new(queue.Queue))
		d.ofFamily[key].Push(d.keys[step], step)
	}
	// One that is set up for the step is woken if there is one, and else the one that has stood longest.
	if idle := d.idle[pool]; len(idle) > 0 {
		i := max(0, slices.IndexFunc(idle, func(machine int32) bool { return d.lanes[machine].Family == d.Steps[step].Family }))
		d.wake(idle[i], now)
		d.idle[pool] = slices.Delete(idle, i, i+1)
	}
}

// first is the queue's best step that is still to be placed, or None.
func (d *dispatcher) first(q *queue.Queue) int32 {
	for q != nil && len(*q) > 0 {
		if step := (*q)[0].Job; !d.isPlaced(step) {
			return step
		}
		q.Pop()
	}
	return model.None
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
	step := d.first(&d.waiting[mc.Pool])
	if step == model.None {
		d.idle[mc.Pool] = append(d.idle[mc.Pool], machine)
		return
	}
	fellow := d.first(d.ofFamily[[2]int32{mc.Pool, d.lanes[machine].Family}])
	if fellow != model.None && d.keys[fellow]-d.keys[step] <= d.patience {
		step = fellow
	}
	d.place(step, machine, now)
}

func (d *dispatcher) place(step, machine int32, now int64) {
	mode := d.Steps[step].From + int32(slices.IndexFunc(d.ModesOf(step), func(mode model.Mode) bool { return mode.Machine == machine }))
	d.schedule.List, d.schedule.Mode[step] = append(d.schedule.List, step), mode
	_, d.ends[step] = d.Place(step, &d.Modes[mode], &d.lanes[machine], d.Ready(step, d.ends))
	if !d.Machines[machine].Unlimited {
		d.lanes[machine] = model.Lane{Free: d.ends[step], Last: step, Family: d.Steps[step].Family}
	}
	d.wake(machine, now)
	o := &d.Orders[d.Steps[step].Order]
	if step < o.Last() {
		d.expect(step + 1)
		return
	}
	for _, link := range o.After {
		d.blockers[link.Order]--
		if d.blockers[link.Order] == 0 {
			d.expect(d.Orders[link.Order].From)
		}
	}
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

// DueKeys is the latest start of each step that lets its order, and those that wait for it, end by the given times.
func DueKeys(m *model.Model, ends func(*model.Order) int64) []int64 {
	keys := make([]int64, len(m.Steps))
	for _, j := range slices.Backward(m.Sorted) {
		o := &m.Orders[j]
		end := max(-sequence.MaxMagnitude, min(ends(o), 2*sequence.MaxMagnitude))
		for _, link := range o.After {
			end = min(end, keys[m.Orders[link.Order].From]-link.Wait)
		}
		for a := o.From; a < o.To; a++ {
			keys[a] = end - m.Steps[a].Tail
		}
	}
	return keys
}

// StepKeys gives each step a key of its own.
func StepKeys(m *model.Model, key func(*model.Step, *model.Order) int64) []int64 {
	keys := make([]int64, len(m.Steps))
	for a := range keys {
		keys[a] = key(&m.Steps[a], &m.Orders[m.Steps[a].Order])
	}
	return keys
}
