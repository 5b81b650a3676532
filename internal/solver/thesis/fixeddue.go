package thesis

import (
	"fmt"
	"math"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// FixedDue is Algorithm 3, with Algorithm 2 inside it. With D due dates, some
// optimal order reads lagoon 1, island 1, …, lagoon D, island D. Lagoon i holds
// the shortest jobs of the i-th due date, and the islands hold the tail. The
// sizes of those and the places of the pivots fix the whole order, so it tries
// them all: O(n^(3D+1)·D) (theorem 3.21).
//
// Departures: ties in duration go by job number instead of by lemma 3.1's
// perturbation. Only the pivot places that Algorithm 2 accepts are generated.
// Pinned jobs may take up any part of the tail, so each size of the rest is tried.
var FixedDue = Algorithm{logSteps: fixedDueSteps, search: fixedDue}

// byDueDate gives the sets J_i: the free jobs of each due date, shortest first.
func byDueDate(in sequence.Instance) [][]int {
	return groupBy(in.SPT()[len(in.First):], func(j int) int64 { return in.Jobs[j].Due })
}

// tailSizes is how many of the free jobs can be in the tail.
func tailSizes(in sequence.Instance) (least, most int) {
	return max(0, in.K-len(in.First)), min(in.K, len(in.Jobs)-len(in.First))
}

func fixedDueSteps(in sequence.Instance) (float64, string) {
	classes := byDueDate(in)
	dues, n := max(1, len(classes)), len(in.Jobs)-len(in.First)
	_, k := tailSizes(in)
	var lagoons float64
	for _, class := range classes {
		lagoons += math.Log10(float64(len(class) + 1))
	}
	lagoons = min(lagoons, logChoose(k+dues-1, dues-1))
	islands := logChoose(k+dues-1, dues-1)
	pivots := min(dues, k)
	places := logChoose(max(0, k-1), max(0, pivots-1)) + logFactorial(pivots)
	return lagoons + islands + places + math.Log10(float64(len(in.Jobs))), fmt.Sprintf("%d jobs with %d different due dates", n, dues)
}

type lagoonSearch struct {
	*search
	classes [][]int // J_i
	tails   [][]int // X[δ_i]: what lagoon i leaves of J_i
	islands []int   // β_i
	pivotAt []int   // the inverse of f: the class whose pivot takes each tail place, or −1
	opened  []bool  // the classes that pivotAt names so far

	queues      [][]int // Algorithm 2's Y, as one sorted queue per class
	tail, order []int
	err         error
}

func fixedDue(s *search) error {
	classes := byDueDate(s.in)
	l := &lagoonSearch{search: s, classes: classes,
		tails: make([][]int, len(classes)), islands: make([]int, len(classes)), opened: make([]bool, len(classes))}
	least, most := tailSizes(s.in)
	for k := least; k <= most; k++ {
		l.pivotAt = make([]int, k)
		for place := range l.pivotAt {
			l.pivotAt[place] = -1
		}
		l.chooseLagoons(0, k)
	}
	return l.err
}

func (l *lagoonSearch) stopped() bool {
	l.err = l.ctx.Err()
	return l.err != nil
}

// chooseLagoons picks α from the given class on, leaving rest jobs for the tail.
func (l *lagoonSearch) chooseLagoons(class, rest int) {
	if class == len(l.classes) {
		if rest == 0 {
			l.choosePivots(0, 0)
		}
		return
	}
	jobs := l.classes[class]
	for size := 0; size <= min(rest, len(jobs)) && !l.stopped(); size++ {
		l.tails[class] = jobs[len(jobs)-size:]
		l.chooseLagoons(class+1, rest-size)
	}
}

// choosePivots picks f from the given tail place on. supply is how many jobs
// the pivots so far have made available. Algorithm 2's first check is that the
// next pivot comes no later than those run out.
func (l *lagoonSearch) choosePivots(from, supply int) {
	if supply == len(l.pivotAt) {
		l.fillTail()
		l.chooseIslands(0, len(l.tail))
		return
	}
	for class, jobs := range l.tails {
		if l.opened[class] || len(jobs) == 0 {
			continue
		}
		l.opened[class] = true
		for place := from; place <= supply && !l.stopped(); place++ {
			l.pivotAt[place] = class
			l.choosePivots(place+1, supply+len(jobs))
			l.pivotAt[place] = -1
		}
		l.opened[class] = false
	}
}

// fillTail is Algorithm 2. Each pivot's place makes its due date's jobs
// available, and each place takes the shortest available job.
func (l *lagoonSearch) fillTail() {
	l.queues, l.tail = l.queues[:0], l.tail[:0]
	for _, class := range l.pivotAt {
		if class >= 0 {
			l.queues = append(l.queues, l.tails[class])
		}
		shortest := -1
		for q, queue := range l.queues {
			if len(queue) > 0 && (shortest < 0 || l.shorter(queue[0], l.queues[shortest][0])) {
				shortest = q
			}
		}
		l.tail, l.queues[shortest] = append(l.tail, l.queues[shortest][0]), l.queues[shortest][1:]
	}
}

func (l *lagoonSearch) shorter(i, j int) bool {
	a, b := l.in.Jobs[i].Duration, l.in.Jobs[j].Duration
	return a < b || a == b && i < j
}

// chooseIslands picks β from the given island on, with rest tail jobs to share out.
func (l *lagoonSearch) chooseIslands(island, rest int) {
	if island == len(l.islands)-1 {
		l.islands[island] = rest
		if l.assemble() {
			l.try(l.order)
		}
		return
	}
	for size := 0; size <= rest && !l.stopped(); size++ {
		l.islands[island] = size
		l.chooseIslands(island+1, rest-size)
	}
}

// assemble joins lagoons and islands (line 15), and reports whether the islands
// really hold the latest jobs (line 17).
func (l *lagoonSearch) assemble() bool {
	l.order = l.order[:0]
	end, tail := l.frontEnd, l.tail
	latestInLagoons, earliestInIslands := int64(math.MinInt64), int64(math.MaxInt64)
	for i, class := range l.classes {
		lagoon, island := class[:len(class)-len(l.tails[i])], tail[:l.islands[i]]
		for _, j := range lagoon {
			end += l.in.Jobs[j].Duration
			latestInLagoons = max(latestInLagoons, end-l.in.Jobs[j].Due)
		}
		for _, j := range island {
			end += l.in.Jobs[j].Duration
			earliestInIslands = min(earliestInIslands, end-l.in.Jobs[j].Due)
		}
		if latestInLagoons > earliestInIslands {
			return false
		}
		l.order, tail = append(append(l.order, lagoon...), island...), tail[len(island):]
	}
	return true
}
