package subset

import (
	"context"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/price"
)

// A Total bounds total tardiness by prices, when ties are broken by it.
type Total struct {
	most   int64 // that of the best order so far
	curve  *price.Curve
	shares []float64
	floor  float64
}

// NewTotal asks for orders that are no worse than the given one, with each job's
// end between the earliest and the latest.
func NewTotal(ctx context.Context, m *shop.Model, best []int32, earliest, latest []int64) *Total {
	within := *m
	within.Jobs = slices.Clone(m.Jobs)
	for j := range within.Jobs {
		within.Jobs[j].Earliest, within.Jobs[j].Latest = earliest[j], latest[j]
	}
	t := &Total{most: m.TotalTardiness(best), curve: rent.Fit(ctx, &within, rent.Request{Order: best}).Curve}
	span := shop.Span{Cutoff: t.most}
	for j := range m.Jobs {
		share := min2(rent.Shares(t.curve, span, &m.Jobs[j], earliest[j], latest[j]))
		t.shares, t.floor = append(t.shares, share), t.floor+share
	}
	t.floor -= t.curve.Paid(m.Horizon) + rent.Margin(m, t.curve, span, t.floor)
	return t
}

func min2(a, b float64) float64 { return min(a, b) }

// admits adds a label's last job to its total, and reports whether that can stay
// within the best. The jobs left pay at least their shares, and rent from its end on.
func (t *Total) admits(l *label, j int32, cost int64) bool {
	l.total, l.shares = l.total+max(0, cost), l.shares+t.shares[j]
	return l.total <= t.most && t.floor+float64(l.total)-l.shares+t.curve.Paid(l.end) <= float64(t.most)
}
