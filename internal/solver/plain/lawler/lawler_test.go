package lawler

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A trial knows the optimum at every start, and wants every order that reaches
// one. So each pass can be checked for losing any, and blamed by name.
type trial struct {
	*graph
	optima pwl.Func
}

func (t *trial) Ceiling(lo, hi int64) pwl.Func {
	return pwl.Difference(nil, t.optima, pwl.Line(pwl.Piece{At: lo, Value: -1}, hi), lo, hi)
}

func (t *trial) Offer([]int) bool { return false }

func randomJobs(random *rand.Rand, n int) []sequence.Job {
	in := oracle.RandomUpTo(random, n, 1+random.Int64N(15))
	for j := range in.Jobs {
		in.Jobs[j].Duration++
	}
	in.Jobs = sequence.Pick(in.Jobs, in.SPT(), 0)
	return sequence.Pick(in.Jobs, in.EDD(), 0)
}

func newTrial(t *testing.T, random *rand.Rand) *trial {
	s := Search{Jobs: randomJobs(random, 2+random.IntN(8)), Lo: random.Int64N(20) - 15, Unit: finestUnit, Threads: 1, Memory: NewMemory(limit.NewAccount(1 << 30))}
	s.Hi = s.Lo + random.Int64N(25)
	tr := &trial{graph: &graph{Search: s, ctx: t.Context(), store: store{memory: s.Memory}}}
	tr.Goal = tr
	for start := s.Lo; start <= s.Hi; start++ {
		tr.optima = append(tr.optima, pwl.Piece{At: start, Value: oracle.TotalTardiness(s.Jobs, start)})
	}
	return tr
}

// check runs the passes and then the exact one, which must give every optimum
// that is wanted, and never less than the optimum.
func (tr *trial) check(t *testing.T, wanted func(optimum pwl.Piece) bool, passes ...func() error) {
	t.Helper()
	for i, pass := range append(passes, tr.solve) {
		if i > 0 && tr.root == nil {
			break
		}
		if err := pass(); err != nil {
			t.Fatal(err)
		}
	}
	for _, optimum := range tr.optima {
		got := int64(pwl.Undefined)
		if root := tr.root; root != nil && root.cost.Lo() <= optimum.At && optimum.At <= root.cost.Hi() {
			got = root.cost.Eval(optimum.At)
		}
		// Where nothing is late there is no graph, and the due-date order is offered.
		if got < optimum.Value || got > optimum.Value && wanted(optimum) && (tr.root != nil || optimum.Value > 0) {
			t.Fatalf("%v from %d: got %d, want %d", tr.Jobs, optimum.At, got, optimum.Value)
		}
		if got != pwl.Undefined {
			in := sequence.Instance{Jobs: sequence.Pick(tr.Jobs, sequence.Identity(len(tr.Jobs)), optimum.At), Tardiness: true}
			if values := oracle.Values(in, tr.order(optimum.At, 1)); values[len(values)-1] != got {
				t.Fatalf("%v from %d: the order costs %d, not %d", tr.Jobs, optimum.At, values[len(values)-1], got)
			}
		}
	}
}

func everyStart(pwl.Piece) bool { return true }

func TestDominanceRulesLoseNoOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range oracle.Rounds(3000) {
		tr := newTrial(t, random)
		tr.check(t, everyStart, tr.expand)
	}
}

func TestInsideBoundIsNeverAboveTheOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range oracle.Rounds(2000) {
		tr := newTrial(t, random)
		tr.check(t, everyStart, tr.expand, tr.boundInside, func() error {
			for _, optimum := range tr.optima {
				if bound := tr.root.cost.Eval(optimum.At); bound > tr.Unit*optimum.Value {
					t.Fatalf("%v from %d: bound %d/%d, optimum %d", tr.Jobs, optimum.At, bound, tr.Unit, optimum.Value)
				}
			}
			return nil
		})
	}
}

func TestOutsideBoundLosesNoOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range oracle.Rounds(3000) {
		tr := newTrial(t, random)
		tr.check(t, everyStart, tr.expand, tr.boundInside, tr.boundOutside)
	}
}

