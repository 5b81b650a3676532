package local

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/queue"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Dispatch builds an order that obeys the predecessors. Whenever the machine is
// free it takes, of the jobs that could start, the one with the least key. It
// stays with a family while that has a job whose key is at most patience above
// the least. A job inherits the urgency of those that wait for it.
func Dispatch(m *packed.Model, keys []int64, patience int64) []int32 {
	keys = slices.Clone(keys)
	blockers := make([]int, len(keys))
	var coming, ready queue.Queue
	for j := len(keys) - 1; j >= 0; j-- {
		job := &m.Jobs[j]
		for _, i := range job.After {
			keys[j] = min(keys[j], max(-packed.Forever, keys[i]-m.Jobs[i].Duration))
		}
		if blockers[j] = len(job.Before); blockers[j] == 0 {
			coming.Push(job.Release, int32(j))
		}
	}
	ofFamily, done := make([]queue.Queue, m.Families), make([]bool, len(keys))
	best := func(q *queue.Queue) int32 {
		for len(*q) > 0 && done[(*q)[0].Job] {
			q.Pop()
		}
		if len(*q) == 0 {
			return -1
		}
		return (*q)[0].Job
	}
	order, t, family := make([]int32, 0, len(keys)), int64(0), m.Start
	for len(order) < len(keys) {
		now := t
		if best(&ready) < 0 {
			now = max(t, coming[0].Key)
		}
		for len(coming) > 0 && coming[0].Key <= now {
			j := coming.Pop()
			if ready.Push(keys[j], j); m.HasChangeovers {
				ofFamily[m.Jobs[j].Family].Push(keys[j], j)
			}
		}
		j := best(&ready)
		if m.HasChangeovers && family >= 0 {
			if fellow := best(&ofFamily[family]); fellow >= 0 && keys[fellow]-keys[j] <= patience {
				j = fellow
			}
		}
		job := &m.Jobs[j]
		order, done[j], t, family = append(order, j), true, m.End(t, family, job), job.Family
		for _, i := range job.After {
			if blockers[i]--; blockers[i] == 0 {
				coming.Push(m.Jobs[i].Release, i)
			}
		}
	}
	return order
}

// SimpleKeys are the keys of three classic rules: the earliest deadline or due
// date, the earliest deadline and then due date, and the least duration per weight.
func SimpleKeys(m *packed.Model) [3][]int64 {
	keys := [3][]int64{}
	for j := range m.Jobs {
		job := &m.Jobs[j]
		due := max(-2*sequence.MaxMagnitude, min(job.LastWithin(0), 2*sequence.MaxMagnitude))
		byDeadline := job.Deadline
		if job.Deadline >= m.Horizon {
			byDeadline = m.Horizon + max(0, due)
		}
		// The bits of a positive float are in its order.
		ratio := int64(math.Float64bits(float64(job.Duration)/(float64(job.Weight)+1e-9)) >> 2)
		keys[0], keys[1], keys[2] = append(keys[0], min(due, job.Deadline)), append(keys[1], byDeadline), append(keys[2], ratio)
	}
	return keys
}
