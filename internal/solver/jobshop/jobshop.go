// Package jobshop plans a whole shop. docs/method-shop.md has the proofs.
//
//   - Dispatching gives the first schedules. If those miss deadlines, the whole engine works on
//     the time past them, which also proves that they cannot be met (feasible.go).
//   - Three parts then work side by side, in rounds (search.go, tasks.go). Good schedules come from annealing
//     (chain.go, package improve), breeding (brood.go, package memetic) or beams (beams.go, package beam).
//     Prices on time give a bound (package prices), as do the machines' loads (load.go).
//     A search that learns gives proofs (package learn), as does one over partitions (package partition).
//   - To count late orders, it first chooses which to give up (late.go).
//   - Among equally good schedules, a sensible one is picked (polish.go, refill.go, redispatch.go).
//   - A previous plan gives the first schedule, and settles ties (previous.go).
//
// Effort is counted in units of work, and never in time. tuning.go has the policies and numbers.
package jobshop

import (
	"context"
	"errors"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/improve"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/jobshop/prices"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

// A Result has one entry for each wanted k, in order.
type Result struct {
	Values, Bounds []int64
	Schedules      []*model.Schedule // several k may share one
	Stopped        error             // as in anytime.Result
}

// A Cycle is steps that wait for each other, each for the next.
type Cycle struct{ Steps []int32 }

func (*Cycle) Error() string { return "the steps wait for each other" }

// An engine holds what the searches of one model share.
type engine struct {
	anytime.Options
	ctx context.Context
	// The panel has the switches. trace is the same, but nil in a search that serves another.
	panel, trace *steer.Panel
	model        *model.Model
	record       *record
	// spare has what the threads beyond the first two have found. It counts only once a
	// limit has stopped the search, so that threads do not change one that ends by itself.
	spare       *record
	prices      *prices.Ascent // nil until it is needed
	pricesBytes int64
	seeds       uint64 // handed out so far
}

// Solve searches until every wanted k is proved or it has to stop. given has schedules to start
// from. An error is a *Cycle, a *Conflict, or else the reason for stopping before the
// deadlines were met; the result then has the schedule that came nearest.
func Solve(ctx context.Context, m *model.Model, k int, given []*model.Schedule, options anytime.Options) (Result, error) {
	options.Memory.Overdraw(m.Bytes())
	defer options.Memory.Release(m.Bytes())
	e := newEngine(ctx, m, k, options)
	defer e.release()
	e.trace = e.panel
	if err := e.start(given); err != nil {
		return Result{}, err
	}
	nearest, err := e.findValid(anytime.Unlimited)
	if errors.Is(err, errInfeasible) {
		return Result{}, e.explain(nearest)
	}
	if err != nil {
		return Result{Schedules: []*model.Schedule{nearest}}, err
	}
	stopped := e.run(anytime.Unlimited)
	if stopped != nil && ctx.Err() != nil {
		e.record.merge(e.spare)
	}
	return Result{e.record.Values, e.record.Bounds(), e.record.schedules, e.record.Verdict(stopped)}, nil
}

func newEngine(ctx context.Context, m *model.Model, k int, options anytime.Options) *engine {
	e := &engine{Options: options, ctx: ctx, panel: steer.From(ctx), model: m}
	first, last := k, k
	if options.EveryK {
		first, last = 1, m.Counted
	}
	e.record, e.spare = newRecord(m, first, last), newRecord(m, first, last)
	e.record.RaiseAll(m.Objective(k).Sums(m.AloneCosts()))
	e.record.Raise(k, options.Floor)
	return e
}

// release gives back what the prices hold.
func (e *engine) release() { e.Memory.Release(e.pricesBytes) }

// start offers the given schedules, and those of the rules that no answer is worse than.
func (e *engine) start(given []*model.Schedule) error {
	defer e.trace.Time("dispatching")()
	for _, s := range given {
		e.record.offerSimple(s)
	}
	for _, rule := range []improve.Rule{improve.EDD(e.model), improve.SPT(e.model)} {
		s, cycle := improve.Dispatch(e.model, rule)
		if cycle != nil {
			return &Cycle{cycle}
		}
		e.record.offerSimple(s)
	}
	if e.record.overrun > 0 {
		s, _ := improve.Dispatch(e.model, improve.LeastSlack(e.model, sequence.MaxMagnitude))
		e.record.offer(s)
	}
	return nil
}

// run improves and bounds every wanted k, each with about the given work at most.
func (e *engine) run(work int64) error {
	if !e.EveryK {
		return e.newSearch(e.record.FirstK).run(work)
	}
	return e.record.SearchEveryK(e.ctx, func(k int, work int64) error {
		held := e.record.bytes()
		if err := e.Memory.Reserve(held); err != nil {
			return err
		}
		defer e.Memory.Release(held)
		return e.newSearch(k).run(work)
	})
}

func (e *engine) uses(policy *steer.Policy) bool { return e.panel.Uses(policy) }

func (e *engine) nextSeed() uint64 {
	e.seeds++
	return e.seeds
}
