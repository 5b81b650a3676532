package lawler

import "github.com/ksum/ksum/internal/solver/pwl"

// solve is pass 4. It gives each surviving node its exact cost, and offers the
// root's orders until none beats the ceiling. Each such order lowers the
// ceiling, so that ends.
func (g *graph) solve() error {
	g.exact = true
	err := g.rise(4, 1, func() rule {
		return &exactRule{graph: g, costs: heap{store: &g.store, pieces: arena[pwl.Piece]{kind: pieceBlocks}}}
	})
	if err != nil || g.root == nil {
		return err
	}
	return g.offerBest(1)
}

// An exactRule drops a cost as soon as its last parent has read it. With finely
// graded durations it has a piece for almost every subset of the near choices, but
// an order needs only the few starts at which the best edge changes.
type exactRule struct {
	*graph
	turns []int64 // of the node in hand
	kept  arena[int64]
	costs heap
}

func (*exactRule) borrow(*node) bool { return false }

func (r *exactRule) combine(_ *node, buffer, soFar, edge pwl.Func) (least pwl.Func) {
	before := len(r.turns)
	least, r.turns = pwl.Min(buffer, soFar, edge, r.turns)
	r.turns = append(r.turns, int64(len(r.turns)-before))
	return least
}

func (r *exactRule) pass(e edge) {
	for _, child := range [...]*node{e.before, e.after} {
		if child != nil && child.readers.Add(-1) == 0 {
			r.costs.free(child.cost)
			child.cost = nil
		}
	}
}

func (r *exactRule) keep(x *node, cost pwl.Func) (err error) {
	if x.cost, err = r.costs.clone(cost); err != nil {
		return err
	}
	x.turns, err = r.kept.clone(&r.store, r.turns)
	r.turns = r.turns[:0]
	return err
}

// taken is the edge that gave the node's exact cost at a start.
func (x *node) taken(start int64) *edge {
	turns := x.turns
	for i := len(x.edges) - 1; i > 0; i-- {
		last := len(turns) - 1
		first := last - int(turns[last])
		if pwl.Takes(turns[first:last], start) {
			return &x.edges[i]
		}
		turns = turns[:first]
	}
	return &x.edges[0]
}
