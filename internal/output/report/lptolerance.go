package report

import (
	"fmt"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// A solver takes a binary for 0 if it is nearly so, and a large coefficient makes real time of the
// rest. These are GLPK's defaults, which are the loosest among the common solvers.
const (
	integerTolerance     = 1e-5
	feasibilityTolerance = 1e-7
	// magnification makes a whole multiple of each binary, which shrinks the rest by as much.
	magnification = 1000
	// margin allows for several binaries that are off at once.
	margin = 4
	// negligible is the share of the shortest job by which a value may be off, where times are finer than that.
	negligible = 0.05
)

const magnifiedLegend = `\ z_J_I = 1000 x_J_I is a whole number too. The constants are so large that a
\ solver's tolerance on x_J_I alone would lower the value.
`

// spread is the model's largest coefficient, over the least difference in value that matters.
func spread(m *plan.Machine) float64 {
	var grain, weightGrain, shortest, heaviest, work, farthest int64
	for j, job := range m.Problem.Jobs {
		rule := m.Rule(j)
		grain = gcd(gcd(gcd(gcd(grain, job.Duration), job.Due), rule.Release.Ticks), rule.Changeover)
		weightGrain, heaviest = gcd(weightGrain, rule.Weight), max(heaviest, rule.Weight)
		if job.Duration > 0 && (shortest == 0 || job.Duration < shortest) {
			shortest = job.Duration
		}
		farthest = max(farthest, job.Duration, job.Due, -job.Due, rule.Release.Ticks)
		if m.Book.Uses.Any() { // its rows have the horizon
			work += job.Duration + rule.Changeover
		}
	}
	matters := max(1, float64(grain), negligible*float64(shortest)) * float64(max(1, weightGrain))
	return float64(heaviest) * (float64(farthest) + float64(work)) / matters
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func needsMagnifying(m *plan.Machine) bool { return margin*spread(m)*integerTolerance >= 1 }

// ModelWarning is nil, unless a solver's tolerances may hide the optimum even in a magnified model.
func ModelWarning(m *plan.Machine) *notice.Notice {
	if margin*spread(m)*feasibilityTolerance < 1 {
		return nil
	}
	return notice.New("The model's constants are up to %.0e times the differences that matter, so a solver's tolerances may give a wrong value. "+
		"Check it against ksum solve, or leave out the jobs with far dates.", spread(m))
}

// magnify writes the rows that tie each whole multiple to its binary.
func (w *modelWriter) magnify() {
	for j := range w.machine.Problem.Jobs {
		for i := range w.machine.Problem.Jobs {
			fmt.Fprintf(w, " whole_%d_%d: z_%[1]d_%[2]d - %[3]d x_%[1]d_%[2]d = 0\n", j+1, i+1, magnification)
		}
	}
}
