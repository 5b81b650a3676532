// Package plan is the one path from a user's settings and jobs to a plan. The
// command line and the page both go through it.
package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/anytime"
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
	// Broken lists the rules that the order breaks. Only an evaluated order can.
	Broken []ksum.Breach

	Evaluated bool       // whether the order is the file's own
	Structure *Structure // nil unless explained

	changeovers []int64               // by row; nil without families
	breaches    map[int][]ksum.Breach // by job
	stopped     error                 // why the search ended without a proof
	tiesStopped error                 // why the choice among equally good orders was cut short
}

// A Row is a job in its place.
type Row struct {
	Job                  *jobfile.Job
	Start, End, Lateness int64
	Tail, Pinned         bool

	index int32 // of the job among the machine's
}

// Late reports whether the job ends after its due date.
func (r Row) Late() bool { return r.Job.HasDue && r.Lateness > 0 }

// An Other is another order of the same jobs.
type Other struct {
	Key, Name string // for programs, and for people
	Score     Score
	Costs     []int64 // the weighted lateness of each job with a due date; kept for the first only
}

// Invalid is the status of an evaluated order that breaks a rule.
const Invalid ksum.Status = "invalid"

// Status is optimal exactly when the order is valid and the bound meets its value.
func (p *Plan) Status() ksum.Status {
	if len(p.Broken) > 0 {
		return Invalid
	}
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
	return r.plan(ctx, book, r.chooseBest)
}

func (r *Request) chooseBest(p *Plan, best []int, score scored) []int {
	if p.N == 0 && p.inFile.Broken == 0 || r.isStillBest(p.inFile, score) {
		return p.fileOrder()
	}
	return best
}

// Evaluate scores the rows as they stand, and compares them with the optimum.
func (r *Request) Evaluate(ctx context.Context, book *jobfile.Book) ([]*Plan, error) {
	plans, err := r.plan(ctx, book, func(p *Plan, _ []int, best scored) []int {
		p.Evaluated, p.Others[0] = true, Other{"best", "Best order", best.Score, best.costs}
		return p.fileOrder()
	})
	// With no valid order to compare with, what the file's order breaks is still worth saying.
	if refusal, ok := errors.AsType[*notice.Notice](err); ok && len(plans) > 0 {
		if failed := plans[len(plans)-1]; failed.inFile.Broken > 0 {
			refusal.Text += " " + failed.brokenNotice("The file's order", failed.inFile.broken).Text
		}
	}
	return plans, err
}

// A chooser picks the order that a plan shows, given the best one.
type chooser func(p *Plan, best []int, score scored) []int

// plan solves each machine, and lays out the order that choose returns.
func (r *Request) plan(ctx context.Context, book *jobfile.Book, choose chooser) (plans []*Plan, err error) {
	err = r.eachMachine(book, func(m *Machine, options ksum.Options) error {
		p, err := r.newPlan(m, func(p *Plan) error {
			if err := p.compare(); err != nil {
				return err
			}
			return p.solve(ctx, options, choose)
		})
		plans = append(plans, p)
		return err
	})
	return plans, err
}

// newPlan has fill find the order, unless the machine has no jobs.
func (r *Request) newPlan(m *Machine, fill func(*Plan) error) (*Plan, error) {
	p := &Plan{Machine: m, Algorithm: r.Algorithm}
	if len(m.posed) == 0 {
		p.layOut(nil, nil)
		return p, nil
	}
	return p, fill(p)
}

func (p *Plan) solve(ctx context.Context, options ksum.Options, choose chooser) error {
	best, err := ksum.Solve(ctx, p.Problem, options)
	if err != nil {
		return err
	}
	p.stopped, p.tiesStopped = best.Stopped, best.TiesStopped
	p.noteStop(p.stopped)
	return p.adopt(best, choose)
}

