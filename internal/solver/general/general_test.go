package general

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

const plenty = 1 << 32

// A setup is a tuning with some policies off.
type setup struct {
	tuning
	off []*steer.Policy
}

func (s *setup) in(ctx context.Context) context.Context {
	return steer.With(ctx, steer.NewPanel(s.off...))
}

// Without annealing or relaxations the proof has to find the optimum itself, so a
// rule that prunes too much shows.
var (
	proofOnly = []*steer.Policy{usePlain, useCarlier, useAnnealing, dispatchPriced, tinyShops}
	noPlain   = []*steer.Policy{usePlain, tinyShops}

	bare     = &setup{tuning{annealedWhole: 400, networked: 400, firstWidth: 1, workPerPair: 2000}, proofOnly}
	coarse   = &setup{tuning{annealedWhole: 400, networked: 400, firstWidth: 1 << 20, workPerPair: 100}, proofOnly}
	fine     = &setup{tuning{annealedWhole: 400, networked: 400, firstWidth: 1, workPerPair: 20_000}, proofOnly}
	long     = &setup{tuning{annealedWhole: 2, networked: 400, movesPerJob: 20, firstWidth: 4, workPerPair: 2000, carlierNodes: 3}, noPlain}
	priced   = &setup{tuning{annealedWhole: 2, movesPerJob: 20, carlierNodes: 100}, noPlain}
	branched = &setup{tuning{annealedWhole: 400, networked: 400, firstWidth: 1, workPerPair: 100, branchedBelow: 2_800_000}, proofOnly}
	bred     = &setup{tuning{annealedWhole: 400, networked: 400, movesPerJob: 1, firstWidth: 4, workPerPair: 2000}, noPlain}
	usual    = &setup{defaultTuning, nil}
	provers  = []*setup{bare, coarse, fine, long, branched, bred, usual}
)

func describe(in sequence.Instance) string { return fmt.Sprintf("%+v %+v", in, *in.Rules) }

// run also checks that each order is valid and has its value, and that all memory comes back.
func run(t *testing.T, ctx context.Context, in sequence.Instance, options anytime.Options, tuning *setup, bytes int64) (anytime.Result, error) {
	t.Helper()
	options.Threads, options.Memory = max(1, options.Threads), limit.NewAccount(bytes)
	result, err := solve(tuning.in(ctx), in, options, &tuning.tuning)
	for i, order := range result.Orders {
		k := in.K
		if options.EveryK {
			k = i + 1
		}
		if values := oracle.Values(in, order); values == nil || values[k-1] != result.Values[i] {
			t.Fatalf("%s: the order %v has the values %v, not %d for k = %d", describe(in), order, values, result.Values[i], k)
		}
	}
	if err == nil && slices.Equal(result.Values, result.Bounds) != (result.Stopped == nil) || options.Memory.Left() != bytes {
		t.Fatalf("%s: %+v, with %d of %d bytes left", describe(in), result, options.Memory.Left(), bytes)
	}
	return result, err
}

func checkOptimum(t *testing.T, in sequence.Instance, tuning *setup, optimum int64, feasible bool) {
	t.Helper()
	result, err := run(t, t.Context(), in, anytime.Options{}, tuning, plenty)
	if _, conflict := errors.AsType[*Conflict](err); conflict == feasible || feasible && (err != nil || result.Values[0] != optimum || result.Stopped != nil) {
		t.Fatalf("%s with %+v: got %+v (%v), want %d (feasible: %v)", describe(in), *tuning, result, err, optimum, feasible)
	}
}

func TestAgreesWithEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range oracle.Rounds(800) {
		in := oracle.RandomWithRules(random, 1+random.IntN(7))
		optima := oracle.Enumerate(in)
		if optima == nil {
			checkOptimum(t, in, provers[round%len(provers)], 0, false)
			continue
		}
		for _, tuning := range provers {
			checkOptimum(t, in, tuning, optima[in.K-1], true)
		}
		all, err := run(t, t.Context(), in, anytime.Options{EveryK: true}, provers[round%len(provers)], plenty)
		if err != nil || all.Stopped != nil || !slices.Equal(all.Values, optima) {
			t.Fatalf("%s: the frontier is %+v (%v), want %v", describe(in), all, err, optima)
		}
	}
}

func TestAgreesWithASubsetProgram(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range oracle.Rounds(150) {
		n := 8 + random.IntN(4)
		if round%25 == 24 {
			n = 13 + round/25%2
		}
		in := oracle.RandomWithRules(random, n)
		optimum, feasible := oracle.SubsetsWithRules(in)
		for _, tuning := range []*setup{provers[round%6], usual} {
			checkOptimum(t, in, tuning, optimum, feasible)
		}
	}
}

func checkBrackets(t *testing.T, in sequence.Instance, result anytime.Result, err error, optima []int64) {
	t.Helper()
	if _, conflict := errors.AsType[*Conflict](err); conflict && optima != nil {
		t.Fatalf("%s: a conflict, but the optima are %v", describe(in), optima)
	}
	if len(result.Bounds) == 1 {
		optima = optima[in.K-1:]
	}
	for i, bound := range result.Bounds {
		if bound > optima[i] {
			t.Fatalf("%s: %+v, but the optima are %v", describe(in), result, optima)
		}
	}
}

