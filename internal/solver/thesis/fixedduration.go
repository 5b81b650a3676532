package thesis

import (
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// FixedDuration is Algorithm 4. The optimum is the least φ(r) = k·r + T(r) over
// the possible latenesses r, where T(r) is the least total tardiness with r
// added to every due date (equation 4.1). With P durations there are O(n^(P+1))
// of them (lemma 4.1), and Lawler's program finds each T(r) in O(n^(P+4)).
// That is O(n^(2P+5)) (theorem 4.5).
//
// Departure: it visits the latenesses middle first, and skips a stretch whose
// ends show that nothing inside can win. That needs only the limits on φ's
// slope. φ is not convex, whatever the proof of theorem 4.4 says, so a search
// that follows the slope would be wrong.
var FixedDuration = Algorithm{logSteps: fixedDurationSteps, search: fixedDuration}

func byDuration(in sequence.Instance) [][]int {
	return groupBy(in.Free(), func(j int) int64 { return in.Jobs[j].Duration })
}

// fixedDurationSteps counts n² sets for each start time and lateness. That is
// nearer to what Lawler's program meets than the n⁴ of the worst case.
func fixedDurationSteps(in sequence.Instance) (float64, string) {
	classes := byDuration(in)
	n := max(1, len(in.Jobs)-len(in.First))
	var ends float64
	var step int64
	for _, class := range classes {
		ends += math.Log10(float64(len(class) + 1))
		for rest := in.Jobs[class[0]].Duration; rest != 0; {
			step, rest = rest, step%rest
		}
	}
	ends = min(ends, math.Log10(float64(sequence.Work(in.Jobs)/max(1, step)+1)))
	latenesses := min(ends+math.Log10(float64(n)), math.Log10(float64(2*sequence.Span(in.Jobs)+1)))
	return latenesses + ends + 2*math.Log10(float64(n)), fmt.Sprintf("%d jobs with %d different durations", n, len(classes))
}

// possibleLatenesses covers the set 𝓛 without listing it: an end less a due date.
type possibleLatenesses struct {
	ends, dues []int64 // both sorted
}

func newPossibleLatenesses(s *search) possibleLatenesses {
	l := possibleLatenesses{ends: []int64{s.frontEnd}}
	for _, class := range byDuration(s.in) {
		for range class {
			for _, end := range slices.Clone(l.ends) {
				l.ends = append(l.ends, end+s.in.Jobs[class[0]].Duration)
			}
			l.ends = sortedSet(l.ends)
		}
	}
	for i, j := range s.in.First {
		l.ends = append(l.ends, s.frontLateness[i]+s.in.Jobs[j].Due)
	}
	for _, job := range s.in.Jobs {
		l.dues = append(l.dues, job.Due)
	}
	return possibleLatenesses{sortedSet(l.ends), sortedSet(l.dues)}
}

func sortedSet(values []int64) []int64 {
	sequence.SortBy(values, func(v int64) int64 { return v })
	return slices.Compact(values)
}

// middle returns the member strictly between lo and hi that is nearest to
// halfway, if there is one.
func (l possibleLatenesses) middle(lo, hi int64) (r int64, ok bool) {
	halfway := lo + (hi-lo)/2
	distance := func(r int64) int64 { return max(r-halfway, halfway-r) }
	for _, due := range l.dues {
		i, _ := slices.BinarySearch(l.ends, halfway+due+1)
		for _, end := range l.ends[max(0, i-1):min(i+1, len(l.ends))] {
			if c := end - due; lo < c && c < hi && (!ok || distance(c) < distance(r)) {
				r, ok = c, true
			}
		}
	}
	return r, ok
}

func fixedDuration(s *search) error {
	latenesses, program := newPossibleLatenesses(s), newLawler(s)
	defer program.forget()
	type point struct{ r, phi int64 }
	visit := func(r int64) (point, error) {
		tardiness, order, err := program.solve(s.frontEnd - r)
		if err != nil {
			return point{}, err
		}
		s.try(order)
		for _, lateness := range s.frontLateness {
			tardiness += max(0, lateness-r)
		}
		return point{r, int64(s.in.K)*r + tardiness}, nil
	}
	lo, err := visit(latenesses.ends[0] - latenesses.dues[len(latenesses.dues)-1])
	if err != nil {
		return err
	}
	hi, err := visit(latenesses.ends[len(latenesses.ends)-1] - latenesses.dues[0])
	// φ rises by at most k per unit of r, and falls by at most n − k.
	rise, fall := int64(s.in.K), int64(len(s.in.Jobs)-s.in.K)
	for stretches := [][2]point{{lo, hi}}; len(stretches) > 0 && err == nil; stretches = stretches[1:] {
		left, right := stretches[0][0], stretches[0][1]
		if fall == 0 {
			break
		}
		r, ok := latenesses.middle(left.r+(left.phi-s.bestValue)/fall, right.r-(right.phi-s.bestValue)/rise)
		if ok {
			var middle point
			middle, err = visit(r)
			stretches = append(stretches, [2]point{left, middle}, [2]point{middle, right})
		}
	}
	return err
}
