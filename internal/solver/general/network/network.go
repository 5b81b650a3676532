// Package network bounds a span by a shortest path, after Tanaka, Fujikuma and
// Araki (J. Scheduling 12, 2009), but over buckets of time, so that the size of
// the numbers does not matter.
//
// A node is "this job ends in this bucket", and an arc "this one follows that".
// The target order (see package dominance) is a path. Other paths may repeat or
// skip jobs, for which a Lagrangian multiplier of each job charges. They may also
// gain time within a bucket. So every job, changeover and wait pays rent, and the
// rent of all time is paid back at the end: that costs a real order nothing, and
// leaves little to gain.
//
//   - grid.go and refine.go cut the times that are still possible into buckets.
//   - build.go, row.go, pool.go and wait.go join them by arcs.
//   - path.go finds the shortest path.
//   - links.go prices predecessors.
//   - ascent.go looks for multipliers and prices, on the few nodes of core.go.
//   - prune.go drops what lies on no path within the cutoff.
//   - track.go keeps paths from skipping or repeating some jobs.
package network

import (
	"math"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/price"
)

// A node is a cell of a job, or else has one of the roles below.
type node struct {
	Lo, Hi int64
	// For a member of a tangle, its two gates; otherwise 0.
	entry, exit int32
	longestGap  float32 // of its arcs
	family      short   // of a pool
	leftOut     uint8   // of how many cores in a row
}

// A short is the number of a job or a family, in few bytes.
type short = int16

// The nodes that have no job are numbered as jobs from n on, by their role.
const (
	startJob = iota
	entryJob
	exitJob
	poolJob
	pauseJob
	resumeJob
	otherJobs
)

// What a node and an arc hold, with room for the slices' growth, a core and a Guide.
const nodeBytes, arcBytes = 280, 24

// A Network is the graph of one span.
type Network struct {
	*dominance.Facts
	*Storage
	Curve *price.Curve
	// Multipliers has one entry for each job, and then the toll: what a path pays
	// for each job that is charged, and gets back for each that may be. The links' follow.
	Multipliers []float64
	Work        int64 // done so far

	links     Links
	tilts     []tilt // by job, as of the last pricing
	shift     uint
	untracked Grid // set by Track, after which a cell has several nodes
}

// A Storage passes from one network to the next, since fresh memory costs more than using it.
type Storage struct {
	// LeastChained, if not 0, is the fewest nodes that get a chain of pools. It is for tests.
	LeastChained int

	cells [2][]Cell // of a refiner

	graph
	nodes    []node   // the start is node 0
	backward []choice // of the paths onward, without the node itself
	numbers  []int32  // of the nodes, in a smaller graph
	core     core

	// What the next job to be tracked is copied into.
	spareNodes []node
	spareHot   []hotNode
	spareArcs  []arc

	// While building: the nodes so far by bucket, as their own family sees them and as others do.
	ofFamily, pooled [][]source
	sources          []source // behind ofFamily
	stops            []Stop
	next             []Link
}

// emptied has room for the given number of items. Unlike slices.Grow, it touches
// no new memory, so spare room costs little and saves leaving a slice behind later.
func emptied[T any](items []T, capacity int) []T {
	if cap(items) < capacity {
		return limit.Room[T](capacity + max(capacity/4, min(4*capacity, mostSpareItems)))
	}
	return items[:0]
}

// role is below 0 for the cell of a job.
func (net *Network) role(x int32) int32 { return net.hot[x].job() - net.jobs }

// setPrices works out what every node, gap and ending pays.
func (net *Network) setPrices(curve *price.Curve) {
	net.Curve = curve
	net.links.tilts(net.tilts, net.Multipliers[net.jobs+1:])
	for x := range int32(len(net.nodes)) {
		at, s := &net.nodes[x], &net.hot[x]
		var duration int64
		switch net.role(x) {
		case startJob, entryJob, exitJob, poolJob:
		case pauseJob:
			s.cost = -curve.Paid(at.Hi)
		case resumeJob:
			s.cost = curve.Paid(at.Hi)
		default:
			job, tilt := &net.Model.Jobs[s.job()], net.tilts[s.job()]
			s.cost, duration = tilt.at(at.Lo)+floor.Least(curve, net.Span, job, tilt.rate, at.Lo, at.Hi), job.Duration
		}
		if at.longestGap > 0 {
			rate, bend := curve.Leading(at.Lo-duration, at.Hi-duration, int64(at.longestGap))
			s.rate, s.bend = roundDown(rate), roundDown(bend)
		}
	}
	net.Work += pricingWork * int64(len(net.nodes))
	net.findEndings()
}

func roundDown(x float64) float32 {
	rounded := float32(x)
	if float64(rounded) > x {
		return math.Nextafter32(rounded, float32(math.Inf(-1)))
	}
	return rounded
}

// mayEnd reports whether a node can be last. A tangle is left by its gate.
func (net *Network) mayEnd(x int32) bool {
	at := &net.nodes[x]
	return at.Hi >= net.Model.EarliestEnd && (net.role(x) < 0 && at.exit == 0 || net.role(x) == exitJob)
}

func (net *Network) findEndings() {
	net.ending = net.ending[:0]
	for x := range int32(len(net.nodes)) {
		if net.mayEnd(x) {
			net.ending = append(net.ending, ending{x, net.Curve.Paid(net.nodes[x].Hi)})
		}
	}
}

// constant is what every path's bound has besides its length.
func (net *Network) constant(multipliers []float64) float64 {
	m := net.Model
	sum := float64(m.Base(net.Span)) - multipliers[len(m.Jobs)]*float64(m.MostCharged(net.Span))
	for _, multiplier := range multipliers[:len(m.Jobs)] {
		sum += multiplier
	}
	return sum + net.links.constant(multipliers[net.jobs+1:])
}

// magnitude exceeds every sum along the target, and the cost of every node.
func (net *Network) magnitude(multipliers []float64, curve *price.Curve) float64 {
	sum := multipliers[net.jobs] * float64(net.Span.K+len(net.Model.Fixed))
	for _, multiplier := range multipliers[:net.jobs+1] {
		sum += math.Abs(multiplier)
	}
	sum += net.links.magnitude(multipliers[net.jobs+1:], net.Model.Horizon)
	sum = floor.Magnitude(net.Model, curve, net.Span, sum)
	return sum + floor.Margin(net.Model, curve, sum)
}

// margin is more than the error of a bound from the last pass. For each job, the
// target has at most four costs that were turned into lengths.
func (net *Network) margin() float64 {
	return floor.Margin(net.Model, net.Curve, net.magnitude(net.Multipliers, net.Curve)) + 4*float64(net.jobs+1)/float64(net.scale)
}
