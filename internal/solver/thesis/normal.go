package thesis

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// MaxNormalJobs bounds the input of Normalize, which may take O(n²) time.
const MaxNormalJobs = 50_000

// A Structure is an order in the normal form of theorems 3.5, 3.12 and 3.17.
// The marks go by place. Pinned jobs count in the tail, and have no other part.
type Structure struct {
	Order     []int
	Threshold int64 // r: no tail job is less late, and no other job is later
	Tail      []bool
	Pivot     []bool
	Moved     []bool // the fewest jobs without which the rest run by due date

	// What the predicates say of the result. All hold if the order was optimal.
	Increasing, ConsecutiveLagoons, SPTByPivots bool
	// Stopped is the context's error, if it ended the rearranging. The rest is then
	// true of the order as far as it got.
	Stopped error
}

// workBetweenChecks is some 30 ms of comparisons. Normalize does that much even
// if its context has ended, so a search that used all its time is still explained.
const workBetweenChecks = 20_000_000

// A watch looks at a context now and then.
type watch struct {
	ctx  context.Context
	work int
	err  error
}

func (w *watch) allows(work int) bool {
	if w.work += work; w.work > workBetweenChecks && w.err == nil {
		w.work, w.err = 0, w.ctx.Err()
	}
	return w.err == nil
}

// Normalize rearranges an order without raising its value. For tardiness, an
// early job is never in the tail: the padding is later.
func Normalize(ctx context.Context, in sequence.Instance, order []int) Structure {
	padded := pad(in)
	pads, front := len(padded.Jobs)-len(in.Jobs), len(padded.First)
	order = slices.Concat(padded.First[:pads], order)
	w := &watch{ctx: ctx}
	makeIncreasing(w, padded.Jobs, order[front:])
	// A job that ties with the threshold may enter or leave the tail as the lagoons
	// gather, which calls for another round.
	const workPerJob = 50 // of a round
	for round := 0; round < len(order) && w.allows(workPerJob*len(order)) && gatherLagoons(padded, order); round++ {
	}

	jobs := sequence.Pick(padded.Jobs, order[front:], 0)
	tail := sequence.Tail(sequence.Latenesses(padded.Jobs, order), in.K)
	dues := make([]int64, len(jobs))
	for i, job := range jobs {
		dues[i] = job.Due
	}
	pinned := make([]bool, len(in.First))
	return Structure{
		Order:              order[pads:],
		Threshold:          padded.Threshold(order),
		Tail:               tail[pads:],
		Pivot:              slices.Concat(pinned, Pivots(jobs, tail[front:])),
		Moved:              slices.Concat(pinned, outOfOrder(dues)),
		Increasing:         IsIncreasing(jobs),
		ConsecutiveLagoons: HasConsecutiveLagoons(jobs, tail[front:]),
		SPTByPivots:        IsSPTByPivots(jobs, tail[front:]),
		Stopped:            w.err,
	}
}

// makeIncreasing swaps each job with any later one that is no longer and due no
// later, which never raises the value (lemma 3.9). What ends up in a place is
// then dominated by none of the jobs after it. A swap only moves a worse job back,
// so a place that was not dominated, and is not touched, need not be searched.
func makeIncreasing(w *watch, all []sequence.Job, order []int) {
	jobs := sequence.Pick(all, order, 0)
	doubtful := dominatedLater(jobs, true)
	for i := range jobs {
		if !doubtful[i] || !w.allows(len(jobs)-i) {
			continue
		}
		for j := i + 1; j < len(jobs); j++ {
			if a, b := jobs[i], jobs[j]; b.Duration <= a.Duration && b.Due <= a.Due && a != b {
				jobs[i], jobs[j], order[i], order[j] = b, a, order[j], order[i]
				doubtful[j] = true
			}
		}
	}
}

// gatherLagoons does all of lemma 3.11's moves at once, as the order EDD* of
// theorem 2.3, and reports whether anything moved. Each tail job's deadline is
// its present end, and each other job's its due date plus the threshold. The
// order meets those deadlines, so sorting by them does too, and the value cannot
// rise. A job's deadline is no later than that of one that dominates it, so the
// order stays increasing.
func gatherLagoons(in sequence.Instance, order []int) bool {
	lateness, threshold := sequence.Latenesses(in.Jobs, order), in.Threshold(order)
	key := make([]int64, len(in.Jobs))
	for place, inTail := range sequence.Tail(lateness, in.K) {
		j := order[place]
		if key[j] = 2 * (in.Jobs[j].Due + max(threshold, lateness[place])); inTail {
			key[j]++
		}
	}
	before := slices.Clone(order)
	sequence.SortBy(order[len(in.First):], func(j int) int64 { return key[j] })
	return !slices.Equal(before, order)
}
