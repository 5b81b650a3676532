package sequence

import "slices"

// Given is the order of the input, with the pinned jobs moved to the front.
func (in Instance) Given() []int {
	return slices.Concat(in.First, in.Free())
}

// EDD runs the free jobs by earliest due date, the lower number first on a
// tie. It minimises the worst lateness (theorem 1.9).
func (in Instance) EDD() []int {
	return in.sortedBy(func(j int) int64 { return in.Jobs[j].Due })
}

// SPT runs the free jobs by shortest processing time, the lower number first
// on a tie. It minimises the total lateness (theorem 1.10).
func (in Instance) SPT() []int {
	return in.sortedBy(func(j int) int64 { return in.Jobs[j].Duration })
}

// sortedBy sorts the free jobs. With rules, undated jobs go last, and
// predecessors are pulled forward.
func (in Instance) sortedBy(key func(j int) int64) []int {
	order := in.Given()
	free := order[len(in.First):]
	if in.Rules == nil {
		SortBy(free, key)
		return order
	}
	SortBy(free, func(j int) int64 {
		if in.Rules.Jobs[j].Undated {
			return MaxMagnitude + 1
		}
		return key(j)
	})
	order, _ = in.Rules.PredecessorsFirst(order)
	return order
}

// Identity is the order 0, 1, …, n−1.
func Identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
