package improve

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A tabu search is for k = 1. To beat the best value, each order must end by some time, so the longest
// path to those times must shrink. It always makes the move that promises the shortest, unless that
// undoes a recent one (Nowicki and Smutnicki, 1996). The moves are those of Zhang, Li, Guan and Rao (2007)
// within a block, and those of Mastrolilli and Gambardella (2000) to another machine.
type tabu struct {
	*workshop
	aim int64 // the value for which the margins are set

	// A step's tail is the most by which a path from its start passes an order's time, if it starts at 0.
	tails   []int64
	margins []int64 // by step: what is added to the tail of its successor
	next    []int32 // by step: that successor in its order, or none

	turn   int32
	banned []int32 // by a hash of two steps, or of a step and a mode: the turn until which that may not return

	path, run []int32 // a critical one, and part of a block in its new order
	record    int64   // the shortest longest path so far
	choice    choice
}

// A choice is the best move so far.
type choice struct {
	step   int32
	to     spot
	length int64
	ties   uint64
}

// nothing is the tail of no step.
const nothing = -model.Forever

// NewTabu mends for k = 1. The shop must be one that SuitsTabu.
func NewTabu(m *model.Model, seed uint64) *Mender {
	mender, n := newMender(m, 1, seed), len(m.Steps)
	t := &tabu{workshop: &mender.workshop, margins: make([]int64, n), next: make([]int32, n), banned: make([]int32, banSlots)}
	t.tails = slices.Repeat([]int64{nothing}, len(t.nodes))
	for a := range int32(n) {
		t.next[a], t.margins[a] = a+1, m.Steps[a].Wait
	}
	for j := range m.Orders {
		t.next[m.Orders[j].Last()] = t.startOfAny()
	}
	t.tails[t.startOfAny()] = 0
	mender.advance = t.advance
	return mender
}

// startOfAny is a node that follows no step on a machine. Its tail is 0, for the last steps to add their margins to.
func (t *tabu) startOfAny() int32 { return t.none + 1 }

// SuitsTabu reports whether a shop's paths are plain sums: it has no breaks and no predecessors.
func SuitsTabu(m *model.Model) bool { return isRegular(m) }

func (t *tabu) advance() {
	if t.made == 0 {
		clear(t.banned)
		t.turn, t.aim = 0, math.MaxInt64
		t.review()
		t.setMargins()
	}
	t.findTails(len(t.list))
	for until := t.made + tabuRefresh; t.made < until; t.made++ {
		t.turn++
		length := t.findPath()
		if length < t.record {
			t.record = length
			t.review()
		}
		if t.bestValue < t.aim {
			t.setMargins()
			t.findTails(len(t.list))
			continue
		}
		if !t.choose() {
			t.made = t.moves
			return
		}
		t.apply(t.choice.step, t.choice.to)
	}
}

// setMargins aims at the best value, or if there is none yet at the deadlines.
func (t *tabu) setMargins() {
	t.aim, t.record = t.bestValue, math.MaxInt64
	for j := range t.Orders {
		o := &t.Orders[j]
		latest := min(o.Deadline, t.Horizon)
		if t.aim < math.MaxInt64 {
			latest = min(latest, o.LastWithin(t.aim-1))
		}
		t.margins[o.Last()] = -max(latest, -t.Horizon)
	}
}

// findTails works them out for the steps before a place.
func (t *tabu) findTails(until int) {
	for _, a := range slices.Backward(t.list[:until]) {
		t.tails[a] = t.nodes[a].duration + max(t.orderTail(a), t.machineTail(t.behind[a]))
	}
	t.work += timeWork * int64(until)
}

func (t *tabu) orderTail(a int32) int64        { return t.margins[a] + t.tails[t.next[a]] }
func (t *tabu) machineTail(behind int32) int64 { return t.nodes[behind].changeover + t.tails[behind] }
func (t *tabu) ready(a int32) int64            { return t.ends[t.nodes[a].source] + t.nodes[a].lag }

// findPath lists a longest path from its end, and returns its length. Ties are settled at random.
func (t *tabu) findPath() (length int64) {
	a, bits := t.none, t.random.Uint64()
	length = math.MinInt64
	for j := range t.Orders {
		last := t.Orders[j].Last()
		if own := t.ends[last] + t.margins[last]; own > length || own == length && bits>>(j%64)&1 == 0 {
			a, length = last, own
		}
	}
	for t.path = t.path[:0]; t.isStep(a); bits = bits>>1 | bits<<63 {
		n := &t.nodes[a]
		t.path = append(t.path, a)
		a = n.source
		if t.ends[n.ahead]+n.changeover+int64(bits&1) > t.ends[n.source]+n.lag {
			a = n.ahead
		}
	}
	slices.Reverse(t.path)
	t.work += pathWork*int64(len(t.path)) + timeWork*int64(len(t.Orders))
	return length
}

// choose finds the best move, and reports whether there is any.
func (t *tabu) choose() bool {
	t.choice = choice{length: math.MaxInt64}
	for from, to := 0, 0; from < len(t.path); from = to {
		for to++; to < len(t.path) && t.nodes[t.path[to]].ahead == t.path[to-1]; to++ {
		}
		block := t.path[from:to]
		for len(block) > 0 && t.Steps[block[0]].Pin > 0 {
			block = block[1:]
		}
		t.tryBlock(block)
		for _, a := range block {
			t.tryMachines(a)
		}
	}
	return t.choice.ties > 0
}

