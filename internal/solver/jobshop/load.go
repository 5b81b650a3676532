package jobshop

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/queue"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A bottleneck is some machines, with the steps that can run on no other.
type bottleneck struct {
	machines []*model.Machine
	steps    []int32
}

// bottlenecks are the busiest pools, and the whole shop.
func bottlenecks(m *model.Model) (all []bottleneck) {
	loads := make([]float64, len(m.Machines))
	for a := range m.Steps {
		modes := m.ModesOf(int32(a))
		loads[m.Machines[modes[0].Machine].Pool] += float64(m.Steps[a].Shortest) / float64(len(modes))
	}
	var pools []int32
	for i := range m.Machines {
		if mc := &m.Machines[i]; !mc.Unlimited && int(mc.Pool) == i {
			pools = append(pools, mc.Pool)
		}
	}
	slices.SortStableFunc(pools, func(a, b int32) int { return cmp.Compare(loads[b], loads[a]) })
	for _, pool := range pools[:min(len(pools), mostGroups)] {
		all = append(all, newBottleneck(m, func(mc *model.Machine) bool { return mc.Pool == pool }))
	}
	if len(pools) > 1 {
		all = append(all, newBottleneck(m, func(mc *model.Machine) bool { return !mc.Unlimited }))
	}
	return all
}

func newBottleneck(m *model.Model, has func(*model.Machine) bool) (b bottleneck) {
	for i := range m.Machines {
		if has(&m.Machines[i]) {
			b.machines = append(b.machines, &m.Machines[i])
		}
	}
	isElsewhere := func(mode model.Mode) bool { return !has(&m.Machines[mode.Machine]) }
	for a := range int32(len(m.Steps)) {
		if !slices.ContainsFunc(m.ModesOf(a), isElsewhere) {
			b.steps = append(b.steps, a)
		}
	}
	return b
}

// boundByLoads bisects, for k = 1, on the values that a bottleneck has no time for.
func (s *search) boundByLoads() {
	defer s.trace.Time("loads")()
	for _, b := range bottlenecks(s.model) {
		if s.model.Horizon > sequence.MaxMagnitude/int64(len(b.machines)) {
			continue
		}
		sequence.SortBy(b.steps, func(a int32) int64 { return s.model.Steps[a].Head })
		// Most have time for the present bound, so that comes first.
		for trial, possible := s.bound(), s.cutoff()+1; trial < possible && s.ctx.Err() == nil; {
			found := model.Finding{Work: loadWork * int64(len(b.steps))}
			if b.hasTimeFor(s.model, trial) {
				possible = trial
			} else {
				found.Bound = anytime.AtLeast(trial + 1)
			}
			s.take("loads", found)
			trial = s.bound() + max(0, possible-s.bound())/2
		}
	}
}

// hasTimeFor reports whether no order need cost more than a value, if the machines were one that is
// as fast as all together and could interrupt a step. Taking the step that is due first then does
// best (Jackson's rule). Times are in that machine's work. The steps must be in the order of their heads.
func (b bottleneck) hasTimeFor(m *model.Model, value int64) bool {
	speed, left := int64(len(b.machines)), make([]int64, len(b.steps))
	var waiting queue.Queue
	var now int64
	runUntil := func(t int64) bool {
		for len(waiting) > 0 && now+left[waiting[0].Job] <= t {
			due := waiting[0].Key
			now += left[waiting.Pop()]
			if now > due {
				return false
			}
		}
		if len(waiting) > 0 {
			left[waiting[0].Job] -= t - now
		}
		now = t
		return true
	}
	for i, a := range b.steps {
		step := &m.Steps[a]
		if !runUntil(step.Head * speed) {
			return false
		}
		o := &m.Orders[step.Order]
		latest := max(-1, min(o.Deadline, m.Horizon, o.LastWithin(value)))
		left[i] = step.Shortest
		waiting.Push((latest-step.Tail+step.Shortest)*speed, int32(i))
	}
	return runUntil(model.Forever)
}
