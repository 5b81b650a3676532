package dominance

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/general/packed"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// A Pair gives the ends at which one job may directly follow another: up to one
// time, between two, and from a fourth on.
type Pair struct{ until, from, to, again int64 }

var (
	always = Pair{packed.Forever, packed.Forever, -packed.Forever, packed.Forever}
	never  = Pair{-packed.Forever, packed.Forever, -packed.Forever, packed.Forever}
)

// Allows reports whether any end in lo..hi is among them.
func (p *Pair) Allows(lo, hi int64) bool {
	return lo <= p.until || hi >= p.again || max(lo, p.from) <= min(hi, p.to)
}

// AllowsAll reports whether one of their ranges holds all of lo..hi.
func (p *Pair) AllowsAll(lo, hi int64) bool {
	return hi <= p.until || lo >= p.again || p.from <= lo && hi <= p.to
}

// Into lists, by the job before it, when job j may follow.
func (f *Facts) Into(j int32) []Pair {
	n := len(f.Model.Jobs)
	return f.pairs[int(j)*n:][:n]
}

func (f *Facts) findPairs() {
	n := int32(len(f.Model.Jobs))
	for j := range n {
		into := f.Into(j)
		for i := range n {
			if i == j || f.Before[i].Has(j) {
				into[i] = never
			} else {
				into[i] = f.unbeaten(i, j)
			}
		}
	}
}

// unbeaten is the ends of j, right after i, at which swapping the two does not
// improve the order for every threshold θ of the span.
//
// With u and v the costs of j and i at that end less θ, the swap saves j at least
// u, held within 0..saving, and costs i at most v, held within 0..loss.
func (f *Facts) unbeaten(i, j int32) Pair {
	a, b := &f.Model.Jobs[i], &f.Model.Jobs[j]
	if a.Family != b.Family || b.Own > a.Own || slices.Contains(b.Before, i) {
		return always
	}
	p := never
	if p.again = a.Deadline + 1; b.Release > 0 { // j may not have come when i starts
		p.until = b.Release + b.Duration + max(1, a.Duration) - 1
	}
	saving, loss := b.Weight*a.Duration, a.Weight*b.Duration
	// In whole numbers, "less" is "at most, with 1 to spare". A tie stays if it is in order of rank.
	var spare int64 = 1
	if f.Rank[i] < f.Rank[j] {
		if spare = 0; saving == 0 {
			return always
		}
		p.until = max(p.until, b.LastWithin(f.hi)) // nothing is saved
	}
	if loss == 0 {
		return p
	}
	if saving+spare <= loss { // all that can be saved is lost
		p.again = min(p.again, a.LastWithin(f.lo+saving+spare-1)+1)
	}
	if saving > 0 { // u is the less, for some θ at which v > 0 and u is below the whole loss
		p.from, p.to = cheaper(b, a, spare)
		p.from, p.to = max(p.from, a.LastWithin(f.lo)+1), min(p.to, b.LastWithin(f.hi+loss-spare))
	}
	return p
}

// cheaper is the range of ends at which a's cost, plus spare, is at most b's.
func cheaper(a, b *packed.Job, spare int64) (from, to int64) {
	room, slope := b.Cost(0)-a.Cost(0)-spare, a.Weight-b.Weight
	switch {
	case slope > 0:
		return -packed.Forever, sequence.FloorDiv(room, slope)
	case slope < 0:
		return -sequence.FloorDiv(room, -slope), packed.Forever
	case room >= 0:
		return -packed.Forever, packed.Forever
	}
	return packed.Forever, -packed.Forever
}
