package sequence

import (
	"context"
	"math"
)

const (
	// polishedInFull is the most jobs for which Polish always runs to the end.
	polishedInFull = 5000
	// polishSteps bounds the effort on more jobs than that.
	polishSteps  = 20_000_000
	stepsPerPoll = 1 << 16
)

// Polish picks a sensible order among those of equal value. It swaps
// neighbours, in place, while that lowers total tardiness or else the number late, without
// raising the objective. Pinned jobs stay. A cancelled context leaves a valid order.
func (in Instance) Polish(ctx context.Context, order []int) {
	p := polisher{in: in, ctx: ctx, order: order, jobs: Pick(in.Jobs, order, 0), steps: math.MaxInt}
	if len(order) > polishedInFull {
		p.steps = polishSteps
	}
	for {
		p.swapAt(in.Threshold(order))
		if p.steps <= 0 || !p.swapAcrossThresholds() {
			return
		}
	}
}

type polisher struct {
	in    Instance
	ctx   context.Context
	order []int
	jobs  []Job // by place
	steps int   // effort left
}

// A swap holds the latenesses of two neighbours before and after they change places.
type swap struct {
	before, after [2]int64
}

func (p *polisher) consider(place int, start int64) swap {
	a, b := p.jobs[place], p.jobs[place+1]
	end := start + a.Duration + b.Duration
	return swap{
		before: [2]int64{start + a.Duration - a.Due, end - b.Due},
		after:  [2]int64{start + b.Duration - b.Due, end - a.Due},
	}
}

// change is what the swap adds to Σ max(0, lateness − r).
func (s swap) change(r int64) int64 {
	return max(r, s.after[0]) + max(r, s.after[1]) - max(r, s.before[0]) - max(r, s.before[1])
}

func (p *polisher) apply(place int) {
	p.order[place], p.order[place+1] = p.order[place+1], p.order[place]
	p.jobs[place], p.jobs[place+1] = p.jobs[place+1], p.jobs[place]
}

// swapAt makes every useful swap that does not raise k·r + Σ max(0, lateness − r).
// At k's threshold that sum is the value now, and it is never
// below the value, so the value cannot rise.
func (p *polisher) swapAt(r int64) {
	place := len(p.in.First)
	start := Work(p.jobs[:place])
	for p.steps > 0 && place+1 < len(p.jobs) {
		if p.ctx.Err() != nil {
			p.steps = 0
			return
		}
		steps := min(p.steps, stepsPerPoll)
		var left int
		place, start, left = p.swapFrom(place, start, r, steps)
		p.steps -= steps - left
	}
}

// swapAdds is what running b first adds to the tardiness of the two. It is a swap's
// change at 0, in a form that the compiler inlines.
func swapAdds(a, b Job, start int64) int64 {
	end := start + a.Duration + b.Duration
	return max(b.Due, start+b.Duration) + max(a.Due, end) - max(a.Due, start+a.Duration) - max(b.Due, end)
}

// swapSpares reports whether running b first makes one of two late jobs on time.
func swapSpares(a, b Job, start int64) bool {
	return start+b.Duration <= b.Due && start+a.Duration > a.Due && start+a.Duration+b.Duration > b.Due
}

// swapFrom takes some of swapAt's steps. It returns where it got to, and the steps that are left.
func (p *polisher) swapFrom(place int, start, r int64, steps int) (int, int64, int) {
	for first, jobs := len(p.in.First), p.jobs; steps > 0 && place+1 < len(jobs); steps-- {
		a, b := jobs[place], jobs[place+1]
		if adds := swapAdds(a, b, start); adds > 0 || adds == 0 && !swapSpares(a, b, start) || swapAdds(a, b, start-r) > 0 {
			start += a.Duration
			place++
			continue
		}
		if p.apply(place); place > first {
			place--
			start -= jobs[place].Duration
		}
	}
	return place, start, steps
}

// swapAcrossThresholds makes one useful swap that keeps the value only at
// another r, and reports whether there was one.
//
// A swap changes two latenesses, so the new k-th largest is one of the two new
// values or within two ranks of the old one. The latenesses near rank k are
// thus all that is needed to tell the new value.
func (p *polisher) swapAcrossThresholds() bool {
	near, k := p.nearThreshold()
	if p.steps -= 8 * len(p.jobs); p.ctx.Err() != nil {
		return false
	}
	cost := func(r int64) int64 {
		sum := int64(k) * r
		for _, l := range near {
			sum += max(0, l-r)
		}
		return sum
	}
	now := cost(p.in.counted(near[k-1]))
	keepsValue := func(s swap, thresholds []int64) bool {
		for _, r := range thresholds {
			// Outside near's range cost is too low, unless no lateness lies beyond.
			r = p.in.counted(r)
			inRange := (r <= near[0] || k == p.in.K) && (r >= near[len(near)-1] || len(near)-k == len(p.jobs)-p.in.K)
			if inRange && cost(r)+s.change(r) <= now {
				return true
			}
		}
		return false
	}
	start := Work(p.jobs[:len(p.in.First)])
	for place := len(p.in.First); place+1 < len(p.jobs); place++ {
		if s := p.consider(place, start); s.change(0) < 0 && (keepsValue(s, near) || keepsValue(s, s.after[:])) {
			p.apply(place)
			return true
		}
		start += p.jobs[place].Duration
	}
	return false
}

// nearThreshold returns the latenesses of ranks k−2..k+2, largest first, and
// the rank of the k-th among them.
func (p *polisher) nearThreshold() (near []int64, rank int) {
	lateness := Latenesses(p.in.Jobs, p.order)
	from, to := max(0, p.in.K-3), min(len(lateness), p.in.K+2)
	SelectLargest(lateness, to)
	SelectLargest(lateness[:to], from+1)
	near = lateness[from:to]
	SortBy(near, func(l int64) int64 { return -l })
	return near, p.in.K - from
}
