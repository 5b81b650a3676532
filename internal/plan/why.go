package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// A Subject names one job: by its id, by its row as messages give it, or by both.
type Subject struct {
	ID  string
	Row int
}

// A Why is what can be done about one job's end. Times are in the book's ticks.
type Why struct {
	*Scope
	Job *jobfile.Job
	// End is the job's end in the best plan, and Value that plan's value.
	End, Value int64
	Optimal    bool

	Earliest Figure // whatever happens to the others' due dates
	Keep     Keep
	// Quote is the earliest end with no other job ending after both its due date
	// and its end in the best plan without this one.
	Quote Figure
	// Deadline is the job's own. Earliest and Quote pay it no heed.
	Deadline jobfile.Moment

	machine *Machine
}

// A Figure is the least amount that a search found. Proved without Found means
// that no order meets the conditions.
type Figure struct {
	Amount        int64
	Found, Proved bool
}

// A Keep is the best plan in which the job is on time. Its Amount is how much that
// adds to the value. It is empty for a job without a due date.
type Keep struct {
	Figure
	Slips []Slip // the worst first
}

// A Slip is a job that ends later than in the best plan, and after its due date.
type Slip struct {
	Job      *jobfile.Job
	From, To int64
}

// Why answers for one job. Only its machine is planned.
func (r *Request) Why(ctx context.Context, book *jobfile.Book, subject Subject) (why *Why, err error) {
	job, err := subject.find(book)
	if err != nil {
		return nil, err
	}
	exact := *r
	exact.Algorithm = ksum.Auto
	_, err = eachMachine(&exact, book, func(m *Machine, options ksum.Options) (*Why, error) {
		for j := range m.Jobs {
			if &m.Jobs[j] == job {
				why = &Why{Scope: m.Scope, Job: job, Deadline: m.Rule(j).Deadline, machine: m}
				q := inquiry{Why: why, ctx: ctx, request: &exact, options: options, j: j, ends: time.Now().Add(r.TimeLimit), searchesLeft: mostSearches}
				return why, q.answer()
			}
		}
		return nil, nil
	})
	return why, err
}

func (s Subject) find(book *jobfile.Book) (*jobfile.Job, error) {
	if s == (Subject{}) {
		return nil, &notice.Notice{Text: "Name the job, by its id or its row.", Usage: true}
	}
	var found *jobfile.Job
	var rows []string
	for _, group := range book.Groups {
		for j, job := range group.Jobs {
			if row := book.RowNumber(job); (s.ID == "" || job.ID == s.ID) && (s.Row == 0 || row == s.Row) {
				found, rows = &group.Jobs[j], append(rows, strconv.Itoa(row))
			}
		}
	}
	switch {
	case len(rows) == 1:
		return found, nil
	case len(rows) > 1:
		return nil, notice.New("The id %s is in the rows %s.", notice.Quote(s.ID), notice.List(rows)).UseTo("choose one", "row", rows[0])
	case s.Row == 0:
		return nil, notice.New("No planned job has the id %s. Check its spelling, and that its row is not left out.", notice.Quote(s.ID))
	case s.ID == "":
		return nil, notice.New("No planned job is in row %d. Check the number, and that the row is not left out.", s.Row)
	}
	return nil, notice.New("No planned job with the id %s is in row %d. Give only one of the two.", notice.Quote(s.ID), s.Row)
}

// mostSearches share the time limit: the best plan, the earliest end, the plan
// without the job, the quote, and the plan that keeps the due date.
const mostSearches = 5

// An inquiry is the work on a Why.
type inquiry struct {
	*Why
	ctx          context.Context
	request      *Request
	options      ksum.Options
	j            int // the job's index in Jobs
	ends         time.Time
	searchesLeft int
	stopped      error // why the first search without a proof ended
}

// A trial is a valid order of all a machine's jobs.
type trial struct {
	order        []int
	ends         []int64 // by job
	value, bound int64
	tiesStopped  error // as in ksum.Solution
}

