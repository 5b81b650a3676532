package moved

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestNewAndFinishedStepsDoNotCount(t *testing.T) {
	before := [][]string{{"done", "a", "b", "c", "d"}, {"e", "f"}}
	now := [][]string{{"b", "new", "c", "d", "a", "e"}, {"f"}}
	if got := Steps(before, now); !slices.Equal(got, []string{"a", "e"}) {
		t.Errorf("got %v", got)
	}
}

func TestTheFewestStepsMove(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		now := random.Perm(random.IntN(9))
		most := 0
		for set := range uint(1) << len(now) {
			if slices.IsSorted(slices.DeleteFunc(slices.Clone(now), func(j int) bool { return set>>j&1 == 0 })) {
				most = max(most, bits.OnesCount(set))
			}
		}
		moved := Steps([][]int{slices.Sorted(slices.Values(now))}, [][]int{now})
		rest := slices.DeleteFunc(slices.Clone(now), func(j int) bool { return slices.Contains(moved, j) })
		if len(rest) != most || !slices.IsSorted(rest) {
			t.Fatalf("%v: %v moved, but %d can stay", now, moved, most)
		}
	}
}
