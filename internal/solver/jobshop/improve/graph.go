package improve

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A graph is a schedule as each machine's running order (the disjunctive graph). Every step keeps
// its machine, so timing one takes only a sum and a maximum.
//
// The steps are followed by one node that stands for none, and by one for the start of each machine.
type graph struct {
	*model.Model
	none    int32
	regular bool

	nodes  []node
	behind []int32 // by node: the next on its machine
	modes  []int32 // by step
	places []int32 // by node, in the list; those that are no step come first

	// The list has every step after those that it waits for. The trial's are the same between moves.
	list, trial []int32
	ends, tried []int64

	marks   []int32 // by node: the last stamp at which it was to be carried
	stamp   int32
	carried []int32
}

// A node starts no sooner than a lag after its source, nor than a changeover after the node ahead.
type node struct {
	lag, changeover, duration int64
	source, ahead             int32
}

func newGraph(m *model.Model) *graph {
	n, size := len(m.Steps), len(m.Steps)+1+len(m.Machines)
	g := &graph{
		Model: m, none: int32(n), regular: isRegular(m),
		nodes: make([]node, size), behind: make([]int32, size), modes: make([]int32, n), places: slices.Repeat([]int32{-1}, size),
		list: make([]int32, n), trial: make([]int32, n), ends: make([]int64, size), tried: make([]int64, size),
		marks: make([]int32, size), carried: make([]int32, n+1),
	}
	for i := range m.Machines {
		g.tried[g.startOf(int32(i))] = m.Machines[i].From
	}
	for j := range m.Orders {
		o := &m.Orders[j]
		g.nodes[o.From] = node{lag: o.Release, source: g.none}
		for a := o.From + 1; a < o.To; a++ {
			g.nodes[a] = node{lag: m.Steps[a-1].Wait, source: a - 1}
		}
	}
	return g
}

// isRegular reports whether no machine has breaks and no order has predecessors.
func isRegular(m *model.Model) bool {
	hasBreaks := func(mc model.Machine) bool { return mc.Hours != nil }
	isLinked := func(o model.Order) bool { return len(o.Before) > 0 }
	return !slices.ContainsFunc(m.Machines, hasBreaks) && !slices.ContainsFunc(m.Orders, isLinked)
}

// startOf is the node before a machine's first step. No step is ahead of another in outside work.
func (g *graph) startOf(machine int32) int32 {
	if g.Machines[machine].Unlimited {
		return g.none
	}
	return g.none + 1 + machine
}

func (g *graph) isStep(v int32) bool     { return v < g.none }
func (g *graph) machineOf(a int32) int32 { return g.Modes[g.modes[a]].Machine }
func (g *graph) end(a int32) int64       { return g.ends[a] }
func (g *graph) start(a int32) int64     { return g.ends[a] - g.nodes[a].duration }

func (g *graph) load(s *model.Schedule) {
	last := make([]int32, len(g.Machines))
	for i := range last {
		last[i] = g.startOf(int32(i))
		g.behind[last[i]] = g.none
	}
	for _, a := range s.List {
		machine := g.Modes[s.Mode[a]].Machine
		g.insert(a, spot{s.Mode[a], last[machine]})
		if last[machine] != g.none {
			last[machine] = a
		}
	}
	copy(g.trial, s.List)
	g.time(0)
	g.commit(0, len(g.list))
}

// A spot is a mode, and the node that a step follows there.
type spot struct{ mode, ahead int32 }

// moveTo puts a step in a spot, and returns the one that it had. The list is left as it is.
func (g *graph) moveTo(a int32, to spot) (from spot) {
	from = spot{g.modes[a], g.nodes[a].ahead}
	g.link(from.ahead, g.behind[a])
	g.insert(a, to)
	return from
}

func (g *graph) insert(a int32, at spot) {
	g.modes[a], g.nodes[a].duration = at.mode, g.Modes[at.mode].Duration
	g.link(a, g.behind[at.ahead])
	g.link(at.ahead, a)
}

