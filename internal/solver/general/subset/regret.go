package subset

import (
	"math"
	"slices"
	"sort"

	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A partial order that has left a job behind can look as good as any, since the
// path onward need not take that job. So the beam also counts each missing job's
// regret: how much longer the best path through its remaining stops is than the
// best through any. That is a guess, which ranks labels and never rules one out.
type regrets struct {
	hasRegrets  bool
	byFirstLoss []int32
}

// A regret holds if a job cannot start by the given time.
type regret struct {
	start  int64
	amount float64
}

func (s *search) prepareRegrets() {
	jobs := s.Model.Jobs
	s.regretSteps, s.hasRegrets = slices.Grow(s.regretSteps[:0], len(jobs))[:len(jobs)], true
	for j := range s.regretSteps {
		s.regretSteps[j] = s.regretSteps[j][:0]
	}
	least := slices.Repeat([]float64{math.Inf(1)}, len(jobs))
	for _, stop := range slices.Backward(s.Stops) {
		if j := stop.Job; int(j) < len(jobs) && float64(stop.Through) < least[j] {
			s.regretSteps[j], least[j] = append(s.regretSteps[j], regret{stop.Hi - jobs[j].Duration, least[j]}), float64(stop.Through)
		}
	}
	for j, steps := range s.regretSteps {
		slices.Reverse(steps)
		for i := range steps {
			steps[i].amount -= least[j]
		}
		if len(steps) > 0 {
			s.byFirstLoss = append(s.byFirstLoss, int32(j))
		}
	}
	sequence.SortBy(s.byFirstLoss, func(j int32) int64 { return s.regretSteps[j][0].start })
}

// regretOf is for a job that cannot start before the given time.
func (s *search) regretOf(j int32, start int64) float64 {
	steps := s.regretSteps[j]
	if len(steps) == 0 || steps[0].start >= start {
		return 0
	}
	return steps[sort.Search(len(steps), func(i int) bool { return steps[i].start >= start })-1].amount
}

// regret adds up those of the jobs that a label lacks.
func (s *search) regret(l *label, set dominance.Set) (sum float64) {
	for _, j := range s.byFirstLoss {
		if set.Has(j) {
			continue
		}
		if s.regretSteps[j][0].start >= l.end {
			break
		}
		sum += s.regretOf(j, l.end)
		s.result.Work += regretWork
	}
	s.result.Work += int64(len(s.byFirstLoss) / 2)
	return sum
}
