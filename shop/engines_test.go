package shop

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/learn"
	"github.com/ksum/ksum/internal/solver/jobshop/memetic"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/jobshop/partition"
	"github.com/ksum/ksum/internal/solver/steer"
)

// randomSingles is a randomShop in which each step is an order of its own, and all count.
func randomSingles(random *rand.Rand, orders int) Problem {
	whole := randomShop(random, orders)
	p := Problem{Machines: whole.Machines, Objective: ksum.Objective(random.IntN(3))}
	firsts := make([]int, len(whole.Orders))
	for j, o := range whole.Orders {
		firsts[j] = len(p.Orders)
		for _, step := range o.Steps {
			p.Orders = append(p.Orders, Order{Steps: []Step{step}, Due: o.Due, Release: o.Release, Undated: o.Undated})
			p.Weights, p.Deadlines = append(p.Weights, whole.Weights[j]), append(p.Deadlines, whole.Deadlines[j])
		}
	}
	for _, m := range p.Machines {
		for place, id := range m.First {
			m.First[place] = StepID{Order: firsts[id.Order] + id.Step}
		}
	}
	return p
}

// randomPresses has orders of one step on like machines, with release dates and weights.
func randomPresses(random *rand.Rand, orders int) Problem {
	p := Problem{Machines: make([]Machine, 2+random.IntN(3)), Objective: ksum.Tardiness}
	span := int64(50 * orders / len(p.Machines))
	for range orders {
		step, duration := Step{}, 1+random.Int64N(100)
		for machine := range p.Machines {
			step.Modes = append(step.Modes, Mode{Machine: machine, Duration: duration})
		}
		p.Orders = append(p.Orders, Order{Steps: []Step{step}, Due: random.Int64N(span * 3 / 4), Release: random.Int64N(span/4) * random.Int64N(2)})
		p.Weights = append(p.Weights, 1+random.Int64N(9))
	}
	return p
}

// provedByLearning is false if there is no plan, or no proof soon.
func provedByLearning(t *testing.T, p Problem) (optimum int64, ok bool) {
	s, err := Solve(without(t.Context(), 1e8, learningAlone...), p, ksum.Options{Threads: 1})
	return s.Value, err == nil && s.Status == ksum.Optimal
}

func TestPartitionsAgreeWithLearningAtEveryCutoff(t *testing.T) {
	t.Parallel()
	random, tried := rand.New(rand.NewPCG(12, 12)), 0
	for round := range oracle.Rounds(400) {
		p := randomSingles(random, 1+round%9)
		optimum, ok := provedByLearning(t, p)
		m := p.model()
		if !ok || partition.Work(m, p.k()) == 0 {
			continue
		}
		for _, above := range []int64{-1, 0, 1, random.Int64N(1000)} {
			memory := limit.NewAccount(plenty)
			found, err := partition.Solve(t.Context(), m, optimum+above, memory)
			if err == anytime.ErrEffort { // the cutoff is below what the orders cost alone, or far above
				continue
			}
			tried++
			if err != nil || found.Bound.Value() != optimum || (found.Plans == nil) != (above < 0) || memory.Left() != plenty {
				t.Fatalf("%s\nwithin %d: %+v (%v), but the optimum is %d", describe(p), optimum+above, found, err, optimum)
			}
			if above >= 0 && checked(t, p, m, found.Plans[0]) != optimum {
				t.Fatalf("%s\nthe plan %v is not optimal", describe(p), found.Plans[0])
			}
		}
	}
	if tried < oracle.Rounds(400) {
		t.Errorf("only %d cutoffs were tried", tried)
	}
}

// checked is a schedule's value by the checker, which must agree with the model. It is the greatest if deadlines are missed.
func checked(t *testing.T, p Problem, m *model.Model, s *model.Schedule) int64 {
	t.Helper()
	e, err := Evaluate(p, planOf(m, s))
	_, overrun := m.Costs(s)
	if err != nil || (overrun > 0) != (len(e.Broken) > 0) || e.Value != m.Score(s, p.k()).Value {
		t.Fatalf("%s\nthe schedule %v has the value %d by the model, and %+v (%v) by the checker", describe(p), s, m.Score(s, p.k()).Value, e, err)
	}
	if overrun > 0 {
		return model.Forever
	}
	return e.Value
}

