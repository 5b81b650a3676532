package shop

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/ksum/ksum"
)

// An Evaluation is the score of a plan. Its slices go by order.
type Evaluation struct {
	Value    int64 // the sum of the k largest weighted delays, or for LateCount the weight of the late orders
	End      []int64
	Lateness []int64 // unweighted; 0 for an undated order
	// Tail marks the k orders of greatest weighted lateness. Of two that tie, it has the one that ends later.
	// For LateCount it marks the late orders.
	Tail  []bool
	Steps [][]Timing
	// Broken lists the orders that miss their deadlines. The plan is valid if there are none.
	Broken []ksum.Breach

	_ struct{}
}

// A Timing is when and where a step runs.
type Timing struct {
	Machine    int
	Ready      int64 // when its order lets it start
	Start, End int64 // the first is after its changeover, and after any break unless it takes no time
	Duration   int64
	Changeover int64 // which begins as soon as the machine is free
	WaitedFor  Cause
	// Behind is the step that it waited for last, or has the order −1 if that was no step.
	Behind StepID

	_ struct{}
}

// A Cause is what a step waited for last.
type Cause string

// A step that starts at 0 has the empty cause. The machine's includes its changeover and its breaks.
const (
	ForMachine      Cause = "machine"
	ForPreviousStep Cause = "previous step"
	ForPredecessor  Cause = "predecessor"
	ForRelease      Cause = "release"
)

var noStep = StepID{Order: -1}

// Evaluate scores a plan, which lists each step once, on a machine that can do it and behind
// that machine's First. It returns a [CycleError] if the plan cannot be run. It follows the
// definition step by step and shares no code with the search, whose every plan it checks.
func Evaluate(problem Problem, plan Plan) (Evaluation, error) {
	if err := problem.check(); err != nil {
		return Evaluation{}, err
	}
	r, err := problem.run(plan)
	if err != nil {
		return Evaluation{}, err
	}
	return r.Evaluation, nil
}

func (p *Problem) run(plan Plan) (*run, error) {
	r := &run{Problem: p, Evaluation: Evaluation{Steps: make([][]Timing, len(p.Orders))}, places: make([][]place, len(p.Orders))}
	if err := r.place(plan); err != nil {
		return nil, err
	}
	for order := range p.Orders {
		if last := p.lastStep(order); !r.at(last).timed {
			if err := r.timeUpTo(last); err != nil {
				return nil, err
			}
		}
	}
	r.score()
	return r, nil
}

func (p *Problem) lastStep(order int) StepID {
	return StepID{Order: order, Step: len(p.Orders[order].Steps) - 1}
}

// A run is the work on an evaluation.
type run struct {
	*Problem
	Evaluation
	places [][]place
	timed  []StepID // so far
}

type place struct {
	ahead                 StepID // on its machine
	listed, opened, timed bool
	followed              int // how many of the steps that it waits for have been looked at
}

func (r *run) at(id StepID) *place      { return &r.places[id.Order][id.Step] }
func (r *run) timing(id StepID) *Timing { return &r.Steps[id.Order][id.Step] }

// place notes where the plan has each step.
func (r *run) place(plan Plan) error {
	if len(plan) != len(r.Machines) {
		return fmt.Errorf("shop: the plan has lists for %d machines, but the problem has %d", len(plan), len(r.Machines))
	}
	for order, o := range r.Orders {
		r.Steps[order], r.places[order] = make([]Timing, len(o.Steps)), make([]place, len(o.Steps))
	}
	for machine, steps := range plan {
		first, ahead := r.Machines[machine].First, noStep
		if len(steps) < len(first) || !slices.Equal(steps[:len(first)], first) {
			return fmt.Errorf("shop: plan[%d] must begin with that machine's First", machine)
		}
		for _, id := range steps {
			if !r.has(id) || r.step(id).modeOn(machine) < 0 || r.at(id).listed {
				return fmt.Errorf("shop: plan[%d] has %s, which must exist, have a mode there, and be listed once", machine, id.name())
			}
			*r.at(id) = place{ahead: ahead, listed: true}
			*r.timing(id) = Timing{Machine: machine, Duration: r.step(id).Modes[r.step(id).modeOn(machine)].Duration}
			if !r.Machines[machine].Unlimited {
				ahead = id
			}
		}
	}
	for order, places := range r.places {
		if step := slices.IndexFunc(places, func(p place) bool { return !p.listed }); step >= 0 {
			return fmt.Errorf("shop: the plan lacks %s", StepID{Order: order, Step: step}.name())
		}
	}
	return nil
}

