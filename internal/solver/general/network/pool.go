package network

import "github.com/ksum/ksum/internal/solver/general/shop"

// No swap rule holds between families, so all of a family's nodes in a bucket
// look alike to the jobs of other families. They meet in a pool, and one arc from
// that stands for an arc from each.

// leastPooled is the fewest nodes for which a pool pays.
var leastPooled = 3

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
		if sources = sources[first:]; len(sources) < b.least {
			b.pooled[family] = append(b.pooled[family], sources...)
			continue
		}
		pool, arcs := source{lo: shop.Forever, upTo: unreached, job: b.n + poolJob}, b.row.arcs[:0]
		for _, y := range sources {
			pool.lo, pool.hi, pool.upTo, arcs = min(pool.lo, y.lo), max(pool.hi, y.hi), min(pool.upTo, y.upTo), append(arcs, arc{from: y.node})
		}
		pool.node, b.row.arcs = b.add(node{Cell: Cell{Job: pool.job}}, arcs), arcs
		b.pooled[family] = append(b.pooled[family], pool)
	}
}

// pool merges the labels of a pool's nodes, as if they were one node. It also
// keeps the shortest path through any job but the best path's.
func pool(labels []label, arcs []arc) label {
	p := label{best: unreached, second: unreached, other: unreached, neighbour: noJob, job: noJob}
	for _, a := range arcs {
		if y := &labels[a.from]; y.best < p.best {
			if y.job != p.job {
				p.other = p.best
			}
			p.best, p.neighbour, p.job = y.best, y.neighbour, y.job
		} else if y.best < p.other && y.job != p.job {
			p.other = y.best
		}
	}
	for _, a := range arcs {
		if length := labels[a.from].avoiding(p.neighbour); length < p.second {
			p.second = length
		}
	}
	p.isPool = true
	return p
}
