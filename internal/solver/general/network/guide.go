package network

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/price"
)

// A Guide is a pruned network as a search over real orders sees it.
type Guide struct {
	*dominance.Facts
	Stops []Stop // the start is stop 0
	// A partial order's bound is Constant, plus its charges, less the Credit of
	// its jobs, plus the rent up to its end and its last stop's path onward.
	Constant float64
	Toll     float64 // adds to each charge

	multipliers []float64
	tilts       []tilt
	curve       *price.Curve
	next        []Link
}

// A Stop is a job with a range of ends.
type Stop struct {
	Lo, Hi int64
	// The shortest path from here goes to the job toward first, and otherwise is
	// the shortest that does not.
	onward, otherwise float64
	knot              price.Point
	Job, toward       int32
	pool              int32 // the stop whose list continues its own, or 0
	from, to          int32
	Through           float32 // by how much the shortest whole path through here is longer than any
}

// Onward bounds the path from a stop, given jobs that are done and so cannot be next.
func (s *Stop) Onward(done dominance.Set) float64 {
	if s.toward >= 0 && done.Has(s.toward) {
		return s.otherwise
	}
	return s.onward
}

// A Link leads to a stop.
type Link struct{ Stop, Job int32 }

// Next lists, in the buffer, the stops that may follow one and whose jobs are not done.
func (g *Guide) Next(buffer []Link, s *Stop, done dominance.Set) []Link {
	for count := 0; ; s = &g.Stops[s.pool] {
		links := g.next[s.from:s.to]
		buffer = slices.Grow(buffer[:count], len(links))[:count+len(links)]
		for _, link := range links { // with no branch, since none could be predicted
			buffer[count] = link
			count += int(^done[link.Job>>6] >> (link.Job & 63) & 1)
		}
		if s.pool == 0 {
			return buffer[:count]
		}
	}
}

// Credit is what a path gets back for a job that ends at the given time.
func (g *Guide) Credit(job int32, end int64) float64 {
	return g.multipliers[job] - g.tilts[job].at(end)
}

// Paid is the rent up to an end at the stop.
func (g *Guide) Paid(s *Stop, end int64) float64 { return g.curve.PaidAfter(s.knot, end) }

// Guide describes the network as of the last Prune.
func (net *Network) Guide() *Guide {
	net.stops = emptied(net.stops, len(net.nodes))[:len(net.nodes)]
	clear(net.stops)
	g := &Guide{Facts: net.Facts, curve: net.Curve, Stops: net.stops, multipliers: net.Multipliers, tilts: net.tilts, Toll: net.Multipliers[net.jobs],
		Constant: net.constant(net.Multipliers) - net.margin()}
	net.ways(func(from, _ int32) { g.Stops[from].to++ })
	count, least := int32(0), net.through(0)
	for x := range int32(len(g.Stops)) {
		at, onward, size := &net.nodes[x], &net.backward[x], g.Stops[x].to
		g.Stops[x] = Stop{Lo: at.Lo, Hi: at.Hi, Through: float32(net.scale.cost(net.through(x) - least)), onward: net.scale.cost(onward.best), otherwise: net.scale.cost(onward.second),
			Job: net.hot[x].job(), toward: int32(onward.best.tag()), from: count, to: count, knot: net.Curve.Locate(at.Lo)}
		if count += size; g.Stops[x].toward >= net.jobs {
			g.Stops[x].toward = nobody
		}
	}
	net.next = emptied(net.next, int(count))[:count]
	g.next = net.next
	net.ways(func(from, to int32) {
		g.next[g.Stops[from].to], g.Stops[from].to = Link{to, g.Stops[to].Job}, g.Stops[from].to+1
	})
	for x := range int32(len(net.nodes)) {
		net.share(g.Stops, x)
	}
	for x, at := range net.nodes {
		if s := &g.Stops[x]; at.exit > 0 { // the rest of the tangle may be any of it, or none
			exit := &g.Stops[at.exit]
			s.from, s.to = exit.from, exit.to
			s.onward, s.toward = net.scale.cost(min(net.backward[at.entry].best, net.backward[at.exit].best)), nobody
		}
	}
	net.Work += passWork * net.Size()
	return g
}

// ways lists the ways into each job's node. An arc into a tangle leads to each
// member, and so does each member. A resumption is passed through.
func (net *Network) ways(link func(from, to int32)) {
	for x := int32(1); int(x) < len(net.nodes); x++ {
		at, door := &net.nodes[x], x
		if net.role(x) >= 0 || at.exit < 0 {
			continue
		}
		if at.exit > 0 {
			door = at.entry
			link(at.exit, x)
		}
		for _, a := range net.arcsInto(door) {
			if net.Model.LastRelease == 0 || net.role(a.from) != resumeJob {
				link(a.from, x)
				continue
			}
			for _, wait := range net.arcsInto(a.from) {
				link(wait.from, x)
			}
		}
	}
}

// share tells the stops that lead to a pool or a pause of it.
//
// A tangle's exit leads to one for each member. The first of a member's own family
// leads on to all later ones that the exit does, by paths just as short.
func (net *Network) share(stops []Stop, x int32) {
	if net.role(x) != poolJob && net.role(x) != pauseJob {
		return
	}
	for _, a := range net.arcsInto(x) {
		stops[a.from].pool = x
		for y := a.from - 1; y > 0 && net.nodes[y].exit == a.from; y-- {
			if stops[y].pool == 0 && (net.role(x) == pauseJob || net.Model.Jobs[net.hot[y].job()].Family == int32(net.nodes[x].family)) {
				stops[y].pool = x
			}
		}
	}
}
