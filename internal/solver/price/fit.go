package price

import (
	"cmp"
	"context"
	"math"
	"slices"
)

const (
	firstKnots = 8
	// cellsPerBucket is how finely due dates are told apart between two knots.
	cellsPerBucket = 4
	// cooling is the factor by which softness falls from one stage to the next.
	cooling = 4
)

// Prices are prices fitted for one start time. They give a true bound for
// every start time, and a tight one near their own.
type Prices struct {
	model *Model
	start int64
	knots []float64 // whole times from the start; the last is the end of all work
	price []float64 // at each knot, falling to 0
	// softness blurs each lump's choice of place: an option dearer by this much
	// is e times less likely. It makes the bound smooth in the prices.
	softness float64
}

// FitBytes is about the most that Fit holds at once, apart from 24 bytes a job.
func FitBytes(knots int) int64 { return int64(8*knots*knots + 64<<10) }

// Fit finds prices on about the given number of knots for a machine that
// starts at start. It works from coarse and soft to fine and sharp, so that
// each stage begins near its answer.
func (m *Model) Fit(ctx context.Context, start int64, knots int) (*Prices, error) {
	p := &Prices{model: m, start: start, knots: []float64{0, float64(m.work)}, price: []float64{0, 0}, softness: 1}
	overdue := m.backlogFrom(start)
	if overdue.length() == 0 {
		return p, nil
	}
	p.seed(overdue)
	sharpest := func(knots int) float64 { return float64(overdue.length()) / float64(knots*knots) }
	classes := make([]class, len(m.classes))
	for q, c := range m.classes {
		classes[q] = class{c.duration, make([]lump, 0, min(len(c.lumps), cellsPerBucket*knots))}
	}
	p.pool(classes, float64(overdue.length()))
	for stage := min(firstKnots, knots); ; p.softness = max(p.softness/cooling, sharpest(knots)) {
		if stage < knots && p.softness < sharpest(stage) {
			stage = min(2*stage, knots)
			p.refine(overdue, stage)
			p.pool(classes, float64(overdue.length()))
		}
		if err := p.ascend(ctx, classes); err != nil {
			return nil, err
		}
		if stage == knots && p.softness <= sharpest(knots) {
			return p, nil
		}
	}
}

// seed spreads the first knots over the backlog, and lets the price fall
// through it just fast enough for a job of average length to wait.
func (p *Prices) seed(overdue backlog) {
	for i := range int64(firstKnots + 1) {
		p.knots = append(p.knots, float64(overdue.reach(overdue.length()*i/firstKnots)))
	}
	slices.Sort(p.knots)
	p.knots = slices.Compact(p.knots)
	average := float64(p.model.work) / float64(len(p.model.jobs))
	p.price = make([]float64, len(p.knots))
	for k, knot := range p.knots {
		ahead := float64(overdue.length() - overdue.upTo(int64(knot)))
		p.price[k] = (ahead + 0.01*float64(overdue.length())*(1-knot/float64(p.model.work))) / average
	}
	p.softness = float64(overdue.length()) / 16
}

// fall is how fast the price falls in bucket k, which runs from knot k to the next.
func (p *Prices) fall(k int) float64 {
	return (p.price[k] - p.price[k+1]) / (p.knots[k+1] - p.knots[k])
}

// refine halves the buckets where a straight price is likely to lose most,
// which are the long ones in which it bends, until there are about count.
func (p *Prices) refine(overdue backlog, count int) {
	type split struct {
		at   int64
		gain float64
	}
	var splits []split
	last := len(p.knots) - 2
	for k := range last + 1 {
		from, to := overdue.upTo(int64(p.knots[k])), overdue.upTo(int64(p.knots[k+1]))
		bend := math.Abs(p.fall(k)-p.fall(max(0, k-1))) + math.Abs(p.fall(k)-p.fall(min(last, k+1))) + 0.02*p.fall(k)
		gain := bend * float64(to-from) * float64(to-from)
		// A bucket that loses far more than others may take several cuts at once.
		for parts := int64(2); parts <= 8 && parts <= to-from; parts, gain = 2*parts, gain/8 {
			for part := int64(1); part < parts; part += 2 {
				splits = append(splits, split{overdue.reach(from + (to-from)*part/parts), gain})
			}
		}
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(b.gain, a.gain) })
	knots := slices.Clone(p.knots)
	for _, s := range splits[:max(0, min(len(splits), count+2-last-1))] {
		knots = append(knots, float64(s.at))
	}
	slices.Sort(knots)
	knots = slices.Compact(knots)
	price := make([]float64, len(knots))
	for k, knot := range knots {
		price[k] = p.at(knot)
	}
	p.knots, p.price = knots, price
}

// at is the price at a time counted from the start.
func (p *Prices) at(t float64) float64 {
	k, _ := slices.BinarySearch(p.knots, t)
	if k == 0 || k == len(p.knots) {
		return p.price[min(k, len(p.knots)-1)]
	}
	return p.price[k] + p.fall(k-1)*(p.knots[k]-t)
}

// pool fills each class with the model's lumps. It merges those due at nearly the same
// time, and counts due dates from the start. After it, the fit's cost is independent of n.
func (p *Prices) pool(classes []class, backlog float64) {
	for q, c := range p.model.classes {
		pooled := classes[q].lumps[:0]
		k, cellEnd := 0, math.Inf(-1)
		for _, l := range c.lumps {
			due := max(-1, min(l.due-float64(p.start), float64(p.model.work)))
			if due >= cellEnd {
				for k < len(p.knots) && p.knots[k] <= due {
					k++
				}
				switch k {
				case 0:
					cellEnd = 0
				case len(p.knots):
					cellEnd = math.Inf(1)
				default:
					// Jobs due in a long bucket outside the backlog are chosen by due date too.
					width := min(p.knots[k]-p.knots[k-1], max(backlog, p.knots[k]-due)/float64(len(p.knots)))
					cellEnd = min(p.knots[k], due+width/cellsPerBucket)
				}
				pooled = append(pooled, lump{due: due})
			}
			cell := &pooled[len(pooled)-1]
			cell.work += l.work
			cell.due += (due - cell.due) * l.work / cell.work
		}
		classes[q].lumps = pooled
	}
}

// curveFor makes the prices serve the starts earliest..latest, with none above the ceiling.
//
// Before their own start they keep their first slope, so that few jobs would rather
// run there. Past the end of the work they fall on as fast as they can without drawing
// any job there, or a later start would get that time for nothing. They are all raised
// to allow for it, which changes no bound, since every order is equally long.
func (p *Prices) curveFor(earliest, latest int64, ceiling float64) *Curve {
	m := p.model
	var knots []int64
	var price []float64
	if earliest < p.start {
		knots, price = append(knots, earliest), append(price, p.price[0]+p.fall(0)*float64(p.start-earliest))
	}
	for _, knot := range p.knots {
		knots = append(knots, p.start+int64(knot))
	}
	price = append(price, p.price...)
	if beyond := min(latest-p.start, m.work); beyond > 0 && m.jobs[len(m.jobs)-1].Due <= p.start+m.work {
		for k := range price {
			price[k] += float64(beyond) / float64(m.bands[len(m.bands)-1].longest)
		}
		knots, price = append(knots, p.start+m.work+beyond), append(price, 0)
	}
	return fallingCurve(knots, price, ceiling)
}
