package subset

import (
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/dominance"
	"github.com/ksum/ksum/internal/solver/general/network"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/price"
)

// guideFor is a network of one bucket, which bounds hardly anything.
func guideFor(t *testing.T, m *packed.Model, span packed.Span) *network.Guide {
	facts := new(dominance.Storage).Derive(m, span, dominance.Ranks(m, 0), nil, nil)
	storage, curve := new(network.Storage), price.NewCurve([]int64{0, m.Horizon + 1}, []float64{0}, 1)
	r := storage.NewRefiner(facts, curve, network.NewGrid(facts))
	net, _ := storage.Build(t.Context(), facts, network.Links{}, curve, r.Grid, r.Shares, limit.NewAccount(1<<30))
	net.Ascend(float64(span.Cutoff), 0, false).Settle()
	return net.Guide()
}

func TestASearchThatDropsNothingFindsTheOptimumAndOthersBoundIt(t *testing.T) {
	var storage Storage
	for in, optimum := range oracle.Solved(1, 1500) {
		m := packed.New(in)
		if len(m.Jobs) == 0 {
			continue
		}
		guide := guideFor(t, m, m.Thresholds(in.K, optimum+max(optimum, -optimum)/4))
		for _, within := range []Limit{{}, {Width: 1}, {Work: 300}} {
			result, _ := storage.Search(t.Context(), guide, nil, within, limit.NewAccount(1<<30))
			found := result.Plans != nil && oracle.Values(in, m.Whole(result.Plans[0]))[in.K-1] == optimum
			if !found && (within == Limit{} || result.Bound.Value() > optimum) {
				t.Fatalf("%+v %+v: within %+v it gives %+v, but the optimum is %d", in, *in.Rules, within, result, optimum)
			}
		}
		// The empty order's bound is not 0.
		stopped, err := storage.Search(oracle.StopAfter(0), guide, nil, Limit{}, limit.NewAccount(1<<30))
		if err == nil || stopped.Bound != (anytime.Bound{}) {
			t.Fatalf("a search that is stopped in its first layer proves %d (%v)", stopped.Bound.Value(), err)
		}
	}
}
