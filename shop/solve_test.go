package shop

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/dev/stops"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/steer"
)

const plenty, quickWork = 1 << 40, 20_000_000

// Without the other parts, learning has to find the optimum itself.
var learningAlone = []string{"shop-anneal", "shop-breed", "shop-prices", "shop-loads", "shop-partition"}

func TestAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	random, seen := rand.New(rand.NewPCG(1, 1)), map[string]int{}
	for range oracle.Rounds(800) {
		p := randomShop(random, 1+random.IntN(6))
		optima, runs := enumerate(p)
		for _, off := range [][]string{nil, learningAlone} {
			s, err := Solve(without(t.Context(), plenty, off...), p, ksum.Options{})
			_, cycle := errors.AsType[*CycleError](err)
			_, conflict := errors.AsType[*ksum.ConflictError](err)
			if cycle == runs || conflict != (runs && optima == nil) || optima != nil && (s.Status != ksum.Optimal || s.Value != optima[p.k()-1]) {
				t.Fatalf("%s\nwithout %v: got %+v (%v), want %v", describe(p), off, s, err, optima)
			}
			seen[fmt.Sprint(cycle, conflict)]++
		}
	}
	if len(seen) < 3 {
		t.Errorf("only these kinds of answer came up: %v", seen)
	}
}

func TestTheFrontierAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(2, 2))
	for range oracle.Rounds(200) {
		p := randomShop(random, 3+random.IntN(4))
		optima, _ := enumerate(p)
		curve, err := Frontier(t.Context(), p, ksum.Options{})
		if (err != nil) != (optima == nil) {
			t.Fatalf("%s\n%v, but the optima are %v", describe(p), err, optima)
		}
		if err != nil {
			continue
		}
		covered := 0
		for _, choice := range curve.Choices(t.Context()) {
			for p.K = choice.FirstK; p.K <= choice.LastK; p.K++ {
				covered++
				e, _ := Evaluate(p, choice.Plan)
				s, _ := curve.Solution(t.Context(), p.K)
				if want := optima[p.K-1]; e.Value != want || s.Value != want || curve.Points[p.K-1] != (ksum.Point{K: covered, Value: want, LowerBound: want, Status: ksum.Optimal}) {
					t.Fatalf("%s\nthe choice has %d and the solution %d at %+v, want %d", describe(p), e.Value, s.Value, curve.Points[p.K-1], want)
				}
			}
		}
		if covered != len(optima) {
			t.Fatalf("%s\nthe choices cover %d of %d", describe(p), covered, len(optima))
		}
	}
}

// Shops too large to enumerate: learning's proof is the reference for annealing and prices, and they for it.
func TestTheThreePartsAgree(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 3))
	var proved, reached, raised int
	for round := range oracle.Rounds(120) {
		p := randomShop(random, 8+random.IntN(7))
		if round%3 == 0 {
			p.Objective = ksum.LateCount
		}
		exact, err := Solve(without(t.Context(), 1e8, learningAlone...), p, ksum.Options{})
		if err != nil || exact.Status != ksum.Optimal {
			continue
		}
		rough, err := Solve(without(t.Context(), 3e7, "shop-learn"), p, ksum.Options{})
		if errors.Is(err, ksum.ErrNoOrder) {
			continue
		}
		if err != nil || rough.Value < exact.Value || rough.LowerBound > exact.Value {
			t.Fatalf("%s\nlearning proves %d, but the others give %+v (%v)", describe(p), exact.Value, rough, err)
		}
		simple, _ := Solve(t.Context(), p, ksum.Options{Algorithm: ksum.SPT})
		proved++
		if rough.Value == exact.Value {
			reached++
		}
		if rough.LowerBound > simple.LowerBound {
			raised++
		}
	}
	if reached < proved*9/10 || raised < proved/3 {
		t.Errorf("of %d optima, annealing reached %d, and prices raised the bound of %d", proved, reached, raised)
	}
}

func TestAConflictIsTrueSmallAndExact(t *testing.T) {
	t.Parallel()
	random, conflicts := rand.New(rand.NewPCG(4, 4)), 0
	for range oracle.Rounds(1000) {
		p := randomShop(random, 2+random.IntN(4))
		_, err := Solve(t.Context(), p, ksum.Options{})
		c, ok := errors.AsType[*ksum.ConflictError](err)
		if !ok {
			continue
		}
		conflicts++
		canKeep := func(later int64, dropped int) bool {
			q := p
			q.Deadlines = slices.Repeat([]int64{ksum.NoDeadline}, len(p.Orders))
			for _, j := range c.Jobs {
				if j != dropped {
					q.Deadlines[j] = p.Deadlines[j] + later
				}
			}
			optima, _ := enumerate(q)
			return optima != nil
		}
		if canKeep(c.Late-1, -1) || !canKeep(c.Late, -1) || slices.ContainsFunc(c.Jobs, func(j int) bool { return !canKeep(0, j) }) {
			t.Fatalf("%s\n%+v is not the least conflict", describe(p), c)
		}
	}
	if conflicts == 0 {
		t.Error("no shop had a conflict")
	}
}

