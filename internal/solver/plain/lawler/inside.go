package lawler

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/pwl"
)

// boundInside is pass 2. It gives each node a convex lower bound on its cost,
// and offers the orders met by following those bounds down from the root.
//
// Convex functions stay small and add in linear time. A set's true cost rises
// with its start by at most one per job, so no steeper slope is needed.
func (g *graph) boundInside() error {
	err := g.rise(2, g.Unit, func() rule { return &convexRule{g, arena[pwl.Piece]{kind: pieceBlocks}} })
	if err != nil || g.root == nil {
		return err
	}
	if g.Bounded != nil {
		g.Bounded(slices.Clone(g.root.cost))
	}
	return g.offerBest(g.Unit)
}

// A convexRule keeps every cost, in blocks, since pass 3 reads them all.
type convexRule struct {
	*graph
	pieces arena[pwl.Piece]
}

// borrow spares the long chains of late jobs, which would hold most of the pieces.
func (r *convexRule) borrow(x *node) bool {
	if len(x.edges) != 1 || x == r.root {
		return false
	}
	e := x.edges[0]
	knee := r.Jobs[x.top].Due - e.offset
	if e.before == nil || e.after != nil || e.lo < knee {
		return false
	}
	x.cost, x.added = e.before.cost, pwl.Linear{Value: e.before.added.Value - r.Unit*knee, Slope: e.before.added.Slope + r.Unit}
	return true
}

func (r *convexRule) combine(x *node, buffer, soFar, edge pwl.Func) pwl.Func {
	return pwl.Hull(buffer, soFar, edge, r.Unit*int64(x.count))
}

func (*convexRule) pass(edge) {}

func (r *convexRule) keep(x *node, cost pwl.Func) (err error) {
	x.cost, err = r.pieces.clone(&r.store, cost)
	return err
}
