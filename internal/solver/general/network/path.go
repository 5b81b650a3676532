package network

import (
	"iter"
)

// A graph has no cycle: its nodes come after those that they follow.
type graph struct {
	jobs   int32
	hot    []hotNode
	arcs   []arc
	ending []ending

	// As of the last pass:
	scale   scale
	credits []float64 // by kind
	forward []label
}

// A hotNode is the part of a node that the passes read.
type hotNode struct {
	cost       float64 // the least that it pays
	rate, bend float32 // of the rent before it, as in Curve.Leading
	kind       int32   // twice its job, plus 1 if that is charged there
	arcEnd     int32   // its incoming arcs run from the previous hotNode's end up to here
}

func (s *hotNode) job() int32    { return s.kind >> 1 }
func (s *hotNode) charged() bool { return s.kind&1 != 0 }

type arc struct {
	from int32
	gap  float32 // for the changeover and the wait, rounded down
}

// An ending is a node at which a path may stop, with the most rent that it gets back.
type ending struct {
	node   int32
	refund float64
}

// A gapRent gives the least that the arcs into one node pay.
type gapRent struct{ rate, bend float64 }

func (g *graph) gapRent(s *hotNode) gapRent {
	return gapRent{float64(s.rate) * float64(g.scale), float64(s.bend) * float64(g.scale)}
}

func (t gapRent) of(a arc) length {
	gap := float64(a.gap)
	return length(gap*(t.rate+t.bend*gap)) << tagBits
}

// Size is about the work of one pass.
func (g *graph) Size() int64 { return int64(3*len(g.arcs)/2 + 10*len(g.hot)) }

func (g *graph) arcsInto(x int32) []arc { return g.arcs[g.hot[x-1].arcEnd:g.hot[x].arcEnd] }

// addCopy adds a node of another graph, with the arcs whose sources have a number
// in this one. If there are none, it returns −1 instead.
func (g *graph) addCopy(s hotNode, arcs []arc, numbers []int32) int32 {
	before := len(g.arcs)
	for _, a := range arcs {
		if a.from = numbers[a.from]; a.from >= 0 {
			g.arcs = append(g.arcs, a)
		}
	}
	if len(g.arcs) == before {
		return -1
	}
	s.arcEnd = int32(len(g.arcs))
	g.hot = append(g.hot, s)
	return int32(len(g.hot) - 1)
}

// cost is what a node adds to a path.
func (g *graph) cost(s *hotNode) length { return g.scale.length(s.cost - g.credits[s.kind]) }

// unrepeated is the job that a path must not have had just before the given node's neighbour.
func (g *graph) unrepeated(job int32) length {
	if job >= g.jobs {
		return nobody
	}
	return length(job)
}

// shortest labels every node with the paths up to and including it. It returns
// the cost of the shortest whole path, and its last node.
func (g *graph) shortest(multipliers []float64, scale scale) (cost float64, last int32) {
	g.scale, g.credits = scale, g.credits[:0]
	for _, multiplier := range multipliers[:g.jobs] {
		g.credits = append(g.credits, multiplier, multiplier-multipliers[g.jobs])
	}
	g.credits = append(g.credits, make([]float64, 2*otherJobs)...)
	g.forward = emptied(g.forward, len(g.hot))[:len(g.hot)]
	labels, next := g.forward, int32(0)
	labels[0] = label{length(g.hot[0].job()), unreached}
	for x := 1; x < len(labels); x++ {
		s := &g.hot[x]
		labels[x], next = choose(labels, g.arcs[next:s.arcEnd], g.unrepeated(s.job()), g.gapRent(s)).label(g.cost(s), s.job()), s.arcEnd
	}
	least := unreached
	for _, e := range g.ending {
		if whole := labels[e.node].best - scale.length(e.refund); whole < least {
			least, last = whole, e.node
		}
	}
	return scale.cost(least), last
}

// choose is apart from its caller, so that its loops have the registers to themselves.
func choose(labels []label, arcs []arc, job length, t gapRent) choice {
	c := noChoice
	if t == (gapRent{}) {
		for _, a := range arcs {
			c = c.with(labels[a.from].avoiding(job))
		}
		return c
	}
	for _, a := range arcs {
		c = c.with(labels[a.from].avoiding(job) + t.of(a))
	}
	return c
}

// trace yields the nodes of the shortest path, from its last back to the start,
// each with the gap before it.
func (g *graph) trace(last int32) iter.Seq2[int32, float32] {
	return func(yield func(int32, float32) bool) {
		for x, after := last, length(nobody); x > 0; {
			s := &g.hot[x]
			job, gapRent, taken, least := g.unrepeated(s.job()), g.gapRent(s), arc{}, unreached
			for _, a := range g.arcsInto(x) {
				if way := g.forward[a.from].avoiding(job) + gapRent.of(a); way < least && way.tag() != after {
					taken, least = a, way
				}
			}
			if !yield(x, taken.gap) {
				return
			}
			x, after = taken.from, job
		}
	}
}
