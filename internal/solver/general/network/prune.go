package network

import (
	"math"
	"slices"
)

// Prune drops the arcs and nodes that are on no path within the cutoff, and
// labels the rest with the paths onward from them.
func (net *Network) Prune() {
	net.shortest(net.Multipliers)
	room := float64(net.Span.Cutoff) - net.constant(net.Multipliers) + net.margin(net.Multipliers)
	net.backward = slices.Grow(net.backward[:0], len(net.steps))[:len(net.steps)]
	for x := range net.backward {
		net.backward[x] = noPath
	}
	for _, e := range net.ending {
		net.backward[e.node].best = -e.refund
	}
	for x := int32(len(net.steps) - 1); x > 0; x-- {
		s, onward, arcs := &net.steps[x], net.backward[x], net.arcsInto(x)
		cost := net.cost(s)
		// A search in a tangle may need any of the arcs among the members that live.
		inTangle, lives := net.nodes[x].exit > 0 || s.job() == int32(len(net.Model.Jobs))+exitJob, net.forward[x].best+onward.best <= room
		for i, a := range arcs {
			y := &net.forward[a.from]
			job, added := net.steps[a.from].job(), cost+float64(a.rent)
			length := onward.avoiding(job) + added
			switch back := &net.backward[a.from]; {
			case !lives || !inTangle && y.avoiding(s.job())+length > room:
				arcs[i].from = -1
			case net.forward[x].isPool:
				back.offer(length, onward.job)
				back.second = lesser(back.second, onward.besides(job))
			case y.isPool:
				back.merge(&label{best: onward.best + added, second: onward.second + added, neighbour: onward.neighbour, job: s.job()})
			default:
				back.offer(length, s.job())
			}
		}
	}
	net.Work += int64(3*len(net.arcs) + 20*len(net.steps))
	net.compact()
}

// compact removes the arcs marked by Prune, and the nodes that are left without any.
func (net *Network) compact() {
	number := make([]int32, len(net.steps))
	nodes, arcs, next := int32(1), int32(0), int32(0)
	for x := 1; x < len(net.steps); x++ {
		s, before := net.steps[x], arcs
		for _, a := range net.arcs[next:s.arcEnd] {
			if a.from >= 0 && number[a.from] >= 0 {
				net.arcs[arcs], arcs = arc{number[a.from], a.rent}, arcs+1
			}
		}
		if number[x], next = -1, s.arcEnd; arcs > before {
			s.arcEnd, number[x] = arcs, nodes
			net.nodes[nodes], net.steps[nodes], net.forward[nodes], net.backward[nodes] = net.nodes[x], s, net.forward[x], net.backward[x]
			nodes++
		}
	}
	net.nodes, net.steps, net.arcs = net.nodes[:nodes], net.steps[:nodes], net.arcs[:arcs]
	for i := range net.nodes {
		if x := &net.nodes[i]; x.exit > 0 {
			x.entry, x.exit = number[x.entry], number[x.exit]
		}
	}
	net.findEndings()
}

// Size is about the work of one pass.
func (net *Network) Size() int64 { return int64(len(net.arcs) + 8*len(net.steps)) }

// Grid is the cells that are left, as of the last Prune.
func (net *Network) Grid() Grid {
	g := Grid{net.shift, make([]Cell, 0, len(net.nodes)), true}
	constant := net.constant(net.Multipliers) - net.margin(net.Multipliers)
	for i, x := range net.nodes {
		if int(x.Job) >= len(net.Model.Jobs) {
			continue
		}
		x.upTo, x.onward = constant+net.forward[i].best, net.cost(&net.steps[i])+net.backward[i].best
		if x.exit > 0 { // the paths through a tangle are not in the target's order
			x.upTo, x.onward = math.Inf(-1), math.Inf(-1)
		}
		g.Cells = append(g.Cells, x.Cell)
	}
	return g
}
