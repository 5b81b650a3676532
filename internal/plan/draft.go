package plan

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/shop"
)

// draftTime is shared among the machines whose search has not reported yet.
const draftTime = 20 * time.Millisecond

// Draft makes plans to show while Solve is at work on the same book, from the last
// progress of each machine by its title. It fails if one has no valid order yet. A whole
// shop's drafts go to Request.Drafted instead.
func (r *Request) Draft(ctx context.Context, book *jobfile.Book, latest map[string]ksum.Progress) ([]*Plan, error) {
	if book.Shop != nil {
		return nil, errors.ErrUnsupported
	}
	machines, err := r.Machines(book)
	if err != nil {
		return nil, err
	}
	quick := ksum.Options{Threads: 1, TimeLimit: draftTime / time.Duration(len(machines)), MemoryLimit: max(1, r.MemoryLimit/8)}
	plans := make([]*Plan, len(machines))
	for i, m := range machines {
		plans[i], err = m.planFrom(r.Algorithm, r.chooseBest, func() (ksum.Solution, error) {
			if best := latest[m.Title()].Best(); len(best.Order) > 0 {
				return best, nil
			}
			return m.solve(ctx, quick)
		})
		if err != nil {
			return nil, err
		}
	}
	return plans, nil
}

// roundTimes are those of the short searches that come before a whole shop's long one, if
// drafts are wanted. They grow fast, so that most of the time is left for the last.
var roundTimes = []time.Duration{25 * time.Millisecond, 500 * time.Millisecond, 2 * time.Second, 8 * time.Second}

// solveInRounds is solve, with a draft after each short search. A shop's progress holds no
// plan, so each search is run to its end, and the next starts from its answer.
func (s *wholeShop) solveInRounds(ctx context.Context, r *Request, g groundwork, options ksum.Options) (best shop.Solution, e shop.Evaluation, err error) {
	began, given, bound := time.Now(), g.start(options), int64(math.MinInt64)
	for i, length := range s.rounds(r, options) {
		round := lessTime(options, began)
		isLast := length == 0 || round.TimeLimit > 0 && round.TimeLimit < 2*length
		if !isLast {
			// The drafts are drawn on this computer too, so a core is left for that.
			round.TimeLimit, round.Threads = length, max(1, cmp.Or(round.Threads, runtime.GOMAXPROCS(0))-1)
		}
		best, e, err = s.solve(ctx, given, round)
		if err != nil && !errors.As(err, new(missedError)) {
			break
		}
		given, bound = best.Plan, max(bound, best.LowerBound)
		best.LowerBound = bound
		if err == nil && best.Value == bound {
			best.Status, best.Stopped = ksum.Optimal, nil
		}
		isSettled := err == nil && best.Stopped == nil && best.TiesStopped == nil
		if isLast || isSettled || ctx.Err() != nil {
			break
		}
		// After an edit or a move, the known plan comes first: it shows what that alone has done.
		known, isKnown := s.knownPlan()
		if isKnown && (i == 0 || r.KeepsFrom) {
			s.draft(r, g, known, bound)
		} else if err == nil {
			s.draft(r, g, candidate{best.Plan, e}, bound)
		}
	}
	return best, e, err
}

// rounds lists the lengths of the searches. The last is 0, for all the time that is left.
func (s *wholeShop) rounds(r *Request, options ksum.Options) []time.Duration {
	if r.Drafted == nil || options.Algorithm != ksum.Auto {
		return []time.Duration{0}
	}
	return append(slices.Clone(roundTimes), 0)
}

func (s *wholeShop) draft(r *Request, g groundwork, c candidate, bound int64) {
	p := s.layOut(c)
	p.LowerBound, p.Algorithm, p.Others = bound, r.Algorithm, g.others
	r.Drafted(p)
}
