package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/queue"
	"github.com/ksum/ksum/shop"
)

// A floor is a plan that is being built step by step. Its times serve only to choose machines.
type floor struct {
	*wholeShop
	plan shop.Plan
	ends stepTable[int64]
}

func (s *wholeShop) newFloor() floor {
	return floor{s, make(shop.Plan, len(s.problem.Machines)), perStep[int64](s)}
}

// modes are those that the file leaves a step.
func (s *wholeShop) modes(id shop.StepID) []shop.Mode {
	step := s.step(id)
	if i := slices.IndexFunc(step.Modes, func(m shop.Mode) bool { return m.Machine == int(step.Given) }); i >= 0 {
		return step.Modes[i : i+1]
	}
	return step.Modes
}

// end is when a step would end if it ran next in a mode.
func (f floor) end(id shop.StepID, ready int64, mode shop.Mode) int64 {
	m, step := &f.problem.Machines[mode.Machine], f.step(id)
	free, family := m.From, m.Current
	if ahead := f.plan[mode.Machine]; len(ahead) > 0 && !m.Unlimited {
		last := ahead[len(ahead)-1]
		free, family = *f.ends.at(last), &f.step(last).Family
	}
	if family != nil && *family != step.Family {
		changeover := step.Changeover
		if m.Changeovers != nil {
			changeover += m.Changeovers[*family][step.Family]
		}
		free = worked(m.Closed, free, changeover)
	}
	return worked(m.Closed, max(ready, free), mode.Duration)
}

// add runs a step next, in the mode in which it ends first.
func (f floor) add(id shop.StepID, modes []shop.Mode) {
	ready := f.problem.Orders[id.Order].Release
	for _, need := range f.needs(id) {
		ready = max(ready, *f.ends.at(need.id)+need.wait)
	}
	soonest, machine := int64(math.MaxInt64), 0
	for _, mode := range modes {
		if end := f.end(id, ready, mode); end < soonest {
			soonest, machine = end, mode.Machine
		}
	}
	f.plan[machine], *f.ends.at(id) = append(f.plan[machine], id), soonest
}

// A rowOrder turns the file's rows into a plan: each machine takes its pinned steps, and then
// its rows from the top. Only where that would stall does a row pass one with a choice of machines.
type rowOrder struct {
	floor
	rows   []row
	rank   stepTable[int32] // in rows
	ready  queue.Queue
	parked []int32 // ready, but for the pins of their machines
}

type row struct {
	id     shop.StepID
	modes  []shop.Mode
	pinned bool
	placed bool
	// It must wait for what it needs, and for the row above it that is bound to the same machine.
	// It should wait for those above it that only may use one of its machines.
	awaited       []int32 // those that it must wait for
	must, should  int     // how many of each kind are left
	holds, delays []int32 // those that must wait for it, and those that should
}

// inRowOrder is the file's own plan. It fails with a shop.CycleError if that cannot be run.
func (s *wholeShop) inRowOrder() (plan shop.Plan, e shop.Evaluation, err error) {
	err = s.covered(func() error {
		o := rowOrder{floor: s.newFloor(), rank: perStep[int32](s)}
		o.listRows()
		o.link()
		for len(o.ready) > 0 {
			o.place(o.ready.Pop())
		}
		if stalled := slices.IndexFunc(o.rows, func(r row) bool { return !r.placed }); stalled >= 0 {
			return o.cycle(int32(stalled))
		}
		plan = o.plan
		e, err = s.evaluate(plan)
		return err
	})
	return plan, e, err
}

func (o *rowOrder) listRows() {
	isPinned := perStep[bool](o.wholeShop)
	for machine, m := range o.problem.Machines {
		for _, id := range m.First {
			modes := slices.DeleteFunc(slices.Clone(o.step(id).Modes), func(mode shop.Mode) bool { return mode.Machine != machine })
			o.rows, *isPinned.at(id) = append(o.rows, row{id: id, modes: modes, pinned: true}), true
		}
	}
	ids := o.ids()
	slices.SortStableFunc(ids, func(a, b shop.StepID) int { return cmp.Compare(o.step(a).Row, o.step(b).Row) })
	for _, id := range ids {
		if !*isPinned.at(id) {
			o.rows = append(o.rows, row{id: id, modes: o.modes(id)})
		}
	}
	for i, r := range o.rows {
		*o.rank.at(r.id) = int32(i)
	}
}

func (o *rowOrder) link() {
	const none = -1
	lastPossible := slices.Repeat([]int32{none}, len(o.plan))
	lastCertain := slices.Clone(lastPossible)
	for i := range int32(len(o.rows)) {
		r := &o.rows[i]
		for _, need := range o.needs(r.id) {
			r.awaited = append(r.awaited, *o.rank.at(need.id))
		}
		for _, mode := range r.modes {
			machine := mode.Machine
			if o.problem.Machines[machine].Unlimited {
				continue
			}
			if above := lastPossible[machine]; above != none {
				o.rows[above].delays = append(o.rows[above].delays, i)
				r.should++
			}
			lastPossible[machine] = i
			if len(r.modes) > 1 {
				continue
			}
			if above := lastCertain[machine]; above != none {
				r.awaited = append(r.awaited, above)
			}
			lastCertain[machine] = i
		}
		for _, awaited := range r.awaited {
			o.rows[awaited].holds = append(o.rows[awaited].holds, i)
		}
		r.must = len(r.awaited)
		o.offer(i)
	}
}

// offer queues a row that may run. One that would pass another comes after all that would not.
func (o *rowOrder) offer(i int32) {
	if r := &o.rows[i]; r.must == 0 && !r.placed {
		o.ready.Push(int64(min(1, r.should)), i)
	}
}

func (o *rowOrder) hasPinsLeft(mode shop.Mode) bool {
	return len(o.plan[mode.Machine]) < len(o.problem.Machines[mode.Machine].First)
}

func (o *rowOrder) place(i int32) {
	r := &o.rows[i]
	modes := r.modes
	if !r.pinned && slices.ContainsFunc(modes, o.hasPinsLeft) {
		modes = slices.DeleteFunc(slices.Clone(modes), o.hasPinsLeft)
	}
	if r.placed {
		return
	}
	if len(modes) == 0 {
		o.parked = append(o.parked, i)
		return
	}
	o.add(r.id, modes)
	r.placed = true
	for _, next := range r.holds {
		o.rows[next].must--
		o.offer(next)
	}
	for _, next := range r.delays {
		if o.rows[next].should--; o.rows[next].should == 0 {
			o.offer(next)
		}
	}
	if r.pinned && !o.hasPinsLeft(modes[0]) {
		for _, next := range o.parked {
			o.offer(next)
		}
		o.parked = nil
	}
}

// cycle follows what a stalled row waits for, until that comes round.
func (o *rowOrder) cycle(i int32) *shop.CycleError {
	var path []shop.StepID
	seenAt := map[int32]int{}
	for {
		if at, seen := seenAt[i]; seen {
			return &shop.CycleError{Steps: path[at:]}
		}
		r := &o.rows[i]
		seenAt[i], path = len(path), append(path, r.id)
		if next := slices.IndexFunc(r.awaited, func(awaited int32) bool { return !o.rows[awaited].placed }); next >= 0 {
			i = r.awaited[next]
		} else {
			machine := r.modes[0].Machine
			i = *o.rank.at(o.problem.Machines[machine].First[len(o.plan[machine])])
		}
	}
}
