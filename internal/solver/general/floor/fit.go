// Package floor bounds a span by prices on the machine's time (Lagrangian relaxation
// of its capacity). Fit may go wrong in any way without harm. Bound is the part that proves.
package floor

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/rent"
)

const (
	mostLumps = 4000 // of more jobs, a sample stands for all
	// There are knotsPerRoot·√n + fewestKnots knots, and at most mostKnots.
	knotsPerRoot, fewestKnots, mostKnots = 3, 4, 96
	leastSize                            = 0.1 // of a job that is aimed, since one of no time would have no choice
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
	rent.Prices
	request Request
}

// Fit finds prices. If it is stopped, they are only poorer.
func Fit(ctx context.Context, m *packed.Model, request Request) *Prices {
	knots := placeKnots(m, request)
	length := float64(knots[len(knots)-1])
	stride := len(m.Jobs)/mostLumps + 1
	var lumps []rent.Lump
	for place := stride / 2; place < len(m.Jobs); place += stride {
		job := &m.Jobs[request.Order[place]]
		whole := request.lumpOf(job)
		parts := math.Ceil(whole.Size / length * float64(len(knots)))
		for part := 0.5; part < parts; part++ {
			l, shift := whole, float64(job.Duration)*(part/parts-0.5)
			l.Work = whole.Size / parts * float64(stride)
			l.Earliest, l.Due, l.Latest = l.Earliest+shift, l.Due+shift, l.Latest+shift
			lumps = append(lumps, l)
		}
	}
	return &Prices{rent.Fit(ctx, knots, lumps, m.MeanWeight(), len(m.Jobs)), request}
}

// lumpOf is a whole job as one lump, at its middle.
func (r Request) lumpOf(job *packed.Job) rent.Lump {
	half := float64(job.Duration) / 2
	l := rent.Lump{Size: float64(job.Duration) + r.Padding, Earliest: float64(job.Earliest) - half, Latest: float64(job.Latest) - half}
	if job.Weight > 0 && l.Size > 0 {
		l.Rate, l.Due = float64(job.Weight)/l.Size, float64(r.Threshold-job.Cost(0))/float64(job.Weight)-half
	}
	return l
}

// placeKnots puts knots at the starts of jobs in the order: evenly among all,
// and as many again among those that are charged, where the price changes most.
func placeKnots(m *packed.Model, request Request) []int64 {
	ends := m.Ends(request.Order)
	charged := 0
	for place, j := range request.Order {
		if m.Jobs[j].Cost(ends[place]) > request.Threshold {
			charged++
		}
	}
	count := min(mostKnots, knotsPerRoot*math.Sqrt(float64(len(ends)))+fewestKnots)
	if request.Fine {
		count *= 2
	}
	knots, owed := []int64{0, max(1, ends[len(ends)-1])}, 0.0
	for place, j := range request.Order {
		job := &m.Jobs[j]
		owed += count / 2 / float64(len(ends))
		if job.Cost(ends[place]) > request.Threshold {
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
func (p *Prices) Aims(m *packed.Model) []int64 {
	aims, draw := make([]int64, len(m.Jobs)), 0.0
	for _, j := range p.request.Order {
		l := p.request.lumpOf(&m.Jobs[j])
		l.Size = max(l.Size, leastSize)
		_, draw = math.Modf(draw + math.Phi)
		at := p.Draw(l, draw)
		// Where the price is level, any time before the due date is as good.
		if l.Rate == 0 {
			at = l.Latest
		} else if at < l.Due {
			at = min(l.Due, l.Latest)
		}
		aims[j] = int64(at) + m.Jobs[j].Duration/2
	}
	return aims
}
