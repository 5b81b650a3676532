package lawler

import (
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Pass 1 builds the graph from the root down. All the parents of a set have a
// top job of higher rank, so by the time its rank comes up its requests are
// complete.
//
// A request carries an allowance: for each start time, an upper bound on the
// surcharges that the set's own jobs can still run up. An edge is left out if
// it must run up more.

// A request is a set that awaits its turn.
type request struct {
	node *node
	setKey
	allowance     pwl.Tent
	head          run      // the jobs numbered below the top job
	next, chained *request // of its rank, and in the index
}

// requestBytes covers a request's entry in the index and a node's in the list.
const requestBytes = 48

type expansion struct {
	*graph
	byRank  []int
	roster  *roster
	placer  placer
	waiting []*request // a list for each rank
	known   index

	heads sums
	found []edge // of the set in hand

	requests pool[request]
	nodes    arena[node]
	edges    arena[edge]
}

func (g *graph) expand() error {
	n := len(g.Jobs)
	if err := g.store.charge(rosterBytes(n) + 48*n); err != nil {
		return err
	}
	x := &expansion{graph: g, byRank: sequence.Identity(n), waiting: make([]*request, n), known: index{buckets: make([]*request, 16)}}
	x.nodes.kind, x.edges.kind = nodeBlocks, edgeBlocks
	sequence.SortBy(x.byRank, func(j int) int64 { return g.Jobs[j].Duration })
	x.roster = newRoster(g.Jobs, x.byRank, g.Bound)
	x.placer = placer{roster: x.roster, final: map[int32]int{}}

	allowance := pwl.Flat(g.Lo, g.Hi, 0)
	if g.Bound != nil {
		if allowance = pwl.TentOver(Room(g.Goal, g.Unit, g.Floor, g.Lo, g.Hi), g.Budget); allowance.Empty() {
			return nil
		}
	}
	var err error
	if g.root, err = x.request(&x.roster.tree[1], &allowance); err != nil {
		return err
	}
	if g.root == nil {
		g.Goal.Offer(sequence.Identity(n))
	}
	for rank := n - 1; rank >= 0 && x.known.count > 0; rank-- {
		if err := x.expandRank(int32(rank)); err != nil {
			return err
		}
	}
	return nil
}

// request returns the node of a set, and makes sure that it covers the allowance.
func (x *expansion) request(set *run, allowance *pwl.Tent) (*node, error) {
	if allowance.Hi+set.worst <= 0 {
		return nil, nil
	}
	set = x.roster.untilLastLate(set, allowance.Hi)
	key := setKey{set.topRank, set.first, set.last}
	if r := *x.known.link(key); r != nil {
		r.allowance.Cover(allowance)
		return r.node, nil
	}
	r, err := x.requests.get(&x.store)
	if err != nil {
		return nil, err
	}
	fresh, err := x.nodes.take(&x.store, 1)
	if err != nil {
		return nil, err
	}
	r.node, r.setKey, r.allowance = &fresh[0], key, *allowance
	r.node.top, r.node.count = int32(x.byRank[set.topRank]), set.count
	r.next, x.waiting[set.topRank] = x.waiting[set.topRank], r
	x.known.add(r)
	return r.node, nil
}

// expandRank gives edges to every set whose top job has the given rank.
func (x *expansion) expandRank(rank int32) error {
	top := int32(x.byRank[rank])
	x.roster.remove(top)
	if x.waiting[rank] == nil {
		return nil
	}
	lo, hi, last, count := int64(far), int64(-far), top, 0
	for r := x.waiting[rank]; r != nil; r = r.next {
		r.head = *x.heads.of(x.roster, r.first, top-1)
		own := r.head.work + x.Jobs[top].Duration
		lo, hi, last, count = min(lo, r.allowance.Lo+own), max(hi, r.allowance.Hi+own), max(last, r.last), count+1
	}
	if err := x.store.charge(count * requestBytes); err != nil {
		return err
	}
	x.graph.nodes = limit.Grow(x.graph.nodes, count, 0)
	x.placer.reset(top, last, lo, hi)
	for r := x.waiting[rank]; r != nil; r = r.next {
		if err := x.expandSet(r); err != nil {
			return err
		}
		x.known.remove(r)
		x.graph.nodes = append(x.graph.nodes, r.node)
		x.requests.put(r)
	}
	return nil
}

func (x *expansion) expandSet(r *request) (err error) {
	if err := x.ctx.Err(); err != nil {
		return err
	}
	x.found = x.found[:0]
	own := r.head.work + x.Jobs[r.node.top].Duration
	lo, hi := r.allowance.Lo+own, r.allowance.Hi+own
	for i := range x.placer.inner {
		at := &x.placer.inner[i]
		if at.next > r.last {
			break
		}
		if max(at.lo, lo) > min(at.hi, hi) { // as most are
			continue
		}
		if err := x.tryPlace(r, at); err != nil {
			return err
		}
	}
	if err := x.tryPlace(r, x.placer.atEnd(r.last)); err != nil {
		return err
	}
	r.node.edges, err = x.edges.clone(&x.store, x.found)
	return err
}

// tryPlace adds the edge for one place, if any start time needs it.
func (x *expansion) tryPlace(r *request, at *place) (err error) {
	own := r.head.work + x.Jobs[r.node.top].Duration
	allowance, offset := r.allowance, own+at.passed.work
	if allowance.Clip(at.lo-own, at.hi-own); x.Bound != nil && !allowance.Empty() {
		allowance.Lower(x.surcharge(at, allowance.Lo+own, allowance.Hi+own))
	}
	if allowance.Empty() {
		return nil
	}
	x.placer.vet(at)
	if allowance.Clip(at.lo-own, at.hi-own); allowance.Empty() {
		return nil
	}
	var before run
	before.join(&r.head, &at.passed)
	after := x.placer.after(at, r.last)
	owedBefore, owedAfter := x.owed(&before, allowance.Hi), x.owed(after, allowance.Hi+offset)
	lo, hi := allowance.Above(owedBefore + owedAfter)
	if allowance.Clip(lo, hi); allowance.Empty() || allowance.Peak < owedBefore+owedAfter {
		return nil
	}
	// Each side is allowed what the other is sure to leave.
	e := edge{lo: lo, hi: hi, offset: offset}
	if hi+before.worst > 0 {
		side := allowance
		side.Lower(owedAfter)
		if e.before, err = x.request(&before, &side); err != nil {
			return err
		}
	}
	if hi+offset+after.worst > 0 {
		allowance.Lower(owedBefore)
		allowance.Shift(offset)
		if e.after, err = x.request(after, &allowance); err != nil {
			return err
		}
	}
	x.found = append(x.found, e)
	return nil
}

// surcharge is the least that the top job pays at a place, for the own ends lo..hi.
// A narrow place is priced once, for all sets.
func (x *expansion) surcharge(at *place, lo, hi int64) int64 {
	top := int(x.placer.top)
	toStart := at.passed.work - x.Jobs[top].Duration
	if at.hi-at.lo >= x.Jobs[top].Duration {
		return x.Bound.Surcharge(top, lo+toStart, hi+toStart)
	}
	if at.surcharge < 0 {
		at.surcharge = x.Bound.Surcharge(top, at.lo+toStart, at.hi+toStart)
	}
	return at.surcharge
}

// owed is the least that a set's surcharges add up to if it starts by latest.
// They come to its tardiness plus its rent less its shares, and tardiness is
// not negative. This is what stops jobs that should be late from being kept on time.
func (x *expansion) owed(set *run, latest int64) int64 {
	if x.Bound == nil || set.count == 0 {
		return 0
	}
	return max(0, x.Bound.Rent(latest, set.work)-set.shares)
}
