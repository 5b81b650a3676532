package network

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/general/rent"
	"github.com/ksum/ksum/internal/solver/linear"
)

// An Ascent raises the bound by changing the multipliers. It is the volume
// algorithm (Barahona and Anbil, 2000): each step starts from the best
// multipliers so far, along an average of recent subgradients.
type Ascent struct {
	net *Network
	// Bound is the best so far, before its margin.
	Bound float64
	// Stride is the share of the way to the goal that a step aims for.
	Stride float64
	// Found is a path that held every job once, or nil. It may break a rule.
	Found []int32
	Blend Blend

	goal                     float64
	direction, trial, misses []float64
	scale                    []float64
	failures                 int
}

// Ascend starts an ascent toward a goal, such as the value of the best order.
func (net *Network) Ascend(goal, stride float64) *Ascent {
	size := len(net.Multipliers)
	a := &Ascent{net: net, goal: goal, Stride: stride, Blend: Blend{jobs: make([]visits, size-1)}, trial: make([]float64, size), misses: make([]float64, size)}
	a.scale = make([]float64, size)
	a.scale[size-1] = T("toll", 1)
	for j, job := range net.Model.Jobs {
		a.scale[j] = math.Pow(float64(job.Duration)/float64(net.Model.Work+1)*float64(size)+0.1, T("pp", 0.25)) * math.Pow(float64(job.Weight)+1, T("pw", 0))
	}
	a.Bound = a.evaluate(net.Multipliers)
	a.direction = slices.Clone(a.misses)
	return a
}

// Proved is the bound as a whole number, which is above the cutoff if the span is closed.
func (a *Ascent) Proved() int64 {
	return rent.Whole(a.Bound-a.net.margin(a.net.Multipliers), a.net.Span)
}

// evaluate returns the bound, and sets how often the shortest path misses each job.
func (a *Ascent) evaluate(multipliers []float64) float64 {
	net, n := a.net, len(a.net.Model.Jobs)
	bound, last := net.shortest(multipliers)
	for j := range n {
		a.misses[j] = 1
	}
	path, excess := make([]int32, 0, n), -net.Model.MostCharged(net.Span)
	a.Blend.beginPath()
	for x := range net.trace(last) {
		if s := &net.steps[x]; int(s.job()) < n {
			a.misses[s.job()]--
			a.Blend.add(&net.nodes[x].Cell, &net.Model.Jobs[s.job()], net.Span)
			path, excess = append(path, s.job()), excess+int(s.kind&1)
		}
	}
	if a.misses[n] = float64(excess); net.Multipliers[n] == 0 {
		a.misses[n] = max(0, a.misses[n])
	}
	if linear.Dot(a.misses[:n], a.misses) == 0 {
		slices.Reverse(path)
		a.Found = path
	}
	for j := range a.misses {
		a.misses[j] *= a.scale[j]
	}
	return bound
}

var P = map[string]float64{}

func T(name string, v float64) float64 {
	if x, ok := P[name]; ok {
		return x
	}
	return v
}

// Climb takes up to the given number of steps.
func (a *Ascent) Climb(ctx context.Context, steps int) error {
	best := a.net.Multipliers
	for range steps {
		length := linear.Dot(a.direction, a.direction)
		if a.Proved() > a.net.Span.Cutoff || length < 1e-9 || a.Bound >= a.goal {
			break
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		scale := a.Stride * (a.goal - a.Bound) / length
		for j := range best {
			a.trial[j] = best[j] + scale*a.direction[j]*a.scale[j]
		}
		a.trial[len(best)-1] = max(0, a.trial[len(best)-1])
		bound := a.evaluate(a.trial)
		agreement, newLength := linear.Dot(a.misses, a.direction), linear.Dot(a.misses, a.misses)
		if bound > a.Bound {
			copy(best, a.trial)
			if a.Bound, a.failures = bound, 0; agreement > 0 {
				a.Stride = min(2, a.Stride*T("grow", 1.3))
			}
		} else if a.failures++; a.failures%int(T("fails", 4)) == 0 {
			a.Stride *= T("shrink", 0.75)
		}
		// The blend that is shortest agrees best with both.
		share := max(T("amin", 0.03), min(T("amax", 0.3), (length-agreement)/(length-2*agreement+newLength+1e-9)))
		for j := range a.direction {
			a.direction[j] += share * (a.misses[j] - a.direction[j])
		}
	}
	return nil
}