func TestTwentyOrdersOnLikeMachinesAreProvedByPartitions(t *testing.T) {
	t.Parallel()
	p := randomPresses(rand.New(rand.NewPCG(13, 13)), 20)
	with, err := Solve(without(t.Context(), 5e8), p, ksum.Options{})
	rough, _ := Solve(without(t.Context(), 5e8, "shop-partition"), p, ksum.Options{})
	if err != nil || with.Status != ksum.Optimal || rough.Status == ksum.Optimal || with.Value < rough.LowerBound || with.Value > rough.Value {
		t.Errorf("with partitions %d and %d (%v), and without %d and %d", with.Value, with.LowerBound, err, rough.Value, rough.LowerBound)
	}
}

func TestBeamsReachWhatPartitionsProve(t *testing.T) {
	t.Parallel()
	random, rounds, reached := rand.New(rand.NewPCG(14, 14)), oracle.Rounds(20), 0
	for range rounds {
		p := randomPresses(random, 14+random.IntN(3))
		exact, _ := Solve(t.Context(), p, ksum.Options{})
		rough, err := Solve(without(t.Context(), 5e7, "shop-anneal", "shop-learn", "shop-partition", "shop-dispatch"), p, ksum.Options{Threads: 1})
		if err != nil || exact.Status != ksum.Optimal || rough.Value < exact.Value || rough.LowerBound > exact.Value {
			t.Fatalf("%s\npartitions give %+v, and beams %+v (%v)", describe(p), exact, rough, err)
		}
		if rough.Value == exact.Value {
			reached++
		}
	}
	if reached < rounds*8/10 {
		t.Errorf("beams reached %d optima of %d", reached, rounds)
	}
}

func TestTheBoundByLoadsIsNeverAboveTheOptimum(t *testing.T) {
	t.Parallel()
	random, raised := rand.New(rand.NewPCG(15, 15)), 0
	for range oracle.Rounds(300) {
		p := randomShop(random, 3+random.IntN(4))
		p.K = 1
		optima, _ := enumerate(p)
		simple, err := Solve(t.Context(), p, ksum.Options{Algorithm: ksum.EDD})
		if err != nil {
			continue
		}
		s, err := Solve(without(t.Context(), plenty, "shop-anneal", "shop-prices", "shop-learn", "shop-partition", "shop-breed"), p, ksum.Options{})
		if err != nil || s.LowerBound > optima[0] {
			t.Fatalf("%s\nthe bound is %d (%v), but the optimum is %d", describe(p), s.LowerBound, err, optima[0])
		}
		if s.LowerBound > simple.LowerBound && len(p.Machines) > 1 {
			raised++
		}
	}
	if raised < oracle.Rounds(300)/60 {
		t.Errorf("loads raised only %d bounds", raised)
	}
}

// Few shops with every rule have routes long enough to be bred, so this asks the breeder itself.
func TestBreedingKeepsEveryRuleAndReachesOptima(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(16, 16))
	proved, reached := map[bool]int{}, map[bool]int{}
	for round := range oracle.Rounds(300) {
		p := randomShop(random, 6+random.IntN(4+round%20))
		if round%2 == 0 {
			p.K = 1
		}
		m := p.model()
		first, cycle := improve.Dispatch(m, improve.EDD(m))
		if cycle != nil {
			continue
		}
		population, isTabu := memetic.NewPopulation(0), p.k() == 1 && improve.SuitsTabu(m) && !m.CountsLate
		_, _ = memetic.New(m, p.k(), memetic.Mending{Tabu: isTabu}, uint64(round)).Continue(t.Context(), population, first, 3_000_000)
		best := checked(t, p, m, first)
		for _, member := range population.Members {
			best = min(best, checked(t, p, m, member.Plan))
		}
		if len(m.Steps) > 10 {
			continue
		}
		if optimum, ok := provedByLearning(t, p); ok {
			proved[isTabu]++
			if best == optimum {
				reached[isTabu]++
			}
		}
	}
	for _, isTabu := range []bool{false, true} {
		if reached[isTabu] <= proved[isTabu]*8/10 {
			t.Errorf("with tabu search %v, breeding reached %d optima of %d", isTabu, reached[isTabu], proved[isTabu])
		}
	}
}

