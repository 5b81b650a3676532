package ksum

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// An Algorithm names a method. All but Auto come from the thesis that ksum
// implements, and are there to be studied: Auto is always at least as good.
// Of those, only EDD and SPT take rules. They pull predecessors forward, and put
// undated jobs last.
type Algorithm string

const (
	// Auto is the default: exact where that is within reach, and otherwise an
	// order with a certified gap.
	Auto Algorithm = "auto"
	// EDD sorts by due date. It is optimal for k = 1.
	EDD Algorithm = "edd"
	// SPT sorts by duration. It is optimal for total lateness.
	SPT Algorithm = "spt"
	// FixedK is exact in O(n^(2k−1)) time.
	FixedK Algorithm = "fixed-k"
	// FixedDue is exact in O(n^(3D+1)·D) time, for D different due dates.
	FixedDue Algorithm = "fixed-due"
	// FixedDuration is exact in O(n^(2P+5)) time, for P different durations.
	FixedDuration Algorithm = "fixed-duration"
)

// Options steer a solve. The zero value is a good default.
type Options struct {
	// Algorithm is Auto if empty.
	Algorithm Algorithm
	// TimeLimit ends the search, as a deadline on the context does. 0 means none.
	TimeLimit time.Duration
	// MemoryLimit is the most bytes that the search may hold, on top of about 100
	// a job that any answer needs. 0 means half of what the process may use. It
	// counts live data; bounding garbage is up to the program (GOMEMLIMIT).
	MemoryLimit int64
	// Threads is the most goroutines that work at once. 0 means GOMAXPROCS.
	Threads int
	// Progress, if not nil, is called between the steps of an Auto search, on the
	// goroutine that called Solve or Frontier. It should return quickly.
	Progress func(Progress)

	_ struct{}
}

// Progress is the state of a search.
type Progress struct {
	Phase      string // a word for people, such as "bounding", "improving" or "proving"
	K          int    // the k that the figures are for; in Frontier, the one with the widest gap per job
	Value      int64  // of the best order so far
	LowerBound int64
	Elapsed    time.Duration

	best *snapshot // a pointer, so that a Progress can be compared
}

type snapshot struct {
	in    sequence.Instance
	order []int
}

// Best is the best order so far for K, after a short effort to make it sensible.
// It may be called at any later time and on any goroutine.
func (p Progress) Best() Solution {
	if p.best == nil {
		return Solution{}
	}
	stopped, cancel := context.WithCancel(context.Background())
	cancel()
	in := p.best.in
	in.K = p.K
	s, _ := sensible(stopped, in, Solution{Order: p.best.order, LowerBound: p.LowerBound}, nil, anytime.Options{Threads: 1, Memory: limit.NewAccount(math.MaxInt64)})
	return s // which is empty after a contradiction, and the search then ends with that error
}

// Gap is as for [Solution.Gap].
func (p Progress) Gap() float64 { return sequence.Gap(p.Value, p.LowerBound) }

// begin checks the options and applies their defaults and the time limit.
func (o Options) begin(ctx context.Context, in sequence.Instance) (context.Context, context.CancelFunc, anytime.Options, error) {
	ctx, cancel, search, err := anytime.Begin(ctx, o.TimeLimit, o.MemoryLimit, o.Threads)
	if err != nil {
		return nil, nil, search, fmt.Errorf("ksum: %w", err)
	}
	if o.Progress != nil {
		began := time.Now()
		in = in.Detached() // a snapshot outlives the call
		search.Report = func(r anytime.Report) {
			o.Progress(Progress{Phase: string(r.Phase), K: r.K, Value: r.Value, LowerBound: r.Bound, Elapsed: time.Since(began), best: &snapshot{in, r.Order}})
		}
	}
	return ctx, cancel, search, nil
}
