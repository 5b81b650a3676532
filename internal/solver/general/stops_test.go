package general

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/dev/stops"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/sequence"
	"github.com/ksum/ksum/internal/solver/steer"
)

const quickWork = 30_000_000

// Most of the searches have no annealing, so that the best order is still poor when they stop.
func TestNothingFalseIsClaimedWhereverASearchStops(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	sweep := stops.New(t, random)
	for round := range oracle.Rounds(60) {
		everyK, n := round%6 == 5, 10+random.IntN(16)
		if everyK {
			n = 10
		}
		in := oracle.RandomShop(random, n)
		tuning := []*setup{bare, bare, bare, long, usual}[round%5]
		// The few that take long would leave no time for the many.
		panel := steer.NewPanel(tuning.off...)
		options := anytime.Options{EveryK: everyK, Threads: 1, Memory: limit.NewAccount(plenty)}
		_, _ = solve(panel.StopAt(steer.With(t.Context(), panel), quickWork), in, options, &tuning.tuning)
		if panel.Work() > quickWork {
			continue
		}
		sweep.Run(describe(in), 12, func(ctx context.Context, ledger *stops.Ledger) { claim(ctx, ledger, in, everyK, tuning) })
	}
	for range 2 {
		in := randomBatches(random, 12)
		sweep.Run(describe(in), 12, func(ctx context.Context, ledger *stops.Ledger) { claim(ctx, ledger, in, false, bred) })
	}
	if !testing.Short() {
		// Thrift hands the search a context of its own, and asks this one only for why that ended.
		sweep.RequireAll(".", "thrift.go")
	}
}

// claim writes down all that a search and its tie-breaking say of an instance.
func claim(ctx context.Context, ledger *stops.Ledger, in sequence.Instance, everyK bool, tuning *setup) {
	forK := func(k int) string { return fmt.Sprint("the value for k = ", k) }
	options := anytime.Options{EveryK: everyK, Threads: 1, Memory: limit.Open(ctx, plenty)}
	options.Report = func(r anytime.Report) { ledger.Bracket(forK(r.K), r.Bound, r.Value) }
	result, err := solve(tuning.in(ctx), in, options, &tuning.tuning)
	if conflict, ok := errors.AsType[*Conflict](err); ok {
		ledger.Impossible(forK(in.K))
		claimOverrun(ledger, in, conflict)
	}
	for i, order := range result.Orders {
		k := in.K
		if everyK {
			k = i + 1
		}
		ledger.Bracket(forK(k), result.Bounds[i], oracle.Values(in, order)[k-1])
	}
	if err != nil || everyK {
		return
	}
	// Ties are broken after a stop too, if polishing brings the order down to its bound.
	order, total := slices.Clone(result.Orders[0]), in
	total.K, total.Tardiness = in.Counted(), true
	options.Thorough = len(order) <= 12
	_ = Polish(ctx, in, order, options)
	ledger.Value(forK(in.K), oracle.Values(in, order)[in.K-1])
	if result.Stopped != nil && result.Thresholds != nil {
		ledger.Fail("a search that was stopped gives thresholds, which leave out its open spans")
	}
	if in.Value(order) == result.Bounds[0] && len(order) <= ExactTies {
		if breakTies(tuning.in(ctx), in, order, result.Thresholds, options, &tuning.tuning) == nil {
			ledger.Bound("the total among ties", total.Value(order))
		}
		ledger.Value("the total among ties", total.Value(order))
	}
}

// claimOverrun checks how late a conflict's jobs are said to be, against an order of theirs.
func claimOverrun(ledger *stops.Ledger, in sequence.Instance, conflict *Conflict) {
	late := withRules(in, func(j int, job *sequence.Job, rule *sequence.Rule) {
		job.Due, rule.Undated = min(rule.Deadline, sequence.MaxMagnitude), !slices.Contains(conflict.Jobs, j)
		rule.Weight, rule.Deadline = 1, sequence.NoDeadline
	})
	late.K, late.Tardiness = 1, false
	result, _ := Solve(context.Background(), late, anytime.Options{Threads: 1, Memory: limit.NewAccount(plenty)})
	ledger.Bracket(fmt.Sprint("the overrun of ", conflict.Jobs), conflict.Late, result.Values[0])
}
