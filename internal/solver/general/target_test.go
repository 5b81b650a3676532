package general

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/floor"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/general/subset"
	"github.com/ksum/ksum/internal/solver/general/tail"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A target is the one order that no stage may lose, as package dominance defines it.
type target struct {
	order            []int32
	ends             []int64
	value, threshold int64
}

// findTarget tries every order. ok is false if none is valid.
func findTarget(in sequence.Instance, m *packed.Model, rank []int32) (best target, ok bool) {
	optima := oracle.Enumerate(in)
	if optima == nil || len(m.Jobs) == 0 {
		return best, false
	}
	best.value, best.threshold = optima[in.K-1], m.Thresholds(in.K, optima[in.K-1]).Lo
	oracle.EachOrder(in, func(order []int) {
		if in.K < m.Counted && in.Obeys(order) && in.Value(order) == best.value {
			best.threshold = max(best.threshold, in.Threshold(order))
		}
	})
	var bestKey []int64
	oracle.EachOrder(in, func(whole []int) {
		order := m.Open(whole)
		if !slices.Equal(m.Whole(order), whole) || !in.Obeys(whole) {
			return
		}
		key, ends := []int64{0}, m.Ends(order)
		for _, cost := range in.Costs(whole) {
			key[0] += max(0, cost-best.threshold)
		}
		for place, j := range slices.Backward(order) {
			key = append(key, ends[place], -int64(rank[j]))
		}
		if bestKey == nil || slices.Compare(key, bestKey) < 0 {
			best.order, best.ends, bestKey = order, ends, key
		}
	})
	return best, true
}

// lostBy names the first fact that the target breaks.
func (g target) lostBy(f *dominance.Facts) string {
	if f == nil {
		return "a window is empty"
	}
	for place, j := range g.order {
		switch end := g.ends[place]; {
		case end < f.Earliest[j] || end > f.Latest[j]:
			return fmt.Sprintf("the window of job %d", j)
		case slices.ContainsFunc(g.order[place:], f.Before[j].Has):
			return fmt.Sprintf("a precedence of job %d", j)
		case place > 0 && !f.Into(j)[g.order[place-1]].Allows(end, end):
			return fmt.Sprintf("the swap before job %d", j)
		}
	}
	return ""
}

func (g target) isIn(grid network.Grid) bool {
	for place, j := range g.order {
		if !slices.ContainsFunc(grid.Cells, func(c network.Cell) bool { return c.Job == j && c.Lo <= g.ends[place] && g.ends[place] <= c.Hi }) {
			return false
		}
	}
	return true
}

// The cutoff is the optimum itself and the ranks are random, so that every rule
// is tried at its edge. A failure names the first stage that loses the target.
func TestNoStageLosesTheTarget(t *testing.T) {
	random, ctx := rand.New(rand.NewPCG(6, 6)), t.Context()
	var memory workspace
	for range oracle.Rounds(25_000) {
		in := oracle.RandomWithRules(random, 2+random.IntN(5))
		m := packed.New(in)
		rank := m.Identity()
		random.Shuffle(len(rank), func(i, j int) { rank[i], rank[j] = rank[j], rank[i] })
		g, ok := findTarget(in, m, rank)
		if !ok {
			continue
		}
		span := m.Thresholds(in.K, g.value+random.Int64N(2)*random.Int64N(max(g.value, -g.value)+1))
		check := func(kept bool, stage string) {
			if t.Helper(); !kept {
				t.Fatalf("%s\nwith the ranks %v and %+v, the target %+v is lost by %s", describe(in), rank, span, g, stage)
			}
		}
		check(span.Lo <= g.threshold && g.threshold <= span.Hi, "the range of thresholds")
		span.Lo = g.threshold - random.Int64N(2)*random.Int64N(g.threshold-span.Lo+1)
		span.Hi = g.threshold + random.Int64N(2)*random.Int64N(span.Hi-g.threshold+1)

		curve := floor.Fit(ctx, m, floor.Request{Threshold: g.threshold, Order: g.order, Padding: float64(random.IntN(2)) * m.MeanChangeover(g.order)}).Curve
		priced, _ := floor.BoundInParts(ctx, m, curve, span, 1+random.IntN(4))
		check(priced.Bound.Value() <= g.value, "the floor")

		fromBack, _ := tail.Search(ctx, m, span, nil, anytime.Unlimited)
		check(m.HasChangeovers || fromBack.Bound.Value() <= g.value, "the search from the back")

		memory.first.LeastChained = random.IntN(4)
		links := network.NewLinks(m, g.order)
		var grid network.Grid
		var multipliers []float64
		for range 3 {
			earliest, latest := grid.Windows(len(m.Jobs))
			facts := memory.facts.Derive(m, span, rank, earliest, latest)
			check(g.lostBy(facts) == "", g.lostBy(facts))
			if grid.Cells == nil {
				grid = network.NewGrid(facts)
			}
			refiner := memory.first.NewRefiner(facts, curve, grid)
			for halvings := random.IntN(4); halvings > 0 && refiner.Shift > 0; halvings-- {
				refiner.Halve()
			}
			if check(g.isIn(refiner.Grid), "sifting"); multipliers == nil {
				multipliers = refiner.Shares
			}
			net, _ := memory.first.Build(ctx, facts, links, curve, refiner.Grid, multipliers, limit.NewAccount(plenty))
			ascent := net.Ascend(float64(span.Cutoff)+math.Abs(float64(span.Cutoff))/8+1, 0, random.IntN(2) == 0)
			for range 2 {
				climbed, _ := ascent.Climb(ctx, 2*random.Float64(), random.IntN(20))
				check(climbed.Bound.Value() <= g.value, "the shortest path")
				check(g.isIn(net.Grid()), "pruning")
			}
			ascent.Settle()
			grid, multipliers, curve = net.Grid(), net.Multipliers, net.Curve
			check(g.isIn(grid), "the last pruning")
			proved, _ := net.Track(ctx, ascent.Fractional(), random.Int64N(4)*net.Size(), limit.NewAccount(plenty))
			check(proved.Bound.Value() <= g.value, "tracking")
			for _, within := range []subset.Limit{{Width: 1}, {Work: 500}, {}} {
				result, _ := memory.subsets.Search(ctx, net.Guide(), nil, within, limit.NewAccount(plenty))
				check(result.Bound.Value() <= g.value || result.Plans != nil && m.Value(result.Plans[0], in.K) == g.value, "the search over subsets")
			}
		}
	}
}
