package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/shop"
)

// mostSearches share the time limit: the best plan, the earliest end, the plan
// without the job, the quote, and the plans that keep the due date and the earliest end.
const mostSearches = 6

// An inquiry is the work on a Why.
type inquiry struct {
	*Why
	ctx          context.Context
	request      *Request
	options      ksum.Options
	jobs         []jobfile.Job
	j            int // the job's index in jobs
	best         *trial
	ends         time.Time
	searchesLeft int
	stopped      error // why the first search without a proof ended
}

// searches are those that an inquiry needs, on one machine or in a whole shop. Without a
// trial, impossible says whether it is proved that there is none.
type searches interface {
	// bestPlan solves as Solve does, so that the two agree among tied plans.
	bestPlan() (*trial, error)
	// bestWithout is bestPlan without the job, which it then puts last. That may break the
	// job's rules, and its end is not given. It is nil if no other job has a due date.
	bestWithout() (*trial, error)
	// soonest ends the job as early as the rules allow, with the others ending by their limits,
	// if there are any. The trial's value and bound are of that end. The guess may be nil.
	soonest(limits []int64, guess *trial) (found *trial, impossible bool, err error)
	// endingBy is the best plan in which the job ends by a time.
	endingBy(limit int64, best, soonest *trial) (found *trial, impossible bool, err error)
	// dropDeadline frees the job of its own, and words the conflict that it was in.
	dropDeadline(*ksum.ConflictError) *notice.Notice
}

// A trial is a valid plan of all the jobs.
type trial struct {
	order        []int     // on one machine
	plan         shop.Plan // in a whole shop
	ends         []int64   // by job
	value, bound int64
	tiesStopped  error // as in ksum.Solution
}

func (q *inquiry) answer(search searches) error {
	best, err := search.bestPlan()
	// A promise that cannot be kept is when the other figures are needed most.
	if conflict, ok := errors.AsType[*ksum.ConflictError](err); ok && slices.Contains(conflict.Jobs, q.j) {
		n := search.dropDeadline(conflict)
		n.Text += " The figures are without the deadline of " + notice.Short(q.Job.ID, 60) + "."
		q.note(n)
		q.searchesLeft++
		best, err = search.bestPlan()
	}
	if err != nil {
		return err
	}
	q.adopt(best, best.bound)

	soonest, _, err := search.soonest(nil, nil)
	if err != nil {
		return err
	}
	if soonest == nil {
		soonest = &trial{order: best.order, plan: best.plan, ends: best.ends}
	}
	quoted, err := q.quote(search)
	if err != nil {
		return err
	}
	// A search that was stopped may have missed what another found.
	takeIfSooner := func(other *trial) {
		if other != nil && other.ends[q.j] < soonest.ends[q.j] {
			soonest.order, soonest.plan, soonest.ends = other.order, other.plan, other.ends
		}
	}
	takeIfSooner(best)
	takeIfSooner(quoted)
	if q.Job.HasDue {
		kept, err := q.keep(search, &q.Keep, q.Job.Due, soonest)
		if err != nil {
			return err
		}
		takeIfSooner(kept)
	}
	end := soonest.ends[q.j]
	q.Earliest = Figure{Amount: end, Found: true, Proved: end == soonest.bound}
	if _, err := q.keep(search, &q.Soonest, end, soonest); err != nil {
		return err
	}
	q.noteStop(q.stopped)
	return nil
}

// adopt takes a trial as the best plan.
func (q *inquiry) adopt(best *trial, bound int64) {
	q.best, q.End, q.Value, q.Optimal = best, best.ends[q.j], best.value, best.value == bound
}

// nextOptions gives a search its share of the time that is left.
func (q *inquiry) nextOptions() ksum.Options {
	options := q.options
	if q.request.TimeLimit > 0 {
		options.TimeLimit = max(1, time.Until(q.ends)/time.Duration(max(1, q.searchesLeft)))
	}
	q.searchesLeft--
	return options
}

