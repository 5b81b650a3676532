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
	err := g.rise(2, g.Unit, func(x *node, buffer, soFar, edge pwl.Func) pwl.Func {
		return pwl.Hull(buffer, soFar, edge, g.Unit*int64(x.count))
	})
	if err != nil || g.root == nil {
		return err
	}
	if g.Bounded != nil {
		g.Bounded(slices.Clone(g.root.cost))
	}
	return g.offerBest(g.Unit)
}
