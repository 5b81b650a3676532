package prices

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// randomOrder is a shop with one order, on machines that may have breaks or come free late.
func randomOrder(random *rand.Rand) *model.Model {
	m, longest := &model.Model{}, 1+random.Int64N(30)
	for range 1 + random.IntN(3) {
		mc := model.Machine{Current: model.None, From: random.Int64N(3*longest) * random.Int64N(2)}
		for t, breaks := int64(0), random.IntN(6)*random.IntN(2); breaks > 0; breaks-- {
			from := t + random.Int64N(longest+1)
			t = from + 1 + random.Int64N(longest)
			mc.Hours = mc.Hours.Close(from, t)
		}
		m.Machines = append(m.Machines, mc)
	}
	for range 1 + random.IntN(7) {
		step := model.Step{From: int32(len(m.Modes)), Wait: random.Int64N(longest) * random.Int64N(2)}
		for _, machine := range random.Perm(len(m.Machines))[:1+random.IntN(len(m.Machines))] {
			m.Modes = append(m.Modes, model.Mode{Machine: int32(machine), Duration: random.Int64N(longest + 1)})
		}
		step.To = int32(len(m.Modes))
		m.Steps = append(m.Steps, step)
	}
	span := 2 * longest * int64(len(m.Steps))
	m.Orders = []model.Order{{To: int32(len(m.Steps)), Weight: random.Int64N(4), Due: random.Int64N(span), Release: random.Int64N(longest), Deadline: math.MaxInt64}}
	m.Prepare()
	m.Horizon = 3*m.Horizon + 10
	if random.IntN(2) == 0 {
		m.Orders[0].Deadline = random.Int64N(m.Horizon / 2)
	}
	return m
}

// exactRents is the order's least rent for each end, tick by tick.
func exactRents(g *grid) []float64 {
	never := slices.Repeat([]float64{math.Inf(1)}, int(g.Horizon)+1)
	ready := slices.Clone(never)
	ready[g.Orders[0].Release] = 0
	for a, step := range g.Steps {
		if a == len(g.Steps)-1 {
			step.Wait = 0
		}
		next, before := slices.Clone(never), math.Inf(1)
		for start := range g.Horizon + 1 {
			before = min(before, ready[start])
			for _, o := range g.options[g.from[a]:g.from[a+1]] {
				end, rent := o.hours.End(start, o.duration)+step.Wait, 0.0
				if o.curve != nil {
					rent = o.curve.Paid(o.openAt(start)+o.duration) - o.curve.Paid(o.openAt(start))
				}
				if start >= o.from && end <= g.Horizon {
					next[end] = min(next[end], before+rent)
				}
			}
		}
		ready = next
	}
	return ready[:min(g.Horizon, g.Orders[0].Deadline)+1]
}

func TestNoShareOnTheGridIsAboveTheRealOne(t *testing.T) {
	random, tight := rand.New(rand.NewPCG(1, 2)), 0
	for range oracle.Rounds(3000) {
		m := randomOrder(random)
		a := &Ascent{router: router{grid: newGrid(m)}, table: table{lowest: -2 * m.Horizon, step: 1 + m.Horizon/20}}
		point := a.lay(1+random.Int64N(m.Horizon/2), 2+random.IntN(24))
		for i := range point {
			point[i] = 4 * random.Float64() * float64(random.IntN(3))
		}
		a.setPrices(point)
		shares, rents := make([]float64, 80), exactRents(a.grid)
		a.addShares(shares, a.route(&m.Orders[0], true))
		for i, share := range shares {
			exact := math.Inf(1)
			for end, rent := range rents {
				exact = min(exact, rent+max(0, float64(m.Orders[0].Cost(int64(end))-a.table.threshold(i))))
			}
			if !(share <= exact+1e-7) {
				t.Fatalf("%+v: at the threshold %d the share is %v, but a route pays %v", m, a.table.threshold(i), share, exact)
			}
			if share > 0.95*exact {
				tight++
			}
		}
	}
	if tight == 0 {
		t.Error("no share was close")
	}
}