func TestNothingFalseIsClaimedWhereverASearchStops(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(5, 5))
	sweep := stops.New(t, random)
	for round := range oracle.Rounds(60) {
		p := randomShop(random, 10+random.IntN(8))
		off := [][]*steer.Policy{nil, {steer.Named("shop-anneal")}, {steer.Named("shop-anneal")}}[round%3]
		panel := steer.NewPanel(off...)
		if _, _ = Frontier(panel.StopAt(steer.With(t.Context(), panel), quickWork), p, ksum.Options{}); panel.Work() > quickWork {
			continue
		}
		if round%5 == 2 {
			p.Previous = randomPrevious(random, p)
		}
		if round%4 == 1 {
			p.Objective = ksum.LateCount
		}
		sweep.Run(describe(p), 8, func(ctx context.Context, ledger *stops.Ledger) {
			claim(steer.With(ctx, steer.NewPanel(off...)), ledger, p, round%4 == 0)
		})
	}
	for round := range oracle.Rounds(12) {
		p, off := randomPresses(random, 8), []*steer.Policy{steer.Named("shop-learn"), steer.Named("shop-anneal")}
		switch round % 3 {
		case 0:
			p, off = randomJobShop(random, 0), nil
			p.K = round % 2
		case 1:
			off = append(off, steer.Named("shop-partition"))
		}
		sweep.Run(describe(p), 8, func(ctx context.Context, ledger *stops.Ledger) {
			claim(steer.With(ctx, steer.NewPanel(off...)), ledger, p, false)
		})
	}
	if !testing.Short() {
		sweep.RequireAll("../internal/solver/jobshop")
	}
}

func claim(ctx context.Context, ledger *stops.Ledger, p Problem, everyK bool) {
	bracket := func(k int, bound, value int64) { ledger.Bracket(fmt.Sprint("the value for k = ", k), bound, value) }
	options := ksum.Options{Threads: 1, Progress: func(r ksum.Progress) { ledger.Bound(fmt.Sprint("the value for k = ", r.K), r.LowerBound) }}
	var err error
	if everyK {
		var curve *Curve
		curve, err = Frontier(ctx, p, options)
		for i := 0; err == nil && i < len(curve.Points); i++ {
			bracket(i+1, curve.Points[i].LowerBound, curve.Points[i].Value)
		}
	} else {
		var s Solution
		if s, err = Solve(ctx, p, options); err == nil {
			bracket(p.k(), s.LowerBound, s.Value)
		}
	}
	_, conflict := errors.AsType[*ksum.ConflictError](err)
	_, cycle := errors.AsType[*CycleError](err)
	switch {
	case err == nil:
		ledger.Value("a valid plan", 0)
	case conflict || cycle:
		ledger.Impossible("a valid plan")
	case !errors.Is(err, ksum.ErrNoOrder):
		ledger.Fail(err)
	}
}

func TestThreadsDoNotChangeThePlan(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	random := rand.New(rand.NewPCG(6, 6))
	for range oracle.Rounds(40) {
		p := randomShop(random, 8+random.IntN(6))
		one, _ := Solve(without(t.Context(), 1e8), p, ksum.Options{Threads: 1})
		four, _ := Solve(without(t.Context(), 1e8), p, ksum.Options{Threads: 4})
		if one.Status == ksum.Optimal && !reflect.DeepEqual(one, four) {
			t.Fatalf("%s\n%+v with one thread, and %+v with four", describe(p), one, four)
		}
	}
}

func TestALongLineHasItsTotalLoweredAtOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	p := Problem{Machines: make([]Machine, 2), K: 100, Objective: ksum.Tardiness}
	for range 1000 {
		steps := []Step{{Modes: []Mode{{Duration: 1 + random.Int64N(100)}}}, {Modes: []Mode{{Machine: 1, Duration: 1 + random.Int64N(30)}}}}
		p.Orders = append(p.Orders, Order{Steps: steps, Due: 15_000 + random.Int64N(10_000)})
	}
	m := p.model()
	edd, _ := improve.Dispatch(m, improve.EDD(m))
	// There is no memory for annealing.
	polished, _ := jobshop.Polish(t.Context(), m, edd, p.K, anytime.Options{Threads: 1, Memory: limit.NewAccount(0)})
	before, after := m.Score(edd, p.K), m.Score(polished, p.K)
	if e, err := Evaluate(p, planOf(m, polished)); err != nil || e.Value > before.Value || after.Total > before.Total*9/10 {
		t.Errorf("%+v became %+v (%v)", before, after, err)
	}
}

func TestNoAnswerIsWorseThanTheGivenPlan(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	random := rand.New(rand.NewPCG(7, 7))
	for range oracle.Rounds(150) {
		p := randomShop(random, 4+random.IntN(6))
		best, err := Solve(without(t.Context(), 1e8), p, ksum.Options{})
		if err != nil {
			continue
		}
		p.Given = best.Plan
		if s, err := Solve(stopped, p, ksum.Options{}); err != nil || s.Value > best.Value {
			t.Fatalf("%s\ngot %d (%v), but the given plan has %d", describe(p), s.Value, err, best.Value)
		}
	}
}

// Solve fails if a plan does not pass its check, so this tries every kind of move on many odd shops.
func TestAnnealingGivesOnlyPlansThatCanBeRun(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(9, 9))
	for round := range oracle.Rounds(800) {
		p := randomShop(random, 4+random.IntN(30))
		if round%8 == 0 {
			p.Previous = randomPrevious(random, p)
		}
		if round%3 == 0 {
			p.Objective = ksum.LateCount
		}
		_, err := Solve(without(t.Context(), 2_000_000, "shop-learn", "shop-prices", "shop-rules"), p, ksum.Options{Threads: 1})
		if errors.Is(err, anytime.ErrContradiction) {
			t.Fatalf("%s\n%v", describe(p), err)
		}
	}
}
