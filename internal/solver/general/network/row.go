package network

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
)

// A job shorter than a bucket can follow another within it, so a bucket's cells
// are put in topological order. Those on a common cycle form a tangle. The target
// visits a tangle once, and each of its members at most once, so the members can
// be taken in any fixed order instead, between a gate in and a gate out.

// A row is the scratch for one bucket.
type row struct {
	members []member
	earlier []arc // into the members, from nodes
	inner   []arc // into the members, from members
	arcs    []arc
	stack   []int32
	visits  int32
}

type member struct {
	approach
	earlier, inner [2]int // its ranges of the row's arcs
	visit, low     int32  // as in Tarjan's algorithm
	done           bool
	node           int32 // that its arcs leave from, or 0 if it cannot be reached
}

func (b *builder) addRow(cells []Cell) {
	r := &b.row
	r.members, r.earlier, r.inner = r.members[:0], r.earlier[:0], r.inner[:0]
	for i := range cells {
		c := &cells[i]
		x := member{approach: approach{Cell: c, job: &b.Model.Jobs[c.Job], pairs: b.Into(c.Job), verdicts: b.verdictsFor(c), room: float64(b.Span.Cutoff) - float64(c.onward), lo: packed.Forever, hi: -1}}
		x.earlier[0], x.inner[0] = len(r.earlier), len(r.inner)
		r.earlier, r.inner = b.joinEarlier(r.earlier, &x.approach), b.joinWithin(r.inner, &x.approach, cells)
		x.earlier[1], x.inner[1] = len(r.earlier), len(r.inner)
		r.members = append(r.members, x)
	}
	for i := range r.members {
		if r.members[i].visit == 0 {
			b.visit(int32(i))
		}
	}
}

// joinWithin appends the arcs into a cell from those of its own bucket.
func (b *builder) joinWithin(arcs []arc, a *approach, cells []Cell) []arc {
	if (a.Hi-a.job.Duration)>>b.shift < a.Hi>>b.shift {
		return arcs
	}
	b.Work += withinWork * int64(len(cells))
	for i := range cells {
		y := &cells[i]
		changeover := b.Model.Changeover(b.Model.Jobs[y.Job].Family, a.job)
		if lo, hi := a.arrival(y.Lo, y.Hi, changeover); lo <= hi && a.mayFollow(y.Job, lo, hi) && float64(y.upTo) <= a.room {
			arcs, a.lo, a.hi = append(arcs, arc{int32(i), a.gap(y.Hi, changeover)}), min(a.lo, lo), max(a.hi, hi)
		}
	}
	return arcs
}

// visit is Tarjan's search, which along incoming arcs ends with sources first.
func (b *builder) visit(i int32) {
	r := &b.row
	r.visits++
	x, depth := &r.members[i], len(r.stack)
	x.visit, x.low, r.stack = r.visits, r.visits, append(r.stack, i)
	for _, a := range r.inner[x.inner[0]:x.inner[1]] {
		y := &r.members[a.from]
		if y.visit == 0 {
			b.visit(a.from)
		}
		if !y.done {
			x.low = min(x.low, y.low)
		}
	}
	if x.low == x.visit {
		b.addComponent(r.stack[depth:])
		r.stack = r.stack[:depth]
	}
}

// addComponent adds one cell, or a tangle, if any arc leads to it.
func (b *builder) addComponent(component []int32) {
	r := &b.row
	r.arcs = r.arcs[:0]
	for _, i := range component {
		x := &r.members[i]
		r.arcs, x.done = append(r.arcs, r.earlier[x.earlier[0]:x.earlier[1]]...), true
		for _, a := range r.inner[x.inner[0]:x.inner[1]] {
			if from := r.members[a.from].node; from > 0 {
				r.arcs = append(r.arcs, arc{from, a.gap})
			}
		}
	}
	switch {
	case len(r.arcs) == 0:
	case len(component) == 1:
		x := &r.members[component[0]]
		b.publish(x, b.add(x.Job, node{Lo: x.lo, Hi: x.hi}, r.arcs))
	default:
		b.addTangle(component)
	}
}

func (b *builder) addTangle(component []int32) {
	r := &b.row
	slices.SortFunc(r.arcs, func(x, y arc) int { return cmp.Or(cmp.Compare(x.from, y.from), cmp.Compare(x.gap, y.gap)) })
	starts := node{Lo: packed.Forever}
	for _, i := range component {
		x := &r.members[i]
		starts.Lo, starts.Hi = min(starts.Lo, x.lo-x.job.Duration), max(starts.Hi, x.hi-x.job.Duration)
	}
	entry := b.add(b.jobs+entryJob, starts, slices.CompactFunc(r.arcs, func(x, y arc) bool { return x.from == y.from }))
	exit, latest := entry+int32(len(component))+1, int64(0)
	r.arcs = append(r.arcs[:0], arc{from: entry})
	for _, i := range component {
		x := &r.members[i]
		r.arcs, latest = append(r.arcs, arc{from: b.add(x.Job, node{Lo: x.lo, Hi: x.hi, entry: entry, exit: exit}, r.arcs)}), max(latest, x.hi)
		b.publish(x, exit)
	}
	b.add(b.jobs+exitJob, node{Lo: latest, Hi: latest}, r.arcs[1:])
}

// publish lets later cells follow a member, from the given node.
func (b *builder) publish(x *member, from int32) {
	x.node = from
	turn := b.turns[b.kind(x.Job, x.lo)]
	if x.hi-x.lo+1 < 1<<b.shift { // few can follow it, so it would break a chain
		turn += 2 * short(b.jobs)
	}
	b.ofFamily[x.job.Family] = append(b.ofFamily[x.job.Family], source{lo: x.lo, hi: x.hi, upTo: x.upTo, node: from, job: short(x.Job), turn: turn})
}
