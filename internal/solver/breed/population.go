// Package breed keeps the population of a memetic algorithm, in which each child of two plans is mended
// by a short local search. It knows nothing of jobs but their times, and proves nothing.
package breed

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// nicheShare is the distance that members must keep at first, as a share of that between founders.
const nicheShare = 0.4

// A Member is read-only.
type Member[Plan any] struct {
	Plan  Plan
	Times []int64 // by job or step
	Rank
}

// A Rank is better if it is lower. The total of all costs gives a slope where the value is level.
type Rank struct{ Overrun, Value, Total int64 }

func (r Rank) compare(other Rank) int {
	return cmp.Or(cmp.Compare(r.Overrun, other.Overrun), cmp.Compare(r.Value, other.Value), cmp.Compare(r.Total, other.Total))
}

// Distance adds up how far the times differ.
func (a *Member[Plan]) Distance(b *Member[Plan]) float64 { return a.distance(b, math.Inf(1)) }

// distance stops once it is past a limit.
func (a *Member[Plan]) distance(b *Member[Plan], limit float64) (sum float64) {
	for i, t := range a.Times {
		sum += math.Abs(float64(t - b.Times[i]))
		if sum > limit {
			break
		}
	}
	return sum
}

// A Population lives for a set number of births. Its members must keep a distance, which shrinks to
// nothing over that time (Constantino and Segura, 2022). Otherwise all would soon be copies of one.
type Population[Plan any] struct {
	Size, Births int
	Spread       float64 // the distance between two founders

	Born    int
	Members []*Member[Plan] // the best first
}

// Progress is the share of the births that have taken place.
func (p *Population[Plan]) Progress() float64 { return float64(p.Born) / float64(p.Births) }

// Parents are one of the better members, and any.
func (p *Population[Plan]) Parents(random *rand.Rand) (parent, other *Member[Plan]) {
	luck := random.Float64()
	return p.Members[int(luck*luck*float64(len(p.Members)))], p.Members[random.IntN(len(p.Members))]
}

// Admit lets a child take the place of those that are near it, if it beats them all, or else of the worst.
func (p *Population[Plan]) Admit(child *Member[Plan]) {
	place, _ := slices.BinarySearchFunc(p.Members, child, func(a, b *Member[Plan]) int { return a.compare(b.Rank) })
	limit := nicheShare * p.Spread * max(0, 1-p.Progress())
	isNear := func(m *Member[Plan]) bool { return child.distance(m, limit) <= limit }
	if place == p.Size || slices.ContainsFunc(p.Members[:place], isNear) {
		return
	}
	worse := slices.DeleteFunc(p.Members[place:], isNear)
	p.Members = slices.Insert(p.Members[:place+len(worse)], place, child)
	p.Members = p.Members[:min(len(p.Members), p.Size)]
}

// Fork is a copy for one thread to work on.
func (p *Population[Plan]) Fork() *Population[Plan] {
	fork := *p
	fork.Members = slices.Clone(p.Members)
	return &fork
}

// Join takes over what a fork has bred. Births side by side count once.
func (p *Population[Plan]) Join(fork *Population[Plan]) {
	p.Born, p.Spread = max(p.Born, fork.Born), max(p.Spread, fork.Spread)
	for _, m := range fork.Members {
		if !slices.Contains(p.Members, m) {
			p.Admit(m)
		}
	}
}
