package limit

import (
	"slices"
	"testing"
)

func TestEachTaskIsDoneOnce(t *testing.T) {
	for _, count := range []int{0, 1, 2, 1000} {
		for _, threads := range []int{1, 2, 7} {
			done := make([]int, count)
			if Each(count, threads, func(i int) { done[i]++ }); !slices.Equal(done, slices.Repeat([]int{1}, count)) {
				t.Errorf("%d tasks on %d threads were done %v times", count, threads, done)
			}
		}
	}
}
