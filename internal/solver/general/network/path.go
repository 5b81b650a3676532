package network

import (
	"iter"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/rent"
)

// A label holds the shortest path to a node or from it, and the shortest whose
// neighbouring job is another. With the two, no path need go from a job to
// another and straight back.
type label struct {
	best, second   float64
	other          float64 // in a pool, the shortest path through another of its jobs
	neighbour, job int32   // of the best path, and of the node
	isPool         bool
}

const noJob = -1

var (
	unreached = math.Inf(1)
	noPath    = label{best: unreached, second: unreached, other: unreached, neighbour: noJob, job: noJob}
)

// avoiding is the shortest path whose neighbouring job is not the given one.
func (l *label) avoiding(job int32) float64 {
	if l.neighbour == job {
		return l.second
	}
	return l.best
}

// besides bounds the paths through a pool that avoid the given job, and go
// through another job than the label's.
func (l *label) besides(job int32) float64 {
	if l.neighbour == job {
		return l.second
	}
	return l.other
}

// offer considers a path with the given length and neighbouring job.
func (l *label) offer(length float64, job int32) {
	switch {
	case length >= l.second:
	case length < l.best:
		if job != l.neighbour {
			l.second = l.best
		}
		l.best, l.neighbour = length, job
	case job != l.neighbour:
		l.second = length
	}
}

func (net *Network) arcsInto(x int32) []arc {
	return net.arcs[net.steps[x-1].arcEnd:net.steps[x].arcEnd]
}

// setCredits works out what a path gets for each kind of node.
func (net *Network) setCredits(multipliers []float64) {
	n := len(net.Model.Jobs)
	net.credits = net.credits[:0]
	for _, multiplier := range multipliers[:n] {
		net.credits = append(net.credits, multiplier, multiplier-multipliers[n])
	}
	net.credits = append(net.credits, make([]float64, 2*otherJobs)...)
}

// cost is what a node adds to a path, as of the last pass.
func (net *Network) cost(s *step) float64 { return s.cost - net.credits[s.kind] }

// shortest labels every node with the paths up to and including it. It returns
// the bound, before its margin, and the last node of the shortest path.
func (net *Network) shortest(multipliers []float64) (bound float64, last int32) {
	net.setCredits(multipliers)
	net.forward = slices.Grow(net.forward[:0], len(net.steps))[:len(net.steps)]
	labels, arcs, next, pools := net.forward, net.arcs, int32(0), int32(len(net.Model.Jobs))+poolJob
	labels[0] = label{second: unreached, neighbour: noJob, job: net.steps[0].job()}
	for x := 1; x < len(labels); x++ {
		s := &net.steps[x]
		job, best, second, neighbour, into := s.job(), unreached, unreached, int32(noJob), arcs[next:s.arcEnd]
		if next = s.arcEnd; job == pools {
			labels[x] = noPath
			labels[x].isPool = true
			for _, a := range into {
				labels[x].merge(&labels[a.from])
			}
			continue
		}
		// This is label.offer, on registers: most of the engine's time is spent here.
		for _, a := range into {
			y := &labels[a.from]
			length := y.avoiding(job) + float64(a.rent)
			if length >= second {
				continue
			}
			if length < best {
				if y.job != neighbour {
					second = best
				}
				best, neighbour = length, y.job
			} else if y.job != neighbour {
				second = length
			}
			if y.isPool {
				second = lesser(second, y.besides(job)+float64(a.rent))
			}
		}
		cost := net.cost(s)
		l := &labels[x]
		l.best, l.second, l.neighbour, l.job, l.isPool = best+cost, second+cost, neighbour, job, false
	}
	net.Work += int64(len(arcs) + 8*len(labels))
	bound = unreached
	for _, e := range net.ending {
		if length := labels[e.node].best - e.refund; length < bound {
			bound, last = length, e.node
		}
	}
	return bound + net.constant(multipliers), last
}

// constant is what every path's bound has besides its length.
func (net *Network) constant(multipliers []float64) float64 {
	m := net.Model
	sum := float64(m.Base(net.Span)) - multipliers[len(m.Jobs)]*float64(m.MostCharged(net.Span))
	for _, multiplier := range multipliers[:len(m.Jobs)] {
		sum += multiplier
	}
	return sum
}

func (net *Network) margin(multipliers []float64) float64 {
	magnitude := multipliers[len(multipliers)-1] * float64(net.Span.K+len(net.Model.Fixed))
	for _, multiplier := range multipliers {
		magnitude += math.Abs(multiplier)
	}
	return rent.Margin(net.Model, net.curve, net.Span, magnitude)
}

// trace yields the nodes of the shortest path, from its last back to the start.
func (net *Network) trace(last int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		job, after := int32(noJob), int32(noJob)
		for x := last; x > 0 && yield(x); {
			if !net.forward[x].isPool {
				job, after = net.steps[x].job(), job
			}
			from, least := int32(0), unreached
			for _, a := range net.arcsInto(x) {
				y := &net.forward[a.from]
				length := y.avoiding(job)
				if y.job == after && y.isPool {
					length = y.besides(job)
				} else if y.job == after {
					length = math.MaxFloat64 // only if there is no other way
				}
				if length += float64(a.rent); length < least {
					from, least = a.from, length
				}
			}
			x = from
		}
	}
}
