package network

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
)

// A pool is a node that costs nothing. One arc from it stands for an arc from each
// node that leads to it.
//
// No swap rule holds between families, so all of a family's nodes in a bucket
// look alike to the jobs of other families, and meet in one pool.
//
// Within a family, the jobs that may run just before another are mostly the first
// few in one order: the charged by weight over duration, and then the rest by rank.
// So a long list is sorted, and has a chain of pools that each take in a few more.

// addPools offers the bucket's nodes so far to later ones.
func (b *builder) addPools(bucket int64) {
	least := cmp.Or(b.LeastChained, leastChained)
	linkSize := max(1, least/poolsPerChain)
	for family, sources := range b.ofFamily {
		sources = b.inBucket(sources, bucket)
		arcs, fresh := pooledPart(b.row.arcs[:0], sources)
		chained, shared := len(fresh) >= least, len(b.ofFamily) > 1
		if chained {
			slices.SortFunc(fresh, func(x, y source) int { return int(x.turn) - int(y.turn) })
		}
		if chained || shared && len(sources) >= leastPooled {
			for i, y := range fresh {
				if arcs = append(arcs, arc{from: y.node}); chained && (i+1)%linkSize == 0 || i+1 == len(fresh) {
					fresh[i].pool = b.add(b.jobs+poolJob, node{family: short(family)}, arcs)
					arcs = append(arcs[:0], arc{from: fresh[i].pool})
				}
			}
		}
		if b.row.arcs = arcs; shared && len(fresh) > 0 {
			b.showOthers(family, bucket, sources)
		}
	}
}

// pooledPart appends an arc from the last pool of a bucket's sources, and returns those that it lacks.
func pooledPart(arcs []arc, sources []source) ([]arc, []source) {
	for i, y := range slices.Backward(sources) {
		if y.pool > 0 {
			return append(arcs, arc{from: y.pool}), sources[i+1:]
		}
	}
	return arcs, sources
}

// showOthers sets what the other families see of a bucket.
func (b *builder) showOthers(family int, bucket int64, sources []source) {
	earlier := b.pooled[family]
	earlier = earlier[:len(earlier)-len(b.inBucket(earlier, bucket))]
	if pool := sources[len(sources)-1].pool; pool > 0 {
		b.pooled[family] = append(earlier, b.summary(sources, pool))
	} else {
		b.pooled[family] = append(earlier, sources...)
	}
}

// summary is the source for a node that others lead to.
func (b *builder) summary(sources []source, node int32) source {
	all := source{lo: packed.Forever, upTo: -unbounded, node: node, job: short(b.jobs + poolJob)}
	for _, y := range sources {
		all.lo, all.hi, all.upTo = min(all.lo, y.lo), max(all.hi, y.hi), min(all.upTo, y.upTo)
	}
	return all
}

// findTurns numbers the kinds of node in the order of a chain.
func (b *builder) findTurns() {
	m := b.Model
	byRate := m.Identity()
	slices.SortFunc(byRate, func(i, j int32) int {
		x, y := &m.Jobs[i], &m.Jobs[j]
		return cmp.Or(cmp.Compare(float64(y.Weight)/float64(y.Duration), float64(x.Weight)/float64(x.Duration)), cmp.Compare(b.Rank[i], b.Rank[j]))
	})
	b.turns = make([]short, 2*len(byRate))
	for place, j := range byRate {
		b.turns[2*j], b.turns[2*j+1] = short(b.jobs+b.Rank[j]), short(place)
	}
}