// adopt checks a solution, and lays out the order that choose returns.
func (p *Plan) adopt(best ksum.Solution, choose chooser) error {
	check, err := p.check(best.Order, best.Value)
	if err != nil {
		return err
	}
	order := choose(p, best.Order, check)
	if !slices.Equal(order, best.Order) {
		if check, err = p.evaluate(order); err != nil {
			return err
		}
	}
	if err := anytime.Check(check.Value, best.LowerBound); err != nil && check.Broken == 0 {
		return err
	}
	if p.Score, p.LowerBound = check.Score, best.LowerBound; p.Structure != nil {
		check.tail = p.Structure.Tail
	}
	if p.Rules == nil {
		p.layOut(order, check.tail)
	} else {
		p.layOutRules(order, check)
	}
	if p.N == 0 {
		p.Others = nil
	}
	if p.Problem.Objective == ksum.Lateness && slices.ContainsFunc(p.Rows, func(row Row) bool { return row.Tail && p.Cost(row) < 0 }) {
		p.noteEarliness("An early job is among those that count")
	}
	return nil
}

// Cost is a row's weighted lateness, on the book's ValueScale.
func (p *Plan) Cost(row Row) int64 {
	if p.Rules == nil {
		return row.Lateness
	}
	return p.Rules[row.index].Weight * row.Lateness
}

// Counts reports whether a row's delay is part of the value. Under tardiness a
// job that is on time adds nothing, even if it is in the tail.
func (p *Plan) Counts(row Row) bool {
	return row.Tail && (p.Problem.Objective == ksum.Lateness || p.Structure != nil || p.Cost(row) > 0)
}

// layOut puts a plain problem's jobs on the time axis: the pinned ones, the rest
// of the order, and then those without a due date.
func (p *Plan) layOut(order []int, tail []bool) {
	p.Rows = make([]Row, 0, len(p.Jobs))
	var now int64
	place := 0
	add := func(j int, pinned bool) {
		job := &p.Jobs[j]
		row := Row{Job: job, Start: now, End: now + job.Duration, Pinned: pinned}
		if now = row.End; job.HasDue {
			row.Lateness, row.Tail, place = row.End-job.Due, tail[place], place+1
		}
		p.Rows = append(p.Rows, row)
	}
	pinned := make([]bool, len(p.Jobs))
	for _, j := range p.pinned {
		pinned[j] = true
		add(j, true)
	}
	for _, j := range order[len(p.Problem.First):] {
		add(int(p.posed[j]), false)
	}
	for j, job := range p.Jobs {
		if !job.HasDue && !pinned[j] {
			add(j, false)
		}
	}
}

func (m *Machine) noteEarliness(where string) {
	m.note(notice.New("%s, so its earliness makes up for the delay of others.", where).UseTo("count delays only", "objective", "tardiness"))
}

// Notices lists all that there is to say: of the file, and then of the machines.
// What holds for several of those is said once.
func Notices(machines ...*Machine) []*notice.Notice {
	var order []*notice.Notice
	holders := map[string][]*Machine{}
	for _, m := range machines {
		for _, n := range m.Notices {
			others := holders[n.Error()]
			if len(others) == 0 {
				order = append(order, n)
			}
			if len(others) == 0 || others[len(others)-1] != m {
				holders[n.Error()] = append(others, m)
			}
		}
	}
	all := slices.Clone(machines[0].Book.Notices)
	for _, n := range order {
		titled, of := *n, holders[n.Error()]
		switch names := make([]string, len(of)); len(of) {
		case 1:
			titled.Text = of[0].Titled(n.Text)
		case len(machines):
			titled.Text = "Every machine: " + n.Text
		default:
			for i, m := range of {
				names[i] = cmp.Or(m.Name, "(blank)")
			}
			titled.Text = notice.Short(of[0].Book.ByName(), 60) + " " + notice.List(names) + ": " + n.Text
		}
		all = append(all, &titled)
	}
	return all
}
