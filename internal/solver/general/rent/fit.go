// Package rent puts a price on the machine's time for problems with rules, as
// package price does for plain ones. The prices are the Lagrangian multipliers of
// the machine's capacity. With release dates they can rise as well as fall.
//
// Fit may go wrong in any way without harm. Floor is the part that proves.
package rent

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/shop"
	"github.com/ksum/ksum/internal/solver/price"
)

const (
	mostLumps = 4000 // of more jobs, a sample stands for all
	cooling   = 4    // the factor by which softness falls from stage to stage
)

// A Request asks for prices.
type Request struct {
	Threshold int64
	// Order is a fair order, which shows where the machine is busy.
	Order []int32
	// Padding is added to every job, for its share of the changeovers.
	Padding float64
	// Fine asks for twice the knots, which takes about four times the work.
	Fine bool
}

// Prices are the result of a fit.
type Prices struct {
	*price.Curve
	Work int64 // that the fit took

	fit     *fit
	request Request
}

// A lump is work that the fit places at one point in time: a job, or a part of a
// long one. Each unit of it costs rate × how far that point is past due.
type lump struct {
	work, rate            float64
	earliest, due, latest float64
	size                  float64 // of its whole job, which sets how soft its choice is
}

// Fit finds prices, from soft choices to sharp ones so that each stage begins
// near its answer. If it is stopped, they are only poorer.
func Fit(ctx context.Context, m *shop.Model, request Request) *Prices {
	knots := placeKnots(m, request)
	f := newFit(knots)
	length := float64(knots[len(knots)-1])
	weight := m.MeanWeight()
	totalWeight := weight * float64(len(m.Jobs))
	stride := len(m.Jobs)/mostLumps + 1
	for place := stride / 2; place < len(m.Jobs); place += stride {
		job := &m.Jobs[request.Order[place]]
		whole := request.lumpOf(job)
		parts := math.Ceil(whole.size / length * float64(len(knots)))
		for part := 0.5; part < parts; part++ {
			l, shift := whole, float64(job.Duration)*(part/parts-0.5)
			l.work, l.earliest, l.due, l.latest = whole.size/parts*float64(stride), l.earliest+shift, l.due+shift, l.latest+shift
			f.lumps = append(f.lumps, l)
		}
	}
	f.softness = max(weight, 1e-3) * length / 4
	for k := range f.price[1:] {
		f.price[k] = max(totalWeight, 1) / 8
	}
	for sharpest := 2 * f.softness / float64(len(knots)*len(knots)); ; f.softness = max(sharpest, f.softness/cooling) {
		if f.ascend(ctx); f.softness == sharpest || ctx.Err() != nil {
			break
		}
	}
	return &Prices{price.NewCurve(knots, f.price, 100*(totalWeight+1)), f.work, f, request}
}

// lumpOf is a whole job as one lump, at its middle.
func (r Request) lumpOf(job *shop.Job) lump {
	half := float64(job.Duration) / 2
	l := lump{size: float64(job.Duration) + r.Padding, earliest: float64(job.Earliest) - half, latest: float64(job.Latest) - half}
	if job.Weight > 0 && l.size > 0 {
		l.rate, l.due = float64(job.Weight)/l.size, float64(r.Threshold-job.Cost(0))/float64(job.Weight)-half
	}
	return l
}

// placeKnots puts knots at the starts of jobs in the order: evenly among all,
// and as many again among those that are charged, where the price changes most.
func placeKnots(m *shop.Model, request Request) []int64 {
	ends := m.Ends(request.Order)
	charged := 0
	for place, j := range request.Order {
		if m.Jobs[j].Cost(ends[place]) > request.Threshold {
			charged++
		}
	}
	count := min(96, 3*math.Sqrt(float64(len(ends)))+4)
	if request.Fine {
		count *= 2
	}
	knots, owed := []int64{0, max(1, ends[len(ends)-1])}, 0.0
	for place, j := range request.Order {
		job := &m.Jobs[j]
		if owed += count / 2 / float64(len(ends)); job.Cost(ends[place]) > request.Threshold {
			owed += count / 2 / float64(charged)
		}
		if owed >= 1 {
			knots, owed = append(knots, ends[place]-job.Duration), min(owed-1, 1)
		}
	}
	slices.Sort(knots)
	return slices.Compact(knots)
}

// Aims gives each job an end that the prices favour. Where they favour several,
// it draws among them, so that no moment gets more work than it can hold.
func (p *Prices) Aims(m *shop.Model) []int64 {
	aims, draw := make([]int64, len(m.Jobs)), 0.0
	for _, j := range p.request.Order {
		l := p.request.lumpOf(&m.Jobs[j])
		l.size = max(l.size, 0.1)
		_, draw = math.Modf(draw + math.Phi)
		p.fit.choose(l)
		left := draw
		for _, o := range p.fit.options {
			// Where the price is level, any time before the due date is as good.
			if o.at < l.due || l.rate == 0 {
				o.at = l.latest
				if l.rate > 0 {
					o.at = min(l.due, l.latest)
				}
			}
			aims[j] = int64(o.at) + m.Jobs[j].Duration/2
			if left -= o.chance; left < 0 {
				break
			}
		}
	}
	return aims
}
