package packed

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// mostCompared bounds the families whose changeovers are compared three at a time.
const mostCompared = 200

// addFamilies numbers the families in use from 0. If no changeover takes any
// time, there is one.
func (m *Model) addFamilies(rules *sequence.Rules, current int) {
	number, used := map[int]int32{}, []int(nil)
	numberOf := func(family int) int32 {
		if _, ok := number[family]; !ok {
			number[family], used = int32(len(used)), append(used, family)
		}
		return number[family]
	}
	for i, j := range m.open {
		m.Jobs[i].Family, m.HasChangeovers = numberOf(rules.Jobs[j].Family), m.HasChangeovers || m.Jobs[i].Own > 0
	}
	if m.Start = sequence.NoFamily; current != sequence.NoFamily {
		m.Start = numberOf(current)
	}
	for i := 0; i < len(used) && rules.Between != nil; i++ {
		row := make([]int64, len(used))
		for to, family := range used {
			if to != i {
				row[to] = rules.Between[used[i]][family]
			}
		}
		m.between, m.HasChangeovers = append(m.between, row), m.HasChangeovers || slices.Max(row) > 0
	}
	if m.Families = len(used); m.Families < 2 || !m.HasChangeovers {
		m.Families, m.Start, m.between, m.HasChangeovers = 1, 0, nil, false
		for i := range m.Jobs {
			m.Jobs[i].Family, m.Jobs[i].Own = 0, 0
		}
	}
}

// Changeover is the time that a job needs on a machine set up for a family.
func (m *Model) Changeover(from int32, job *Job) int64 {
	switch {
	case from == job.Family || from < 0:
		return 0
	case m.between == nil:
		return job.Own
	}
	return job.Own + m.between[from][job.Family]
}

// End is when a job ends if the one before it ends at t and is of the given family.
func (m *Model) End(t int64, family int32, job *Job) int64 {
	return max(t+m.Changeover(family, job), job.Release) + job.Duration
}

func (m *Model) longestInto() []int64 {
	longest := make([]int64, m.Families)
	for _, row := range m.between {
		for to, time := range row {
			longest[to] = max(longest[to], time)
		}
	}
	return longest
}

// isDirect reports whether it is sure that no job is a short cut between two
// others. One with a short changeover of its own is, for its whole family.
func isDirect(rules *sequence.Rules) bool {
	own := map[int]int64{}
	for _, job := range rules.Jobs {
		if time, ok := own[job.Family]; ok && time != job.Changeover {
			return false
		}
		own[job.Family] = job.Changeover
	}
	if len(rules.Between) > mostCompared {
		return false
	}
	for from, row := range rules.Between {
		for by := range row {
			for to := range row {
				if from != by && by != to && from != to && row[to]-row[by] > rules.Between[by][to] {
					return false
				}
			}
		}
	}
	return true
}

// Leads gives, for each two families, the most by which a changeover from the
// first is longer than from the second. It is nil if there are too many.
func (m *Model) Leads() [][]int64 { return m.leads() }

func (m *Model) findLeads() (leads [][]int64) {
	if m.Families > mostCompared {
		return nil
	}
	slowest := make([]Job, m.Families)
	for _, job := range m.Jobs {
		slowest[job.Family].Own = max(slowest[job.Family].Own, job.Own)
	}
	for first := range int32(m.Families) {
		row := make([]int64, m.Families)
		for second := range int32(m.Families) {
			for family := range slowest {
				job := &slowest[family]
				job.Family = int32(family)
				row[second] = max(row[second], m.Changeover(first, job)-m.Changeover(second, job))
			}
		}
		leads = append(leads, row)
	}
	return leads
}

// MeanChangeover is an order's time in changeovers, for each job.
func (m *Model) MeanChangeover(order []int32) float64 {
	var total int64
	family := m.Start
	for _, j := range order {
		total, family = total+m.Changeover(family, &m.Jobs[j]), m.Jobs[j].Family
	}
	return float64(total) / float64(len(order))
}

// ShortestInto is the shortest changeover into each family.
func (m *Model) ShortestInto() []int64 {
	own := slices.Repeat([]int64{Forever}, m.Families)
	for j := range m.Jobs {
		own[m.Jobs[j].Family] = min(own[m.Jobs[j].Family], m.Jobs[j].Own)
	}
	for to := range m.between {
		shortest := int64(Forever)
		for from, row := range m.between {
			if from != to {
				shortest = min(shortest, row[to])
			}
		}
		own[to] += shortest
	}
	return own
}
