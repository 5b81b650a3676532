package floor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/price"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// Least is the least that a job pays, in charge and rent, if it ends in lo..hi.
// It must be charged at all of those ends, or at none. It pays the tilt for each unit past lo.
func Least(curve *price.Curve, span packed.Span, job *packed.Job, tilt float64, lo, hi int64) float64 {
	p := job.Duration
	switch {
	case lo > hi:
		return math.Inf(1)
	case job.Cost(lo) <= span.Hi:
		return curve.Least(tilt, p, lo-p, hi-p)
	}
	return float64(span.Charge(job.Cost(lo))) + curve.Least(float64(job.Weight)+tilt, p, lo-p, hi-p)
}

// Shares is Least for any ends: of those without a charge, and of those with one.
func Shares(curve *price.Curve, span packed.Span, job *packed.Job, lo, hi int64) (uncharged, charged float64) {
	free := job.LastWithin(span.Hi)
	return Least(curve, span, job, 0, lo, min(free, hi)), Least(curve, span, job, 0, max(free+1, lo), hi)
}

// Magnitude adds up those of a span's base and cutoff, all rent, and the given multipliers.
func Magnitude(m *packed.Model, curve *price.Curve, span packed.Span, multipliers float64) float64 {
	return math.Abs(float64(int64(span.K)*span.Lo)) + math.Abs(float64(span.Cutoff)) + curve.Paid(m.Horizon) + multipliers
}

// Margin is more than the rounding error of any bound on an order that a span
// asks for, given its Magnitude.
//
// Rounding and min both keep order, so a computed bound is at most the computed
// sum along that one order. For each job, that sum has at most four figures from
// the curve, and thirty other roundings. Each of those is of a number within twice the magnitude.
func Margin(m *packed.Model, curve *price.Curve, magnitude float64) float64 {
	return float64(len(m.Jobs)+4) * (4*curve.Noise() + 64*0x1p-53*magnitude)
}

// Whole turns a bound, from which the margin has been taken, into a whole one of
// at most the cutoff plus 1.
func Whole(bound float64, span packed.Span) anytime.Bound {
	if !(bound > -2*sequence.MaxMagnitude) {
		return anytime.Bound{}
	}
	return anytime.AtLeast(min(span.Cutoff+1, int64(math.Ceil(min(bound, 2*sequence.MaxMagnitude)))))
}

const (
	floorWork   = 1000 // for each job
	jobsPerPoll = 4096
)

// Bound bounds the orders that a span asks for. Their jobs do not overlap, and so
// pay no more rent than all time costs. Each pays at least its share, the least
// that it could if it had the machine to itself, and only so many are charged.
func Bound(ctx context.Context, m *packed.Model, curve *price.Curve, span packed.Span) (packed.Finding, error) {
	found := packed.Finding{Work: floorWork * int64(len(m.Jobs))}
	floor, room := float64(m.Base(span))-curve.Paid(m.Horizon), m.MostCharged(span)
	var savings []float64 // from being charged
	for j := range m.Jobs {
		job := &m.Jobs[j]
		uncharged, charged := Shares(curve, span, job, job.Earliest, m.Latest(span, job))
		floor += min(uncharged, charged)
		if math.IsInf(uncharged, 1) {
			room--
		} else if charged < uncharged {
			savings = append(savings, uncharged-charged)
		}
		if j%jobsPerPoll == 0 && ctx.Err() != nil {
			return found, ctx.Err()
		}
	}
	if room < 0 {
		found.Bound = anytime.AtLeast(span.Cutoff + 1)
		return found, nil
	}
	slices.Sort(savings)
	for _, saving := range savings[:max(0, len(savings)-room)] {
		floor += saving
	}
	found.Bound = Whole(floor-Margin(m, curve, Magnitude(m, curve, span, 0)), span)
	return found, nil
}

// BoundInParts cuts the span in up to so many parts, and each time halves the one with the
// least bound. Prices lose little at other thresholds, and a part's width costs far less.
func BoundInParts(ctx context.Context, m *packed.Model, curve *price.Curve, span packed.Span, most int) (packed.Finding, error) {
	type part struct {
		packed.Span
		bound int64 // which, like the span's, holds with θ − span.Lo added
	}
	var parts []part
	var work int64
	for fresh := []packed.Span{span}; ; {
		for _, s := range fresh {
			found, err := Bound(ctx, m, curve, s)
			work += found.Work
			if err != nil {
				return packed.Finding{Work: work}, err
			}
			bound := max(found.Bound.Value(), int64(s.K)*s.Lo)
			if bound <= span.Cutoff {
				bound -= s.Lo - span.Lo
			}
			parts = append(parts, part{s, bound})
		}
		slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(a.bound, b.bound) })
		least := parts[0]
		if len(parts) >= most || least.Lo == least.Hi || least.bound > span.Cutoff {
			return packed.Finding{Bound: anytime.AtLeast(least.bound), Work: work}, nil
		}
		parts, fresh = parts[1:], []packed.Span{least.Span, least.Span}
		fresh[0].Hi = least.Lo + (least.Hi-least.Lo)/2
		fresh[1].Lo = fresh[0].Hi + 1
	}
}
