package plain

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/internal/solver/plain/lawler"
	"github.com/ksum/ksum/internal/solver/pwl"
)

// spansPerStep is how many spans are proved from one state of the record when
// every k is wanted. It is fixed, so that threads do not change the result.
const spansPerStep = 16

// frugalFrom is the least number of jobs for which a run is given up on a forecast.
// The forecast can be wrong, but a run that fails there costs gigabytes.
const frugalFrom = 50_000

func (s *search) engine(lo, hi int64) lawler.Search {
	return lawler.Search{Jobs: s.goal.jobs, Lo: lo, Hi: hi, Unit: s.unit, Goal: s.goal, Threads: s.Threads, Memory: s.engineMemory}
}

// proveUnpriced searches every start at once, which is quickest for few jobs.
func (s *search) proveUnpriced(lo, hi int64) error {
	s.report(anytime.Proving)
	if len(s.goal.jobs) > 0 { // otherwise the front is the only order to try
		engine := s.engine(lo, hi)
		engine.Bounded = func(floor pwl.Func) { // for a search that is stopped later
			s.spans = []*span{{lo: floor.Lo(), hi: floor.Hi(), floor: floor, searched: -1}}
		}
		if err := engine.Run(s.ctx); err != nil {
			return err
		}
	}
	s.spans = []*span{}
	return nil
}

// prove runs the engine on the leading spans, side by side.
func (s *search) prove() error {
	if s.proofOutOfReach() {
		return anytime.ErrOutOfReach
	}
	s.report(anytime.Proving)
	spans, threads := s.spans[:1], 1
	if s.EveryK {
		spans = apart(s.spans)
	}
	if !s.oneAtATime {
		threads = min(s.Threads, len(spans))
	}
	attempts := make([]attempt, len(spans))
	var running errgroup.Group
	running.SetLimit(threads)
	for i, sp := range spans {
		attempts[i] = attempt{span: sp, budget: s.nextBudget(sp), record: s.record.Fork()}
		running.Go(func() error {
			attempts[i].err = s.attempt(&attempts[i], s.Threads/threads)
			return attempts[i].err
		})
	}
	err := running.Wait()
	retry := threads > 1 && slices.ContainsFunc(attempts, func(a attempt) bool { return errors.Is(a.err, limit.ErrMemory) })
	for _, a := range attempts {
		if retry {
			a.record.Release()
			continue
		}
		if s.record.Merge(a.record); a.err == nil {
			a.span.searched, s.deepest = a.budget, max(s.deepest, a.budget)
		}
	}
	if retry {
		s.oneAtATime = true
		return nil
	}
	return cmp.Or(s.ctx.Err(), err)
}

// apart picks leading spans of which no two touch. A span's room is greatest at its
// ends, and its neighbours' proofs bring the ceiling down there.
func apart(spans []*span) (picked []*span) {
	for _, sp := range spans {
		touches := func(other *span) bool { return other.hi+1 == sp.lo || sp.hi+1 == other.lo }
		if len(picked) < spansPerStep && !slices.ContainsFunc(picked, touches) {
			picked = append(picked, sp)
		}
	}
	return picked
}

// nextBudget chooses how far above a span's floor to search.
//
// The graph grows with the budget, and much of the room is often the record's
// fault rather than the bound's. A first run on a small budget tends to find
// the optimum, which leaves the second only the bound's true gap to search.
// With every k the record is close already.
func (s *search) nextBudget(sp *span) int64 {
	budget := max(sp.room/8, 4*min(sp.searched+1, sp.room/4+1), s.deepest)
	if s.EveryK || budget > sp.room/2 {
		return sp.room
	}
	return budget
}

// An attempt is one run of the engine on one span.
type attempt struct {
	span   *span
	budget int64
	record *anytime.Record // a fork, which collects what the run finds
	err    error
}

func (s *search) attempt(a *attempt, threads int) error {
	sp, ctx := a.span, s.ctx
	if len(s.goal.jobs) >= frugalFrom {
		// Time grows a little slower than the budget. A run that will not close the span
		// must leave time for the longer one that does.
		allowed := s.timeLeft()
		if a.budget < sp.room {
			allowed /= 3
		}
		if sp.searched >= 0 && sp.took.Seconds()*math.Pow(float64(a.budget)/float64(sp.searched+1), 0.75) > allowed.Seconds() {
			return anytime.ErrOutOfReach
		}
		if _, limited := ctx.Deadline(); limited && a.budget < sp.room {
			var cancel func()
			ctx, cancel = context.WithTimeout(ctx, allowed)
			defer cancel()
		}
	}

	goal := *s.goal
	goal.record = a.record
	engine := s.engine(sp.lo, sp.hi)
	engine.Goal, engine.Threads = &goal, threads
	engine.Bound, engine.Floor, engine.Budget = sp.prices.Bound(sp.floor.Lo(), sp.floor.Hi(), s.unit), sp.floor, a.budget
	began := time.Now()
	err := engine.Run(ctx)
	sp.took = time.Since(began)
	if errors.Is(err, context.DeadlineExceeded) && s.ctx.Err() == nil {
		return anytime.ErrOutOfReach
	}
	return err
}

func (s *search) timeLeft() time.Duration {
	if deadline, ok := s.ctx.Deadline(); ok {
		return time.Until(deadline)
	}
	return 100 * 365 * 24 * time.Hour
}
