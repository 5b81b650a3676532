package network

import "github.com/ksum/ksum/internal/solver/general/shop"

// No swap rule holds between families, so all of a family's nodes in a bucket
// look alike to the jobs of other families. They meet in a pool, and one arc from
// that stands for an arc from each.

// leastPooled is the fewest nodes for which a pool pays.
const leastPooled = 3

// addPools offers the bucket's nodes to the other families.
func (b *builder) addPools(bucket int64) {
	if len(b.ofFamily) == 1 {
		return
	}
	for family, sources := range b.ofFamily {
		first := len(sources)
		for first > 0 && sources[first-1].lo>>b.shift == bucket {
			first--
		}
		if sources = sources[first:]; len(sources) < leastPooled {
			b.pooled[family] = append(b.pooled[family], sources...)
			continue
		}
		pool, arcs := source{lo: shop.Forever, upTo: unreached, job: b.n + poolJob}, b.row.arcs[:0]
		for _, y := range sources {
			pool.lo, pool.hi, pool.upTo, arcs = min(pool.lo, y.lo), max(pool.hi, y.hi), min(pool.upTo, y.upTo), append(arcs, arc{from: y.node})
		}
		pool.node, b.row.arcs = b.add(node{Cell: Cell{Job: pool.job}, family: int32(family)}, arcs), arcs
		b.pooled[family] = append(b.pooled[family], pool)
	}
}

// merge adds a node's paths to a pool's label, as if its nodes were one. The pool
// also keeps the shortest path through any job but the best path's.
func (p *label) merge(y *label) {
	if y.best < p.best {
		if y.job != p.job {
			p.other = p.best
		}
		p.second = lesser(y.second, p.avoiding(y.neighbour))
		p.best, p.neighbour, p.job = y.best, y.neighbour, y.job
		return
	}
	if p.second = lesser(p.second, y.avoiding(p.neighbour)); y.job != p.job {
		p.other = lesser(p.other, y.best)
	}
}

// lesser is quicker than min, which must allow for NaN.
func lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}
