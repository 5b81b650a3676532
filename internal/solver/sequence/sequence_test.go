package sequence_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/sequence"
)

func TestSortByIsStable(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, spread := range []int64{1, 50, 1 << 20, 1 << 62} {
		keys := make([]int64, 3000)
		for i := range keys {
			keys[i] = random.Int64N(spread) - spread/2
		}
		got, want := sequence.Identity(len(keys)), sequence.Identity(len(keys))
		sequence.SortBy(got, func(i int) int64 { return keys[i] })
		slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		if !slices.Equal(got, want) {
			t.Errorf("keys within %d are sorted wrongly", spread)
		}
	}
}

func TestSumsAddTheLargestFirst(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 300 {
		values, width := make([]int64, random.IntN(300)), int64(1)<<random.IntN(54)
		for i := range values {
			values[i] = random.Int64N(width) - width/2
		}
		want := slices.Sorted(slices.Values(values))
		slices.Reverse(want)
		for i := 1; i < len(want); i++ {
			want[i] += want[i-1]
		}
		if (sequence.Instance{}).Sums(values); !slices.Equal(values, want) {
			t.Fatalf("got %v, want %v", values, want)
		}
	}
}

func TestTailTakesTheLaterJobOnATie(t *testing.T) {
	got := sequence.Tail([]int64{4, 9, 4, 4, 1}, 3)
	if want := []bool{false, true, true, true, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSortedBoundsHoldAndAreExactAtTheEnds(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range oracle.Rounds(2000) {
		in := oracle.Random(random, 1+random.IntN(6))
		optima, bounds := oracle.Enumerate(in), in.SortedBounds(in.EDD(), in.SPT())
		for i := range optima {
			exact := i == 0 || i == len(optima)-1 && !in.Tardiness
			if bounds[i] > optima[i] || exact && bounds[i] != optima[i] {
				t.Fatalf("%+v: bounds %v, optima %v", in, bounds, optima)
			}
		}
	}
}

func TestFillingFromTheBackKeepsTheRulesAndTheValue(t *testing.T) {
	random, improved := rand.New(rand.NewPCG(9, 9)), 0
	for round := range oracle.Rounds(6000) {
		in := []func(*rand.Rand, int) sequence.Instance{oracle.Random, oracle.RandomWithRules, oracle.RandomShop}[round%3](random, 2+random.IntN(40))
		order := []func() []int{in.EDD, in.SPT}[round%2]()
		before := oracle.Values(in, order)
		if before == nil {
			continue
		}
		other := sequence.Backward{Latest: in.LatestEnds(order), Keys: in.SmithKeys(), Thrifty: round%5 > 0}.Reorder(in, order)
		if after := oracle.Values(in, other); after == nil || after[in.K-1] > before[in.K-1] {
			t.Fatalf("%+v %+v: %v became %v", in, in.Rules, order, other)
		}
		if in.Ties(other).Total < in.Ties(order).Total {
			improved++
		}
	}
	if improved < oracle.Rounds(6000)/5 {
		t.Errorf("only %d orders were improved", improved)
	}
}
