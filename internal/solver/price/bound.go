package price

import (
	"math"

	"github.com/ksum/ksum/internal/solver/pwl"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// floorSlices is how many straight pieces stand in for the curved bound.
const floorSlices = 32

// A Bound holds what one set of prices proves, for every start time from a
// given one on. Its figures are whole multiples of 1/unit, never above the truth.
type Bound struct {
	model  *Model
	curve  *Curve
	unit   int64
	shares []int64
	total  int64
}

// Bound works out every job's share, for starts no earlier than earliest. It is
// loose after latest. unit × n × the jobs' span must be within sequence.MaxMagnitude.
func (p *Prices) Bound(earliest, latest, unit int64) *Bound {
	m := p.model
	// At its own start a price is about the number of late jobs. Earlier ones need more.
	ceiling := min(8*int64(len(m.jobs)), sequence.MaxMagnitude/unit/m.span)
	b := &Bound{model: m, curve: p.curveFor(earliest, latest, float64(ceiling)), unit: unit, shares: make([]int64, len(m.jobs))}
	for _, band := range m.bands {
		shortest, longest := b.newSweep(band.shortest), b.newSweep(band.longest)
		for _, j := range band.jobs {
			// Prices never rise, so starting before the last on-time start gains nothing.
			job := m.jobs[j]
			start := max(earliest, job.Due-job.Duration)
			cost := shortest.from(start)
			if job.Duration > band.shortest {
				// At a fixed start, rent is concave in the duration, so its minimum
				// over starts is too, and lies above the chord between two durations.
				along := float64(job.Duration-band.shortest) / float64(band.longest-band.shortest)
				cost += along * (longest.from(start) - cost)
			}
			b.shares[j] = unit*(start+job.Duration-job.Due) + b.down(cost)
			b.total += b.shares[j]
		}
	}
	return b
}

// A sweep answers, for falling starts, what a job of one duration pays at
// least in rent and further delay if it starts there or later.
type sweep struct {
	curve    *Curve
	duration int64
	start    int64
	least    float64 // with the delay counted from the first knot
}

func (b *Bound) newSweep(duration int64) sweep {
	return sweep{b.curve, duration, b.curve.end(), math.Inf(1)}
}

func (s *sweep) from(start int64) float64 {
	start = min(start, s.curve.end())
	delay := float64(start - s.curve.knots[0])
	s.least = min(s.least, delay+s.curve.least(1, 1, s.duration, start, s.start))
	s.start = start
	return s.least - delay
}

// down turns a figure taken from the curve into units, on the safe side.
func (b *Bound) down(x float64) int64 {
	return int64(math.Floor((x - b.curve.noise) * float64(b.unit)))
}

// Share is the least that job j pays anywhere.
func (b *Bound) Share(j int) int64 { return b.shares[j] }

// Rent is what the machine costs from start, for the given length. It never
// rises with start.
func (b *Bound) Rent(start, length int64) int64 {
	return b.down(b.curve.Paid(start+length) - b.curve.Paid(start))
}

// Surcharge is the least that job j pays beyond its share if it starts in lo..hi.
func (b *Bound) Surcharge(j int, lo, hi int64) int64 {
	job := b.model.jobs[j]
	lo = max(lo, min(hi, job.Due-job.Duration))
	hi = max(lo, min(hi, b.curve.end()))
	tardiness := max(0, lo+job.Duration-job.Due)
	return max(0, b.unit*tardiness+b.down(b.curve.least(1, 1, job.Duration, lo, hi))-b.shares[j])
}

// Floor is a function of the start time, on lo..hi, that is never above the
// sum of the shares less the rent, and so never above the least total tardiness.
func (b *Bound) Floor(lo, hi int64) pwl.Func {
	c, work := b.curve, b.model.work
	var floor pwl.Func
	step := (hi-lo)/floorSlices + 1
	for from := lo; from <= hi; from += step {
		to := min(hi, from+step-1)
		middle := from + (to-from)/2
		startPrice, _ := c.at(c.find(middle), middle)
		endPrice, _ := c.at(c.find(middle+work), middle+work)
		slope := math.Round(startPrice - endPrice)
		least := c.least(-slope, -1, work, from, to) - 0x1p-49*slope*float64(to-from)
		floor = floor.Extend(pwl.Piece{At: from, Value: b.total + b.down(least), Slope: b.unit * int64(slope)})
	}
	return floor.Close(hi)
}
