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
	neighbour, job int32 // of the best path, and of the node
}

const noJob = -1

var unreached = math.Inf(1)

// avoiding is the shortest path whose neighbouring job is not the given one.
func (l *label) avoiding(job int32) float64 {
	if l.neighbour == job {
		return l.second
	}
	return l.best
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

// shortest labels every node with the paths up to and including it. It returns
// the bound, before its margin, and the last node of the shortest path.
func (net *Network) shortest(multipliers []float64) (bound float64, last int32) {
	net.forward = slices.Grow(net.forward[:0], len(net.steps))[:len(net.steps)]
	labels, arcs, next := net.forward, net.arcs, int32(0)
	labels[0] = label{0, unreached, noJob, net.steps[0].job}
	for x := 1; x < len(labels); x++ {
		s := &net.steps[x]
		job, best, second, neighbour := s.job, unreached, unreached, int32(noJob)
		// This is label.offer, on registers: most of the engine's time is spent here.
		for _, a := range arcs[next:s.arcEnd] {
			y := &labels[a.from]
			if length := y.avoiding(job) + float64(a.rent); length < second {
				if length < best {
					if y.job != neighbour {
						second = best
					}
					best, neighbour = length, y.job
				} else if y.job != neighbour {
					second = length
				}
			}
		}
		cost := s.cost - multipliers[job]
		labels[x], next = label{best + cost, second + cost, neighbour, job}, s.arcEnd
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
	sum := float64(net.Model.Base(net.Span))
	for _, multiplier := range multipliers {
		sum += multiplier
	}
	return sum
}

func (net *Network) margin(multipliers []float64) float64 {
	var magnitude float64
	for _, multiplier := range multipliers {
		magnitude += math.Abs(multiplier)
	}
	return rent.Margin(net.Model, net.curve, net.Span, magnitude)
}

// trace yields the nodes of the shortest path, from its last back to the start.
func (net *Network) trace(last int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for x, after := last, int32(noJob); x > 0 && yield(x); {
			job, from, least := net.steps[x].job, int32(0), unreached
			for _, a := range net.arcsInto(x) {
				y := &net.forward[a.from]
				if length := y.avoiding(job) + float64(a.rent); length < least && y.job != after {
					from, least = a.from, length
				}
			}
			x, after = from, job
		}
	}
}
