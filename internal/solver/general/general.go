// Package general solves problems with rules: weights, release dates, deadlines,
// predecessors and changeovers, in any combination. docs/method-rules.md has the proofs.
//
//   - A first valid order comes from dispatching, or else from a search that can
//     also prove that there is none (feasible.go, conflict.go).
//   - Two relaxations settle some problems at once: the plain one (plain.go), and for
//     k = 1 the one without changeovers (relax.go).
//   - Prices and annealing improve the order, at any size (dispatch.go, improve.go), and breeding
//     improves its batches (breed.go).
//   - The threshold θ is branched on, in spans (search.go, round.go). An attempt on one
//     bounds it by prices (attempt.go), then by a shortest path on ever finer buckets of
//     time (narrow.go), and closes it by a dynamic program over subsets (beam.go), or else
//     says how to go on (next.go).
//   - The frontier takes the k in turn, each helped by its neighbours.
//   - Among equally good orders, a sensible one is picked (ties.go, polish.go).
//
// To steer it, start from policies.go, tuning.go and profile.go. Effort is counted in
// units of work, and never in time.
package general

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/local"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

// bytesPerJob covers the model, and the orders and sums of an attempt on each thread.
// A link is a job's place in the lists of its predecessor, and the reverse.
const bytesPerJob, bytesPerLink = 600, 8

func engineBytes(in sequence.Instance) int64 {
	return int64(len(in.Jobs))*bytesPerJob + in.Rules.Links()*bytesPerLink + in.Rules.TableBytes()
}

// An engine holds what the searches of one instance share.
type engine struct {
	anytime.Options
	tuning *tuning
	// The panel has the switches. trace is the same, but nil in a search that serves another.
	panel, trace *steer.Panel
	ctx          context.Context
	model        *packed.Model
	record       *anytime.Record
	valid        bool            // whether the record has an order yet
	thresholds   []anytime.Range // for the Result
	workspaces   limit.Spares[workspace]
	seeds        uint64 // handed out so far
}

// Solve searches until every wanted k is proved or it has to stop. An error is a
// *Conflict, or the reason for stopping before any valid order was found.
func Solve(ctx context.Context, in sequence.Instance, options anytime.Options) (anytime.Result, error) {
	return solve(ctx, in, options, &defaultTuning)
}

func solve(ctx context.Context, in sequence.Instance, options anytime.Options, tuning *tuning) (anytime.Result, error) {
	bytes := engineBytes(in)
	options.Memory.Overdraw(bytes)
	defer options.Memory.Release(bytes)
	e := newEngine(ctx, in, options.Start, options, tuning)
	e.trace = e.panel
	if err := e.findValid(anytime.Unlimited); errors.Is(err, errInfeasible) {
		return anytime.Result{}, e.explain()
	} else if err != nil {
		return anytime.Result{}, err
	}
	stopped := e.run(anytime.Unlimited)
	result := e.record.Result(stopped)
	result.Thresholds = e.thresholds
	return result, nil
}

// Valid finds any order that keeps the rules, whatever the objective. Its errors are those of Solve.
func Valid(ctx context.Context, in sequence.Instance, options anytime.Options) ([]int, error) {
	if edd := in.EDD(); in.Obeys(edd) {
		return edd, nil
	}
	// Without weight, the first valid order is optimal.
	in = withRules(in, func(_ int, _ *sequence.Job, rule *sequence.Rule) { rule.Weight = 0 })
	in.CountsLate = false
	result, err := Solve(ctx, in, anytime.Options{Threads: options.Threads, Memory: options.Memory})
	if err != nil {
		return nil, err
	}
	return result.Orders[0], nil
}

// newEngine starts from the simple orders. Given a valid one, it skips those after a stop,
// unless that is only the options' Start.
func newEngine(ctx context.Context, in sequence.Instance, valid []int, options anytime.Options, tuning *tuning) *engine {
	e := &engine{Options: options, tuning: tuning, panel: steer.From(ctx), ctx: ctx, model: packed.New(in)}
	e.record = anytime.NewRecord(in, options.EveryK, options.Memory)
	e.record.RaiseAll(in.SortedBounds(nil, nil))
	if valid != nil {
		e.offerWhole(slices.Clone(valid))
	}
	for _, order := range []func() []int{in.EDD, in.SPT, in.Given} {
		if valid == nil || options.Start != nil || ctx.Err() == nil {
			e.offerSimple(order())
		}
	}
	for _, keys := range local.SimpleKeys(e.model) {
		if !e.valid || ctx.Err() == nil {
			e.offer(local.Dispatch(e.model, keys, 0))
		}
	}
	if len(e.model.Jobs) == 0 && e.valid { // there is no choice
		e.offer(nil)
		for i, value := range e.record.Values {
			e.record.Raise(e.record.FirstK+i, anytime.AtLeast(value))
		}
	}
	return e
}

// run improves and bounds every wanted k, each with about the given work at most.
func (e *engine) run(work int64) error {
	if e.record.Proved() {
		return nil
	}
	if err := cmp.Or(e.ctx.Err(), e.Memory.Reserve(0)); err != nil {
		return err
	}
	e.report(anytime.Bounding)
	e.relaxToPlain()
	if e.EveryK {
		return e.record.SearchEveryK(e.ctx, func(k int, work int64) error {
			s := e.newSearch(k)
			if e.uses(useNeighbour) {
				s.within = []anytime.Range{anytime.ThresholdsFor(k, s.cutoff(), e.record.Bounds())}
			}
			return s.run(work)
		})
	}
	s := e.newSearch(e.record.FirstK)
	if len(e.record.In.Jobs) <= ExactTies && s.k > 1 && s.k < e.model.Counted && e.uses(noteLevel) {
		s.level = &level{}
	}
	err := s.thriftily(func() error { return s.run(work) })
	if err != nil { // the open spans are not in the level
		return err
	}
	e.thresholds = s.level.at(s.value())
	return nil
}

func (e *engine) uses(policy *steer.Policy) bool { return e.panel.Uses(policy) }

// offer gives the record an order of the model's jobs, if it is valid.
func (e *engine) offer(order []int32) bool { return e.offerWhole(e.model.Whole(order)) }

func (e *engine) offerWhole(order []int) (improved bool) {
	if !e.record.In.Obeys(order) {
		return false
	}
	e.valid = true
	return e.record.Offer(order)
}

func (e *engine) offerSimple(order []int) {
	if e.record.In.Obeys(order) {
		e.valid = true
		e.record.OfferSimple(order)
	}
}

func (e *engine) report(phase anytime.Phase) {
	if e.Report != nil {
		e.Report(e.record.Widest(phase))
	}
}

func (e *engine) nextSeed() uint64 {
	e.seeds++
	return e.seeds
}