func TestAnnealingByWindowsKeepsEveryRuleAndImproves(t *testing.T) {
	t.Parallel()
	random, tried, improved := rand.New(rand.NewPCG(17, 17)), 0, 0
	for round := range oracle.Rounds(100) {
		p := randomShop(random, 60+random.IntN(60))
		p.Deadlines = slices.Repeat([]int64{ksum.NoDeadline}, len(p.Orders))
		m := p.model()
		first, cycle := improve.Dispatch(m, improve.SPT(m))
		if cycle != nil {
			continue
		}
		annealer := improve.NewAnnealer(m, p.k(), uint64(round))
		annealer.Begin(first, improve.Run{Work: 3_000_000, Heat: 0.1, Greedy: round%2 == 0, Window: 8 + round%16})
		_, _ = annealer.Continue(t.Context(), plenty)
		checked(t, p, m, annealer.Present())
		if value := checked(t, p, m, annealer.Best()); value != annealer.Value() {
			t.Fatalf("%s\nthe best schedule has the value %d, not %d", describe(p), value, annealer.Value())
		}
		tried++
		if annealer.Value() < m.Score(first, p.k()).Value {
			improved++
		}
	}
	if improved < tried*2/3 {
		t.Errorf("windows improved %d shops of %d", improved, tried)
	}
}

// The turns are so short that most of what each solver knows comes from the other.
func TestTwoLearnersThatShareClausesProveTheOptimum(t *testing.T) {
	t.Parallel()
	random, turns := rand.New(rand.NewPCG(18, 18)), 0
	for round := range oracle.Rounds(200) {
		p := randomShop(random, 5+random.IntN(8))
		p.Deadlines = slices.Repeat([]int64{ksum.NoDeadline}, len(p.Orders))
		m := p.model()
		best, cycle := improve.Dispatch(m, improve.SPT(m))
		if cycle != nil {
			continue
		}
		// The reference has neither kind of clause, unless the shop is small enough to enumerate.
		optimum, _ := provedInTurns(t, p, m, best, learn.Manner{})
		if len(m.Steps) <= 6 {
			optima, _ := enumerate(p)
			optimum = optima[p.k()-1]
		}
		value, taken := provedInTurns(t, p, m, best, learn.Manner{Choices: true}, learn.Manner{Choices: round%2 == 0, Resumes: true})
		if value != optimum {
			t.Fatalf("%s\ntwo learners prove %d, but the optimum is %d", describe(p), value, optimum)
		}
		turns += taken
	}
	if turns < 10*oracle.Rounds(200) {
		t.Errorf("the learners took only %d turns", turns)
	}
}

func provedInTurns(t *testing.T, p Problem, m *model.Model, best *model.Schedule, manners ...learn.Manner) (value int64, turns int) {
	var learners []*learn.Solver
	for _, manner := range manners {
		learners = append(learners, learn.New(m, p.k(), manner))
	}
	for value = checked(t, p, m, best); ; turns++ {
		learner := learners[turns%len(learners)]
		found, _ := learner.Continue(t.Context(), best, value-1, 20_000)
		for _, s := range found.Plans {
			best, value = s, checked(t, p, m, s)
		}
		if found.Bound.Value() >= value {
			return value, turns
		}
		if len(learners) > 1 {
			learner.Tell(learners[(turns+1)%len(learners)])
		}
	}
}

func TestPricesFindTheBoundOfAShopThatIsLateOnlyAtItsEnd(t *testing.T) {
	t.Parallel()
	p := randomPresses(rand.New(rand.NewPCG(19, 19)), 100)
	var work int64
	for _, o := range p.Orders {
		work += o.Steps[0].Modes[0].Duration
	}
	for j := range p.Orders {
		p.Orders[j].Due, p.Orders[j].Release = work/int64(len(p.Machines))*int64(70+j/5)/100, 0
	}
	ctx := without(t.Context(), 1e9, "shop-learn")
	s, err := Solve(ctx, p, ksum.Options{})
	if err != nil || s.Value == 0 || s.LowerBound < s.Value/4 || steer.From(ctx).Used(steer.Named("shop-beam")) == 0 {
		t.Errorf("the value is %d, and the bound %d (%v)", s.Value, s.LowerBound, err)
	}
}
