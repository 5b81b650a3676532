package network

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/price"
)

type builder struct {
	*Network
	cursors  []int32    // into ofFamily, for each job and family
	verdicts []verdicts // by job
	pauses   []source
	turns    []short
	part     []Cell
	row      row
}

// A source is a copy of a node, for scanning.
type source struct {
	lo, hi    int64
	upTo      float32
	node      int32 // that its arcs leave from
	pool      int32 // of a chain, if one takes in the bucket's sources up to this one
	job, turn short
}

// Build joins the cells of a grid, in place of the storage's last network. It charges
// the account, and never releases it.
func (st *Storage) Build(ctx context.Context, f *dominance.Facts, links Links, curve *price.Curve, grid Grid, multipliers []float64, memory *limit.Account) (*Network, error) {
	m := f.Model
	net := &Network{Facts: f, Storage: st, Curve: curve, shift: grid.Shift, links: links, tilts: make([]tilt, len(m.Jobs))}
	net.Multipliers = make([]float64, len(m.Jobs)+1+len(links.links))
	copy(net.Multipliers, multipliers)
	b := builder{Network: net, verdicts: make([]verdicts, len(m.Jobs)), cursors: make([]int32, len(m.Jobs)*m.Families)}
	b.makeRoom(grid, memory.Left())
	b.findTurns()
	b.add(b.jobs+startJob, node{}, nil)
	for cells := range grid.rows {
		nodes, arcs, bucket := len(b.nodes), len(b.arcs), cells[0].Lo>>b.shift
		// Jobs that are too long to follow another within the bucket can be pooled for those that are not.
		for _, fits := range [...]bool{false, true} {
			b.part = b.part[:0]
			for _, c := range cells {
				if fits == ((c.Hi-m.Jobs[c.Job].Duration)>>b.shift == bucket) {
					b.part = append(b.part, c)
				}
			}
			if len(b.part) > 0 {
				b.addRow(b.part)
				b.addPools(bucket)
			}
		}
		b.addPause(bucket)
		if err := cmp.Or(ctx.Err(), memory.Reserve(int64(len(b.nodes)-nodes)*nodeBytes+int64(len(b.arcs)-arcs)*arcBytes)); err != nil {
			return nil, err
		}
		if len(b.arcs) > math.MaxInt32/2 {
			return nil, limit.ErrMemory
		}
	}
	net.setPrices(curve)
	return net, nil
}

// makeRoom guesses high, since only the memory that is used costs time.
func (b *builder) makeRoom(grid Grid, bytes int64) {
	m, nodes := b.Model, len(grid.Cells)*4/3
	b.jobs, b.nodes, b.hot = int32(len(m.Jobs)), emptied(b.nodes, nodes), emptied(b.hot, nodes)
	arcsPerCell := int64(firstArcsPerCell)
	if cap(b.arcs) > 0 {
		arcsPerCell = laterArcsPerCell
	}
	b.arcs = emptied(b.arcs, int(min(grid.Pairs(m.Families), arcsPerCell*int64(len(grid.Cells)), bytes/arcBytes)))
	counts := make([]int, m.Families)
	for _, c := range grid.Cells {
		counts[m.Jobs[c.Job].Family]++
	}
	b.sources, b.ofFamily, b.pooled = emptied(b.sources, len(grid.Cells)), b.ofFamily[:0], slices.Grow(b.pooled[:0], m.Families)[:m.Families]
	free := b.sources
	for family, count := range counts {
		b.ofFamily, b.pooled[family], free = append(b.ofFamily, free[:0:count]), b.pooled[family][:0], free[count:count]
	}
}

func (b *builder) kind(job int32, end int64) int32 {
	if job < b.jobs && b.Model.Jobs[job].Cost(end) > b.Span.Hi {
		return 2*job + 1
	}
	return 2 * job
}

func (b *builder) add(job int32, x node, arcs []arc) int32 {
	s := hotNode{kind: b.kind(job, x.Lo)}
	for _, a := range arcs {
		if a.gap > x.longestGap {
			x.longestGap = a.gap
		}
	}
	b.arcs = append(limit.Grow(b.arcs, len(arcs), 0), arcs...)
	s.arcEnd, x.leftOut = int32(len(b.arcs)), math.MaxUint8
	b.nodes, b.hot, b.Work = append(b.nodes, x), append(b.hot, s), b.Work+nodeWork
	return int32(len(b.nodes) - 1)
}