// The budget is exactly what one start needs, so there is nothing to spare.
func TestPricesLoseNoOptimumWithinTheBudget(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range oracle.Rounds(3000) {
		tr := newTrial(t, random)
		prices, err := price.NewModel(tr.Jobs).Fit(t.Context(), tr.optima[random.IntN(len(tr.optima))].At, 16)
		if err != nil {
			t.Fatal(err)
		}
		tr.Bound = prices.Bound(tr.Lo, tr.Hi, tr.Unit)
		tr.Floor = tr.Bound.Floor(tr.Lo, tr.Hi)
		needs := func(optimum pwl.Piece) int64 { return tr.Unit*optimum.Value - tr.Floor.Eval(optimum.At) }
		tr.Budget = needs(tr.optima[random.IntN(len(tr.optima))])
		tr.check(t, func(optimum pwl.Piece) bool { return needs(optimum) <= tr.Budget }, tr.expand, tr.boundInside, tr.boundOutside)
	}
}

func TestRosterAgreesWithAPlainScan(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range oracle.Rounds(2000) {
		jobs := randomJobs(random, 2+random.IntN(70))
		r, left := newRoster(jobs, sequence.Identity(len(jobs)), nil), sequence.Identity(len(jobs))
		for _, j := range random.Perm(len(jobs))[:random.IntN(len(jobs)-1)] {
			r.remove(int32(j))
			left = slices.DeleteFunc(left, func(other int) bool { return other == j })
		}
		top, rest := left[0], left[1:1+1+random.IntN(len(left)-1)]
		r.remove(int32(top))
		lo := random.Int64N(sequence.Work(jobs)) - 20
		hi := lo + random.Int64N(40)

		var wantPlaces, gotPlaces []int
		work, reach, lastLate := int64(0), int64(-far), -1
		for _, j := range rest {
			if max(lo+work, reach) <= min(hi+work, jobs[j].Due-1) {
				wantPlaces = append(wantPlaces, j)
			}
			if work, reach = work+jobs[j].Duration, max(reach, jobs[j].Due+jobs[j].Duration); lo+work > jobs[j].Due {
				lastLate = j
			}
		}
		p := placer{roster: r}
		p.reset(int32(top), int32(rest[len(rest)-1]), lo, hi)
		for _, at := range p.inner {
			gotPlaces = append(gotPlaces, int(at.next))
		}
		if !slices.Equal(gotPlaces, wantPlaces) {
			t.Fatalf("%v: places before %v, want %v", jobs, gotPlaces, wantPlaces)
		}
		if set := r.sum(int32(top), int32(rest[len(rest)-1])); lastLate >= 0 {
			if set = *r.untilLastLate(&set, lo); int(set.last) != lastLate {
				t.Fatalf("%v from %d: the last late job is %d, want %d", jobs, lo, set.last, lastLate)
			}
		}
	}
}

// Rule 3 is worked out here in full, on lists long enough for vet to skip blocks.
func TestOnlyBeatenOwnEndsAreVettedAway(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	var beatenSeen, keptSeen bool
	for range oracle.Rounds(300) {
		jobs := []sequence.Job{{Duration: 9}}
		for range 3*singleSteps + random.IntN(50) {
			jobs = append(jobs, sequence.Job{Duration: 6 + random.Int64N(4), Due: random.Int64N(600)})
		}
		slices.SortFunc(jobs[1:], func(a, b sequence.Job) int { return int(a.Due - b.Due) })
		p := placer{roster: newRoster(jobs, sequence.Identity(len(jobs)), nil), final: map[int32]int{}}
		order := []int{0}
		for j := range jobs {
			if j == 0 || random.IntN(8) == 0 {
				p.remove(int32(j))
			} else {
				order = append(order, j)
			}
		}
		ownEnd := random.Int64N(300) - 250
		p.reset(0, int32(len(jobs)-1), ownEnd, ownEnd)
		at := p.atEnd(int32(len(jobs) - 1))
		if at.lo > at.hi {
			continue
		}
		total := func() (sum int64) {
			for _, late := range sequence.Latenesses(sequence.Pick(jobs, order, ownEnd-jobs[0].Duration), sequence.Identity(len(order))) {
				sum += max(0, late)
			}
			return sum
		}
		least := int64(far)
		for place := range len(order) - 1 {
			least = min(least, total())
			order[place], order[place+1] = order[place+1], order[place]
		}
		beaten := least < total()
		if p.vet(at); beaten != (at.lo > at.hi) {
			t.Fatalf("%v at the own end %d: vetted away is %t, want %t", jobs, ownEnd, !beaten, beaten)
		}
		beatenSeen, keptSeen = beatenSeen || beaten, keptSeen || !beaten
	}
	if !beatenSeen || !keptSeen {
		t.Errorf("the trials must have both verdicts: beaten %t, kept %t", beatenSeen, keptSeen)
	}
}
