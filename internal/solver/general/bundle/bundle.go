// Package bundle maximises a concave function that is known by its supporting
// planes, by the proximal bundle method (Kiwiel, 1990). It knows nothing of jobs.
//
// The planes seen so far model the function from above. Each trial point is the
// model's best, less a penalty for the distance from the centre, the best point yet.
package bundle

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/linear"
)

const (
	mostPlanes = 48
	mostSwaps  = 200 // of weight between two planes, for one trial point
	// serious is the share of its promise that a trial must gain to become the centre.
	serious = 0.05
	// patience is how many trials may miss before each further one shortens the reach.
	patience = 3
)

// A Plane supports the function somewhere. T is what the caller keeps with it.
type Plane[T any] struct {
	// Weight is its share in the blend of planes that gave the last trial point.
	Weight float64
	Source T

	slope    []float64
	excess   float64   // above the function, at the centre
	products []float64 // of its slope with each plane's
}

// A Bundle is the state of one maximisation.
type Bundle[T any] struct {
	Centre []float64
	Value  float64 // at the centre
	// Reach is how far a trial goes for each unit of slope.
	Reach  float64
	Planes []*Plane[T]

	step     []float64
	promised float64
	misses   int // trials in a row that did not become the centre
}

// New starts from a point, which it takes over, with the value and slope there.
func New[T any](centre []float64, value float64, slope []float64, source T, reach float64) *Bundle[T] {
	b := &Bundle[T]{Centre: centre, Value: value, Reach: reach, step: make([]float64, len(centre))}
	b.add(&Plane[T]{Weight: 1, Source: source, slope: slope})
	return b
}

// Next writes the next point to try, and returns the gain that the model promises there.
func (b *Bundle[T]) Next(trial []float64) float64 {
	b.blend()
	clear(b.step)
	b.promised = 0
	for _, p := range b.Planes {
		if p.Weight > 0 {
			b.promised += p.Weight * p.excess
			for i, slope := range p.slope {
				b.step[i] += b.Reach * p.Weight * slope
			}
		}
	}
	for i := range trial {
		trial[i] = b.Centre[i] + b.step[i]
	}
	b.promised += linear.Dot(b.step, b.step) / b.Reach
	return b.promised
}

// Learn takes the value and the slope at the last trial point.
func (b *Bundle[T]) Learn(value float64, slope []float64, source T) {
	gain, plane := value-b.Value, &Plane[T]{Source: source, slope: slope}
	if b.misses++; gain > serious*b.promised {
		b.misses = 0
		for _, p := range b.Planes {
			p.excess = max(0, p.excess+linear.Dot(p.slope, b.step)-gain)
		}
		for i, step := range b.step {
			b.Centre[i] += step
		}
		if b.Value = value; gain > b.promised/2 {
			b.Reach *= 2
		}
	} else if plane.excess = max(0, gain-linear.Dot(slope, b.step)); plane.excess > 2*b.promised || b.misses > patience {
		b.Reach *= 0.8 // the plane is from too far away to teach much
	}
	b.add(plane)
}

func (b *Bundle[T]) add(plane *Plane[T]) {
	if len(b.Planes) == mostPlanes {
		b.dropLightest()
	}
	for _, p := range b.Planes {
		product := linear.Dot(p.slope, plane.slope)
		p.products, plane.products = append(p.products, product), append(plane.products, product)
	}
	plane.products, b.Planes = append(plane.products, linear.Dot(plane.slope, plane.slope)), append(b.Planes, plane)
}

func (b *Bundle[T]) dropLightest() {
	lightest := 0
	for i, p := range b.Planes {
		if p.Weight < b.Planes[lightest].Weight {
			lightest = i
		}
	}
	rest := 1 - b.Planes[lightest].Weight
	b.Planes = slices.Delete(b.Planes, lightest, lightest+1)
	for _, p := range b.Planes {
		p.Weight, p.products = p.Weight/rest, slices.Delete(p.products, lightest, lightest+1)
	}
}

// blend finds the weights with the least Reach/2·|Σ weight·slope|² + Σ weight·excess,
// which is the dual of the trial point's problem. It moves weight between the two
// planes that differ most at the margin.
func (b *Bundle[T]) blend() {
	var margins [mostPlanes]float64
	for i, p := range b.Planes {
		margins[i] = p.excess
		for j, other := range b.Planes {
			margins[i] += b.Reach * other.Weight * p.products[j]
		}
	}
	for range mostSwaps {
		to, from := 0, -1
		for i, p := range b.Planes {
			if margins[i] < margins[to] {
				to = i
			}
			if p.Weight > 0 && (from < 0 || margins[i] > margins[from]) {
				from = i
			}
		}
		gains, loses := b.Planes[to], b.Planes[from]
		if !(margins[from]-margins[to] > 0.02*margins[from]) {
			return
		}
		moved := min(loses.Weight, (margins[from]-margins[to])/b.Reach/max(1e-12, gains.products[to]+loses.products[from]-2*gains.products[from]))
		gains.Weight, loses.Weight = gains.Weight+moved, loses.Weight-moved
		for i := range b.Planes {
			margins[i] += b.Reach * moved * (gains.products[i] - loses.products[i])
		}
	}
}