// awaited is the i-th step that one waits for, which may be noStep. ok is false past the last.
func (r *run) awaited(id StepID, i int) (_ StepID, ok bool) {
	after := r.Orders[id.Order].After
	switch {
	case i == 0:
		return r.at(id).ahead, true
	case id.Step > 0:
		return StepID{Order: id.Order, Step: id.Step - 1}, i == 1
	case i <= len(after):
		return r.lastStep(after[i-1].Order), true
	}
	return noStep, false
}

// timeUpTo times a step, and first all that it waits for.
func (r *run) timeUpTo(last StepID) error {
	for path := []StepID{last}; len(path) > 0; {
		id := path[len(path)-1]
		at := r.at(id)
		next, ok := r.awaited(id, at.followed)
		at.opened = true
		at.followed++
		switch {
		case !ok:
			r.time(id)
			r.timed = append(r.timed, id)
			at.timed, path = true, path[:len(path)-1]
		case next == noStep || r.at(next).timed:
		case r.at(next).opened:
			return &CycleError{Steps: path[slices.Index(path, next):]}
		default:
			path = append(path, next)
		}
	}
	return nil
}

// time starts a step as early as its order and its machine allow.
func (r *run) time(id StepID) {
	t, step, ahead := r.timing(id), r.step(id), r.at(id).ahead
	t.Ready, t.WaitedFor, t.Behind = r.ready(id)
	m := &r.Machines[t.Machine]
	free, family := max(0, m.From), m.Current
	if ahead != noStep {
		free, family = r.timing(ahead).End, &r.step(ahead).Family
	}
	if family != nil && *family != step.Family {
		t.Changeover = step.Changeover
		if len(m.Changeovers) > 0 {
			t.Changeover += m.Changeovers[*family][step.Family]
		}
	}
	free = m.work(free, t.Changeover)
	t.Start = max(t.Ready, free)
	if t.Duration > 0 {
		t.Start = m.work(t.Start, 1) - 1
	}
	t.End = m.work(t.Start, t.Duration)
	if free > t.Ready {
		t.WaitedFor, t.Behind = ForMachine, ahead
	} else if t.Start > t.Ready {
		t.WaitedFor, t.Behind = ForMachine, noStep
	}
}

func (r *run) ready(id StepID) (ready int64, cause Cause, behind StepID) {
	if id.Step > 0 {
		behind = StepID{Order: id.Order, Step: id.Step - 1}
		return r.timing(behind).End + r.step(behind).Wait, ForPreviousStep, behind
	}
	order, behind := &r.Orders[id.Order], noStep
	if order.Release > 0 {
		ready, cause = order.Release, ForRelease
	}
	for _, before := range order.After {
		last := r.lastStep(before.Order)
		if at := r.timing(last).End + max(before.Wait, r.step(last).Wait); at > ready {
			ready, cause, behind = at, ForPredecessor, last
		}
	}
	return ready, cause, behind
}

// work is when the machine has been open for a length of time since t.
func (m *Machine) work(t, length int64) int64 {
	next := sort.Search(len(m.Closed), func(i int) bool { return m.Closed[i].To > t })
	for _, closed := range m.Closed[next:] {
		open := max(0, closed.From-t)
		if length <= open {
			break
		}
		t, length = closed.To, length-open
	}
	return t + length
}

func (r *run) score() {
	n := len(r.Orders)
	r.End, r.Lateness, r.Tail = make([]int64, n), make([]int64, n), make([]bool, n)
	var counted []int
	for order := range r.Orders {
		r.End[order] = r.timing(r.lastStep(order)).End
		if r.End[order] > r.deadline(order) {
			r.Broken = append(r.Broken, ksum.Breach{Job: order, Late: r.End[order] - r.deadline(order)})
		}
		if !r.Orders[order].Undated {
			r.Lateness[order], counted = r.End[order]-r.Orders[order].Due, append(counted, order)
		}
	}
	if r.Objective == ksum.LateCount {
		for _, order := range slices.DeleteFunc(counted, func(order int) bool { return r.Lateness[order] <= 0 }) {
			r.Tail[order] = true
			r.Value += r.weight(order)
		}
		return
	}
	cost := func(order int) int64 { return r.weight(order) * r.Lateness[order] }
	slices.SortFunc(counted, func(a, b int) int { return cmp.Or(cmp.Compare(cost(b), cost(a)), cmp.Compare(r.End[b], r.End[a]), b-a) })
	for _, order := range counted[:cmp.Or(r.K, len(counted))] {
		r.Tail[order] = true
		if cost(order) > 0 || r.Objective == ksum.Lateness {
			r.Value += cost(order)
		}
	}
}
