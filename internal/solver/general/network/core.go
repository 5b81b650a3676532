package network

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/price"
)

// A core is a copy of the nodes that were lately on the shortest paths, with the arcs
// among them. While the multipliers change little, its shortest path is about the
// network's, and far quicker to find. It proves nothing.
type core struct {
	graph
	original []int32 // each node's number in the network
	sites    []site  // of the nodes, if prices may change
	tilts    []tilt  // by job, likewise
}

// A site is what it takes to price a node roughly: at its middle, less the most
// that it can gain at that rate by moving to either end.
type site struct {
	start, end        price.Point
	weight, halfWidth float32 // the first is 0 unless it is charged
	charge            float64
	middle            int64
}

// chooseCore copies about the given share of the nodes, by the last survey.
func (net *Network) chooseCore(share float64) {
	c, threshold := &net.core, net.slackBelow(share)
	nodes, arcs := int(min(1, 3*share)*float64(len(net.hot))), int(min(1, 2*share)*float64(len(net.arcs)))
	c.jobs, c.hot, c.arcs, c.original = net.jobs, append(emptied(c.hot, nodes), net.hot[0]), emptied(c.arcs, arcs), append(emptied(c.original, nodes), 0)
	numbers := net.freshNumbers()
	for x := int32(1); int(x) < len(net.hot); x++ {
		at := &net.nodes[x]
		if net.through(x) <= threshold {
			at.leftOut = 0
		} else if at.leftOut < math.MaxUint8 {
			at.leftOut++
		}
		if numbers[x] = -1; at.leftOut > coreMemory {
			continue
		}
		if numbers[x] = c.addCopy(net.hot[x], net.arcsInto(x), numbers); numbers[x] >= 0 {
			c.original = append(c.original, x)
		}
	}
	c.ending = renumbered(c.ending[:0], net.ending, numbers)
	net.Work += passWork*int64(len(net.hot)) + sourceWork*c.Size()
}

// slackBelow is a length of path within which about the given share of the nodes lie.
func (net *Network) slackBelow(share float64) length {
	room := net.room()
	if share >= 1 {
		return room
	}
	const samples = 500
	var lengths [samples]length
	for i := range int64(samples) {
		lengths[i] = net.through(int32(i * int64(len(net.hot)) / samples))
	}
	slices.Sort(lengths[:])
	return min(room, lengths[int(share*samples)]|tagMask)
}

// locateCore prepares the core for other prices.
func (net *Network) locateCore() {
	c := &net.core
	c.sites = emptied(c.sites, len(c.original))
	for _, x := range c.original {
		at := &net.nodes[x]
		middle := at.Lo + (at.Hi-at.Lo)/2
		s := site{end: net.Curve.Locate(middle), middle: middle}
		switch s.start = s.end; net.role(x) {
		case startJob, entryJob, exitJob, poolJob:
		case pauseJob:
			s.end = price.Point{}
		case resumeJob:
			s.start = price.Point{}
		default:
			job := &net.Model.Jobs[net.hot[x].job()]
			s.start, s.halfWidth = net.Curve.Locate(middle-job.Duration), float32(at.Hi-at.Lo)/2
			if net.hot[x].charged() {
				s.weight, s.charge = float32(job.Weight), float64(net.Span.Charge(job.Cost(at.Lo)))+float64(job.Weight)*float64(middle-at.Lo)
			}
		}
		c.sites = append(c.sites, s)
	}
	net.Work += locateWork * int64(len(c.sites))
}

// priceCore is setPrices for the core, roughly.
func (net *Network) priceCore(curve *price.Curve, multipliers []float64) {
	c := &net.core
	c.tilts = emptied(c.tilts, int(net.jobs+otherJobs))[:net.jobs+otherJobs]
	clear(c.tilts)
	net.links.tilts(c.tilts, multipliers[net.jobs+1:])
	for x := range c.sites {
		at, s := &c.sites[x], &c.hot[x]
		startPrice, slope, startPaid := curve.At(at.start)
		endPrice, _, endPaid := curve.At(at.end)
		half, tilt := float64(at.halfWidth), c.tilts[s.job()]
		s.cost = at.charge + endPaid - startPaid - half*math.Abs(float64(at.weight)+tilt.rate+endPrice-startPrice) + tilt.at(at.middle)
		s.rate, s.bend = float32(startPrice-half*math.Abs(slope)), float32(-slope/2)
	}
	for i, e := range c.ending {
		c.ending[i].refund = curve.Paid(net.nodes[c.original[e.node]].Hi)
	}
	net.Work += repriceWork * int64(len(c.sites))
}

// addUse adds how fast the cost of a node of the core, with the gap before it,
// grows with each price. It adds a job's end, from its origin, to the delays.
func (net *Network) addUse(use, delays []float64, curve *price.Curve, x int32, gap float32) {
	at, original := &net.core.sites[x], net.core.original[x]
	end := net.nodes[original].Hi
	switch net.role(original) {
	case startJob, exitJob, poolJob:
	case entryJob:
		curve.AddUse(use, 1, max(0, end-int64(gap)), end)
	case pauseJob:
		curve.AddUse(use, -1, 0, end)
	case resumeJob:
		curve.AddUse(use, 1, 0, end)
	default:
		startPrice, _, _ := curve.At(at.start)
		endPrice, _, _ := curve.At(at.end)
		j := net.hot[original].job()
		if float64(at.weight)+net.core.tilts[j].rate+endPrice > startPrice {
			end = net.nodes[original].Lo
		}
		delays[j] += float64(end - net.core.tilts[j].origin)
		curve.AddUse(use, 1, max(0, end-net.Model.Jobs[j].Duration-int64(gap)), end)
	}
}