// isOver reports whether no further search may begin. Even a stopped one takes time.
func (q *inquiry) isOver() bool {
	err := q.ctx.Err()
	if err == nil && q.request.TimeLimit > 0 && time.Now().After(q.ends) {
		err = context.DeadlineExceeded
	}
	q.stopped = cmp.Or(q.stopped, err)
	return err != nil
}

// quote fills in Quote, and returns the order that reaches it, if any.
func (q *inquiry) quote(search searches) (*trial, error) {
	if q.isOver() {
		return nil, nil
	}
	before, err := search.bestWithout()
	if _, conflict := errors.AsType[*ksum.ConflictError](err); conflict {
		// The job may be a short cut between two families.
		q.note(notice.New("Without %s the deadlines cannot be kept, so there is no plan to base a quote on.", notice.Short(q.Job.ID, 60)))
		return nil, nil
	} else if errors.Is(err, ksum.ErrNoOrder) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	limits, settled := slices.Repeat([]int64{ksum.NoDeadline}, len(q.jobs)), true
	if before != nil {
		for i, end := range slices.Insert(before.ends, q.j, 0) {
			if i != q.j && q.jobs[i].HasDue {
				limits[i] = max(q.jobs[i].Due, end)
			}
		}
		// The limits are that plan's ends, so they depend on how its ties were broken.
		settled = before.value == before.bound && before.tiesStopped == nil
		q.stopped = cmp.Or(q.stopped, before.tiesStopped)
	}
	found, impossible, err := search.soonest(limits, before)
	if q.Quote.Proved = settled && impossible; found != nil {
		q.Quote = Figure{Amount: found.ends[q.j], Found: true, Proved: settled && found.ends[q.j] == found.bound}
	}
	return found, err
}

// keep finds what it costs to end the job by a time, and returns the plan that does, if any.
func (q *inquiry) keep(search searches, keep *Keep, limit int64, soonest *trial) (*trial, error) {
	best := q.best
	if best.ends[q.j] <= limit {
		keep.Figure = Figure{Found: true, Proved: q.Optimal}
		return best, nil
	}
	if soonest.bound > limit {
		keep.Proved = true
		return nil, nil
	}
	kept, impossible, err := search.endingBy(limit, best, soonest)
	if kept == nil {
		keep.Proved = impossible
		return nil, err
	}
	// The first search was stopped short of this. But a plan that the user sees stays.
	if isOpen := !q.request.KeepsFrom && !q.request.keepsWritten && keep == &q.Keep; isOpen && kept.value < best.value {
		q.adopt(kept, best.bound)
		best = kept
	}
	keep.Figure = Figure{Amount: max(0, kept.value-best.value), Found: true, Proved: q.Optimal && kept.value == kept.bound}
	for i, job := range q.jobs {
		if job.HasDue && kept.ends[i] > max(job.Due, best.ends[i]) {
			keep.Slips = append(keep.Slips, Slip{&q.jobs[i], best.ends[i], kept.ends[i]})
		}
	}
	slices.SortStableFunc(keep.Slips, func(a, b Slip) int { return cmp.Compare(b.To-b.From, a.To-a.From) })
	return kept, nil
}

// bestOf starts from a guess, which is a valid trial or nil, and solves unless that is known to be
// the best: no value is below floor. The guess wins a tie, since it changes little, and stands
// in for a search that is stopped early.
func (q *inquiry) bestOf(guessed *trial, floor int64, solve func(ksum.Options) (*trial, error)) (found *trial, impossible bool, err error) {
	if (guessed == nil || guessed.value > floor) && !q.isOver() {
		found, err = solve(q.nextOptions())
	}
	_, impossible = errors.AsType[*ksum.ConflictError](err)
	switch {
	case errors.Is(err, ksum.ErrNoOrder):
		q.stopped = cmp.Or(q.stopped, err)
	case err != nil && !impossible:
		return nil, false, err
	case found != nil:
		floor = max(floor, found.bound)
	}
	if guessed != nil && (found == nil || guessed.value <= found.value) {
		found = guessed
	}
	if found != nil {
		found.bound = floor
	}
	return found, impossible, nil
}
