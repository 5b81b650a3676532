package network

import (
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// A job that waits for its release can follow any earlier node. Those of a bucket
// meet in a pause, which gets back the rent up to its end. Pauses lead to the job's
// resumption, which pays the rent up to its release.

// addPause lets the machine stand still after the bucket's nodes.
func (b *builder) addPause(bucket int64) {
	if (bucket+1)<<b.shift > b.Model.LastRelease {
		return
	}
	pause, arcs := source{upTo: -unbounded}, b.row.arcs[:0]
	for _, sources := range b.ofFamily {
		sources = b.inBucket(sources, bucket)
		all := b.summary(sources, 0)
		pause.hi, pause.upTo = max(pause.hi, all.hi), min(pause.upTo, all.upTo)
		arcs, sources = pooledPart(arcs, sources)
		for _, y := range sources {
			arcs = append(arcs, arc{from: y.node})
		}
	}
	if b.row.arcs = arcs; len(arcs) > 0 {
		pause.node, pause.upTo = b.add(b.jobs+pauseJob, node{Lo: pause.hi, Hi: pause.hi}, arcs), roundDown(float64(pause.upTo)-b.Curve.Paid(pause.hi))
		b.pauses = append(b.pauses, pause)
	}
}

// joinWaiting appends the arc into a cell for waits longer than any changeover. It
// returns the first time whose nodes may need arcs of their own to wait for it.
func (b *builder) joinWaiting(arcs []arc, a *approach) (_ []arc, unpaused int64) {
	m, release := b.Model, a.job.Release
	if release == 0 || a.Lo != release+a.job.Duration {
		return arcs, packed.Forever
	}
	var longest int64
	for family := range int32(m.Families) {
		longest = max(longest, m.Changeover(family, a.job))
	}
	unpaused = (release - longest) >> b.shift << b.shift
	room, waits := a.room-b.Curve.Paid(release), b.row.arcs[:0]
	if m.Changeover(m.Start, a.job) < release {
		waits = append(waits, arc{from: 0})
	}
	for _, pause := range b.pauses {
		if pause.hi < unpaused && float64(pause.upTo) <= room {
			waits = append(waits, arc{from: pause.node})
		}
	}
	if b.row.arcs, b.Work = waits, b.Work+int64(len(b.pauses)); len(waits) > 0 {
		arcs, a.lo, a.hi = append(arcs, arc{from: b.add(b.jobs+resumeJob, node{Lo: release, Hi: release}, waits)}), a.Lo, a.Lo
	}
	return arcs, unpaused
}
