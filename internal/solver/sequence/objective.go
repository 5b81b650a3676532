package sequence

import "slices"

// Latenesses returns end − due for each place of the order.
func Latenesses(jobs []Job, order []int) []int64 {
	return latenessesIn(make([]int64, len(order)), jobs, order)
}

func latenessesIn(lateness []int64, jobs []Job, order []int) []int64 {
	var end int64
	for i, j := range order {
		end += jobs[j].Duration
		lateness[i] = end - jobs[j].Due
	}
	return lateness
}

// Costs returns weight × lateness for each job of the order that counts.
func (in Instance) Costs(order []int) []int64 {
	if in.Rules == nil {
		return Latenesses(in.Jobs, order)
	}
	costs := make([]int64, 0, len(order))
	for j, end := range in.Ends(order) {
		if rule := &in.Rules.Jobs[j]; !rule.Undated {
			costs = append(costs, rule.Weight*(end-in.Jobs[j].Due))
		}
	}
	return costs
}

// Value is the objective of an order (definition 1.8).
func (in Instance) Value(order []int) int64 {
	if in.CountsLate {
		return in.lateWeight(order)
	}
	return in.SumLargest(in.Costs(order))
}

// SumLargest is the objective of the given latenesses, which it reorders.
func (in Instance) SumLargest(lateness []int64) int64 {
	SelectLargest(lateness, in.K)
	var sum int64
	for _, l := range lateness[:in.K] {
		sum += in.counted(l)
	}
	return sum
}

func (in Instance) counted(lateness int64) int64 {
	if in.Tardiness {
		return max(0, lateness)
	}
	return lateness
}

// Threshold is the r at which k·r + Σ max(0, lateness − r) equals the order's
// value: the least delay that counts.
func (in Instance) Threshold(order []int) int64 {
	lateness := in.Costs(order)
	SelectLargest(lateness, in.K)
	return in.counted(lateness[in.K-1])
}

// Tail marks the k places with the largest lateness. On a tie the later place
// is in the tail (definition 1.8).
func Tail(lateness []int64, k int) []bool {
	largest := slices.Clone(lateness)
	SelectLargest(largest, k)
	threshold, ties := largest[k-1], 0
	for _, l := range largest[:k] {
		if l == threshold {
			ties++
		}
	}
	tail := make([]bool, len(lateness))
	for i, l := range slices.Backward(lateness) {
		if l == threshold {
			ties--
		}
		tail[i] = l > threshold || l == threshold && ties >= 0
	}
	return tail
}
