package thesis

import (
	"math"
	"slices"
	"sort"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// The predicates take jobs in running order, and tail marks by place. The
// thesis assumes distinct durations; here equal ones may come in either order.

// IsIncreasing reports whether no job runs after a longer one that is due no
// earlier (definition 3.3).
func IsIncreasing(jobs []sequence.Job) bool {
	return !slices.Contains(dominatedLater(jobs, false), true)
}

// dominatedLater marks the places after which comes a job that is shorter and due
// no later, or, with ties, as long and due sooner. It takes O(n log n) time.
func dominatedLater(jobs []sequence.Job, ties bool) []bool {
	durations := make([]int64, len(jobs))
	for i, job := range jobs {
		durations[i] = job.Duration
	}
	slices.Sort(durations)
	// A Fenwick tree of the earliest due date so far, by the rank of the duration.
	tree := slices.Repeat([]int64{math.MaxInt64}, len(jobs)+1)
	earliest := func(ranks int) int64 {
		due := int64(math.MaxInt64)
		for ; ranks > 0; ranks &= ranks - 1 {
			due = min(due, tree[ranks])
		}
		return due
	}
	dominated := make([]bool, len(jobs))
	for i, job := range slices.Backward(jobs) {
		shorter, _ := slices.BinarySearch(durations, job.Duration)
		dominated[i] = earliest(shorter) <= job.Due || ties && earliest(shorter+1) < job.Due
		for rank := shorter + 1; rank < len(tree); rank += rank & -rank {
			tree[rank] = min(tree[rank], job.Due)
		}
	}
	return dominated
}

// HasConsecutiveLagoons reports whether the jobs outside the tail run by due
// date, with nothing between two of the same due date (definition 3.10).
func HasConsecutiveLagoons(jobs []sequence.Job, tail []bool) bool {
	last := -1
	for i, job := range jobs {
		if tail[i] {
			continue
		}
		if last >= 0 && (job.Due < jobs[last].Due || job.Due == jobs[last].Due && last != i-1) {
			return false
		}
		last = i
	}
	return true
}

// Pivots marks the first tail job of each due date, which in an increasing
// order is its shortest (definition 3.15).
func Pivots(jobs []sequence.Job, tail []bool) []bool {
	pivots, seen := make([]bool, len(jobs)), map[int64]bool{}
	for i, job := range jobs {
		if tail[i] && !seen[job.Due] {
			pivots[i], seen[job.Due] = true, true
		}
	}
	return pivots
}

// IsSPTByPivots reports whether no tail job has a longer tail job between its
// pivot and itself (definition 3.16).
func IsSPTByPivots(jobs []sequence.Job, tail []bool) bool {
	pivots := map[int64]int{} // by due date
	var longer []int          // the tail jobs so far that no later one is as long as
	for i, job := range jobs {
		if !tail[i] {
			continue
		}
		for len(longer) > 0 && jobs[longer[len(longer)-1]].Duration <= job.Duration {
			longer = longer[:len(longer)-1]
		}
		if pivot, seen := pivots[job.Due]; !seen {
			pivots[job.Due] = i
		} else if len(longer) > 0 && longer[len(longer)-1] >= pivot {
			return false
		}
		longer = append(longer, i)
	}
	return true
}

// IsAdjacent reports whether two orders agree once at most m jobs are taken out
// of both (definition 2.1).
func IsAdjacent(a, b []int, m int) bool {
	placeInA := make(map[int]int64, len(a))
	for place, j := range a {
		placeInA[j] = int64(place)
	}
	keys := make([]int64, len(b))
	for place, j := range b {
		keys[place] = placeInA[j]
	}
	moved := 0
	for _, out := range outOfOrder(keys) {
		if out {
			moved++
		}
	}
	return moved <= m
}

// outOfOrder marks the fewest places without which the keys never fall. Of
// equally few, it spares the ones with the greater keys.
func outOfOrder(keys []int64) []bool {
	// Working from the end, heads[l] starts the best run of length l+1.
	var heads []int
	next := make([]int, len(keys))
	for i, key := range slices.Backward(keys) {
		length := sort.Search(len(heads), func(l int) bool { return keys[heads[l]] < key })
		if next[i] = len(keys); length > 0 {
			next[i] = heads[length-1]
		}
		if length == len(heads) {
			heads = append(heads, i)
		}
		heads[length] = i
	}
	out := slices.Repeat([]bool{true}, len(keys))
	if len(heads) > 0 {
		for i := heads[len(heads)-1]; i < len(keys); i = next[i] {
			out[i] = false
		}
	}
	return out
}
