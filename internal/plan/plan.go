// Package plan is the one path from a user's settings and jobs to a plan. The
// command line and the page both go through it.
package plan

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// A Plan is an order for one machine, with all that is said about it. Times are
// in the ticks of the book's scale.
type Plan struct {
	*Machine
	Algorithm  ksum.Algorithm
	Score      Score
	LowerBound int64
	Rows       []Row
	// Others are orders to compare with. The first is the file's, or for an
	// evaluation of the file's, the best.
	Others []Other

	Evaluated bool       // whether the order is the file's own
	Structure *Structure // nil unless explained
}

// A Row is a job in its place.
type Row struct {
	Job                  *jobfile.Job
	Start, End, Lateness int64
	Tail, Pinned         bool
}

// Late reports whether the job ends after its due date.
func (r Row) Late() bool { return r.Job.HasDue && r.Lateness > 0 }

// An Other is another order of the same jobs.
type Other struct {
	Key, Name string // for programs, and for people
	Score     Score
	Lateness  []int64 // of each job; kept for the first only
}

// Status is optimal exactly when the bound meets the value.
func (p *Plan) Status() ksum.Status {
	if p.Score.Value == p.LowerBound {
		return ksum.Optimal
	}
	return ksum.Feasible
}

// Gap is as for ksum.Solution.
func (p *Plan) Gap() float64 {
	return ksum.Solution{Value: p.Score.Value, LowerBound: p.LowerBound}.Gap()
}

// Solve plans each machine of the book.
func (r *Request) Solve(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	return r.plan(ctx, book, func(_ *Plan, best []int, _ scored) []int { return best })
}

// Evaluate scores the rows as they stand, and compares them with the optimum.
func (r *Request) Evaluate(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	return r.plan(ctx, book, func(p *Plan, _ []int, best scored) []int {
		p.Evaluated, p.Others[0] = true, Other{"best", "Best order", best.Score, best.lateness}
		return p.fileOrder()
	})
}

// A chooser picks the order that a plan shows, given the best one.
type chooser func(p *Plan, best []int, score scored) []int

// plan solves each machine, and lays out the order that choose returns.
func (r *Request) plan(ctx context.Context, book *jobfile.Book, choose chooser) (plans []*Plan, err error) {
	err = r.eachMachine(book, func(m *Machine, options ksum.Options) error {
		p := &Plan{Machine: m, Algorithm: r.Algorithm}
		if plans = append(plans, p); len(m.counted) == 0 {
			p.layOut(nil, nil)
			return nil
		}
		return p.solve(ctx, options, choose)
	})
	return plans, err
}

func (p *Plan) solve(ctx context.Context, options ksum.Options, choose chooser) error {
	best, err := ksum.Solve(ctx, p.Problem, options)
	if err != nil {
		return err
	}
	p.noteStop(best.Stopped)
	if p.Others, err = p.compared(); err != nil {
		return err
	}
	check, err := p.evaluate(best.Order)
	if err != nil {
		return err
	}
	order, checked := choose(p, best.Order, check), check.Value
	if !slices.Equal(order, best.Order) {
		if check, err = p.evaluate(order); err != nil {
			return err
		}
	}
	if checked != best.Value || check.Value < best.LowerBound {
		return fmt.Errorf("internal error: the order's value is %d, against %d and the bound %d; please report this with the file", checked, best.Value, best.LowerBound)
	}
	if p.Score, p.LowerBound = check.Score, best.LowerBound; p.Structure != nil {
		check.tail = p.Structure.Tail
	}
	p.layOut(order, check.tail)
	return nil
}

// layOut puts the jobs on the time axis: the pinned ones, the rest of the
// problem's order, and then those without a due date.
func (p *Plan) layOut(order []int, tail []bool) {
	p.Rows = make([]Row, 0, len(p.Jobs))
	var now int64
	place, earliestInTail := 0, int64(math.MaxInt64)
	add := func(j int, pinned bool) {
		job := &p.Jobs[j]
		row := Row{Job: job, Start: now, End: now + job.Duration, Pinned: pinned}
		if now = row.End; job.HasDue {
			row.Lateness, row.Tail, place = row.End-job.Due, tail[place], place+1
		}
		if p.Rows = append(p.Rows, row); row.Tail {
			earliestInTail = min(earliestInTail, row.Lateness)
		}
	}
	for _, j := range p.pinned {
		add(j, true)
	}
	for _, j := range order[len(p.Problem.First):] {
		add(int(p.counted[j]), false)
	}
	for j, job := range p.Jobs {
		if !job.HasDue && !slices.Contains(p.pinned, j) {
			add(j, false)
		}
	}
	if earliestInTail < 0 && p.Problem.Objective == ksum.Lateness {
		p.noteEarliness("An early job is among those that count")
	}
}

func (m *Machine) noteEarliness(where string) {
	m.note(notice.New("%s, so its earliness makes up for the delay of others.", where).UseTo("count delays only", "objective", "tardiness"))
}

// Notices lists all that there is to say: of the file, and then of each machine.
func Notices(machines ...*Machine) []*notice.Notice {
	all := slices.Clone(machines[0].Book.Notices)
	for _, m := range machines {
		for _, n := range m.Notices {
			titled := *n
			titled.Text = m.Titled(n.Text)
			all = append(all, &titled)
		}
	}
	return all
}
