package improve

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/queue"
)

// A stage is how far a step is on its way into a replay's list.
type stage uint8

const (
	awaited stage = iota // its order does not let it start yet
	behind               // it does, but its machine's queue does not
	offered
	listed
)

// A replay follows the previous plan's queues through time.
type replay struct {
	*model.Model
	aims []int64

	schedule *model.Schedule
	ends     []int64
	lanes    []model.Lane
	queues   [][]int32 // by machine: what is left of its pins, and then of its previous steps
	queued   []bool    // by step: whether it keeps its place in one
	stages   []stage
	gate     gate
	offers   queue.Queue // by start
	held     queue.Queue // the steps that are behind, by their previous place
	parked   []int32     // those that wait for pins on all their machines
}

// Replay builds a schedule that keeps the model's previous plan wherever the pins and predecessors
// allow. Other steps come in at about their aims. It is nil if the pins and predecessors have a cycle.
func Replay(m *model.Model, aims []int64) *model.Schedule {
	n := len(m.Steps)
	r := &replay{
		Model: m, aims: aims, schedule: &model.Schedule{Mode: make([]int32, n)}, ends: make([]int64, n), lanes: m.Lanes(),
		queued: make([]bool, n), stages: make([]stage, n),
	}
	r.fillQueues()
	r.gate = openGate(m, r.arrive)
	for len(r.offers) > 0 || len(r.held) > 0 {
		if len(r.offers) > 0 {
			r.place(r.offers.Pop())
		} else if a := r.held.Pop(); r.stages[a] == behind { // the queues wait for each other, so it leaves its own
			r.queued[a], r.stages[a] = false, offered
			r.place(a)
		}
	}
	if len(r.schedule.List) < n {
		return nil
	}
	m.SortByStart(r.schedule)
	return r.schedule
}

func (r *replay) fillQueues() {
	for i := range r.Machines {
		steps := slices.Clone(r.Machines[i].First)
		for _, a := range r.Previous.Queues[i] {
			if r.Steps[a].Pin == 0 && !r.Machines[i].Unlimited && r.ModeOn(a, int32(i)) != model.None {
				steps = append(steps, a)
			}
		}
		for _, a := range steps {
			r.queued[a], r.schedule.Mode[a] = true, r.ModeOn(a, int32(i))
		}
		r.queues = append(r.queues, steps)
	}
}

func (r *replay) arrive(a int32) {
	if !r.queued[a] {
		start := r.Ready(a, r.ends)
		if r.Previous.Machine[a] == model.None {
			start = max(start, r.aims[a])
		}
		r.stages[a] = offered
		r.offers.Push(start, a)
		return
	}
	r.stages[a] = behind
	r.advance(r.Modes[r.schedule.Mode[a]].Machine)
	if r.stages[a] == behind && r.Steps[a].Pin == 0 {
		r.held.Push(int64(r.Previous.Place[a]), a)
	}
}

// advance offers the head of a machine's queue, if its order lets it start.
func (r *replay) advance(machine int32) {
	steps := r.queues[machine]
	for len(steps) > 0 && !r.queued[steps[0]] {
		steps = steps[1:]
	}
	r.queues[machine] = steps
	if len(steps) > 0 && r.stages[steps[0]] == behind {
		a := steps[0]
		start, _ := r.Place(a, &r.Modes[r.schedule.Mode[a]], &r.lanes[machine], r.Ready(a, r.ends))
		r.stages[a] = offered
		r.offers.Push(start, a)
	}
}

// choose is a step's mode on its previous machine, or else the one that ends first, or None if pins bar all.
func (r *replay) choose(a int32) (best int32) {
	best, soonest := model.None, int64(model.Forever)
	for i := r.Steps[a].From; i < r.Steps[a].To; i++ {
		machine := r.Modes[i].Machine
		if !r.MayFollow(&r.Machines[machine], r.lanes[machine].Last, a) {
			continue
		}
		if machine == r.Previous.Machine[a] {
			return i
		}
		if _, end := r.Place(a, &r.Modes[i], &r.lanes[machine], r.Ready(a, r.ends)); end < soonest {
			best, soonest = i, end
		}
	}
	return best
}

func (r *replay) place(a int32) {
	mode := r.choose(a)
	if mode == model.None {
		r.parked = append(r.parked, a)
		return
	}
	machine := r.Modes[mode].Machine
	_, r.ends[a] = r.Place(a, &r.Modes[mode], &r.lanes[machine], r.Ready(a, r.ends))
	r.lanes[machine] = model.Lane{Free: r.ends[a], Last: a, Family: r.Steps[a].Family}
	r.schedule.List, r.schedule.Mode[a], r.stages[a], r.queued[a] = append(r.schedule.List, a), mode, listed, false
	r.advance(machine)
	if r.Steps[a].Pin > 0 {
		for _, b := range r.parked {
			r.offers.Push(r.ends[a], b)
		}
		r.parked = nil
	}
	r.gate.pass(a)
}
