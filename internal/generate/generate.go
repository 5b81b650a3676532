// Package generate makes seeded random instances for benchmarks and tests.
package generate

import (
	"math"
	"math/rand/v2"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Family is a kind of instance.
type Family string

// Uniform is the field's standard, by Potts and Van Wassenhove. The others
// change one thing about it.
const (
	Uniform       Family = "uniform"        // durations from 1 to the longest
	FourDurations Family = "four-durations" // durations of 15, 30, 60 or 120
	NearEqual     Family = "near-equal"     // durations within 1% of ten times the longest
	HeavyTailed   Family = "heavy-tailed"   // Pareto durations, up to 10,000 times the longest
	WholeDays     Family = "whole-days"     // due dates on multiples of five times the longest
	LongerFirst   Family = "longer-first"   // the longer a job, the earlier it is due
)

// Families lists them all.
var Families = []Family{Uniform, FourDurations, NearEqual, HeavyTailed, WholeDays, LongerFirst}

// A Spec describes an instance. With W the total work, due dates are uniform
// on W·(1 − Tardiness ± Range/2).
type Spec struct {
	Jobs             int
	Tardiness, Range float64
	Longest          int64
	Family           Family
	Seed             uint64
}

// Hard is the field's hardest class.
func Hard(jobs int, seed uint64) Spec {
	return Spec{Jobs: jobs, Tardiness: 0.6, Range: 0.2, Longest: 100, Family: Uniform, Seed: seed}
}

// Make draws the instance. The same spec always gives the same jobs.
func (s Spec) Make() []sequence.Job {
	random := rand.New(rand.NewPCG(s.Seed, 0))
	jobs := make([]sequence.Job, s.Jobs)
	for j := range jobs {
		jobs[j].Duration = s.duration(random)
	}
	work := float64(sequence.Work(jobs))
	lo, hi := int64(work*(1-s.Tardiness-s.Range/2)), int64(work*(1-s.Tardiness+s.Range/2))
	for j := range jobs {
		due := lo + random.Int64N(hi-lo+1)
		switch s.Family {
		case WholeDays:
			day := 5 * s.Longest
			due += day - (due%day+day)%day
		case LongerFirst:
			shortness := (float64(s.Longest-jobs[j].Duration) + random.Float64()) / float64(s.Longest)
			due = lo + int64(shortness*float64(hi-lo))
		}
		jobs[j].Due = due
	}
	return jobs
}

func (s Spec) duration(random *rand.Rand) int64 {
	switch s.Family {
	case FourDurations:
		return 15 << random.IntN(4)
	case NearEqual:
		return 10*s.Longest + random.Int64N(s.Longest/10+1)
	case HeavyTailed:
		scale := float64(s.Longest) / 10
		return int64(math.Ceil(scale * min(1e5, math.Pow(1-random.Float64(), -1/1.1))))
	default:
		return 1 + random.Int64N(s.Longest)
	}
}
