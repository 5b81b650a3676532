package lawler

import "github.com/ksum/ksum/internal/solver/pwl"

// solve is pass 4. It gives each surviving node its exact cost, and offers the
// root's orders until none beats the ceiling. Each such order lowers the
// ceiling, so that ends.
func (g *graph) solve() error {
	err := g.rise(4, 1, func(_ *node, buffer, soFar, edge pwl.Func) pwl.Func {
		return pwl.Min(buffer, soFar, edge)
	})
	if err != nil || g.root == nil {
		return err
	}
	return g.offerBest(1)
}