func (q *inquiry) answer() error {
	best, err := q.bestPlan(q.machine)
	// A promise that cannot be kept is when the other figures are needed most.
	if conflict, ok := errors.AsType[*ksum.ConflictError](err); ok && slices.Contains(conflict.Jobs, q.j) {
		n := q.machine.conflictNotice(conflict)
		n.Text += " The figures are without the deadline of " + notice.Short(q.Job.ID, 60) + "."
		q.note(n)
		q.machine.Problem.Deadlines[q.j] = ksum.NoDeadline
		q.searchesLeft++
		best, err = q.bestPlan(q.machine)
	}
	if err != nil {
		return err
	}
	q.End, q.Value, q.Optimal = best.ends[q.j], best.value, best.value == best.bound

	soonest, _, err := q.soonest(nil, nil)
	if err != nil {
		return err
	}
	if soonest == nil {
		soonest = &trial{ends: best.ends}
	}
	quoted, err := q.quote()
	if err != nil {
		return err
	}
	// A search that was stopped may have missed what another found.
	for _, other := range []*trial{best, quoted} {
		if other != nil && other.ends[q.j] < soonest.ends[q.j] {
			soonest.ends = other.ends
		}
	}
	end := soonest.ends[q.j]
	if q.Job.HasDue {
		kept, err := q.keep(best, soonest)
		if err != nil {
			return err
		} else if kept != nil {
			end = min(end, kept.ends[q.j])
		}
	}
	q.Earliest = Figure{Amount: end, Found: true, Proved: end == soonest.bound}
	q.noteStop(q.stopped)
	return nil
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
func (q *inquiry) quote() (*trial, error) {
	if q.isOver() {
		return nil, nil
	}
	rest, err := q.machine.without(q.j, q.request)
	if err != nil {
		return nil, err
	}
	limits, settled := slices.Repeat([]int64{ksum.NoDeadline}, len(q.machine.Jobs)), true
	var atTheEnd []int
	if rest.N > 0 {
		before, err := q.bestPlan(rest)
		if _, conflict := errors.AsType[*ksum.ConflictError](err); conflict {
			// The job may be a short cut between two families.
			q.note(notice.New("Without %s the deadlines cannot be kept, so there is no plan to base a quote on.", notice.Short(q.Job.ID, 60)))
			return nil, nil
		} else if errors.Is(err, ksum.ErrNoOrder) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		for i, end := range slices.Insert(before.ends, q.j, 0) {
			if i != q.j && q.machine.Jobs[i].HasDue {
				limits[i] = max(q.machine.Jobs[i].Due, end)
			}
		}
		for _, i := range before.order {
			if i >= q.j {
				i++
			}
			atTheEnd = append(atTheEnd, i)
		}
		atTheEnd = append(atTheEnd, q.j)
		// The limits are that plan's ends, so they depend on how its ties were broken.
		settled = before.value == before.bound && before.tiesStopped == nil
		q.stopped = cmp.Or(q.stopped, before.tiesStopped)
	}
	found, impossible, err := q.soonest(limits, atTheEnd)
	if q.Quote.Proved = settled && impossible; found != nil {
		q.Quote = Figure{Amount: found.ends[q.j], Found: true, Proved: settled && found.ends[q.j] == found.bound}
	}
	return found, err
}

// keep fills in Keep, and returns its order, if any.
func (q *inquiry) keep(best, soonest *trial) (*trial, error) {
	due := q.Job.Due
	if best.ends[q.j] <= due {
		q.Keep.Figure = Figure{Found: true, Proved: q.Optimal}
		return best, nil
	}
	if soonest.bound > due {
		q.Keep.Proved = true
		return nil, nil
	}
	problem := q.machine.whole()
	problem.Deadlines[q.j] = min(problem.Deadlines[q.j], due)
	kept, impossible, err := q.search(problem, q.movedForward(best), best.bound)
	if kept == nil {
		q.Keep.Proved = impossible
		return nil, err
	}
	if kept.value < best.value { // the first search was stopped short of this
		best, q.End, q.Value, q.Optimal = kept, kept.ends[q.j], kept.value, kept.value == best.bound
	}
	q.Keep.Figure = Figure{Amount: kept.value - best.value, Found: true, Proved: q.Optimal && kept.value == kept.bound}
	for i, job := range q.machine.Jobs {
		if job.HasDue && kept.ends[i] > max(job.Due, best.ends[i]) {
			q.Keep.Slips = append(q.Keep.Slips, Slip{&q.machine.Jobs[i], best.ends[i], kept.ends[i]})
		}
	}
	slices.SortStableFunc(q.Keep.Slips, func(a, b Slip) int { return cmp.Compare(b.To-b.From, a.To-a.From) })
	return kept, nil
}
