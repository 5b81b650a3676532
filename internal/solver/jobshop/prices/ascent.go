package prices

import (
	"context"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
	"github.com/ksum/ksum/internal/solver/linear"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// An Ascent raises the bound by the volume algorithm (Barahona and Anbil, 2000): it steps from the
// best prices so far along a running mean of the slopes. It works at the threshold that sets the
// bound, and doubles the knots whenever it stalls.
type Ascent struct {
	router
	toller
	horizon int64
	knots   int
	table   table

	k           int // that it last worked on
	threshold   int64
	steps       int // of the present climb
	failures    int
	settled     bool
	spent       int64 // work
	smooths     bool
	falling     bool  // whether every step could start at 0, so that no price need ever rise
	coarseBound int64 // when the knots were last doubled

	// A point has the prices and then, once there are tolls, each step's premium.
	best, trial, direction, slope []float64
	free, heading                 []float64 // the direction less what would make a price negative, and that once smoothed
	value, reach                  float64
	misses                        int
	aims                          []float64 // by step: the running mean of its starts
	hasAims                       bool      // whether all orders have been routed since they were last asked for
}

// Bytes is about what an ascent holds.
func Bytes(m *model.Model) int64 {
	const perMode, perStep, perKnot, perDelay = 24, 24, 120, 16
	longest := slices.MaxFunc(m.Orders, func(a, b model.Order) int { return int(a.To - a.From - b.To + b.From) })
	knots := mostKnots(m, false)
	delays := int(longest.To-longest.From+2) * knots * pointsPerKnot
	return int64(len(m.Modes)*perMode + len(m.Steps)*perStep + len(m.Machines)*knots*perKnot + delays*perDelay)
}

// New is for the k from first to last. A valid schedule shows how long the machines are busy,
// and its value for the first k how high a threshold can be.
func New(m *model.Model, s *model.Schedule, value int64, first, last int) *Ascent {
	_, ends := m.Times(s)
	a := &Ascent{router: router{grid: newGrid(m)}, horizon: slices.Max(ends), knots: firstKnots, reach: firstReach, aims: make([]float64, len(m.Steps))}
	a.table = table{lowest: m.Threshold(m.AloneCosts(), last), step: 1, excess: make([]float64, 1)}
	if first < m.Counted {
		height := max(0, sequence.FloorDiv(value, int64(first))-a.table.lowest)
		a.table.step = height/thresholds + 1
		a.table.excess = make([]float64, height/a.table.step+2)
	}
	a.best = a.lay(a.horizon, a.knots)
	return a
}

// Horizon is about when the machines are done.
func (a *Ascent) Horizon() int64 { return a.horizon }

// Settled reports whether more work on k would hardly raise its bound.
func (a *Ascent) Settled(k int) bool { return a.settled && a.k == k }

// Aims are the starts that the prices have lately favoured. They are nil if they have hardly changed since the last call.
func (a *Ascent) Aims() []int64 {
	if !a.hasAims {
		return nil
	}
	a.hasAims = false
	aims := make([]int64, len(a.aims))
	for step, aim := range a.aims {
		aims[step] = int64(aim)
	}
	return aims
}

// Rent gives the best prices so far for a machine, as its rent up to a time.
func (a *Ascent) Rent(machine int) func(until int64) float64 {
	r := a.ofMachine[machine]
	if r.curve == nil {
		return func(int64) float64 { return 0 }
	}
	return r.curve.With(a.best[r.offset:]).Paid
}

// Continue does about the given work on k, whose best value is given.
func (a *Ascent) Continue(ctx context.Context, k int, value, work int64) (found model.Finding, err error) {
	if k != a.k {
		a.k, a.steps, a.failures, a.settled = k, 0, 0, false
	}
	for a.work = 0; a.work < work && !a.settled && err == nil; {
		switch {
		case a.steps == 0:
			err = a.beginClimb(ctx, value)
		case a.steps < climbSteps && a.reach > stalledReach:
			err = a.step(ctx, value)
		default:
			err = a.endClimb(ctx, value)
		}
	}
	a.spent += a.work
	bound, _ := a.table.least(k, a.Counted)
	return model.Finding{Bound: anytime.AtLeast(bound), Work: a.work}, err
}

func (a *Ascent) beginClimb(ctx context.Context, value int64) (err error) {
	_, entry := a.table.least(a.k, a.Counted)
	a.threshold = a.table.threshold(entry)
	isFirst := a.direction == nil
	if isFirst && a.k < a.Counted { // before any bound, the middle is the best guess
		a.threshold += (sequence.FloorDiv(value, int64(a.k)) - a.threshold) / 2
	}
	if a.fares != nil {
		a.divideDetours()
	}
	share := freshShare
	if isFirst {
		share = 1
	}
	a.slope, a.trial = resized(a.slope, len(a.best)), resized(a.trial, len(a.best))
	a.value, err = a.evaluate(ctx, a.best, share)
	if len(a.direction) != len(a.best) || isFirst {
		a.direction = append([]float64{}, a.slope...)
	}
	a.steps, a.reach = 1, max(a.reach, leastReach)
	return err
}

func (a *Ascent) step(ctx context.Context, value int64) error {
	a.steer()
	norm := linear.Dot(a.direction, a.heading)
	gap := max(1, float64(value-int64(a.k)*a.threshold)-a.value)
	for i, d := range a.heading {
		a.trial[i] = a.best[i] + a.reach*gap*d/max(norm, 1)
	}
	a.project(a.trial)
	reached, err := a.evaluate(ctx, a.trial, freshShare)
	if err != nil {
		return err
	}
	a.steps++
	a.misses++
	if reached > a.value {
		a.best, a.trial, a.value, a.misses = a.trial, a.best, reached, 0
		if linear.Dot(a.heading, a.slope) > 0 {
			a.reach = min(a.reach*reachGrowth, mostReach)
		}
	}
	if a.misses == mostMisses {
		a.reach, a.misses = a.reach*reachDecay, 0
	}
	for i, slope := range a.slope {
		a.direction[i] += freshShare * (slope - a.direction[i])
	}
	return nil
}

func (a *Ascent) endClimb(ctx context.Context, value int64) error {
	before, _ := a.table.least(a.k, a.Counted)
	if err := a.certify(ctx, a.best); err != nil {
		return err
	}
	bound, _ := a.table.least(a.k, a.Counted)
	a.steps = 0
	a.failures++
	if float64(bound-before) > leastGain*float64(value-before) {
		a.failures = 0
	}
	if a.failures < mostFailures && (a.reach > stalledReach || a.k < a.Counted || a.knots >= usualKnots) {
		return nil
	}
	a.failures = 0
	a.refine(value)
	return nil
}

// evaluate is about the shares less all rent, at the threshold. It sets the slope, which is how far
// each knot's time is overbooked, and moves the aims by a share of the way.
func (a *Ascent) evaluate(ctx context.Context, point []float64, share float64) (value float64, err error) {
	value = -a.setPrices(point)
	clear(a.slope)
	for _, r := range a.resources {
		if r.curve != nil {
			r.curve.AddUse(a.useOf(r), -r.count, 0, a.end)
		}
	}
	a.work += certainWork * int64(a.size)
	stride := a.stride()
	a.hasAims = a.hasAims || stride == 1
	for j := 0; j < len(a.Orders); j += stride {
		if j/stride%ordersPerPoll == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if a.fares != nil {
			value += a.setTolls(&a.Orders[j], point)
			a.useCheapest(&a.Orders[j], 1, share)
			continue
		}
		end, least := a.cheapestEnd(a.route(&a.Orders[j], false))
		value += float64(stride) * least
		a.trace(end, func(step int32, o option, start int64) { a.use(step, o, start, float64(stride), share) })
	}
	if a.fares != nil {
		value -= a.collect()
	}
	return value, nil
}

// stride is how many orders each one stands for, since coarse prices need only a sample.
func (a *Ascent) stride() int {
	if a.fares != nil {
		return 1
	}
	return max(1, len(a.Orders)/(ordersPerKnot*a.knots))
}

func (a *Ascent) useOf(r *resource) []float64 { return a.slope[r.offset:][:r.curve.Size()] }

// use books a step so many times, and moves its aim by a share of the way.
func (a *Ascent) use(step int32, o option, start int64, times, share float64) {
	a.aims[step] += share * (float64(start) - a.aims[step])
	if o.curve != nil {
		o.curve.AddUse(a.useOf(o.resource), times, o.openAt(start), o.openAt(start)+o.duration)
	}
	a.work += certainWork
}

func (a *Ascent) cheapestEnd(ends []float64) (end int, least float64) {
	if a.CountsLate {
		return a.cheapestCounted(ends)
	}
	over, slope := float64(a.order.Cost(a.firstEnd())-a.threshold), float64(a.order.Weight)*float64(a.width)
	if a.order.Undated {
		slope = 0
	}
	least = math.Inf(1)
	for b, rent := range ends {
		if sum := rent + max(0, over+slope*float64(b)); sum <= least {
			end, least = b, sum
		}
	}
	return end, least
}
