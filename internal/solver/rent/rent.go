// Package rent puts a price on a machine's time, as package price does for plain problems.
// The prices are the Lagrangian multipliers of its capacity, and may rise as well as fall.
// It knows only lumps of work, so any engine can use it. A fit proves nothing.
package rent

import (
	"context"

	"github.com/ksum/ksum/internal/solver/price"
)

const (
	firstSoftness        = 0.25     // as a share of what the mean job costs over all time
	lastSoftness         = 2        // as a share of the first, over the square of the knots
	cooling              = 4        // the factor by which softness falls from stage to stage
	leastWeight          = 1e-3     // that the softness is scaled by
	firstPrice           = 0.125    // as a share of the total weight
	mostPrice            = 100      // times the total weight
	maxSteps             = 12       // of Newton's method, at one softness
	maxHalvings          = 12       // of one step
	negligible           = 12       // softnesses above the best option
	barrierShare         = 1.0 / 64 // of the blur, over all knots
	strideShare          = 16       // of the blur for each unit of time: beyond it, lumps that the model cannot see change sides
	mostStrides          = 8        // in a step
	leastDamping         = 1e-9
	mostFall             = 8    // the factor by which a step may lower a price
	leastGain            = 0.01 // of the blur, for a step to be worth taking
	knotWork, optionWork = 3, 10
)

// A Lump is work that is placed at one point in time: a job, or a part of a long one.
// Each unit of it costs Rate × how far that point is past Due.
type Lump struct {
	Work, Rate            float64
	Earliest, Due, Latest float64
	Size                  float64 // of its whole job, which sets how soft its choice is
}

// Prices are the result of a fit.
type Prices struct {
	*price.Curve
	Work int64 // that the fit took
	fit  *fit
}

// Fit finds prices at the knots, from soft choices to sharp ones so that each stage begins
// near its answer. The weight is the mean of the jobs'. If it is stopped, they are only poorer.
func Fit(ctx context.Context, knots []int64, lumps []Lump, weight float64, jobs int) Prices {
	f, totalWeight := newFit(knots), weight*float64(jobs)
	f.lumps, f.softness = lumps, max(weight, leastWeight)*f.knots[len(knots)-1]*firstSoftness
	for k := range f.price[1:] {
		f.price[k] = max(totalWeight, 1) * firstPrice
	}
	sharpest := lastSoftness * f.softness / float64(len(knots)*len(knots))
	f.ascend(ctx)
	for f.softness != sharpest && ctx.Err() == nil {
		f.softness = max(sharpest, f.softness/cooling)
		f.ascend(ctx)
	}
	return Prices{price.NewCurve(knots, f.price, mostPrice*(totalWeight+1)), f.work, f}
}

// Draw picks one of the times that the prices favour for a lump, given a number from 0 to 1.
func (p Prices) Draw(l Lump, draw float64) (at float64) {
	p.fit.choose(l)
	for _, o := range p.fit.options {
		at, draw = o.at, draw-o.chance
		if draw < 0 {
			break
		}
	}
	return at
}
