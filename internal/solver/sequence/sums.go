package sequence

// Sums is the objective of the given costs for k = 1..n. It overwrites them.
func (in Instance) Sums(costs []int64) []int64 { return in.sums(costs, make([]int64, len(costs))) }

func (in Instance) sums(costs, spare []int64) []int64 {
	sortLargestFirst(costs, spare)
	var sum int64
	for i, cost := range costs {
		sum += in.counted(cost)
		costs[i] = sum
	}
	return costs
}

// A Summer keeps its memory from one order to the next, since a frontier scores thousands.
type Summer struct{ costs, spare []int64 }

// Sums is the objective of an order for k = 1..n. It is valid until the next call.
func (s *Summer) Sums(in Instance, order []int) []int64 {
	if len(s.spare) != len(order) {
		s.costs, s.spare = make([]int64, len(order)), make([]int64, len(order))
	}
	if in.Rules != nil {
		return in.sums(in.Costs(order), s.spare)
	}
	return in.sums(latenessesIn(s.costs, in.Jobs, order), s.spare)
}
