package bundle

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/linear"
)

// A term is a plane, or a wall that keeps one entry of the point from going below 0.
type term struct {
	// Weight is its part in the blend that gave the last trial point.
	Weight float64

	slope  []float64
	excess float64 // how far the centre is from it
	share  float64 // 1 for a plane, and 0 for a wall
}

// A blend finds the weights with the least reach/2·|Σ weight·slope|² + Σ weight·excess,
// where those of the planes add up to 1. That is the dual of the trial point's problem.
//
// It is an active-set method (Wolfe, 1976; Kiwiel, 1986). Each call starts from the
// last one's weights, and mostly needs a swap or two.
type blend struct {
	terms []*term
	basis []*term // those with weight
	// factor is the Cholesky factor of the basis's products, by rows.
	factor [][]float64

	sum, byShare, byExcess []float64
}

// product adds the shares' to the slopes', which changes no choice, since their
// sum is fixed. The products of a basis are then positive definite.
func product(a, b *term) float64 { return linear.Dot(a.slope, b.slope) + a.share*b.share }

func (b *blend) settle(reach float64) {
	for range 20 + len(b.terms)/4 {
		if !slices.ContainsFunc(b.basis, func(t *term) bool { return t.share > 0 }) {
			newest := b.terms[len(b.terms)-1]
			b.enter(newest)
			newest.Weight = 1
		}
		for !b.descend(reach) {
		}
		t := b.mostWanted(reach)
		if t == nil {
			return
		}
		b.enter(t)
	}
}

// mostWanted is the term whose weight would gain most at the margin, or nil if none gains much.
func (b *blend) mostWanted(reach float64) (wanted *term) {
	b.sum = append(b.sum[:0], make([]float64, len(b.terms[0].slope))...)
	var level float64
	for _, t := range b.basis {
		level += t.Weight * t.excess
		for i, slope := range t.slope {
			b.sum[i] += t.Weight * slope
		}
	}
	level += reach * linear.Dot(b.sum, b.sum)
	most := 1e-2 * level
	for _, t := range b.terms {
		if t.Weight == 0 {
			if gain := t.share*level - t.excess - reach*linear.Dot(t.slope, b.sum); gain > most {
				wanted, most = t, gain
			}
		}
	}
	return wanted
}

// descend moves the weights toward the best for the basis, and reports whether they
// got there. If not, one has fallen to 0 on the way, and has left.
func (b *blend) descend(reach float64) bool {
	b.byShare, b.byExcess = b.byShare[:0], b.byExcess[:0]
	for _, t := range b.basis {
		b.byShare, b.byExcess = append(b.byShare, t.share), append(b.byExcess, t.excess/reach)
	}
	b.forward(b.byShare)
	b.forward(b.byExcess)
	level, best := (1+linear.Dot(b.byShare, b.byExcess))/linear.Dot(b.byShare, b.byShare), b.byShare
	for i := range best {
		best[i] = level*best[i] - b.byExcess[i]
	}
	b.backward(best)
	way, blocked := 1.0, -1
	for i, t := range b.basis {
		if best[i] <= 0 && t.Weight <= way*(t.Weight-best[i]) {
			way, blocked = t.Weight/max(t.Weight-best[i], math.SmallestNonzeroFloat64), i
		}
	}
	for i, t := range b.basis {
		t.Weight += way * (best[i] - t.Weight)
	}
	if blocked >= 0 {
		b.leave(blocked)
	}
	return blocked < 0
}

func (b *blend) forward(x []float64) {
	for i, row := range b.factor {
		x[i] = (x[i] - linear.Dot(row[:i], x)) / row[i]
	}
}

func (b *blend) backward(x []float64) {
	for i, row := range slices.Backward(b.factor) {
		x[i] /= row[i]
		for j, entry := range row[:i] {
			x[j] -= entry * x[i]
		}
	}
}

// enter adds a row to the factor. A term that depends on the basis gets a tiny
// pivot, so that the next descent drives another out.
func (b *blend) enter(t *term) {
	row := make([]float64, len(b.basis), len(b.basis)+1)
	for i, other := range b.basis {
		row[i] = product(t, other)
	}
	b.forward(row)
	own := product(t, t)
	b.basis, b.factor = append(b.basis, t), append(b.factor, append(row, math.Sqrt(max(own-linear.Dot(row, row), 1e-10*own))))
}

// leave takes a row out, and rotates the later ones back into a triangle.
func (b *blend) leave(place int) {
	b.basis[place].Weight = 0
	b.basis, b.factor = slices.Delete(b.basis, place, place+1), slices.Delete(b.factor, place, place+1)
	for i := place; i < len(b.factor); i++ {
		pivot := math.Hypot(b.factor[i][i], b.factor[i][i+1])
		cos, sin := b.factor[i][i]/pivot, b.factor[i][i+1]/pivot
		for _, row := range b.factor[i:] {
			row[i], row[i+1] = cos*row[i]+sin*row[i+1], cos*row[i+1]-sin*row[i]
		}
		b.factor[i] = b.factor[i][:i+1]
	}
}

func (b *blend) drop(t *term) {
	if place := slices.Index(b.basis, t); place >= 0 {
		b.leave(place)
	}
	b.terms = slices.DeleteFunc(b.terms, func(other *term) bool { return other == t })
}
