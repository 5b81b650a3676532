package sequence

import "slices"

// Given is the order of the input, with the pinned jobs moved to the front.
func (in Instance) Given() []int {
	return slices.Concat(in.First, in.Free())
}

// EDD runs the free jobs by earliest due date, the lower number first on a
// tie. It minimises the worst lateness (theorem 1.9).
func (in Instance) EDD() []int {
	order := in.Given()
	SortBy(order[len(in.First):], func(j int) int64 { return in.Jobs[j].Due })
	return order
}

// SPT runs the free jobs by shortest processing time, the lower number first
// on a tie. It minimises the total lateness (theorem 1.10).
func (in Instance) SPT() []int {
	order := in.Given()
	SortBy(order[len(in.First):], func(j int) int64 { return in.Jobs[j].Duration })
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
