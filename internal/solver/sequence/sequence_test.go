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

func TestPolishUpToKeepsEveryValueInItsRange(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range oracle.Rounds(3000) {
		in := oracle.Random(random, 2+random.IntN(10))
		order, lastK := in.Given(), in.K+random.IntN(len(in.Jobs)-in.K+1)
		before := oracle.Values(in, order)
		in.PolishUpTo(t.Context(), order, lastK, 1000)
		for i, after := range oracle.Values(in, order)[in.K-1 : lastK] {
			if after > before[in.K-1+i] {
				t.Fatalf("%+v: k = %d rose to %d from %d", in, in.K+i, after, before[in.K-1+i])
			}
		}
	}
}
