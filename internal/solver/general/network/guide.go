package network

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/price"
)

// A Guide is a pruned network as a search over real orders sees it.
type Guide struct {
	*dominance.Facts
	Curve *price.Curve
	Stops []Stop // the start is stop 0
	// A partial order's bound is Constant, plus its charges, less the Multipliers of
	// its jobs, plus the rent up to its end and its last stop's path onward.
	Constant    float64
	Multipliers []float64
	Toll        float64 // adds to each charge

	next []int32
}

// A Stop is a job with a range of ends.
type Stop struct {
	Lo, Hi  int64
	Through float64 // the shortest whole path through here, up to a constant
	// The shortest path from here goes to the job toward first, and otherwise is
	// the shortest that does not.
	onward, otherwise float64
	Job, toward       int32
	pool, from, to    int32
}

// Onward bounds the path from a stop, given jobs that are done and so cannot be next.
func (s *Stop) Onward(done dominance.Set) float64 {
	if s.toward >= 0 && done.Has(s.toward) {
		return s.otherwise
	}
	return s.onward
}

// Next lists the stops that may follow one.
func (g *Guide) Next(s *Stop) (direct, pooled []int32) {
	if pool := &g.Stops[s.pool]; s.pool > 0 {
		pooled = g.next[pool.from:pool.to]
	}
	return g.next[s.from:s.to], pooled
}

// Guide describes the network as of the last Prune.
func (net *Network) Guide() *Guide {
	n := int32(len(net.Model.Jobs))
	net.stops = append(net.stops[:0], make([]Stop, len(net.nodes))...)
	g := &Guide{Facts: net.Facts, Curve: net.curve, Stops: net.stops, Multipliers: net.Multipliers, Toll: net.Multipliers[n],
		Constant: net.constant(net.Multipliers) - net.margin(net.Multipliers)}
	// An arc into a tangle leads to each member, and so does each member.
	links := func(link func(from, to int32)) {
		for x := int32(1); int(x) < len(net.nodes); x++ {
			switch at := &net.nodes[x]; {
			case at.Job >= n || at.exit < 0:
			case at.exit == 0:
				for _, a := range net.arcsInto(x) {
					link(a.from, x)
				}
			default:
				for _, a := range net.arcsInto(at.entry) {
					link(a.from, x)
				}
				link(at.exit, x)
			}
		}
	}
	links(func(from, _ int32) { g.Stops[from].to++ })
	var count int32
	for x := range g.Stops {
		at, onward := &net.nodes[x], &net.backward[x]
		size := g.Stops[x].to
		g.Stops[x], count = Stop{at.Lo, at.Hi, net.forward[x].best + onward.best, onward.best, onward.second, at.Job, onward.neighbour, 0, count, count}, count+size
		if onward.neighbour >= n {
			g.Stops[x].toward = noJob
		}
	}
	net.next = slices.Grow(net.next[:0], int(count))[:count]
	g.next = net.next
	links(func(from, to int32) { g.next[g.Stops[from].to], g.Stops[from].to = to, g.Stops[from].to+1 })
	for x := range int32(len(net.nodes)) {
		if net.forward[x].isPool {
			for _, a := range net.arcsInto(x) {
				g.Stops[a.from].pool = x
				// A tangle's exit leads to the pool of each family in it.
				for y := a.from - 1; net.nodes[y].exit == a.from; y-- {
					if net.Model.Jobs[net.nodes[y].Job].Family == net.nodes[x].family {
						g.Stops[y].pool = x
					}
				}
			}
		}
	}
	for x, at := range net.nodes {
		if s := &g.Stops[x]; at.exit > 0 { // the rest of the tangle may be any of it, or none
			exit := &g.Stops[at.exit]
			s.from, s.to = exit.from, exit.to
			s.onward, s.toward = min(net.backward[at.entry].best, net.backward[at.exit].best), noJob
		}
	}
	net.Work += 4 * net.Size()
	return g
}