// tryBlock tries to change the first or last of some steps that run with no pause. Any other
// change leaves the path as long as it is, but for changeovers.
func (t *tabu) tryBlock(block []int32) {
	last := len(block) - 1
	for i := 1; i <= last; i++ {
		t.tryForward(block[:i+1])
		if i > 1 {
			t.tryBackward(block[:i+1])
		}
		if i < last {
			t.tryForward(block[i:])
		}
		if i < last-1 {
			t.tryBackward(block[i:])
		}
	}
}

// tryForward runs the last of some steps first, unless it might wait for one of them.
func (t *tabu) tryForward(steps []int32) {
	a, passed := steps[len(steps)-1], steps[:len(steps)-1]
	if source := t.nodes[a].source; source == passed[0] || t.isStep(source) && t.start(source) >= t.ends[passed[0]] {
		return
	}
	isBanned := slices.ContainsFunc(passed, func(b int32) bool { return t.isBanned(a, b) })
	t.run = append(append(t.run[:0], a), passed...)
	t.consider(a, spot{t.modes[a], t.nodes[passed[0]].ahead}, t.through(steps), isBanned)
}

// tryBackward is the mirror image.
func (t *tabu) tryBackward(steps []int32) {
	a, passed, last := steps[0], steps[1:], steps[len(steps)-1]
	if next := t.next[a]; next == last || t.isStep(next) && t.tails[next]-t.nodes[next].duration >= t.tails[last] {
		return
	}
	isBanned := slices.ContainsFunc(passed, func(b int32) bool { return t.isBanned(b, a) })
	t.run = append(append(t.run[:0], passed...), a)
	t.consider(a, spot{t.modes[a], last}, t.through(steps), isBanned)
}

// through is about the longest path through the run, once that has replaced some steps.
func (t *tabu) through(steps []int32) (length int64) {
	machine, ahead := t.machineOf(steps[0]), t.nodes[steps[0]].ahead
	end, length := t.ends[ahead], int64(nothing)
	for _, a := range t.run {
		end = max(t.ready(a), end+t.changeover(machine, ahead, a)) + t.nodes[a].duration
		length, ahead = max(length, end+t.orderTail(a)), a
	}
	behind := t.behind[steps[len(steps)-1]]
	t.work += throughWork * int64(len(steps)+2)
	return max(length, end+t.changeover(machine, ahead, behind)+t.tails[behind])
}

// tryMachines tries a step's other modes, at each spot that is not sure to be worse than another.
func (t *tabu) tryMachines(a int32) {
	ready, tail := t.ready(a), t.orderTail(a)
	for mode := t.Steps[a].From; mode < t.Steps[a].To; mode++ {
		if mode == t.modes[a] {
			continue
		}
		machine, isBanned := t.Modes[mode].Machine, t.isBanned(a, ^mode)
		for ahead := t.startOf(machine); ; ahead = t.behind[ahead] {
			behind := t.behind[ahead]
			t.work += timeWork
			if behind != t.none && (t.Steps[behind].Pin > 0 || t.ends[behind] <= ready) {
				continue
			}
			end := max(ready, t.ends[ahead]+t.changeover(machine, ahead, a)) + t.Modes[mode].Duration
			t.consider(a, spot{mode, ahead}, end+max(tail, t.changeover(machine, a, behind)+t.tails[behind]), isBanned)
			t.work += throughWork
			if t.tails[behind] <= tail || behind == t.none {
				break
			}
		}
	}
}

// consider takes a banned move only for a new record, or if there is no other.
func (t *tabu) consider(a int32, to spot, length int64, isBanned bool) {
	if isBanned && length >= t.record {
		length = math.MaxInt64
	}
	c := &t.choice
	if length > c.length {
		return
	}
	if length < c.length {
		c.ties = 0
	}
	c.ties++
	if c.ties == 1 || t.random.Uint64()%c.ties == 0 {
		c.step, c.to, c.length = a, to, length
	}
}

func (t *tabu) ban(a, b int32) *int32 {
	const spread = 0x9e3779b1
	return &t.banned[(uint32(a)*spread>>8+uint32(b))%banSlots]
}

func (t *tabu) isBanned(a, b int32) bool { return *t.ban(a, b) > t.turn }

// apply makes a move and bans its reverse. One that turns out to close a cycle is itself banned.
func (t *tabu) apply(a int32, to spot) {
	from, until := t.span(a, to)
	expiry := t.turn + tenureLeast + int32(t.random.Uint64()%tenureRange)
	was := t.moveTo(a, to)
	t.work += reorderWork * int64(until-from)
	if !t.reorder(from, until) {
		copy(t.trial[from:until+1], t.list[from:])
		t.moveTo(a, was)
		t.banReturn(a, to, was, expiry)
		return
	}
	t.time(from)
	t.commit(from, until+1)
	t.work += timeWork * int64(len(t.list)-from)
	t.findTails(until + 1)
	t.banReturn(a, was, to, expiry)
}

// banReturn keeps a step from a spot that it has left for the present one.
func (t *tabu) banReturn(a int32, left, present spot, expiry int32) {
	switch {
	case left.mode != present.mode:
		*t.ban(a, ^left.mode) = expiry
	case t.places[left.ahead] > t.places[a]:
		for b := left.ahead; b != a; b = t.nodes[b].ahead {
			*t.ban(b, a) = expiry
		}
	default:
		for b := t.behind[left.ahead]; b != a; b = t.behind[b] {
			*t.ban(a, b) = expiry
		}
	}
}
