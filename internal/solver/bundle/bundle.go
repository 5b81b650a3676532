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
	mostPlanes = 100
	// serious is the share of its promise that a trial must gain to become the centre.
	serious = 0.05
)

// A Plane supports the function somewhere. T is what the caller keeps with it.
type Plane[T any] struct {
	Source T
	term
}

// Slope is as it was given.
func (p *Plane[T]) Slope() []float64 { return p.slope }

// A Bundle is the state of one maximisation.
type Bundle[T any] struct {
	Centre []float64
	Value  float64 // at the centre
	// Reach is how far a trial goes for each unit of slope.
	Reach  float64
	Planes []*Plane[T] // the oldest first

	blend    blend
	free     int
	step     []float64
	promised float64
}

// New is for points of the given size, of which all but the first free entries
// must not be negative. It awaits a Restart.
func New[T any](size, free int, reach float64) *Bundle[T] {
	b := &Bundle[T]{Centre: make([]float64, size), Reach: reach, free: free, step: make([]float64, size)}
	// Each wall's slope is 1 in its own entry and 0 elsewhere, so all are windows on one list.
	spike := make([]float64, 2*size+1)
	spike[size] = 1
	for i := free; i < size; i++ {
		b.blend.terms = append(b.blend.terms, &term{slope: spike[size-i:][:size]})
	}
	return b
}

// Restart moves the centre to a point, given the value and slope there. The
// function may have changed, as long as the planes are still above it.
func (b *Bundle[T]) Restart(centre []float64, value float64, slope []float64, source T) {
	for i := range b.step {
		b.step[i] = centre[i] - b.Centre[i]
	}
	b.advance(value)
	b.add(slope, 0, source)
}

// advance moves the centre by the step.
func (b *Bundle[T]) advance(value float64) {
	for _, t := range b.blend.terms {
		t.excess = max(0, t.excess+linear.Dot(t.slope, b.step)-t.share*(value-b.Value))
	}
	for i, step := range b.step {
		if b.Centre[i] += step; i >= b.free {
			b.Centre[i] = max(0, b.Centre[i])
		}
	}
	b.Value = value
}

// Next writes the next point to try, and returns the gain that the model promises there.
func (b *Bundle[T]) Next(trial []float64) float64 {
	b.blend.settle(b.Reach)
	clear(b.step)
	b.promised = 0
	for _, t := range b.blend.basis {
		b.promised += t.Weight * t.excess
		for i, slope := range t.slope {
			b.step[i] += b.Reach * t.Weight * slope
		}
	}
	b.promised += linear.Dot(b.step, b.step) / b.Reach
	for i := b.free; i < len(b.step); i++ {
		b.step[i] = max(b.step[i], -b.Centre[i])
	}
	for i := range trial {
		trial[i] = b.Centre[i] + b.step[i]
	}
	return b.promised
}

// Learn takes the value and the slope at the last trial point.
func (b *Bundle[T]) Learn(value float64, slope []float64, source T) {
	gain, excess := value-b.Value, 0.0
	if gain > serious*b.promised {
		if b.advance(value); gain > b.promised/2 {
			b.Reach *= 2
		}
	} else if excess = max(0, gain-linear.Dot(slope, b.step)); excess > 2*b.promised {
		b.Reach *= 0.8 // the plane is from too far away to teach much
	}
	b.add(slope, excess, source)
}

func (b *Bundle[T]) add(slope []float64, excess float64, source T) {
	if len(b.Planes) == mostPlanes {
		lightest := 0
		for i, p := range b.Planes {
			if p.Weight < b.Planes[lightest].Weight {
				lightest = i
			}
		}
		b.blend.drop(&b.Planes[lightest].term)
		b.Planes = slices.Delete(b.Planes, lightest, lightest+1)
	}
	plane := &Plane[T]{source, term{slope: slope, excess: excess, share: 1}}
	b.Planes, b.blend.terms = append(b.Planes, plane), append(b.blend.terms, &plane.term)
}
