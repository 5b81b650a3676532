package plain

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/generate"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const plenty = 4 << 30

var (
	unpriced = &tuning{pricedFrom: 1 << 30, windowsFrom: 1 << 30}
	priced   = &tuning{pricedFrom: 1, windowsFrom: 1 << 30}
	windowed = &tuning{pricedFrom: 1, windowsFrom: 1, firstWindow: 2}
	tunings  = []*tuning{unpriced, priced, windowed}
)

// solve also checks that the orders have the stated values, and that all
// memory is given back.
func run(t *testing.T, ctx context.Context, in sequence.Instance, options setup, bytes int64) anytime.Result {
	t.Helper()
	options.Memory, options.Threads = limit.NewAccount(bytes), max(1, options.Threads)
	result := solve(ctx, in, anytime.Options{EveryK: options.EveryK, Threads: options.Threads, Memory: options.Memory, Report: options.Report}, cmp.Or(options.tuning, &defaultTuning))
	if left := options.Memory.Left(); left != bytes {
		t.Fatalf("%d bytes are still charged", bytes-left)
	}
	var values []int64
	for i, order := range result.Orders {
		if i == 0 || &order[0] != &result.Orders[i-1][0] {
			values = oracle.Values(in, order)
		}
		k := in.K
		if options.EveryK {
			k = i + 1
		}
		if values[k-1] != result.Values[i] {
			t.Fatalf("%+v: k = %d has the value %d, but its order gives %d", in, k, result.Values[i], values[k-1])
		}
	}
	if proved := slices.Equal(result.Values, result.Bounds); proved != (result.Stopped == nil) {
		t.Fatalf("%+v: proved is %v, but Stopped is %v", in, proved, result.Stopped)
	}
	return result
}

// check solves for the instance's k and for every k, with each tuning.
func check(t *testing.T, in sequence.Instance, want []int64, tunings ...*tuning) {
	t.Helper()
	for _, tuning := range tunings {
		one := run(t, t.Context(), in, setup{tuning: tuning}, plenty)
		if one.Values[0] != want[in.K-1] || one.Stopped != nil {
			t.Fatalf("%+v with %+v: got %d (%v), want %d", in, *tuning, one.Values[0], one.Stopped, want[in.K-1])
		}
		if tuning == windowed {
			continue
		}
		all := run(t, t.Context(), in, setup{tuning: tuning, EveryK: true}, plenty)
		if !slices.Equal(all.Values, want) || all.Stopped != nil {
			t.Fatalf("%+v with %+v: got %v (%v), want %v", in, *tuning, all.Values, all.Stopped, want)
		}
	}
}

func TestAllTinyInstances(t *testing.T) {
	t.Parallel()
	var kinds []sequence.Job
	for duration := range int64(4) {
		for due := int64(-1); due <= 5; due++ {
			kinds = append(kinds, sequence.Job{Duration: duration, Due: due})
		}
	}
	var extend func(jobs []sequence.Job, from int)
	extend = func(jobs []sequence.Job, from int) {
		for _, tardiness := range []bool{false, true} {
			if in := (sequence.Instance{Jobs: jobs, Tardiness: tardiness}); len(jobs) > 0 {
				want := oracle.Enumerate(in)
				for in.K = 1; in.K <= len(jobs); in.K++ {
					check(t, in, want, unpriced)
				}
			}
		}
		for i := from; i < len(kinds) && len(jobs) < 4; i++ {
			extend(append(jobs, kinds[i]), i)
		}
	}
	extend(nil, 0)
}

func TestAgreesWithEnumeration(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 1))
	for range oracle.Rounds(3000) {
		in := oracle.Random(random, 1+random.IntN(7))
		check(t, in, oracle.Enumerate(in), tunings...)
	}
}

func TestAgreesWithSubsetProgram(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(2, 2))
	for round := range oracle.Rounds(150) {
		in := oracle.RandomUpTo(random, 8+random.IntN(5), 2+random.Int64N(20))
		if round%30 == 0 {
			in = oracle.RandomUpTo(random, 16, 8)
		}
		check(t, in, oracle.Subsets(in), tunings...)
	}
}

// Prices prune with floats. Without them the engine is all integers, so it is
// the reference here, up to the largest numbers that prices are used for.
func TestPricesLoseNoOptimum(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 3))
	for round := range oracle.Rounds(240) {
		in := oracle.Random(random, 10+random.IntN(70))
		if round%2 == 0 {
			in.Jobs = generate.Spec{Jobs: len(in.Jobs), Tardiness: random.Float64(), Range: random.Float64(), Seed: random.Uint64(),
				Longest: []int64{10, 100, 1e7}[random.IntN(3)], Family: generate.Families[round/2%len(generate.Families)]}.Make()
		}
		want := run(t, t.Context(), in, setup{tuning: unpriced, EveryK: true}, plenty).Values
		check(t, in, want, tunings...)
	}
}

