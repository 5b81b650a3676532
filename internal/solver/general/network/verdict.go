package network

import "github.com/ksum/ksum/internal/solver/general/dominance"

// The pairs of many jobs do not fit in the processor's cache, and are asked for
// again in every bucket. So their answers are kept for a stretch of time, in a byte each.

type verdict uint8

const (
	allowed verdict = iota // also for the nodes that have no job
	forbidden
	depends // on the end
)

// verdicts are on what may precede one job, for its ends in lo..hi.
type verdicts struct {
	lo, hi int64
	on     []verdict
}

// A stretch is at least this many buckets, and this share of all time.
const stretchBuckets, stretches = 16, 256

func (b *builder) verdictsFor(c *Cell) []verdict {
	v := &b.verdicts[c.Job]
	if v.on == nil {
		v.on = make([]verdict, b.jobs+otherJobs)
	} else if v.lo <= c.Lo && c.Hi <= v.hi {
		return v.on
	}
	v.lo = c.Lo >> b.shift << b.shift
	v.hi = max(c.Hi, v.lo+max(min(1<<b.shift, b.Model.Horizon/stretchBuckets)*stretchBuckets, b.Model.Horizon/stretches))
	pairs := b.Into(c.Job)
	for i := range pairs {
		v.on[i] = judge(&pairs[i], v.lo, v.hi)
	}
	b.Work += 2 * int64(len(pairs))
	return v.on
}

func judge(p *dominance.Pair, lo, hi int64) verdict {
	switch {
	case p.AllowsAll(lo, hi):
		return allowed
	case p.Allows(lo, hi):
		return depends
	}
	return forbidden
}

// mayFollow reports whether the cell's job may follow another, with an end in lo..hi.
func (a *approach) mayFollow(job int32, lo, hi int64) bool {
	return a.verdicts[job] == allowed || a.verdicts[job] == depends && a.pairs[job].Allows(lo, hi)
}
