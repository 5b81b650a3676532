package prices

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// A batch is a longest run of one family on a machine. Each but the machine's first follows a
// changeover, which pays rent like any other use of time. Some steps pay a toll that depends on their
// start, and their batch collects it. A machine's income is its tolls less its changeovers' rent.
// Shares with tolls, less all rent and the most income that each machine could have, are still a bound.

// A booth collects the tolls of one resource. It sees time in slots, the last of which has no end.
type booth struct {
	*resource
	families []family
	best     []batch // by slot: the end of the best run of batches up to it
}

// A family is the tolls that its steps pay on one resource.
type family struct {
	changeover int64 // the shortest into it
	tolls      []*toll
	sums       []float64 // by slot: of the tolls' peaks
	rents      []float64 // by slot: the least of a changeover before a start in it
}

// A toll is what a step pays on one option, for each delay of the grid. Between two it is on their line.
type toll struct {
	*fare
	option     int32
	changeover int64
	due        []float64
	peaks      []float64 // by slot: the most that is due from there up to the present slot
}

// A batch runs from a slot to the one under which it is kept. Income includes all before it.
type batch struct {
	income       float64
	from, family int // no family if the machine is idle
	isFirst      bool
}

const pointsPerSlot = 2 // delays

func (g *grid) slots() int { return int(g.end/(pointsPerSlot*g.width)) + 1 }

// span has the delays next to any start in the slots from..to.
func (g *grid) span(t *toll, from, to int) (lo, hi int) {
	before, last := int(min(t.head, g.end)/g.width), len(t.due)-1
	lo, hi = from*pointsPerSlot-before-1, (to+1)*pointsPerSlot-before+1
	if to == g.slots()-1 {
		hi = last + 1
	}
	return max(0, min(lo, last)), max(0, min(hi, last+1))
}

// mostIncome is at least that of any one machine of the booth.
func (r *router) mostIncome(b *booth) float64 {
	slots := r.slots()
	b.best = resized(b.best, slots)
	for i := range b.families {
		r.open(b, &b.families[i])
	}
	for to := range slots {
		best := batch{from: to - 1, family: model.None}
		if to > 0 {
			best.income = b.best[to-1].income
		}
		var brief float64 // from the batches within this slot, of which one for each family is enough
		for i := range b.families {
			f := &b.families[i]
			r.extend(f, to)
			if f.sums[0] > best.income {
				best = batch{income: f.sums[0], family: i, isFirst: true}
			}
			for from, sum := range f.sums[:to] {
				if income := b.best[from].income + sum - f.rents[from]; income > best.income {
					best = batch{income: income, from: from, family: i}
				}
			}
			brief += max(0, f.sums[to]-f.rents[to])
		}
		best.income += brief
		b.best[to] = best
	}
	r.work += int64(len(b.families) * slots * (slots*batchWork/2 + certainWork))
	return b.best[slots-1].income
}

// starts are the least and the greatest open time at which a changeover may begin, before a start in a slot.
func (g *grid) starts(b *booth, f *family, slot int) (lo, hi int64) {
	begin := func(slot int) int64 { return max(0, b.openAt(int64(slot*pointsPerSlot)*g.width)-f.changeover) }
	return begin(slot), begin(slot + 1)
}

// open readies a family for the first slot.
func (g *grid) open(b *booth, f *family) {
	slots := g.slots()
	f.sums, f.rents = resized(f.sums, slots), resized(f.rents, slots)
	clear(f.sums)
	clear(f.rents)
	for slot := 0; slot < slots-1 && b.curve != nil; slot++ {
		lo, hi := g.starts(b, f, slot)
		f.rents[slot] = b.curve.Least(0, f.changeover, lo, hi)
	}
	for _, t := range f.tolls {
		t.peaks = resized(t.peaks, slots)
		clear(t.peaks)
	}
}

// extend takes one more slot into a family's peaks and their sums.
func (r *router) extend(f *family, to int) {
	for _, t := range f.tolls {
		lo, hi := r.span(t, to, to)
		var peak float64
		for _, due := range t.due[lo:hi] {
			if due > peak {
				peak = due
			}
		}
		from := to
		for ; from >= 0 && t.peaks[from] < peak; from-- {
			f.sums[from] += peak - t.peaks[from]
			t.peaks[from] = peak
		}
		r.work += peakWork + int64(to-from)*batchWork
	}
}

// eachBatch yields those of the most income, each with the slots of its first and last start.
func (g *grid) eachBatch(b *booth, visit func(f *family, from, to int, isFirst bool)) {
	for to := len(b.best) - 1; to >= 0; to = b.best[to].from {
		for i := range b.families {
			if f := &b.families[i]; g.collected(f, to, to) > f.rents[to] {
				visit(f, to, to, false)
			}
		}
		best := b.best[to]
		if best.family != model.None {
			visit(&b.families[best.family], best.from, to, best.isFirst)
		}
		if best.isFirst {
			return
		}
	}
}

func (g *grid) collected(f *family, from, to int) (sum float64) {
	for _, t := range f.tolls {
		_, due := g.dearest(t, from, to)
		sum += due
	}
	return sum
}

// dearest is the delay at which a batch collects most from a step.
func (g *grid) dearest(t *toll, from, to int) (delay int, most float64) {
	lo, hi := g.span(t, from, to)
	for b := lo; b < hi; b++ {
		if t.due[b] > most {
			delay, most = b, t.due[b]
		}
	}
	return delay, most
}

// incomeMargin is more than the rounding error of mostIncome. That adds up at most so many batches,
// each with a figure from the curve, and a sum that each toll has changed at most once a slot.
func (g *grid) incomeMargin(b *booth) float64 {
	var tolls, magnitude, noise float64
	for _, f := range b.families {
		for _, t := range f.tolls {
			tolls, magnitude = tolls+1, magnitude+slices.Max(t.due)
		}
	}
	if b.curve != nil {
		noise = b.curve.Noise()
	}
	slots := float64(g.slots())
	batches := slots * float64(len(b.families)+1)
	return batches*noise + 8*slots*(slots*tolls+batches)*0x1p-52*magnitude
}