func checkBrackets(t *testing.T, in sequence.Instance, result anytime.Result, optima []int64) {
	t.Helper()
	if len(result.Values) == 1 {
		optima = optima[in.K-1:]
	}
	for i, value := range result.Values {
		if result.Bounds[i] > optima[i] || optima[i] > value {
			t.Fatalf("%+v: want bound %d ≤ optimum %d ≤ value %d", in, result.Bounds[i], optima[i], value)
		}
	}
}

func TestCutShortAtAnyMoment(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(4, 4))
	raised := map[*tuning]bool{}
	for range oracle.Rounds(40) {
		in := oracle.Random(random, 20+random.IntN(40))
		optima := run(t, t.Context(), in, setup{tuning: unpriced, EveryK: true}, plenty).Values
		sorted := in.SortedBounds(in.EDD(), in.SPT())[in.K-1]
		for _, options := range []setup{{tuning: unpriced}, {tuning: windowed}, {tuning: priced, EveryK: true}} {
			for polls := int64(0); ; polls += 1 + polls/2 {
				result := run(t, oracle.StopAfter(polls), in, options, plenty)
				if checkBrackets(t, in, result, optima); result.Stopped == nil {
					break
				}
				if !errors.Is(result.Stopped, context.Canceled) {
					t.Fatalf("stopped by %v", result.Stopped)
				}
				if !options.EveryK && result.Bounds[0] > sorted {
					raised[options.tuning] = true
				}
			}
		}
	}
	if !raised[windowed] || !raised[unpriced] {
		t.Fatal("no run was stopped with a bound from prices, or none with one from the engine")
	}
}

func TestAnyMemoryLimit(t *testing.T) {
	t.Parallel()
	in := sequence.Instance{Jobs: generate.Hard(200, 1).Make(), K: 60}
	optima := run(t, t.Context(), in, setup{EveryK: true}, plenty).Values
	for _, options := range []setup{{tuning: unpriced}, {tuning: windowed}, {EveryK: true, Threads: 2}} {
		for bytes := int64(1); ; bytes += 1 + bytes {
			result := run(t, t.Context(), in, options, bytes)
			if checkBrackets(t, in, result, optima); result.Stopped == nil {
				if bytes < 100_000 {
					t.Fatalf("a proof in %d bytes means that memory goes uncounted", bytes)
				}
				break
			}
			if !errors.Is(result.Stopped, limit.ErrMemory) {
				t.Fatalf("stopped by %v", result.Stopped)
			}
		}
	}
}

func TestThreadsDoNotChangeTheOrder(t *testing.T) {
	for round := range oracle.Rounds(len(generate.Families)) {
		family := generate.Families[round%len(generate.Families)]
		spec := generate.Hard(300, uint64(2+round/len(generate.Families)))
		spec.Family = family
		in := sequence.Instance{Jobs: spec.Make(), K: 100}
		for _, options := range []setup{{tuning: &tuning{pricedFrom: 100, windowsFrom: 100, firstWindow: 16}}, {tuning: unpriced}, {EveryK: true}} {
			one := run(t, t.Context(), in, options, plenty)
			options.Threads = 4
			if four := run(t, t.Context(), in, options, plenty); !slices.EqualFunc(one.Orders, four.Orders, slices.Equal) {
				t.Errorf("%s with %+v: the orders differ", family, options)
			}
		}
	}
}

// Far due dates, as people write for "no deadline", leave a long range of starts
// at which nothing changes. It must not be searched span by span.
func TestDistantDueDates(t *testing.T) {
	for _, clusters := range []int{1, 50} {
		in := sequence.Instance{Jobs: generate.Hard(200, 1).Make(), K: 100}
		for j := range 100 {
			in.Jobs[j].Due = int64(1+j%clusters) * 1e9
		}
		want := run(t, t.Context(), in, setup{tuning: unpriced, EveryK: true}, plenty).Values
		for _, everyK := range []bool{false, true} {
			result := run(t, oracle.StopAfter(2_000_000), in, setup{EveryK: everyK}, plenty)
			if checkBrackets(t, in, result, want); result.Stopped != nil {
				t.Errorf("%d clusters, every k %v: %v", clusters, everyK, result.Stopped)
			}
		}
	}
}

// A setup is the options of a search, with its tuning.
type setup struct {
	EveryK  bool
	Threads int
	Memory  *limit.Account
	Report  func(anytime.Report)
	tuning  *tuning
}

func TestSpansSideBySideDoNotTouch(t *testing.T) {
	spans := []*span{{lo: 10, hi: 19}, {lo: 0, hi: 9}, {lo: 20, hi: 29}, {lo: 30, hi: 38}, {lo: 40, hi: 49}}
	if got, want := apart(spans), []*span{spans[0], spans[3], spans[4]}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
