// Package oracle gives tests slow answers that are plainly right, and awkward
// instances to ask about. It shares no logic with any solver.
package oracle

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// Values is an order's objective for k = 1..n, straight from the definition.
// It is nil if the order breaks a rule, and panics if it is not one of the instance's.
func Values(in sequence.Instance, order []int) []int64 {
	if !slices.Equal(slices.Sorted(slices.Values(order)), sequence.Identity(len(in.Jobs))) ||
		!slices.Equal(order[:len(in.First)], in.First) {
		panic("not an order of this instance")
	}
	return values(in, order)
}

func values(in sequence.Instance, order []int) []int64 {
	sums := delays(in, order)
	slices.Sort(sums)
	slices.Reverse(sums)
	var sum int64
	for i, delay := range sums {
		if delay > 0 || !in.Tardiness {
			sum += delay
		}
		sums[i] = sum
	}
	return sums
}

// Enumerate is the optimum for k = 1..n, from trying every order. It is nil if
// none obeys the rules.
func Enumerate(in sequence.Instance) (best []int64) {
	EachOrder(in, func(order []int) {
		own := values(in, order)
		if best == nil {
			best = own
		}
		for i, value := range own {
			best[i] = min(best[i], value)
		}
	})
	return best
}

// TotalTardiness is the least total tardiness from a start time, by a dynamic
// program over subsets.
func TotalTardiness(jobs []sequence.Job, start int64) int64 {
	best := make([]int64, 1<<len(jobs))
	for set := 1; set < len(best); set++ {
		end := start
		for j, job := range jobs {
			end += job.Duration * int64(set>>j&1)
		}
		best[set] = math.MaxInt64
		for j, job := range jobs {
			if set>>j&1 == 1 {
				best[set] = min(best[set], best[set&^(1<<j)]+max(0, end-job.Due))
			}
		}
	}
	return best[len(best)-1]
}

// Subsets is the optimum for k = 1..n with nothing pinned. It tries every
// threshold, so the numbers must be small.
func Subsets(in sequence.Instance) []int64 {
	best := values(in, in.Given())
	lo, hi := int64(math.MaxInt64), int64(math.MinInt64)
	for _, job := range in.Jobs {
		lo, hi = min(lo, job.Duration-job.Due), max(hi, sequence.Work(in.Jobs)-job.Due)
	}
	if in.Tardiness {
		lo, hi = 0, max(0, hi)
	}
	for r := lo; r <= hi; r++ {
		beyond := TotalTardiness(in.Jobs, -r)
		for i := range best {
			best[i] = min(best[i], int64(i+1)*r+beyond)
		}
	}
	return best
}

// Random draws n jobs with any k and objective. It favours ties, zero
// durations, negative due dates, pins, and numbers as large as are accepted.
func Random(random *rand.Rand, n int) sequence.Instance {
	largest := sequence.MaxMagnitude / int64(n) / int64(2*n+1)
	in := RandomUpTo(random, n, []int64{2, 5, 12, 100, 1e7, min(largest, 1<<44), largest}[random.IntN(7)])
	if random.IntN(4) == 0 {
		in.First = random.Perm(n)[:random.IntN(min(n, 3)+1)]
	}
	return in
}

// RandomUpTo is Random with durations up to longest, and nothing pinned.
func RandomUpTo(random *rand.Rand, n int, longest int64) sequence.Instance {
	in := sequence.Instance{Jobs: make([]sequence.Job, n), K: 1 + random.IntN(n), Tardiness: random.IntN(2) == 0}
	for j := range in.Jobs {
		in.Jobs[j].Duration = random.Int64N(longest + 1)
	}
	work := sequence.Work(in.Jobs)
	lo := random.Int64N(work+1) - work/3
	width := random.Int64N(work - max(0, lo) + 1)
	for j := range in.Jobs {
		in.Jobs[j].Due = lo + random.Int64N(width+1)
		switch other := in.Jobs[random.IntN(j+1)]; random.IntN(10) {
		case 0:
			in.Jobs[j] = other
		case 1:
			in.Jobs[j].Due = other.Due
		}
	}
	return in
}

// StopAfter returns a context that is cancelled once its Err has been called the
// given number of times, so that a test can cut work short at a repeatable point.
func StopAfter(polls int64) context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	c := &countdown{Context: ctx, cancel: cancel}
	c.left.Store(polls)
	return c
}

type countdown struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// Rounds scales a test's number of random rounds: down under -short, and up by
// the factor in KSUM_SOAK, for a long hunt after a change to a solver.
func Rounds(usual int) int {
	if factor, err := strconv.Atoi(os.Getenv("KSUM_SOAK")); err == nil {
		return usual * factor
	}
	if testing.Short() {
		return usual/10 + 1
	}
	return usual
}
