package packed

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// Identity is the jobs by number, which obeys the predecessors.
func (m *Model) Identity() []int32 {
	order := make([]int32, len(m.Jobs))
	for j := range order {
		order[j] = int32(j)
	}
	return order
}

// Whole turns an order of the model's jobs into one of the instance's.
func (m *Model) Whole(order []int32) []int {
	whole := append(make([]int, 0, len(m.Front)+len(order)+len(m.back)), m.Front...)
	for _, j := range order {
		whole = append(whole, m.open[j])
	}
	return append(whole, m.back...)
}

// Open is the reverse of Whole. No job ends later in it.
func (m *Model) Open(whole []int) []int32 {
	number, order := m.numbers(), make([]int32, 0, len(m.Jobs))
	for _, j := range whole {
		if number[j] >= 0 {
			order = append(order, number[j])
		}
	}
	return order
}

// Ends is when the job in each place of an order ends.
func (m *Model) Ends(order []int32) []int64 {
	ends, t, family := make([]int64, len(order)), int64(0), m.Start
	for place, j := range order {
		t, family = m.End(t, family, &m.Jobs[j]), m.Jobs[j].Family
		ends[place] = t
	}
	return ends
}

// EndsWithoutRules is when each job would end in an order, if none waited for anything.
func (m *Model) EndsWithoutRules(order []int32) []int64 {
	ends, t := make([]int64, len(order)), int64(0)
	for _, j := range order {
		t += m.Jobs[j].Duration
		ends[j] = t
	}
	return ends
}

// Overrun is the total time by which an order misses the deadlines.
func (m *Model) Overrun(order []int32) (overrun int64) {
	for place, end := range m.Ends(order) {
		overrun += max(0, end-m.Jobs[order[place]].Deadline)
	}
	return overrun
}

// costs lists the cost of every job, the pinned ones too.
func (m *Model) costs(order []int32) []int64 {
	costs := m.Ends(order)
	for place, j := range order {
		costs[place] = m.Jobs[j].Cost(costs[place])
	}
	return append(costs, m.Fixed...)
}

// Value is an order's objective for k.
func (m *Model) Value(order []int32, k int) int64 { return m.ValueOf(m.costs(order), k) }

// ValueAt is Value from the end of each job.
func (m *Model) ValueAt(ends []int64, k int) int64 {
	costs := slices.Clone(m.Fixed)
	for j, end := range ends {
		costs = append(costs, m.Jobs[j].Cost(end))
	}
	return m.ValueOf(costs, k)
}

// ValueOf is Value from the costs of all the jobs, which it reorders.
func (m *Model) ValueOf(costs []int64, k int) int64 {
	return sequence.Instance{K: k, Tardiness: m.Tardiness}.SumLargest(costs)
}

// Pivot is the threshold at which to improve an order: between its k-th largest
// cost and the next. The sum over the jobs there is the order's value, and
// rewards lowering any of the k.
func (m *Model) Pivot(order []int32, k int) int64 { return m.PivotOf(m.costs(order), k) }

// PivotOf is Pivot from the costs of all the jobs, which it reorders.
func (m *Model) PivotOf(costs []int64, k int) int64 {
	if k == m.Counted {
		return m.lowest
	}
	sequence.SelectLargest(costs, k+1)
	return max(m.lowest, costs[k]+(slices.Min(costs[:k])-costs[k])/2)
}

// MeanWeight is that of the open jobs.
func (m *Model) MeanWeight() (mean float64) {
	for j := range m.Jobs {
		mean += float64(m.Jobs[j].Weight) / float64(len(m.Jobs))
	}
	return mean
}

// ShortJob is a duration that few of the jobs are below, and at least 1.
func (m *Model) ShortJob() int64 {
	durations := make([]int64, len(m.Jobs))
	for j := range durations {
		durations[j] = m.Jobs[j].Duration
	}
	slices.Sort(durations)
	return max(1, durations[len(durations)/4])
}

// TotalTardiness is that of the open jobs, weighted.
func (m *Model) TotalTardiness(order []int32) (total int64) {
	for _, cost := range m.costs(order)[:len(order)] {
		total += max(0, cost)
	}
	return total
}
