package price

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func byDue(jobs []sequence.Job) []sequence.Job {
	return sequence.Pick(jobs, sequence.Instance{Jobs: jobs}.EDD(), 0)
}

// exactRent integrates the curve in rational numbers.
func exactRent(c *Curve, from, to int64) *big.Rat {
	total := new(big.Rat)
	for i := range len(c.knots) - 1 {
		lo, hi := max(from, c.knots[i]), min(to, c.knots[i+1])
		if lo >= hi {
			continue
		}
		left, right := new(big.Rat).SetFloat64(c.price[i]), new(big.Rat).SetFloat64(c.price[i+1])
		middle := big.NewRat(lo+hi-2*c.knots[i], 2*(c.knots[i+1]-c.knots[i]))
		price := left.Add(left, middle.Mul(middle, right.Sub(right, left)))
		total.Add(total, price.Mul(price, big.NewRat(hi-lo, 1)))
	}
	return total
}

// The margin for rounding is checked against exact arithmetic, with times up to
// the 2^50 past which prices are not used.
func TestFiguresAreNeverAboveTheExactOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range oracle.Rounds(60) {
		n, unit := 20+random.IntN(30), int64(8)
		spec := generate.Spec{Jobs: n, Tardiness: random.Float64(), Range: random.Float64(), Seed: random.Uint64(),
			Longest: []int64{20, 1e6, 1 << 50 / int64(n)}[round%3]}
		m := NewModel(byDue(spec.Make()))
		if round%2 == 0 { // few bands, so that shares are interpolated
			m.bands = m.newBands(m.byDuration(), 2)
		}
		prices, err := m.Fit(t.Context(), random.Int64N(m.work/4), 32)
		if err != nil {
			t.Fatal(err)
		}
		b := prices.Bound(0, m.work/2, unit)
		atMost := func(what string, figure int64, exact *big.Rat) {
			if big.NewRat(figure, unit).Cmp(exact) > 0 {
				t.Fatalf("%+v: %s is %d/%d, above %s", spec, what, figure, unit, exact.FloatString(3))
			}
		}
		floor := b.Floor(0, m.work/2)
		for j, job := range m.jobs {
			start := random.Int64N(m.work / 2)
			atMost("floor", b.Floor(start, start)[0].Value-b.total, new(big.Rat).Neg(exactRent(b.curve, start, start+m.work)))
			atMost("floor", floor.Eval(start)-b.total, new(big.Rat).Neg(exactRent(b.curve, start, start+m.work)))
			knot := b.curve.knots[random.IntN(len(b.curve.knots))]
			for _, start := range []int64{0, start, knot, max(0, knot-job.Duration/2), max(0, job.Due-job.Duration)} {
				rent := exactRent(b.curve, start, start+job.Duration)
				atMost("rent", b.Rent(start, job.Duration), rent)
				cost := rent.Add(rent, big.NewRat(max(0, start+job.Duration-job.Due), 1))
				atMost("share + surcharge", b.Share(j)+b.Surcharge(j, start, start), cost)
				atMost("share + least surcharge", b.Share(j)+b.Surcharge(j, start/2, 2*start), cost)
			}
		}
	}
}

func TestAnyPricesGiveATrueBound(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range oracle.Rounds(300) {
		jobs := byDue(generate.Spec{Jobs: 8, Tardiness: random.Float64(), Range: 1, Longest: 9, Seed: random.Uint64()}.Make())
		m := NewModel(jobs)
		p := &Prices{model: m, knots: []float64{0, 2, 5, float64(m.work)}}
		for range p.knots {
			p.price = append(p.price, []float64{math.NaN(), math.Inf(1), -3, 8 * random.Float64(), 4 * random.Float64()}[random.IntN(5)])
		}
		floor := p.Bound(-5, 5, 1).Floor(-5, 5)
		for start := int64(-5); start <= 5; start++ {
			if optimum := oracle.TotalTardiness(jobs, start); floor.Eval(start) > optimum {
				t.Fatalf("%v from %d at the prices %v: bound %d, optimum %d", jobs, start, p.price, floor.Eval(start), optimum)
			}
		}
	}
}

func TestFittedPricesAreTight(t *testing.T) {
	for _, family := range generate.Families {
		spec := generate.Hard(5000, 1)
		spec.Family = family
		in := sequence.Instance{Jobs: byDue(spec.Make()), K: spec.Jobs, Tardiness: true}
		prices, err := NewModel(in.Jobs).Fit(t.Context(), 0, 128)
		if err != nil {
			t.Fatal(err)
		}
		value, bound := oracle.Values(in, prices.Order())[in.K-1], prices.Bound(0, 0, 8).Floor(0, 0)[0].Value/8
		tolerance := 0.002
		if family == generate.HeavyTailed { // prices let a giant job run in parts
			tolerance = 0.1
		}
		if gap := sequence.Gap(value, bound); gap < 0 || gap > tolerance {
			t.Errorf("%s: order %d, bound %d: want within %g", family, value, bound, tolerance)
		}
	}
}

// The price is flat until the first job is due, however steeply it falls after.
func TestPricesAreTightWhenNothingIsDueAtTheVeryStart(t *testing.T) {
	in := sequence.Instance{Jobs: byDue(generate.Hard(20_000, 1).Make()), K: 20_000, Tardiness: true}
	in.Jobs = sequence.Pick(in.Jobs, in.Given(), in.Jobs[0].Due-2000)
	prices, err := NewModel(in.Jobs).Fit(t.Context(), 0, 424)
	if err != nil {
		t.Fatal(err)
	}
	value, bound := in.Value(prices.Order()), prices.Bound(0, 0, 8).Floor(0, 0)[0].Value/8
	if gap := sequence.Gap(value, bound); gap < 0 || gap > 0.0003 {
		t.Errorf("order %d, bound %d: want within 0.03%%", value, bound)
	}
}

// Told of the later starts, the same fit must lose far less at them.
func TestPricesServeLaterStarts(t *testing.T) {
	m := NewModel(byDue(generate.Hard(1000, 1).Make()))
	const earlier, later = -10_000, -9000
	fitFor := func(start int64) *Prices {
		prices, err := m.Fit(t.Context(), start, 96)
		if err != nil {
			t.Fatal(err)
		}
		return prices
	}
	floor := func(b *Bound) int64 { return b.Floor(later, later)[0].Value }
	own, stale := floor(fitFor(later).Bound(later, later, 1)), fitFor(earlier)
	told, untold := own-floor(stale.Bound(earlier, later, 1)), own-floor(stale.Bound(earlier, earlier, 1))
	if told > untold/2 {
		t.Errorf("the floor loses %d, against %d without the later start: want under half", told, untold)
	}
}
