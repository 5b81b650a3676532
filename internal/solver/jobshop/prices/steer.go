package prices

import (
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// Orders answer to differences between prices, so raising a long stretch together changes their routes
// little, and can take a far longer step than raising one knot. Steps along the plain slope are too short
// for that. So the slope is preconditioned: its means over ever wider stretches are added to it.

// AllowSteering lets the ascent smooth its steps, and keep prices from rising where they need not.
func (a *Ascent) AllowSteering() {
	a.smooths = true
	a.falling = !slices.ContainsFunc(a.Steps, func(step model.Step) bool { return step.Head > 0 })
}

// steer makes the heading from the direction.
func (a *Ascent) steer() {
	isHeld := func(i int) bool { return a.best[i] == 0 && a.direction[i] <= 0 }
	a.free = append(a.free[:0], a.direction...)
	for i := range a.free {
		if isHeld(i) {
			a.free[i] = 0
		}
	}
	a.heading = append(a.heading[:0], a.free...)
	for _, r := range a.resources {
		for stretch := firstStretch; a.smooths && r.curve != nil && stretch < r.curve.Size(); stretch *= stretchGrowth {
			addMeans(a.heading[r.offset:], a.free[r.offset:][:r.curve.Size()], float64(stretch))
		}
	}
	for i := range a.heading {
		if isHeld(i) {
			a.heading[i] = 0
		}
	}
}

// addMeans adds the weighted mean around each entry, in which the others fade over a stretch.
func addMeans(sums, entries []float64, stretch float64) {
	fade, weight := 1-1/stretch, math.Pow(stretch, stretchPower)/(2*stretch)
	var forward, backward float64
	for i, j := 0, len(entries)-1; j >= 0; i, j = i+1, j-1 {
		forward, backward = fade*forward+entries[i], fade*backward+entries[j]
		sums[i] += weight * forward
		sums[j] += weight * (backward - entries[j])
	}
}

// project takes a trial to the nearest point that is allowed. Where a price should be level, every dip
// would draw all the orders that are not yet due. So if prices need not rise, they may not.
func (a *Ascent) project(point []float64) {
	for _, r := range a.resources {
		if a.falling && r.curve != nil {
			flatten(point[r.offset:][:r.curve.Size()])
		}
	}
	for i, entry := range point {
		point[i] = min(max(0, entry), mostPrice)
	}
}

// flatten replaces each rise by the mean around it (pool adjacent violators).
func flatten(prices []float64) {
	type pool struct{ sum, size float64 }
	var pools []pool
	for _, price := range prices {
		p := pool{price, 1}
		for last := len(pools) - 1; last >= 0 && pools[last].sum*p.size < p.sum*pools[last].size; last-- {
			p, pools = pool{p.sum + pools[last].sum, p.size + pools[last].size}, pools[:last]
		}
		pools = append(pools, p)
	}
	for _, p := range pools {
		for i := range int(p.size) {
			prices[i] = p.sum / p.size
		}
		prices = prices[int(p.size):]
	}
}
