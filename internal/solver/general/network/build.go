package network

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/price"
)

// A node is a cell with its arcs, or the start, or a gate of a tangle.
type node struct {
	Cell
	// For a member of a tangle, its two gates; otherwise 0.
	entry, exit int32
	family      int32 // of a pool
}

// A step is the part of a node that the passes read.
type step struct {
	cost   float64 // the least that the job pays there
	kind   int32   // twice its job, plus 1 if that is charged there
	arcEnd int32   // its incoming arcs run from the previous step's end up to here
}

func (s *step) job() int32 { return s.kind >> 1 }

type arc struct {
	from int32
	rent float32 // of the changeover and the wait, rounded down
}

// What a node and an arc hold, with room for the slices' growth and for a Guide.
const nodeBytes, arcBytes = 280, 24

// A Network is a graph without cycles, whose nodes come after those they follow.
type Network struct {
	*dominance.Facts
	curve *price.Curve
	shift uint

	*storage

	// Multipliers has one entry for each job, and then the toll: what a path pays
	// for each job that is charged, and gets back for each that may be.
	Multipliers []float64
	Work        int64 // done so far
}

// storage passes from one network to the next, since fresh memory costs more than using it.
type storage struct {
	nodes             []node // the start is node 0
	steps             []step
	arcs              []arc
	ending            []ending
	forward, backward []label

	credits []float64 // by kind

	// While building: the nodes so far by bucket, as their own family sees them and as others do.
	ofFamily, pooled [][]source
	stops            []Stop
	next             []int32
}

var spare = sync.Pool{New: func() any { return new(storage) }}

// Free ends the use of the network and its Guide.
func (net *Network) Free() {
	spare.Put(net.storage)
	net.storage = nil
}

// An ending is a node at which a path may stop, with the most rent that it gets back.
type ending struct {
	node   int32
	refund float64
}

// The jobs of the nodes that have none are numbered from n by these.
const (
	startJob = iota
	entryJob
	exitJob
	poolJob
	otherJobs
)

type builder struct {
	*Network
	n       int32
	cursors []int32 // into ofFamily, for each job and family
	row     row
}

// A source is a copy of a node, for scanning.
type source struct {
	lo, hi    int64
	upTo      float64
	job, node int32 // the node that its arcs leave from
}

// Build joins the cells of a grid. It charges the account, and never releases it.
func Build(ctx context.Context, f *dominance.Facts, curve *price.Curve, grid Grid, multipliers []float64, memory *limit.Account) (*Network, error) {
	m := f.Model
	net := &Network{Facts: f, storage: spare.Get().(*storage), curve: curve, shift: grid.Shift, Multipliers: make([]float64, len(m.Jobs)+1)}
	copy(net.Multipliers, multipliers)
	b := builder{Network: net, n: int32(len(m.Jobs)), cursors: make([]int32, len(m.Jobs)*m.Families)}
	net.nodes, net.steps, net.arcs = slices.Grow(net.nodes[:0], len(grid.Cells)*9/8), slices.Grow(net.steps[:0], len(grid.Cells)*9/8), net.arcs[:0]
	net.ofFamily, net.pooled = emptied(net.ofFamily, m.Families), emptied(net.pooled, m.Families)
	b.add(node{Cell: Cell{Job: b.n + startJob}}, nil)
	for cells := range grid.rows {
		nodes, arcs := len(b.nodes), len(b.arcs)
		b.addRow(cells)
		b.addPools(cells[0].Lo >> b.shift)
		if err := cmp.Or(ctx.Err(), memory.Reserve(int64(len(b.nodes)-nodes)*nodeBytes+int64(len(b.arcs)-arcs)*arcBytes)); err != nil {
			return nil, err
		}
		if len(b.arcs) > math.MaxInt32/2 {
			return nil, limit.ErrMemory
		}
	}
	net.findEndings()
	return net, nil
}

func emptied(lists [][]source, count int) [][]source {
	lists = slices.Grow(lists[:0], count)[:count]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	return lists
}

