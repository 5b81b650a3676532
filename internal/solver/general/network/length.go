package network

import "math"

// A length is a path's, in fixed point, with a job's number as a tag in its low
// bits. One comparison of integers then picks a path and its job, with no branch
// to mispredict. The passes spend most of the engine's time on that.
type length int64

const (
	tagBits        = 12
	tagMask length = 1<<tagBits - 1
	// Neither tag is any node's. The second is for asking, and equals no tag at all.
	noJob, nobody = tagMask, -1

	// MostJobs is how many the tags can number.
	MostJobs = int(noJob) - otherJobs

	// No part of the target is longer than 2^precision, or shorter than its negative.
	// So lengths can be held within ±unreached, and a few of those add up safely.
	precision        = 46
	unreached length = 1<<(precision+3+tagBits) | noJob
)

func (l length) tag() length              { return l & tagMask }
func (l length) tagged(tag length) length { return l&^tagMask | tag }

// held keeps a length in range. It stays at or below any part of the target that it was.
func (l length) held() length { return max(-unreached, min(l, unreached)) }

// A scale is the lengths in a unit of cost.
type scale float64

// scaleFor fits sums of up to the given magnitude.
func scaleFor(magnitude float64) scale {
	_, exponent := math.Frexp(magnitude + 1)
	return scale(math.Ldexp(1, precision-exponent))
}

// length is off by less than 1/scale.
func (s scale) length(cost float64) length { return length(cost*float64(s)) << tagBits }

func (s scale) cost(l length) float64 { return float64(l>>tagBits) / float64(s) }

// A label holds the shortest path to a node or from it, and the shortest whose
// neighbouring job is another. With the two, no path need go from a job to
// another and straight back.
type label struct {
	best   length // tagged with the node's job
	second length // tagged with the best path's neighbour
}

func (l label) neighbour() length { return l.second.tag() }

// avoiding is the shortest path whose neighbouring job is not the given one.
func (l label) avoiding(job length) length {
	if l.neighbour() == job {
		return l.second.tagged(l.best.tag())
	}
	return l.best
}

// A choice is a label in the making. Both lengths are tagged with their neighbour.
type choice struct{ best, second length }

var noChoice = choice{unreached, unreached}

func (c choice) with(l length) choice {
	loser := max(c.best, l)
	if (c.best^l)&tagMask == 0 {
		loser = unreached
	}
	return choice{min(c.best, l), min(c.second, loser)}
}

// label adds a node's own cost and job.
func (c choice) label(cost length, job int32) label {
	return label{(c.best + cost).held().tagged(length(job)), (c.second + cost).held().tagged(c.best.tag())}
}
