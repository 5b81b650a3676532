package network

// survey labels every node with the paths to it and from it. It returns the
// bound, before its margin, and the share of the work of a pass that is spent on
// nodes beyond the cutoff.
func (net *Network) survey() (bound, waste float64) {
	least, _ := net.shortest(net.Multipliers, scaleFor(net.magnitude(net.Multipliers, net.Curve)))
	net.backward = emptied(net.backward, len(net.hot))[:len(net.hot)]
	onward, room, wasted := net.backward, net.room(), 0
	for x := range onward {
		onward[x] = noChoice
	}
	for _, e := range net.ending {
		onward[e.node].best = (-net.scale.length(e.refund)).tagged(noJob)
	}
	for x := int32(len(net.hot) - 1); x > 0; x-- {
		s, arcs := &net.hot[x], net.arcsInto(x)
		if net.through(x) > room {
			wasted += len(arcs) + nodeArcs
			continue
		}
		from, gapRent := onward[x].label(net.cost(s), s.job()), net.gapRent(s)
		avoided := net.unrepeated(int32(from.neighbour()))
		for _, a := range arcs {
			way := from.best
			if net.forward[a.from].best.tag() == avoided {
				way = from.avoiding(avoided)
			}
			onward[a.from] = onward[a.from].with(way + gapRent.of(a))
		}
	}
	net.Work += passWork * net.Size() / 2
	return least + net.constant(net.Multipliers), float64(wasted) / float64(2*net.Size())
}

// room is the longest that the target can be.
func (net *Network) room() length {
	return net.scale.length(float64(net.Span.Cutoff)-net.constant(net.Multipliers)+net.margin()) | tagMask
}

// through is the shortest path through a node.
func (net *Network) through(x int32) length {
	to, from := net.forward[x], net.backward[x]
	if net.unrepeated(int32(to.neighbour())) == from.best.tag() {
		return min(to.best.tagged(0)+from.second, to.second.tagged(0)+from.best)
	}
	return to.best.tagged(0) + from.best
}

// Prune drops the arcs and nodes that are on no path within the cutoff, by the
// last labels. The cutoff may have been lowered since.
func (net *Network) Prune() {
	net.Work += net.Size()
	number, room := net.freshNumbers(), net.room()
	nodes, arcs, next := int32(1), int32(0), int32(0)
	for x := int32(1); int(x) < len(net.hot); x++ {
		s, before, into := net.hot[x], arcs, net.arcs[next:net.hot[x].arcEnd]
		if number[x], next = -1, s.arcEnd; net.through(x) > room {
			continue
		}
		// A search in a tangle may need any of the arcs among the members that live.
		inTangle := net.nodes[x].exit > 0 || net.role(x) == exitJob
		from, job, gapRent := net.backward[x].label(net.cost(&s), s.job()), net.unrepeated(s.job()), net.gapRent(&s)
		for _, a := range into {
			if a.from = number[a.from]; a.from < 0 {
				continue
			}
			to := net.forward[a.from].avoiding(job)
			if inTangle || to.tagged(0)+gapRent.of(a)+from.avoiding(net.unrepeated(int32(to.tag()))) <= room {
				net.arcs[arcs], arcs = a, arcs+1
			}
		}
		if arcs > before {
			s.arcEnd, number[x] = arcs, nodes
			net.nodes[nodes], net.hot[nodes], net.forward[nodes], net.backward[nodes] = net.nodes[x], s, net.forward[x], net.backward[x]
			nodes++
		}
	}
	net.nodes, net.hot, net.arcs = net.nodes[:nodes], net.hot[:nodes], net.arcs[:arcs]
	for i := range net.nodes {
		if x := &net.nodes[i]; x.exit > 0 {
			x.entry, x.exit = number[x.entry], number[x.exit]
		}
	}
	net.ending = renumbered(net.ending[:0], net.ending, number)
}

func (net *Network) freshNumbers() []int32 {
	net.numbers = emptied(net.numbers, len(net.hot))[:len(net.hot)]
	net.numbers[0] = 0
	return net.numbers
}

// renumbered appends the endings whose nodes have a new number.
func renumbered(kept, endings []ending, number []int32) []ending {
	for _, e := range endings {
		if e.node = number[e.node]; e.node >= 0 {
			kept = append(kept, e)
		}
	}
	return kept
}

// Grid is the cells that are left, as of the last Prune before any Track.
func (net *Network) Grid() Grid {
	if net.untracked.Cells != nil {
		return net.untracked
	}
	g := Grid{net.shift, make([]Cell, 0, len(net.nodes)), true}
	constant := net.constant(net.Multipliers) - net.margin()
	for x := range int32(len(net.nodes)) {
		if net.role(x) >= 0 {
			continue
		}
		at, s := &net.nodes[x], &net.hot[x]
		c := Cell{at.Lo, at.Hi, roundDown(constant + net.scale.cost(net.forward[x].best)), roundDown(net.scale.cost(net.cost(s) + net.backward[x].best)), s.job()}
		if at.exit > 0 { // the paths through a tangle are not in the target's order
			c.upTo, c.onward = unbounded, unbounded
		}
		g.Cells = append(g.Cells, c)
	}
	return g
}