func (b *builder) add(x node, arcs []arc) int32 {
	s := step{kind: 2 * x.Job}
	if x.Job < b.n {
		s.cost = rent.Least(b.curve, b.Span, &b.Model.Jobs[x.Job], x.Lo, x.Hi)
		if b.Model.Jobs[x.Job].Cost(x.Lo) > b.Span.Hi {
			s.kind++
		}
	}
	if len(b.arcs)+len(arcs) > cap(b.arcs) { // append would grow by a quarter
		b.arcs = slices.Grow(b.arcs, len(b.arcs)+len(arcs))
	}
	b.arcs = append(b.arcs, arcs...)
	s.arcEnd = int32(len(b.arcs))
	b.nodes, b.steps, b.Work = append(b.nodes, x), append(b.steps, s), b.Work+100
	return int32(len(b.nodes) - 1)
}

// findEndings lists the nodes that can be last. A tangle is left by its gate.
func (net *Network) findEndings() {
	n := int32(len(net.Model.Jobs))
	net.ending = net.ending[:0]
	for i := range net.nodes {
		if x := &net.nodes[i]; x.Hi >= net.Model.EarliestEnd && (x.Job < n && x.exit == 0 || x.Job == n+exitJob) {
			net.ending = append(net.ending, ending{int32(i), net.curve.Paid(x.Hi)})
		}
	}
}

// An approach collects the arcs into one cell.
type approach struct {
	*Cell
	job    *shop.Job
	pairs  []dominance.Pair
	lo, hi int64 // the ends that they lead to
}

// arrival is the ends in the cell that follow the given ones after a changeover.
func (a *approach) arrival(lo, hi, changeover int64) (from, to int64) {
	return max(a.Lo, max(lo+changeover, a.job.Release)+a.job.Duration), min(a.Hi, max(hi+changeover, a.job.Release)+a.job.Duration)
}

// changeoverRent is the least rent of a changeover that ends as the job starts.
func (b *builder) changeoverRent(a *approach, changeover int64) float64 {
	if changeover == 0 {
		return 0
	}
	before := a.job.Duration + changeover
	return b.curve.Least(0, changeover, max(0, a.Lo-before), max(0, a.Hi-before))
}

// gapRent is the least rent between an end in lo..hi and the job's start. If the
// job may have waited, that is at least the rent of a changeover before its release.
func (b *builder) gapRent(a *approach, hi, changeover int64, changeoverRent float64) float32 {
	gap := changeoverRent
	if hi+changeover < a.job.Release {
		gap = b.curve.Paid(a.job.Release) - b.curve.Paid(hi)
	}
	rounded := float32(gap)
	if float64(rounded) > gap {
		rounded = math.Nextafter32(rounded, 0)
	}
	return max(0, rounded)
}

// joinEarlier appends the arcs into a cell from the start and from earlier buckets.
func (b *builder) joinEarlier(arcs []arc, a *approach) []arc {
	m, room := b.Model, float64(b.Span.Cutoff)-a.onward
	changeover := m.Changeover(m.Start, a.job)
	if lo, hi := a.arrival(0, 0, changeover); lo <= hi {
		arcs = append(arcs, arc{0, b.gapRent(a, 0, changeover, b.changeoverRent(a, changeover))})
		a.lo, a.hi = lo, hi
	}
	mayWait := a.Lo == a.job.Release+a.job.Duration
	for family, sources := range b.pooled {
		if int32(family) == a.job.Family {
			sources = b.ofFamily[family]
		}
		changeover := m.Changeover(int32(family), a.job)
		firstBucket, lastBucket := (a.Lo-a.job.Duration-changeover)>>b.shift, (a.Hi-a.job.Duration-changeover)>>b.shift
		first, changeoverRent := 0, -1.0
		if !mayWait {
			first = seek(sources, &b.cursors[int(a.Job)*m.Families+family], firstBucket<<b.shift)
		}
		for i := first; i < len(sources) && sources[i].lo>>b.shift <= lastBucket; i++ {
			y := &sources[i]
			if b.Work += 4; y.upTo > room {
				continue
			}
			lo, hi := a.arrival(y.lo, y.hi, changeover)
			if lo > hi || y.job < b.n && !a.pairs[y.job].Allows(lo, hi) {
				continue
			}
			if changeoverRent < 0 {
				changeoverRent = max(0, b.changeoverRent(a, changeover))
			}
			gap := b.gapRent(a, y.hi, changeover, changeoverRent)
			if y.upTo+float64(gap) <= room {
				arcs, a.lo, a.hi = append(arcs, arc{y.node, gap}), min(a.lo, lo), max(a.hi, hi)
			}
		}
	}
	return arcs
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
