package lawler

import "github.com/ksum/ksum/internal/solver/pwl"

// boundOutside is pass 3. It drops what cannot be part of an order that beats
// the ceiling.
//
// An edge's excess is how far its bound lies above its node's. The cost of an
// order is exactly the root's bound plus the excess of every edge that it
// takes, and no excess is negative. So the room under the ceiling is an
// allowance, which each edge on the way down uses up. Nothing here depends on
// the ceiling's shape, so one pass serves every k at once.
func (g *graph) boundOutside() error {
	allowance := pwl.TentOver(Room(g.Goal, g.Unit, g.root.cost, g.root.cost.Lo(), g.root.cost.Hi()), unlimited)
	if allowance.Empty() {
		g.root = nil
		return nil
	}
	g.root.allowance = &allowance
	d := descent{graph: g}
	reached := g.nodes[:0]
	for _, x := range g.nodes {
		if x.allowance != nil {
			if err := d.prune(x); err != nil {
				return err
			}
			reached = append(reached, x)
		}
	}
	g.nodes = reached
	return nil
}

type descent struct {
	*graph
	edgeCost, margin pwl.Func
	allowances       pool[pwl.Tent]
}

func (d *descent) prune(x *node) error {
	if err := d.ctx.Err(); err != nil {
		return err
	}
	live := x.edges[:0]
	for _, e := range x.edges {
		allowance := *x.allowance
		if allowance.Clip(e.lo, e.hi); allowance.Empty() {
			continue
		}
		// A lone edge is its node's bound, and has no excess.
		if len(x.edges) > 1 {
			sum := d.sum(x, &e, d.Unit)
			d.edgeCost = sum.On(d.edgeCost, allowance.Lo, allowance.Hi)
			d.margin = pwl.Difference(d.margin, x.cost, d.edgeCost, allowance.Lo, allowance.Hi)
			if allowance.Add(d.margin); allowance.Empty() {
				continue
			}
		}
		e.lo, e.hi = allowance.Lo, allowance.Hi
		live = append(live, e)
		if err := d.allow(e.before, &allowance); err != nil {
			return err
		}
		allowance.Shift(e.offset)
		if err := d.allow(e.after, &allowance); err != nil {
			return err
		}
	}
	d.allowances.put(x.allowance)
	x.edges, x.allowance = live, nil
	return nil
}

func (d *descent) allow(child *node, allowance *pwl.Tent) (err error) {
	if child == nil {
		return nil
	}
	if child.readers.Add(1) > 1 {
		child.allowance.Cover(allowance)
	} else if child.allowance, err = d.allowances.get(&d.store); err == nil {
		*child.allowance = *allowance
	}
	return err
}
