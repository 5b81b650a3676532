package rent

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/linear"
)

// A fit maximises a softened bound over the prices at all knots but the last, by
// Newton's method. A logarithmic barrier keeps them above 0.
type fit struct {
	knots, price []float64
	lumps        []Lump
	// softness blurs each job's choice of place: an option dearer by this much is e
	// times less likely. It makes the bound smooth in the prices.
	softness float64

	gradient  []float64 // the work that chooses each knot less the work that fits there
	curvature [][]float64
	options   []option
	presence  []option // of one lump at each knot
	work      int64
}

// An option is a time for a lump, part of the way from a knot to the next.
type option struct {
	at, along, cost, chance float64
	knot                    int
}

func newFit(knots []int64) *fit {
	f := &fit{price: make([]float64, len(knots)), gradient: make([]float64, len(knots)), curvature: linear.Triangle(len(knots))}
	for _, knot := range knots {
		f.knots = append(f.knots, float64(knot))
	}
	return f
}

// choose lists a lump's likely options in order of time, and returns what a unit
// of it then costs. The cost is straight between the knots and its own three times.
func (f *fit) choose(l Lump) float64 {
	last := len(f.knots) - 1
	f.options = f.options[:0]
	softness, least := f.softness/l.Size, math.Inf(1)
	at, latest := min(l.Earliest, f.knots[last]), min(l.Latest, f.knots[last])
	k, _ := slices.BinarySearch(f.knots, at)
	for k = max(0, k-1); ; {
		if k < last && at >= f.knots[k+1] {
			k++
		}
		o := option{at: at, knot: k, cost: f.price[k]}
		if at > f.knots[k] {
			o.along = (at - f.knots[k]) / (f.knots[k+1] - f.knots[k])
			o.cost += o.along * (f.price[k+1] - f.price[k])
		}
		if at > l.Due {
			o.cost += l.Rate * (at - l.Due)
		}
		if o.cost < least+negligible*softness {
			if f.options = append(f.options, o); o.cost < least {
				least = o.cost
			}
		}
		if at >= latest {
			break
		}
		next := f.knots[k+1]
		if at < l.Due && l.Due < next {
			next = l.Due
		}
		if at = next; at > latest {
			at = latest
		}
	}
	likely, sum := f.options[:0], 0.0
	for _, o := range f.options {
		if above := (o.cost - least) / softness; above < negligible {
			o.chance = math.Exp(-above)
			likely, sum = append(likely, o), sum+o.chance
		}
	}
	for i := range likely {
		likely[i].chance /= sum
	}
	f.options = likely
	f.work += int64(knotWork*len(f.knots) + optionWork*len(likely))
	return least - softness*math.Log(sum)
}

// evaluate returns the softened bound, and sets the gradient and the curvature,
// which is the covariance of each lump's presence at the knots.
func (f *fit) evaluate(barrier float64) (value float64) {
	clear(f.gradient)
	for _, row := range f.curvature {
		clear(row)
	}
	for _, l := range f.lumps {
		value += l.Work * f.choose(l)
		scale := l.Work * l.Size / f.softness
		f.presence = f.presence[:0]
		for _, o := range f.options {
			f.attend(o.knot, o.chance*(1-o.along))
			f.curvature[o.knot][o.knot] += scale * o.chance * (1 - o.along) * (1 - o.along)
			if o.along > 0 {
				f.attend(o.knot+1, o.chance*o.along)
				f.curvature[o.knot+1][o.knot] += scale * o.chance * o.along * (1 - o.along)
				f.curvature[o.knot+1][o.knot+1] += scale * o.chance * o.along * o.along
			}
		}
		for i, a := range f.presence {
			f.gradient[a.knot] += l.Work * a.chance
			row, factor := f.curvature[a.knot], scale*a.chance
			for j := range f.presence[:i+1] {
				row[f.presence[j].knot] -= factor * f.presence[j].chance
			}
		}
	}
	for k := range len(f.knots) - 1 {
		room := f.room(k)
		value += barrier*math.Log(f.price[k]) - room*f.price[k]
		f.gradient[k] += barrier/f.price[k] - room
	}
	return value
}

// room is the time that knot k's price is paid for.
func (f *fit) room(k int) float64 { return (f.knots[k+1] - f.knots[max(0, k-1)]) / 2 }

func (f *fit) attend(knot int, chance float64) {
	for i := len(f.presence) - 1; i >= 0 && f.presence[i].knot >= knot; i-- {
		if f.presence[i].knot == knot {
			f.presence[i].chance += chance
			return
		}
	}
	f.presence = append(f.presence, option{knot: knot, chance: chance})
}

// ascend improves the prices at the present softness.
func (f *fit) ascend(ctx context.Context) {
	free := len(f.knots) - 1
	blur := f.softness * float64(len(f.lumps))
	barrier := blur * barrierShare / float64(free)
	stride := strideShare * blur / f.knots[free]
	step, from := make([]float64, free), make([]float64, free)
	value := f.evaluate(barrier)
	for range maxSteps {
		for k := range free {
			// The barrier's curvature, and damping that keeps the step within a few strides.
			f.curvature[k][k] += barrier/f.price[k]/f.price[k] + math.Abs(f.gradient[k])/stride/mostStrides + leastDamping*f.room(k)/stride
		}
		copy(step, f.gradient)
		linear.Solve(f.curvature[:free], step)
		gain := linear.Dot(step, f.gradient)
		if !(gain > leastGain*blur) || ctx.Err() != nil {
			return
		}
		copy(from, f.price)
		for halvings, length := 0, 1.0; ; halvings, length = halvings+1, length/2 {
			if halvings == maxHalvings {
				copy(f.price, from)
				return
			}
			for k := range from {
				f.price[k] = max(from[k]+length*step[k], from[k]/mostFall)
			}
			if next := f.evaluate(barrier); next > value {
				value = next
				break
			}
		}
	}
}
