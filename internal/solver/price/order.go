package price

import (
	"math"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// Order returns a good order for the prices' start time. It fills the machine
// from the end: a job that is on time there costs nothing and goes first;
// otherwise the latest job aimed at being on time competes with the latest job
// aimed at being late.
func (p *Prices) Order() []int {
	jobs := p.model.jobs
	aim, late := p.aims()
	byDue := sequence.Identity(len(jobs))
	var punctual, tardy []int
	for j := range jobs {
		if late[j] {
			tardy = append(tardy, j)
		} else {
			punctual = append(punctual, j)
		}
	}
	sequence.SortBy(tardy, func(j int) int64 { return jobs[j].Duration })
	sequence.SortBy(tardy, func(j int) int64 { return int64(aim[j]) })

	order, placed, end := make([]int, len(jobs)), make([]bool, len(jobs)), p.model.work
	latest := func(list *[]int) int {
		for ; len(*list) > 0; *list = (*list)[:len(*list)-1] {
			if j := (*list)[len(*list)-1]; !placed[j] {
				return j
			}
		}
		return -1
	}
	// regret is the cost, per unit of work, of running job j now, after its aim.
	regret := func(j int) float64 {
		duration := float64(jobs[j].Duration)
		middle := float64(end) - duration/2
		return (middle-aim[j])/duration + p.at(middle) - p.at(aim[j])
	}
	for place := len(order) - 1; place >= 0; place-- {
		j := latest(&byDue)
		if jobs[j].Due < p.start+end {
			a, b := latest(&punctual), latest(&tardy)
			if j = a; a < 0 || b >= 0 && (aim[b] >= aim[a] || regret(b) < regret(a)) {
				j = b
			}
		}
		order[place], placed[j], end = j, true, end-jobs[j].Duration
	}
	return order
}

// aims rounds the soft choices: it gives each job a time for its middle and
// says whether that is late. Many jobs of a class are often indifferent, so
// each rounding error is carried to the next choice, to keep the totals right.
func (p *Prices) aims() (aim []float64, late []bool) {
	jobs := p.model.jobs
	aim, late = make([]float64, len(jobs)), make([]bool, len(jobs))
	place := func(l lump, at float64) { aim[l.job] += at * l.work / float64(jobs[l.job].Duration) }
	chooser := p.newChooser()
	for _, c := range p.model.classes {
		chooser.load(c.duration)
		lumps := c.lumps
		var waiting []lump
		var queue, unqueued, unrun float64
		for k, knot := range p.knots {
			for ; len(lumps) > 0 && lumps[0].due-float64(p.start) < knot; lumps = lumps[1:] {
				l := lumps[0]
				due := l.due - float64(p.start)
				_, onTime, _ := chooser.choose(due, k)
				queue += l.work * (1 - onTime)
				if unqueued += l.work * (1 - onTime); unqueued > l.work/2 || k == 0 {
					waiting, late[l.job], unqueued = append(waiting, l), true, unqueued-l.work
				} else {
					place(l, due)
				}
			}
			unrun += queue * chooser.leave[k]
			queue -= queue * chooser.leave[k]
			if k == len(p.knots)-1 {
				unrun = math.Inf(1)
			}
			for ; len(waiting) > 0 && (unrun > waiting[0].work/2 || chooser.leave[k] == 1); waiting = waiting[1:] {
				place(waiting[0], knot)
				unrun -= waiting[0].work
			}
		}
		for _, l := range lumps {
			place(l, l.due-float64(p.start))
		}
	}
	return aim, late
}
