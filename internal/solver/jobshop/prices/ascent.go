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

const (
	pointsPerKnot = 2   // delays between two knots
	firstKnots    = 12  // of each curve
	mostKnots     = 192 // to which they are doubled
	mostPrice     = 1e18
	thresholds    = 1024 // entries of the table

	climbSteps   = 80   // between two certified bounds
	leastGain    = 0.01 // the share of the gap that a climb must close, not to have failed
	mostFailures = 3    // climbs in a row, after which the knots are doubled

	tolledKnots = 24   // from which tolls are charged
	mostTolls   = 5000 // options, in a shop that has any
	leastRent   = 0.1  // as a share of the mean, that is added to each machine's when detours are divided

	// The volume algorithm's
	freshShare  = 0.08 // of a new slope, in the direction
	firstReach  = 0.1  // the share of the gap that a step aims to close
	mostReach   = 2
	leastReach  = 0.005 // with which a climb begins
	reachGrowth = 1.1   // after a step that gains, and would go on
	reachDecay  = 0.66  // after so many that do not:
	mostMisses  = 10

	// In units of work, for each delay of an option, and for each share
	regularWork, irregularWork, certainWork, shareWork = 6, 60, 90, 6

	batchWork, peakWork = 2, 15 // for each pair of slots, and for each toll and slot

	ordersPerPoll = 256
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

	k         int // that it last worked on
	threshold int64
	steps     int // of the present climb
	failures  int
	settled   bool

	// A point has the prices and then, once there are tolls, each step's premium.
	best, trial, direction, slope []float64
	value, reach                  float64
	misses                        int
	aims                          []float64 // by step: the running mean of its starts
}

// Bytes is about what an ascent holds.
func Bytes(m *model.Model) int64 {
	const perMode, perStep, perKnot, perDelay = 24, 24, 120, 16
	longest := slices.MaxFunc(m.Orders, func(a, b model.Order) int { return int(a.To - a.From - b.To + b.From) })
	delays := int(longest.To-longest.From+2) * mostKnots * pointsPerKnot
	return int64(len(m.Modes)*perMode + len(m.Steps)*perStep + len(m.Machines)*mostKnots*perKnot + delays*perDelay)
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

// Aims are the starts that the prices have lately favoured.
func (a *Ascent) Aims() []int64 {
	aims := make([]int64, len(a.aims))
	for step, aim := range a.aims {
		aims[step] = int64(aim)
	}
	return aims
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
		case a.steps < climbSteps:
			err = a.step(ctx, value)
		default:
			err = a.endClimb(ctx, value)
		}
	}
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
	var norm float64
	for i, d := range a.direction {
		if d > 0 || a.best[i] > 0 {
			norm += d * d
		}
	}
	gap := max(1, float64(value-int64(a.k)*a.threshold)-a.value)
	for i, d := range a.direction {
		a.trial[i] = min(max(0, a.best[i]+a.reach*gap*d/max(norm, 1)), mostPrice)
	}
	reached, err := a.evaluate(ctx, a.trial, freshShare)
	if err != nil {
		return err
	}
	a.steps++
	a.misses++
	if reached > a.value {
		a.best, a.trial, a.value, a.misses = a.trial, a.best, reached, 0
		if linear.Dot(a.direction, a.slope) > 0 {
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
	if a.failures < mostFailures {
		return nil
	}
	a.failures = 0
	a.refine()
	return nil
}

// refine gives an ascent that has stalled tolls or more knots, or else settles it.
func (a *Ascent) refine() {
	isFinest := a.knots >= mostKnots || a.width == 1
	switch {
	case a.mayToll && a.fares == nil && (isFinest || a.knots >= tolledKnots):
		a.openBooths()
		a.best, a.reach = append(a.best, make([]float64, len(a.Steps))...), firstReach
	case isFinest:
		a.settled = true
	default:
		a.knots *= 2
		premiums := a.best[a.size:]
		a.best = append(a.lay(a.horizon, a.knots), premiums...)
	}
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
	for j := range a.Orders {
		if j%ordersPerPoll == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		if a.fares != nil {
			value += a.setTolls(&a.Orders[j], point)
			a.useCheapest(&a.Orders[j], 1, share)
			continue
		}
		end, least := a.cheapestEnd(a.route(&a.Orders[j], false))
		value += least
		a.trace(end, func(step int32, o option, start int64) { a.use(step, o, start, 1, share) })
	}
	if a.fares != nil {
		value -= a.collect()
	}
	return value, nil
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
