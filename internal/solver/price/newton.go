package price

import (
	"context"
	"math"

	"github.com/ksum/ksum/internal/solver/linear"
)

const (
	maxSteps    = 40
	maxHalvings = 30
)

// An ascent maximises the softened bound over the prices at all knots but the
// last, by Newton's method. A logarithmic barrier keeps the price falling.
type ascent struct {
	*chooser
	classes []class
	barrier float64
	// stride is about the furthest that one step should move a bucket's drop in
	// price. Much further, and lumps that Newton's model cannot see change sides.
	stride float64
	// gradient is the work that chooses each knot less the work that fits there.
	gradient []float64
	// coupling[k][l], for l < k, is how much work moves between the two knots per
	// unit of their difference in price. These make up the whole Hessian.
	coupling [][]float64
}

// ascend improves the prices on the present knots, at the present softness.
func (p *Prices) ascend(ctx context.Context, classes []class) error {
	size := len(p.knots)
	a := ascent{chooser: p.newChooser(), classes: classes, gradient: make([]float64, size), coupling: linear.Triangle(size)}
	// About price[0] jobs have a choice, and each loses about the softness.
	blur := p.softness * max(1, p.price[0])
	a.barrier = blur / float64(4*size)
	step, from := make([]float64, size), make([]float64, size)
	a.stride = 40 * p.softness * float64(len(p.model.jobs)) / float64(p.model.work)
	value := a.evaluate()
	for range maxSteps {
		if err := ctx.Err(); err != nil {
			return err
		}
		gain := a.direction(step)
		if !(gain > blur/16) {
			break
		}
		copy(from, p.price)
		length := longestStep(from, step)
		for halvings := 0; ; halvings, length = halvings+1, length/2 {
			if halvings == maxHalvings {
				copy(p.price, from)
				return nil
			}
			for k := range from {
				p.price[k] = from[k] + length*step[k]
			}
			if next := a.evaluate(); next > value+0.01*length*gain {
				value = next
				break
			}
		}
	}
	return nil
}

// longestStep is the share of the step, at most 1, that keeps the price falling.
func longestStep(price, step []float64) float64 {
	length := 1.0
	for k := range len(price) - 1 {
		if closing := step[k+1] - step[k]; closing > 0 {
			length = min(length, 0.95*(price[k]-price[k+1])/closing)
		}
	}
	return length
}

// evaluate returns the softened bound, and sets gradient and coupling.
func (a *ascent) evaluate() (value float64) {
	clear(a.gradient)
	for _, row := range a.coupling {
		clear(row)
	}
	for _, c := range a.classes {
		value += a.addClass(c)
	}
	for k := range len(a.knots) - 1 {
		half, drop := (a.knots[k+1]-a.knots[k])/2, a.price[k]-a.price[k+1]
		value += a.barrier*math.Log(drop) - half*(a.price[k]+a.price[k+1])
		a.gradient[k] += a.barrier/drop - half
		a.gradient[k+1] += -a.barrier/drop - half
	}
	return value
}

// addClass follows one class's queue through the knots. On-time work is shared
// between the knots on either side of its due date. The coupling of two knots
// is minus the covariance of a lump's presence at them.
func (a *ascent) addClass(c class) (value float64) {
	a.load(c.duration)
	lumps := c.lumps
	var queue, queueSquared float64 // Σ work × chance, and × chance², of still waiting
	for k, knot := range a.knots {
		if a.leave[k] == 0 && (len(lumps) == 0 || lumps[0].due >= knot) { // as at most knots
			continue
		}
		var before, here, apart float64
		for ; len(lumps) > 0 && lumps[0].due < knot; lumps = lumps[1:] {
			l := lumps[0]
			cost, onTime, along := a.choose(l.due, k)
			late := 1 - onTime
			value += cost * l.work / c.duration
			queue += l.work * late
			queueSquared += l.work * late * late
			if k > 0 {
				a.gradient[k-1] += l.work * onTime * (1 - along)
				a.gradient[k] += l.work * onTime * along
				torn := l.work * onTime * late
				before, here, apart = before+torn*(1-along), here+torn*along, apart+torn*along*(1-along)
			}
		}
		if k > 0 {
			a.coupling[k][k-1] -= apart * c.duration / a.softness
			a.couple(k-1, before)
		}
		leave, stay := a.leave[k], 1-a.leave[k]
		a.gradient[k] += queue * leave
		a.couple(k, (here+queueSquared*leave)*stay)
		queue, queueSquared = queue*stay, queueSquared*stay*stay
	}
	return value
}

// couple ties knot k to wherever the queue runs after it, with the given work.
func (a *ascent) couple(k int, work float64) {
	least, scale := 1e-4*a.duration, a.duration/a.softness
	for l := k + 1; l < len(a.knots) && work > least; l++ {
		if leave := a.leave[l]; leave > 0 {
			a.coupling[l][k] += work * leave * scale
			work -= work * leave
		}
	}
}

// direction writes Newton's step and returns twice the gain that it promises.
// It uses up coupling.
func (a *ascent) direction(step []float64) (gain float64) {
	h := a.coupling
	free, crowding := len(a.knots)-1, 0.0
	for k := range free {
		crowding += a.gradient[k]
		drop := a.price[k] - a.price[k+1]
		// The barrier's own curvature would let a step run far past a drop of 0.
		// The machine time to spare, which it equals at the optimum, does not.
		spare := max(0, a.barrier/drop-crowding) + 0.1*a.barrier/drop
		// A large drop may need to go altogether, as when nothing is due at the very start.
		h[k+1][k] += spare/drop + math.Abs(crowding)/max(a.stride, drop/2)
	}
	for k, row := range h {
		for l, tie := range row[:k] {
			row[k] += tie
			h[l][l] += tie
			row[l] = -tie
		}
	}
	copy(step, a.gradient[:free])
	linear.Solve(h[:free], step[:free])
	return linear.Dot(step[:free], a.gradient)
}