func TestCutShortAnywhereTheOrderIsValidAndTheBoundTrue(t *testing.T) {
	random, stopped := rand.New(rand.NewPCG(3, 3)), 0
	for round := range oracle.Rounds(150) {
		in := oracle.RandomWithRules(random, 6+random.IntN(2))
		optima, tuning := oracle.Enumerate(in), []*setup{bare, long, priced, usual}[round%4]
		options := anytime.Options{EveryK: round%3 == 0, Report: func(r anytime.Report) {
			k, value, bound := r.K, r.Value, r.Bound
			if bound > optima[k-1] || value < optima[k-1] {
				t.Fatalf("%s: reported %d and %d for k = %d, but the optima are %v", describe(in), bound, value, k, optima)
			}
		}}
		for polls := int64(0); polls < 3000; polls += 1 + random.Int64N(polls+1) {
			result, err := run(t, oracle.StopAfter(polls), in, options, tuning, plenty)
			if checkBrackets(t, in, result, err, optima); errors.Is(result.Stopped, context.Canceled) {
				stopped++
			}
		}
		result, err := run(t, t.Context(), in, options, tuning, 1<<(10+round%10))
		checkBrackets(t, in, result, err, optima)
	}
	if stopped == 0 {
		t.Error("no search was cut short")
	}
}

func TestAConflictIsTrueSmallAndExact(t *testing.T) {
	random, conflicts := rand.New(rand.NewPCG(4, 4)), 0
	for round := range oracle.Rounds(2500) {
		in := oracle.RandomWithRules(random, 2+random.IntN(5))
		if oracle.Enumerate(in) != nil {
			continue
		}
		conflicts++
		_, err := run(t, t.Context(), in, anytime.Options{}, []*setup{bare, usual}[round%2], plenty)
		c, ok := errors.AsType[*Conflict](err)
		if !ok {
			t.Fatalf("%s: %v", describe(in), err)
		}
		moved := func(by int64, without int) sequence.Instance {
			return withRules(onlyDeadlinesOf(in, c.Jobs), func(j int, _ *sequence.Job, rule *sequence.Rule) {
				if j == without {
					rule.Deadline = sequence.NoDeadline
				} else if rule.Deadline != sequence.NoDeadline {
					rule.Deadline += by
				}
			})
		}
		if oracle.Enumerate(moved(c.Late-1, -1)) != nil || oracle.Enumerate(moved(c.Late, -1)) == nil {
			t.Fatalf("%s: %v are not late by %d", describe(in), c.Jobs, c.Late)
		}
		for _, j := range c.Jobs {
			if oracle.Enumerate(moved(0, j)) == nil {
				t.Fatalf("%s: %v conflict without %d", describe(in), c.Jobs, j)
			}
		}
	}
	if conflicts == 0 {
		t.Error("no instance had a conflict")
	}
}

func TestThreadsDoNotChangeTheOrders(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for round := range oracle.Rounds(20) {
		in, tuning := oracle.RandomWithRules(random, 10+random.IntN(6)), []*setup{usual, long}[round%2]
		one, _ := run(t, t.Context(), in, anytime.Options{EveryK: round%5 == 0}, tuning, plenty)
		three, _ := run(t, t.Context(), in, anytime.Options{EveryK: round%5 == 0, Threads: 3}, tuning, plenty)
		if !reflect.DeepEqual(one, three) {
			t.Fatalf("%s: %+v with one thread, and %+v with three", describe(in), one, three)
		}
	}
}

func TestTiesGoToTheLeastTotalTardiness(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for round := range oracle.Rounds(1200) {
		in := oracle.RandomWithRules(random, 2+random.IntN(6))
		optima, total := oracle.Enumerate(in), in
		if optima == nil {
			continue
		}
		total.K, total.Tardiness = in.Counted(), true
		var least, most []int
		oracle.EachOrder(in, func(order []int) {
			if !in.Obeys(order) || in.Value(order) > optima[in.K-1] {
				return
			}
			if least == nil || total.Value(order) < total.Value(least) {
				least = slices.Clone(order)
			}
			if most == nil || total.Value(order) > total.Value(most) {
				most = slices.Clone(order)
			}
		})
		first, _ := run(t, t.Context(), in, anytime.Options{}, provers[round%len(provers)], plenty)
		breakTies(t.Context(), in, most, first.Thresholds, anytime.Options{Threads: 1, Memory: limit.NewAccount(plenty)}, &provers[round%len(provers)].tuning)
		if values := oracle.Values(in, most); values == nil || values[in.K-1] != optima[in.K-1] || total.Value(most) != total.Value(least) {
			t.Fatalf("%s: got %v, want one as good as %v", describe(in), most, least)
		}
	}
}

// Jobs that do not count for the objective still count when a first valid order is looked for.
func TestAStopWhileDeadlinesAreMetAmongUndatedJobs(t *testing.T) {
	in := sequence.Instance{K: 1, Rules: &sequence.Rules{Current: sequence.NoFamily}}
	for j, duration := range []int64{1, 0, 6, 6, 5, 6} {
		in.Jobs = append(in.Jobs, sequence.Job{Duration: duration})
		in.Rules.Jobs = append(in.Rules.Jobs, sequence.Rule{Weight: 1, Release: []int64{7, 0, 0, 6, 6, 0}[j], Deadline: sequence.NoDeadline, Undated: j != 1})
	}
	in.Rules.Jobs[0].Deadline, in.Rules.Jobs[3].Deadline = 11, 15
	for polls := range int64(20) {
		result, err := run(t, oracle.StopAfter(polls), in, anytime.Options{}, usual, plenty)
		checkBrackets(t, in, result, err, oracle.Enumerate(in))
	}
}
