package general

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/general/packed"
)

// round makes an attempt on each of the leading spans, beside a burst of annealing. All
// start from the same state, and their results are taken in a fixed order.
func (s *search) round() error {
	attempts := s.planAttempts()
	if stuck := s.spans[0].stuck; stuck != nil && s.improver.stalled() {
		return stuck
	}
	s.report(phaseOf(attempts))
	var expected int64
	for _, a := range attempts {
		expected += a.span.effortAfter(a.span.lastWork)
	}
	burst := s.planBurst(expected, len(attempts))
	if allClosed := s.runSideBySide(attempts, burst); burst != nil && !allClosed {
		s.endBurst(burst)
	}
	for _, a := range attempts {
		s.endAttempt(a, len(attempts))
	}
	if s.mustBreed && (len(attempts) == 0 || attempts[0].awaitsBreeding) {
		s.trim()
		s.breed()
		s.mustBreed = false
	}
	return s.ctx.Err()
}

func (s *search) planAttempts() (attempts []*attempt) {
	best, most := s.best(), spansPerRound
	if s.oneByOne {
		most = 1
	} else if s.thrift != nil {
		most = len(thriftyBytes)
	}
	for _, sp := range s.spans {
		if len(attempts) == most || sp.stuck != nil {
			break
		}
		if len(attempts) > 0 && sp.effort > deferredRatio*s.spans[0].effort && s.uses(deferHard) {
			continue
		}
		question := packed.Span{K: s.k, Lo: sp.lo, Hi: sp.hi, Cutoff: s.cutoff() + s.slack(), Ties: s.tied != nil || s.level != nil}
		attempts = append(attempts, &attempt{span: *sp, original: sp, search: s, best: best, goal: s.goal(), question: question})
	}
	return attempts
}

func phaseOf(attempts []*attempt) anytime.Phase {
	switch {
	case len(attempts) == 0:
		return anytime.Improving
	case attempts[0].span.grid.Cells == nil:
		return anytime.Bounding
	}
	return anytime.Proving
}

// runSideBySide reports whether every span was closed. The burst is then of no use, and is stopped.
func (s *search) runSideBySide(attempts []*attempt, burst *burst) (allClosed bool) {
	free := s.thrift.allow(s.Memory.Left(), len(attempts))
	for _, sp := range s.spans {
		free -= sp.bytes()
	}
	needed, stop := context.WithCancel(s.ctx)
	defer stop()
	var closed atomic.Int64
	tasks := len(attempts)
	if burst != nil {
		tasks++
	}
	limit.Each(tasks, s.Threads, func(i int) {
		switch {
		case len(attempts) == 0:
			burst.run(needed, s.Threads)
		case i == len(attempts):
			burst.run(needed, 1)
		default:
			a := attempts[i]
			a.err = a.run(s.ctx, s.Memory.Share(free/int64(len(attempts))))
			if a.closed() && closed.Add(1) == int64(len(s.spans)) {
				stop()
			}
		}
	})
	return closed.Load() == int64(len(s.spans))
}

// endAttempt takes over what an attempt has found, also if it was cut short.
func (s *search) endAttempt(a *attempt, sideBySide int) {
	s.spend(a.Work)
	for i, order := range a.Plans {
		if s.tied != nil {
			s.offerTied(order)
		} else if s.offerFrom(a.finders[i], order) {
			s.improver.restart()
		}
	}
	sp := a.original
	a.span.bound = a.bound()
	sp.bound = a.span.bound
	hasMoreRoom := a.nearsProof && s.letGo()
	lacksMemory := errors.Is(a.err, limit.ErrMemory) && !hasMoreRoom
	switch {
	case lacksMemory && sideBySide > 1:
		s.oneByOne = true
	case lacksMemory && sp.grid.Cells == nil && a.span.effort > leastEffort: // a coarser network may fit
		sp.effort = a.span.effort / effortCut
	case lacksMemory:
		sp.stuck = a.err
	case a.err == nil:
		*sp = a.span
		sp.lastWork = a.Work
		sp.shrink(s.k, s.cutoff()+s.slack())
		if a.halves && sp.lo < sp.hi {
			s.spans = append(s.spans, sp.halve())
		} else if a.branch != nil {
			s.spans = append(s.spans, sp.branch(a.branch.job, a.branch.end))
		}
	}
}