// An approach collects the arcs into one cell.
type approach struct {
	*Cell
	job      *packed.Job
	pairs    []dominance.Pair
	verdicts []verdict
	room     float64 // the greatest upTo of a node before it
	lo, hi   int64   // the ends that they lead to
}

// arrival is the ends in the cell that follow the given ones after a changeover.
func (a *approach) arrival(lo, hi, changeover int64) (from, to int64) {
	return max(a.Lo, max(lo+changeover, a.job.Release)+a.job.Duration), min(a.Hi, max(hi+changeover, a.job.Release)+a.job.Duration)
}

// gap is the least time between an end up to hi and the job's start.
func (a *approach) gap(hi, changeover int64) float32 {
	gap := max(changeover, a.job.Release-hi)
	if gap < 1<<24 {
		return float32(gap)
	}
	return float32(gap) * (1 - 0x1p-22)
}

// joinEarlier appends the arcs into a cell from the start and from earlier buckets.
func (b *builder) joinEarlier(arcs []arc, a *approach) []arc {
	m := b.Model
	arcs, unpaused := b.joinWaiting(arcs, a)
	if changeover := m.Changeover(m.Start, a.job); changeover >= a.job.Release {
		if lo, hi := a.arrival(0, 0, changeover); lo <= hi {
			arcs, a.lo, a.hi = append(arcs, arc{0, a.gap(0, changeover)}), min(a.lo, lo), max(a.hi, hi)
		}
	}
	for family, sources := range b.pooled {
		if int32(family) == a.job.Family {
			sources = b.ofFamily[family]
		}
		changeover := m.Changeover(int32(family), a.job)
		lead := a.job.Duration + changeover
		first := seek(sources, &b.cursors[int(a.Job)*m.Families+family], min(unpaused, (a.Lo-lead)>>b.shift<<b.shift))
		for sources = sources[first:]; len(sources) > 0 && sources[0].lo>>b.shift <= (a.Hi-lead)>>b.shift; {
			arcs, sources = b.joinBucket(arcs, a, sources, changeover)
		}
	}
	return arcs
}

// joinBucket appends the arcs from the first bucket of the sources, and returns the other sources.
func (b *builder) joinBucket(arcs []arc, a *approach, sources []source, changeover int64) ([]arc, []source) {
	room, last := a.room, sources[0].lo|(1<<b.shift-1)
	first, wanted, latest, unbroken := len(arcs), 0, int64(0), true
	i := 0
	for ; i < len(sources) && sources[i].lo <= last; i++ {
		y := &sources[i]
		lo, hi := a.arrival(y.lo, y.hi, changeover)
		if lo > hi || !a.mayFollow(int32(y.job), lo, hi) {
			unbroken = false
			continue
		}
		if float64(y.upTo) <= room {
			arcs, a.lo, a.hi = append(arcs, arc{y.node, a.gap(y.hi, changeover)}), min(a.lo, lo), max(a.hi, hi)
			wanted, latest = wanted+1, max(latest, y.hi)
		}
		// A pool also brings back the arcs that are too long, so it must save enough.
		if unbroken && y.pool > 0 && (2*wanted > i || wanted >= manyWanted) {
			arcs = append(arcs[:first], arc{y.pool, a.gap(latest, changeover)})
		}
	}
	b.Work += sourceWork * int64(i)
	return arcs, sources[i:]
}

// seek moves a cursor to the first source of the bucket that begins at the given
// time. That may be backward, since a job's two cells in a bucket come in any order.
func seek(sources []source, cursor *int32, from int64) int {
	i := int(*cursor)
	for i > 0 && sources[i-1].lo >= from {
		i--
	}
	for i < len(sources) && sources[i].lo < from {
		i++
	}
	*cursor = int32(i)
	return i
}

// inBucket is the last of the sources, if they are in the given bucket.
func (b *builder) inBucket(sources []source, bucket int64) []source {
	first := len(sources)
	for first > 0 && sources[first-1].lo>>b.shift == bucket {
		first--
	}
	return sources[first:]
}
