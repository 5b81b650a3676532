package plain

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/dev/stops"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
)

func TestNothingFalseIsClaimedWhereverASearchStops(t *testing.T) {
	random := rand.New(rand.NewPCG(8, 8))
	sweep := stops.New(t, random)
	tunings := []*tuning{&defaultTuning, {pricedFrom: 1, windowsFrom: 1000}, {pricedFrom: 1, windowsFrom: 1, firstWindow: 4}}
	for round := range oracle.Rounds(90) {
		in := oracle.RandomShop(random, 10+random.IntN(16))
		in.Rules = nil
		sweep.Run(fmt.Sprintf("%+v", in), 20, func(ctx context.Context, ledger *stops.Ledger) {
			options := anytime.Options{EveryK: round%4 == 0, Threads: 1, Memory: limit.Open(ctx, 1<<32)}
			options.Report = func(r anytime.Report) { ledger.Bracket(fmt.Sprint("k = ", r.K), r.Bound, r.Value) }
			result := solve(ctx, in, options, tunings[round%len(tunings)])
			for i, order := range result.Orders {
				k := in.K
				if options.EveryK {
					k = i + 1
				}
				ledger.Bracket(fmt.Sprint("k = ", k), result.Bounds[i], oracle.Values(in, order)[k-1])
			}
		})
	}
	if !testing.Short() {
		sweep.RequireAll(".", "long.go", "DeadlineExceeded") // which need very long functions, or a clock
	}
}