func (g *graph) link(ahead, a int32) {
	g.behind[ahead], g.nodes[a].ahead = a, ahead
	g.behind[g.none] = g.none
	if g.HasChangeovers && a != g.none {
		g.nodes[a].changeover = g.changeover(g.machineOf(a), ahead, a)
	}
}

// changeover is what a node needs on a machine, right after another.
func (g *graph) changeover(machine, ahead, a int32) int64 {
	if !g.HasChangeovers || a == g.none {
		return 0
	}
	return g.changeoverOn(&g.Machines[machine], ahead, a)
}

func (g *graph) changeoverOn(mc *model.Machine, ahead, a int32) int64 {
	if g.isStep(ahead) {
		return mc.Changeover(g.Steps[ahead].Family, &g.Steps[a])
	}
	return mc.Changeover(mc.Current, &g.Steps[a])
}

// span is the places of the list that moving a step to a spot upsets.
func (g *graph) span(a int32, to spot) (from, until int) {
	from = int(g.places[a])
	until = max(from, int(g.places[to.ahead]))
	if met := g.behind[to.ahead]; met != g.none {
		from = min(from, int(g.places[met]))
	}
	return from, until
}

// reorder mends the trial list, now that the step in one place waits for that in a later one. It
// carries the first behind the second with all that wait for it, and reports whether there is no cycle.
func (g *graph) reorder(from, to int) bool {
	if from == to {
		return true
	}
	g.stamp++
	marks, stamp, trial, last := g.marks, g.stamp, g.trial, g.trial[to]
	marks[trial[from]], g.carried[0] = stamp, trial[from]
	carried, free := 1, from
	for _, a := range trial[from+1 : to+1] {
		n := &g.nodes[a]
		waits := count(marks[n.source] == stamp) | count(marks[n.ahead] == stamp)
		if !g.regular && g.awaitsMarkedOrder(a) {
			waits = 1
		}
		marks[a], g.carried[carried], trial[free] = stamp*int32(waits), a, a
		carried, free = carried+waits, free+1-waits
	}
	copy(trial[free:], g.carried[:carried])
	return marks[last] != stamp
}

func (g *graph) awaitsMarkedOrder(a int32) bool {
	isMarked := func(link model.Link) bool { return g.marks[g.Orders[link.Order].Last()] == g.stamp }
	return g.IsFirst(a) && slices.ContainsFunc(g.Orders[g.Steps[a].Order].Before, isMarked)
}

// time works out the tried ends from a place of the trial list on.
func (g *graph) time(from int) {
	ends, nodes := g.tried, g.nodes
	if g.regular {
		for _, a := range g.trial[from:] {
			n := &nodes[a]
			ends[a] = max(ends[n.source]+n.lag, ends[n.ahead]+n.changeover) + n.duration
		}
		return
	}
	for _, a := range g.trial[from:] {
		ends[a] = g.endAfter(a, ends[nodes[a].ahead])
	}
}

// endAfter is a step's end if the node ahead of it ends at the given time.
func (g *graph) endAfter(a int32, free int64) int64 {
	n := &g.nodes[a]
	if g.regular {
		return max(g.tried[n.source]+n.lag, free+n.changeover) + n.duration
	}
	hours := g.Machines[g.machineOf(a)].Hours
	return hours.End(max(g.Ready(a, g.tried), hours.End(free, n.changeover)), n.duration)
}

// commit takes the trial, whose list differs in the places from..to−1.
func (g *graph) commit(from, to int) {
	copy(g.ends, g.tried)
	for place := from; place < to; place++ {
		a := g.trial[place]
		g.list[place], g.places[a] = a, int32(place)
	}
}

// sortByStart keeps steps that are close in time close in the list. The list is nearly in that order.
func (g *graph) sortByStart() {
	for i, a := range g.list {
		for start := g.start(a); i > 0 && g.start(g.trial[i-1]) > start; i-- {
			g.trial[i] = g.trial[i-1]
		}
		g.trial[i] = a
	}
	g.commit(0, len(g.list))
}
