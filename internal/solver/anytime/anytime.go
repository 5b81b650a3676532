// Package anytime holds what the engines have in common. Each keeps a valid
// order and a true lower bound for every k that is wanted, works to make them
// meet, and can be stopped at any moment.
//
// The same input takes the same steps with any number of threads. The clock
// only ever decides to stop.
package anytime

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Phase names what the search is doing.
type Phase string

// The phases, in the order in which they first occur.
const (
	Bounding  Phase = "bounding"
	Improving Phase = "improving"
	Proving   Phase = "proving"
)

// ErrOutOfReach says that the search stopped early, because the order no longer
// improved and a proof would not have fitted in the time that was left.
var ErrOutOfReach = errors.New("a proof is out of reach")

// ErrContradiction is wrapped by the error for a bound above a valid order's value.
// Only a fault in a solver can cause one, so nothing that it found may be given out.
var ErrContradiction = errors.New("internal error")

// Check refuses a value below its bound.
func Check(value, bound int64) error {
	if value < bound {
		return fmt.Errorf("%w: an order's value is %d, below the bound %d; please report this with the file", ErrContradiction, value, bound)
	}
	return nil
}

// Options steer a search.
type Options struct {
	EveryK  bool // solve for k = 1..n rather than for the instance's k
	Threads int
	Memory  *limit.Account
	// Start, if not nil, is a valid order of one machine to try before any other.
	Start []int
	// Floor is a bound for a shop's one k, from an earlier stage.
	Floor Bound
	// Optimum is the value of the one k, if that is known. It ends a search, and does not steer it. Only
	// a lower value replaces a search's plan, so that is the plan which it would have gone on to prove.
	Optimum Bound
	// Thorough lets the choice among ties go on until it stalls. It is for a search that was stopped.
	Thorough bool
	// Report, if not nil, is called between steps, on the calling goroutine,
	// with the k whose gap per job is widest.
	Report func(Report)
}

// Begin checks a caller's limits, of which 0 means the default, and applies the time limit.
func Begin(ctx context.Context, timeLimit time.Duration, memory int64, threads int) (context.Context, context.CancelFunc, Options, error) {
	if ctx == nil || timeLimit < 0 || memory < 0 || threads < 0 {
		return nil, nil, Options{}, errors.New("the context must not be nil, nor TimeLimit, MemoryLimit or Threads negative")
	}
	if memory == 0 {
		memory = limit.DefaultBytes()
	}
	options := Options{Threads: min(cmp.Or(threads, runtime.GOMAXPROCS(0)), runtime.GOMAXPROCS(0)), Memory: limit.Open(ctx, memory)}
	if timeLimit == 0 {
		return ctx, func() {}, options, nil
	}
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	return ctx, cancel, options, nil
}

// tiesShare is the most of a time limit that a search leaves for ties.
const tiesShare = 0.2

// AnyTime is for ties that can use all of their share.
const AnyTime = time.Duration(math.MaxInt64)

// Searching gives the context and the options for a search, which then ends early enough to leave
// ties the time that they can use. It also ends at the first report that meets the options' Optimum.
func (o Options) Searching(ctx context.Context, ties time.Duration) (context.Context, context.CancelFunc, Options) {
	var cancel context.CancelFunc
	if deadline, ok := ctx.Deadline(); ok {
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-min(ties, time.Duration(tiesShare*float64(time.Until(deadline))))))
	} else if o.Optimum != (Bound{}) {
		ctx, cancel = context.WithCancel(ctx)
	} else {
		cancel = func() {}
	}
	if optimum := o.Optimum; optimum != (Bound{}) {
		o.Report = func(r Report) {
			if r.Value == optimum.Value() {
				cancel()
			}
		}
	}
	return ctx, cancel, o
}

// A Report is the state of one k.
type Report struct {
	Phase        Phase
	K            int
	Value, Bound int64
	Order        []int   // never changed, by the search or by anyone else
	Steps        []int32 // a shop has its list of steps instead
}

// A Range includes both its ends.
type Range struct{ Lo, Hi int64 }

// A Result has one entry for each wanted k, in order.
type Result struct {
	Values, Bounds []int64
	Orders         [][]int // several k may share one
	// Thresholds, if not nil, holds the k-th largest delay of every optimal order
	// that a search for the least total tardiness among them needs. It is for one k,
	// and only a search that ran to its end gives it.
	Thresholds []Range
	// Stopped is nil if every bound equals its value. Otherwise it is the
	// context's error, limit.ErrMemory, ErrOutOfReach or ErrContradiction.
	Stopped error
}

// ThresholdsFor is where the threshold of an order within the cutoff for k must be,
// given lower bounds for every k. An order that has the value V for k at the
// threshold θ has at most V + (other − k)·θ for any other.
func ThresholdsFor(k int, cutoff int64, bounds []int64) Range {
	r := Range{math.MinInt64, math.MaxInt64}
	for i, bound := range bounds {
		if other := i + 1; other < k {
			r.Hi = min(r.Hi, sequence.FloorDiv(cutoff-bound, int64(k-other)))
		} else if other > k {
			r.Lo = max(r.Lo, -sequence.FloorDiv(cutoff-bound, int64(other-k)))
		}
	}
	return r
}

// WithHalfTheTime leaves half of a time limit, if there is one, for what follows.
func WithHalfTheTime(ctx context.Context) (context.Context, context.CancelFunc) {
	return WithShare(ctx, 0.5)
}

// WithShare allows a share of what is left of a time limit, if there is one.
func WithShare(ctx context.Context, share float64) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Duration(share*float64(time.Until(deadline))))
	}
	return ctx, func() {}
}
