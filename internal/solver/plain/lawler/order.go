package lawler

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/solver/pwl"
)

// offerBest offers an order for each straight stretch of the ceiling, from the
// start at which the root's cost is furthest under it. It does so again for as long
// as that lowers the ceiling. unit says what the costs are counted in.
func (g *graph) offerBest(unit int64) (err error) {
	tried := map[int64]bool{}
	for lowered := true; lowered && err == nil; {
		lowered, err = g.offerRound(unit, tried)
	}
	return err
}

func (g *graph) offerRound(unit int64, tried map[int64]bool) (lowered bool, err error) {
	cost := g.root.cost
	for s := range g.Goal.Ceiling(cost.Lo(), cost.Hi()).Stretches() {
		start, least := int64(0), int64(pwl.Undefined)
		for p := range pwl.Pairs(cost, pwl.Line(s.Piece, s.Hi).Scale(unit), s.At, s.Hi) {
			for _, t := range [2]int64{p.A.At, p.Hi} {
				if p.A.Value != pwl.Undefined && p.A.Eval(t)-p.B.Eval(t) < least {
					start, least = t, p.A.Eval(t)-p.B.Eval(t)
				}
			}
		}
		// An order offered for an earlier stretch may have got there already.
		if least > -unit || tried[start] || cost.Eval(start) > unit*(g.Goal.Ceiling(start, start).Eval(start)-1) {
			continue
		}
		// The goal keeps the orders, and may have overdrawn the account for them.
		if err := cmp.Or(g.ctx.Err(), g.store.charge(0)); err != nil {
			return lowered, err
		}
		tried[start] = true
		lowered = g.Goal.Offer(g.order(start, unit)) || lowered
	}
	return lowered, nil
}

// A placing fixes when a top job starts.
type placing struct {
	job   int
	start int64
}

// follow takes the cheapest edges down from a node, and appends the placings
// of their top jobs in running order.
func (g *graph) follow(placings []placing, x *node, start, unit int64) []placing {
	for x != nil {
		e := g.cheapest(x, start, unit)
		placings = g.follow(placings, e.before, start, unit)
		start += e.offset
		placings = append(placings, placing{int(x.top), start - g.Jobs[x.top].Duration})
		x = e.after
	}
	return placings
}

// order reads an order off the graph. The jobs that are never a top job on the
// way are on time, and fill the gaps by due date. It is valid until the next call.
func (g *graph) order(start, unit int64) []int {
	g.placings = g.follow(g.placings[:0], g.root, start, unit)
	g.placed = append(g.placed[:0], make([]bool, len(g.Jobs))...)
	placings, placed := g.placings, g.placed
	for _, p := range placings {
		placed[p.job] = true
	}
	g.running = slices.Grow(g.running[:0], len(g.Jobs))[:len(g.Jobs)]
	order := g.running
	filler := 0
	for place := range order {
		if len(placings) > 0 && placings[0].start == start {
			order[place], placings = placings[0].job, placings[1:]
		} else {
			for placed[filler] {
				filler++
			}
			order[place], filler = filler, filler+1
		}
		start += g.Jobs[order[place]].Duration
	}
	return order
}

// cheapest picks the node's best edge at a start time. A convex bound can lead
// to a start that no edge covers. Any edge still gives a valid order, so the
// nearest is taken.
func (g *graph) cheapest(x *node, start, unit int64) *edge {
	if len(x.edges) == 1 {
		return &x.edges[0]
	}
	if g.exact {
		return x.taken(start)
	}
	var nearest *edge
	distance, tied := int64(far), false
	for i := range x.edges {
		e := &x.edges[i]
		if d := e.distance(start); d <= distance {
			nearest, distance, tied = e, d, d == distance
		}
	}
	least := int64(pwl.Undefined)
	for i := 0; tied && i < len(x.edges); i++ {
		if e := &x.edges[i]; e.distance(start) == distance {
			sum := g.sum(x, e, unit)
			if cost := sum.Eval(max(e.lo, min(start, e.hi))); cost < least {
				nearest, least = e, cost
			}
		}
	}
	return nearest
}

func (e *edge) distance(start int64) int64 { return max(0, e.lo-start, start-e.hi) }
