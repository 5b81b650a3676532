package general

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/carlier"
	"github.com/ksum/ksum/internal/solver/plain"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// relaxToPlain solves the problem without its rules, if its weights are equal.
// That is a bound, and the answer if the rules happen to cost nothing.
func (e *engine) relaxToPlain() {
	in := e.record.In
	if e.model.HasChangeovers {
		return
	}
	// Jobs left out delay nobody, and pinned ones can be no earlier than here.
	relaxed := sequence.Instance{K: in.K, Tardiness: in.Tardiness}
	var counted, rest []int
	weight, released := int64(-1), 0
	for _, j := range in.Given() {
		rule := &in.Rules.Jobs[j]
		if rule.Undated {
			rest = append(rest, j)
			continue
		}
		if weight >= 0 && rule.Weight != weight {
			return
		}
		if rule.Release > 0 {
			released++
		}
		weight, counted = rule.Weight, append(counted, j)
	}
	if float64(released) > mostExceptions*float64(len(counted)) || !e.uses(usePlain) {
		return
	}
	defer e.trace.Time("plain")()
	pinned := slices.DeleteFunc(slices.Clone(in.First), func(j int) bool { return in.Rules.Jobs[j].Undated })
	relaxed.Jobs, relaxed.First = sequence.Pick(in.Jobs, counted, 0), sequence.Identity(len(pinned))

	ctx, cancel := anytime.WithHalfTheTime(e.ctx)
	defer cancel()
	result := plain.Solve(ctx, relaxed, anytime.Options{EveryK: e.EveryK, Threads: e.Threads, Memory: e.Memory})
	rest = slices.DeleteFunc(rest, func(j int) bool { return slices.Contains(in.First, j) })
	for i, order := range result.Orders {
		e.record.Raise(e.record.FirstK+i, anytime.AtLeast(weight*result.Bounds[i]))
		if i > 0 && &order[0] == &result.Orders[i-1][0] {
			continue
		}
		whole := slices.Clone(in.First)
		for _, place := range order[len(pinned):] {
			whole = append(whole, counted[place])
		}
		whole, _ = in.Rules.PredecessorsFirst(append(whole, rest...))
		e.offerWhole(whole)
	}
}

// relaxToWindows bisects on the value for k = 1. A value gives every job a
// deadline, and Carlier's search says whether those can be kept without changeovers.
func (s *search) relaxToWindows() {
	m := s.model
	if !s.uses(useCarlier) {
		return
	}
	defer s.trace.Time("carlier")()
	for _, cost := range m.Fixed {
		s.raise(cost)
	}
	deadlines := make([]int64, len(m.Jobs))
	// A first pass of single nodes finds the bound of interruptible jobs.
	for _, nodes := range []int{1, s.carlierNodes()} {
		for lo, hi := s.bound(), s.cutoff(); lo <= hi && s.ctx.Err() == nil; hi = min(hi, s.cutoff()) {
			value := lo + (hi-lo)/2
			for j := range deadlines {
				deadlines[j] = m.Jobs[j].LastWithin(value)
			}
			order, answer := carlier.Fit(s.ctx, m, deadlines, nodes)
			if order != nil {
				s.offerFrom("carlier", order)
			}
			if answer == carlier.No {
				lo = value + 1
				s.raise(lo)
				continue
			}
			if answer == carlier.Unknown && nodes > 1 {
				return
			}
			hi = value - 1
		}
	}
}

// carlierNodes keeps a search of very many jobs short.
func (e *engine) carlierNodes() int {
	return min(e.tuning.carlierNodes, 1+e.tuning.carlierNodes*carlierJobs/(len(e.model.Jobs)+1))
}
