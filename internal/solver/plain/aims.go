package plain

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const (
	aimedFrom = 60 // jobs; annealing does as well with fewer
	aimKnots  = 16 // enough for an order that is right in the large
)

// Aims are each job's place in an order with nearly the least total tardiness, by rough prices. Jobs
// that take no time have the place 0. They are nil if prices do not serve, or the context ends.
func Aims(ctx context.Context, in sequence.Instance) []int64 {
	if len(in.Jobs) < aimedFrom || sequence.Span(in.Jobs) > mostPricedSpan {
		return nil
	}
	open := slices.DeleteFunc(in.EDD()[len(in.First):], func(j int) bool { return in.Jobs[j].Duration == 0 })
	if len(open) < aimedFrom {
		return nil
	}
	prices, err := price.NewModel(sequence.Pick(in.Jobs, open, sequence.WorkOf(in.Jobs, in.First))).Fit(ctx, 0, aimKnots)
	if err != nil {
		return nil
	}
	aims := make([]int64, len(in.Jobs))
	for place, i := range prices.Order() {
		aims[open[i]] = int64(place)
	}
	return aims
}
