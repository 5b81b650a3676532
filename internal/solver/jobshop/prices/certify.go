package prices

import (
	"context"
	"math"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// The sum of the k largest costs c is the least k·θ + Σ max(0, c − θ) over the thresholds θ. No
// machine does two steps at once, so the steps pay no more rent than all time costs. An order's
// share is the least that it could pay in rent and cost above θ. The shares less all rent
// therefore bound that sum, for any prices, and every k can use them.
//
// Real delays fall between the grid's. Round all of an order's up or down with one draw of
// chance, so that each stays right on average. That keeps their order, and so gives a route on the
// grid. Its mean rent is at most the real one, as long as no rent's chord is above that rent.

// certainRents are such that the line between any two neighbours is nowhere above the real rent.
func (r *router) certainRents(o option, head int64) {
	if !o.regular {
		for b := range r.rents {
			lo, hi := r.around(head, b)
			r.rents[b] = o.curve.Least(0, o.duration, o.openAt(lo), o.openAt(hi))
		}
		return
	}
	at := func(b int) int64 { return head + int64(b)*r.width }
	for b := range r.rents {
		r.rents[b] = o.curve.Paid(at(b)+o.duration) - o.curve.Paid(at(b))
	}
	var sagBefore float64
	for b, rent := range r.rents {
		var sag float64 // of the rent below its chord, up to the next delay
		if b+1 < len(r.rents) {
			sag = max(0, rent-o.curve.Least((rent-r.rents[b+1])/float64(r.width), o.duration, at(b), at(b+1)))
		}
		r.rents[b], sagBefore = rent-max(sag, sagBefore), sag
	}
}

// A table has, for ranges of thresholds, the best bound so far on Σ max(0, c − θ). Entry i is for
// θ = lowest + i·step, and so for those just below it too.
type table struct {
	lowest, step int64
	excess       []float64
}

func (t *table) threshold(i int) int64 { return t.lowest + int64(i)*t.step }

// least is the bound for k, and the entry that sets it. With every order counted, any threshold
// below all costs gives the value itself.
func (t *table) least(k, counted int) (bound int64, entry int) {
	whole := func(excess float64) int64 { return int64(math.Ceil(min(excess, 2*sequence.MaxMagnitude))) }
	bound = int64(k)*t.lowest + whole(t.excess[0])
	if k == counted {
		return bound, 0
	}
	// One past the last entry stands for all higher thresholds.
	for i := 1; i <= len(t.excess); i++ {
		if t.threshold(i-1) >= sequence.FloorDiv(bound, int64(k)) { // nor can the products overflow
			break
		}
		own := int64(k) * (t.threshold(i-1) + 1)
		if i < len(t.excess) {
			own += whole(t.excess[i])
		}
		if own < bound {
			bound, entry = own, min(i, len(t.excess)-1)
		}
	}
	return bound, entry
}

// certify raises the table by what some prices prove. If it is stopped, it changes nothing.
func (a *Ascent) certify(ctx context.Context, point []float64) error {
	rent := a.setPrices(point)
	shares := make([]float64, len(a.table.excess))
	var largest float64 // of the costs and thresholds, apart from each other
	for j := range a.Orders {
		if j%ordersPerPoll == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		var tolls float64
		if a.fares != nil {
			a.setTolls(&a.Orders[j], point)
			tolls = a.largestTolls(&a.Orders[j])
		}
		ends := a.route(&a.Orders[j], true)
		largest = max(largest, tolls+a.addShares(shares, ends))
		if a.stride() > 1 { // most orders are routed nowhere else
			end, _ := a.cheapestEnd(ends)
			a.trace(end, func(step int32, _ option, start int64) { a.aims[step] = float64(start) })
		}
	}
	a.hasAims = true
	for _, b := range a.booths {
		rent += b.count * (a.mostIncome(b) + a.incomeMargin(b))
	}
	a.work += shareWork * int64(len(a.Orders)*len(shares))
	margin := a.margin(rent + largest)
	for i := len(shares) - 1; i >= 0; i-- {
		a.table.excess[i] = max(a.table.excess[i], shares[i]-rent-margin)
		if i > 0 { // a lower threshold has no less above it
			a.table.excess[i-1] = max(a.table.excess[i-1], a.table.excess[i])
		}
	}
	return nil
}

// margin is more than the rounding error of all shares and rent together. Each step takes at most six
// figures from a curve and a dozen other roundings, of numbers within the magnitude. Each share is then
// added to a sum of at most one magnitude for each order.
func (a *Ascent) margin(magnitude float64) float64 {
	var noise, machines float64
	for _, r := range a.resources {
		if r.curve != nil {
			noise, machines = max(noise, r.curve.Noise()), machines+r.count
		}
	}
	steps, orders := float64(len(a.Steps)), float64(len(a.Orders))
	return (8*steps+machines)*noise + (32*steps+machines+orders*orders)*0x1p-52*magnitude
}

// addShares adds the routed order's for each threshold, given its least rent by the delay of its
// end. Between two delays that rent is at least on their line. It returns the largest number that it used.
func (a *Ascent) addShares(shares, ends []float64) (largest float64) {
	if a.CountsLate {
		_, share := a.cheapestCounted(ends)
		shares[0] += share
		return float64(a.order.Weight)
	}
	o, last := a.order, len(ends)-1
	slope := float64(o.Weight) * float64(a.width) // the cost of one more delay
	// late[b] is the least rent and cost, counted from no delay, of an end from b on.
	late := resized(a.late, len(ends))
	for b, least := last, math.Inf(1); b >= 0; b-- {
		least = min(least, ends[b]+slope*float64(b))
		late[b] = least
	}
	a.late = late
	for i := range shares {
		if o.Undated {
			shares[i] += ends[last]
			continue
		}
		room := float64(a.table.threshold(i) - o.Cost(a.firstEnd()))
		switch {
		case room < 0:
			shares[i] += late[0] - room
			largest = max(largest, -room)
		case room >= slope*float64(last):
			shares[i] += ends[last]
		default:
			b := min(last-1, int(room/slope))
			onTime := ends[b+1]
			if !math.IsInf(ends[b], 1) {
				onTime += (ends[b] - ends[b+1]) * (float64(b+1) - room/slope)
			}
			shares[i] += min(onTime, late[b+1]-room)
		}
	}
	return largest + 2*slope*float64(last)
}

// cheapestCounted is the routed order's share where late orders are counted, and the delay of that
// end. Least rents fall with the delay, so it ends either at its due date or as late as it may.
func (a *Ascent) cheapestCounted(ends []float64) (end int, share float64) {
	last, room := len(ends)-1, a.order.Due-a.firstEnd()
	if a.order.Undated || room >= int64(last)*a.width {
		return last, ends[last]
	}
	late := ends[last] + float64(a.order.Weight)
	if room < 0 {
		return last, late
	}
	end = int(room / a.width)
	part := float64(room%a.width) / float64(a.width)
	if math.IsInf(ends[end], 1) {
		end, part = end+1, 0
	}
	share = ends[end]
	if part > 0 {
		share += part * (ends[end+1] - share)
	}
	if late < share {
		return last, late
	}
	return end, share
}
