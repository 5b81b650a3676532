// Package general solves problems with rules: weights, release dates, deadlines,
// predecessors and changeovers, in any combination. docs/method.md has the proofs.
//
//   - A first valid order comes from dispatching, or else from a search that can
//     also prove that there is none (feasible.go, conflict.go).
//   - Two relaxations settle some problems at once: the plain one, and for k = 1
//     the one without changeovers (relax.go).
//   - Annealing improves the order, at any size (improve.go).
//   - The threshold θ is branched on, in spans. Each is bounded by prices, then by
//     a shortest path on ever finer buckets of time, and closed by a dynamic program
//     over subsets (search.go, step.go, narrow.go, beam.go, next.go).
//   - The frontier takes the k in turn, each helped by its neighbours (frontier.go).
//   - Among equally good orders, a sensible one is picked (ties.go, polish.go).
//
// Effort is counted in units of work, each about a nanosecond's, and never in time.
package general

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// bytesPerJob covers the model, and the orders and sums of a step on each lane.
const bytesPerJob = 600

// An engine holds what the searches of one instance share.
type engine struct {
	anytime.Options
	tuning     *tuning
	ctx        context.Context
	model      *shop.Model
	record     *anytime.Record
	bounds     []int64         // for each wanted k
	valid      bool            // whether the record has an order yet
	thresholds []anytime.Range // for the Result
	lanes      lanes
	seeds      uint64 // handed out so far
}

// Solve searches until every wanted k is proved or it has to stop. An error is a
// *Conflict, or the reason for stopping before any valid order was found.
func Solve(ctx context.Context, in sequence.Instance, options anytime.Options) (anytime.Result, error) {
	return solve(ctx, in, options, &defaultTuning)
}

func solve(ctx context.Context, in sequence.Instance, options anytime.Options, tuning *tuning) (anytime.Result, error) {
	bytes := int64(len(in.Jobs)) * bytesPerJob
	options.Memory.Overdraw(bytes)
	defer options.Memory.Release(bytes)
	e := newEngine(ctx, in, options, tuning)
	if err := e.findValid(unlimited); errors.Is(err, errInfeasible) {
		return anytime.Result{}, e.explain()
	} else if err != nil {
		return anytime.Result{}, err
	}
	stopped := e.run(unlimited)
	result := e.record.Result(e.bounds, stopped)
	result.Thresholds = e.thresholds
	return result, nil
}

func newEngine(ctx context.Context, in sequence.Instance, options anytime.Options, tuning *tuning) *engine {
	e := &engine{Options: options, tuning: tuning, ctx: ctx, model: shop.New(in), record: anytime.NewRecord(in, options.EveryK, options.Memory)}
	e.bounds = slices.Clone(in.SortedBounds(nil, nil)[e.record.FirstK-1 : e.record.LastK()])
	for _, order := range [][]int{in.EDD(), in.SPT(), in.Given()} {
		e.offerWhole(order)
	}
	for _, keys := range local.SimpleKeys(e.model) {
		e.offer(local.Dispatch(e.model, keys, 0))
	}
	return e
}

// run improves and bounds every wanted k, each with about the given work at most.
func (e *engine) run(work int64) error {
	if len(e.model.Jobs) == 0 { // the only order
		e.offer(nil)
		copy(e.bounds, e.record.Values)
	}
	if slices.Equal(e.bounds, e.record.Values) {
		return nil
	}
	if err := cmp.Or(e.ctx.Err(), e.Memory.Reserve(0)); err != nil {
		return err
	}
	e.report(anytime.Bounding)
	e.relaxToPlain()
	if e.EveryK {
		return e.frontier()
	}
	s := e.newSearch(e.record.FirstK)
	if len(e.record.In.Jobs) <= ExactTies && s.k > 1 && s.k < e.model.Counted {
		s.level = &level{}
	}
	err := s.run(work)
	e.thresholds = s.level.at(s.value())
	return err
}

// offer gives the record an order of the model's jobs, if it is valid.
func (e *engine) offer(order []int32) bool { return e.offerWhole(e.model.Whole(order)) }

func (e *engine) offerWhole(order []int) (improved bool) {
	if !e.record.In.Obeys(order) {
		return false
	}
	e.valid = true
	return e.record.Offer(order)
}

func (e *engine) report(phase anytime.Phase) {
	if e.Report != nil {
		e.Report(e.record.Widest(phase, e.bounds))
	}
}

func (e *engine) nextSeed() uint64 {
	e.seeds++
	return e.seeds
}

// withHalfTheTime leaves half of a time limit, if there is one, for what follows.
func withHalfTheTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, ok := ctx.Deadline(); ok {
		return context.WithTimeout(ctx, time.Until(deadline)/2)
	}
	return ctx, func() {}
}
