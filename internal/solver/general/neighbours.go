package general

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// A swapper swaps neighbours in an order of the instance, with exact arithmetic.
type swapper struct {
	in        sequence.Instance
	order     []int
	dues      []int64 // by job: the earliest of its own and those of the jobs that wait for it
	ends      []int64 // by place
	trial     []int64 // the ends that a swap changes, from its place on
	value     int64
	threshold int64 // the least delay that counts in it
	steps     int   // of effort left
}

// swapNeighbours makes every swap that keeps the rules and the value, and lowers total weighted
// tardiness or else the number late. Of those that leave both as they are and delay nothing after
// them, it makes the ones that save changeovers or else put the earlier due date first.
func swapNeighbours(ctx context.Context, in sequence.Instance, order []int) {
	s := swapper{in: in, order: order, steps: math.MaxInt}
	if len(order) > swappedInFull || ctx.Err() != nil {
		s.steps = mostSwapSteps
	}
	for _, end := range in.Ends(order) {
		s.ends = append(s.ends, end)
	}
	s.dues = slices.Repeat([]int64{math.MaxInt64}, len(order))
	for _, j := range slices.Backward(order) {
		if !in.Rules.Jobs[j].Undated {
			s.dues[j] = min(s.dues[j], in.Jobs[j].Due)
		}
		for _, i := range in.Rules.Jobs[j].After {
			s.dues[i] = min(s.dues[i], s.dues[j])
		}
	}
	s.value, s.threshold = s.measure()
	for swapped := true; swapped; {
		swapped = false
		for place := len(in.First); place+1 < len(order) && s.steps > 0; place++ {
			if s.try(place) {
				swapped, place = true, max(len(in.First), place-1)-1
			}
		}
	}
}

func (s *swapper) measure() (value, threshold int64) {
	s.steps -= rescoreSteps * len(s.order)
	sums := append([]int64{0}, s.in.Sums(s.in.Costs(s.order))...)
	return sums[s.in.K], sums[s.in.K] - sums[s.in.K-1]
}

func (s *swapper) cost(j int, end int64) int64 {
	if rule := &s.in.Rules.Jobs[j]; !rule.Undated {
		return rule.Weight * (end - s.in.Jobs[j].Due)
	}
	return math.MinInt64
}

// before is the time and the family that the job in a place follows.
func (s *swapper) before(place int) (t int64, family int) {
	if place == 0 {
		return 0, s.in.Rules.Current
	}
	return s.ends[place-1], s.in.Rules.Jobs[s.order[place-1]].Family
}

// changeovers adds up the three that a swap at a place can change.
func (s *swapper) changeovers(place int) (total int64) {
	_, family := s.before(place)
	for _, j := range s.order[place:min(place+3, len(s.order))] {
		total, family = total+s.in.Rules.Changeover(family, j), s.in.Rules.Jobs[j].Family
	}
	return total
}

// try swaps the jobs at a place and the next, if that is an improvement.
func (s *swapper) try(place int) bool {
	first, second := s.order[place], s.order[place+1]
	if slices.Contains(s.in.Rules.Jobs[second].After, first) {
		return false
	}
	saved := s.changeovers(place)
	s.order[place], s.order[place+1] = second, first
	saved -= s.changeovers(place)
	tidier := saved > 0 || saved == 0 && s.dues[second] < s.dues[first]
	if !s.improves(place, tidier) {
		s.order[place], s.order[place+1] = first, second
		return false
	}
	copy(s.ends[place:], s.trial)
	return true
}

// improves judges the order, in which the jobs at a place and the next have been swapped.
func (s *swapper) improves(place int, tidier bool) bool {
	t, family := s.before(place)
	var swapped, unswapped sequence.Score // of the jobs whose ends change
	countsChange := false
	s.trial = s.trial[:0]
	for i := place; i < len(s.order); i++ {
		j, was := s.order[i], s.ends[i]
		rule := &s.in.Rules.Jobs[j]
		t, family = max(t+s.in.Rules.Changeover(family, j), rule.Release)+s.in.Jobs[j].Duration, rule.Family
		s.steps--
		if t > rule.Deadline {
			return false
		}
		if i == min(place+2, len(s.order)-1) && t > was {
			tidier = false
		}
		if i < place+2 {
			was = s.ends[2*place+1-i]
		} else if t == was {
			break
		}
		now, before := s.cost(j, t), s.cost(j, was)
		s.trial = append(s.trial, t)
		if !rule.Undated {
			swapped.Add(rule.Weight, t-s.in.Jobs[j].Due)
			unswapped.Add(rule.Weight, was-s.in.Jobs[j].Due)
		}
		counts := max(now, before) >= s.threshold && (max(now, before) > 0 || !s.in.Tardiness)
		countsChange = countsChange || counts && now != before
	}
	if change := swapped.Compare(unswapped); change > 0 || change == 0 && !tidier {
		return false
	}
	if countsChange {
		value, threshold := s.measure()
		if value > s.value {
			return false
		}
		s.value, s.threshold = value, threshold
	}
	return true
}
