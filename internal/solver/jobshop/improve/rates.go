package improve

import (
	"slices"

	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// sortByStart keeps steps that are close in time close in the list. The list is nearly in that order.
func (l *line) sortByStart() {
	for i, a := range l.list {
		for ; i > 0 && l.steps[l.trial[i-1]].start > l.steps[a].start; i-- {
			l.trial[i] = l.trial[i-1]
		}
		l.trial[i] = a
	}
	if !l.retime() {
		copy(l.trial, l.list)
		l.retime()
	}
}

// findRates sends each order's cost of delay back along its critical path. It appends the
// steps on those paths that wait for their machine.
func (l *line) findRates(critical []int32) []int32 {
	queued := make([]float64, len(l.lanes)) // by machine: the rate of its next step
	for a := range l.steps {
		l.steps[a].outflow = 0
	}
	for place, a := range slices.Backward(l.list) {
		s, machine := &l.steps[a], l.machineOf(a)
		rate := s.outflow + queued[machine]
		if s.last {
			rate += l.fees[s.order].slope(s.end)
		}
		s.inflow, queued[machine] = 0, 0
		if ready := l.findSource(s); s.start > ready {
			queued[machine] = rate
		} else if s.source != model.None {
			s.inflow = rate
			l.steps[s.source].outflow += rate
		}
		if queued[machine] > 0 {
			critical = append(critical, a)
		}
		if place%l.spacing == 0 {
			l.setRates(place/l.spacing, queued)
		}
	}
	l.work += 2 * int64(len(l.list))
	return critical
}

// findSource returns when a step is ready. For a first step it notes the predecessor that sets that.
func (l *line) findSource(s *step) (ready int64) {
	if !s.first {
		return l.steps[s.source].end + s.lag
	}
	ready, s.source = s.lag, model.None
	for _, link := range l.Orders[s.order].Before {
		last := l.Orders[link.Order].Last()
		if at := l.steps[last].end + link.Wait; at > ready {
			ready, s.source = at, last
		}
	}
	return ready
}

// setRates gives the machines of a pool their mean rate, since any of them can take the next step.
func (l *line) setRates(mark int, queued []float64) {
	rates := l.rates[mark*len(queued):][:len(queued)]
	copy(rates, queued)
	if l.HasChangeovers {
		return
	}

	for i := range rates {
		if pool := l.Machines[i].Pool; int(pool) < i {
			rates[pool] += queued[i]
		}
	}
	for i := len(rates) - 1; i >= 0; i-- {
		pool := l.Machines[i].Pool
		rates[i] = rates[pool] / l.poolSize[pool]
	}
}
