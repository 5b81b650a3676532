package plan

import (
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/column"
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
	// Keep is the best plan with the job on time, and is empty without a due date. Soonest is
	// the best in which it has its earliest end.
	Keep, Soonest Keep
	// Quote is the earliest end with no other job ending after both its due date
	// and its end in the best plan without this one.
	Quote Figure
	// Deadline is the job's own. Earliest and Quote pay it no heed.
	Deadline jobfile.Moment

	// Steps are the order's own in the best plan, for a whole shop.
	Steps []Step

	machine *Machine
}

// A Figure is the least amount that a search found. Proved without Found means
// that no order meets the conditions.
type Figure struct {
	Amount        int64
	Found, Proved bool
}

// A Keep is the best plan in which the job ends by some time. Its Amount is how much that
// adds to the value.
type Keep struct {
	Figure
	Slips []Slip // the worst first
}

// A Slip is a job that ends later than in the best plan, and after its due date.
type Slip struct {
	Job      *jobfile.Job
	From, To int64
}

// Why answers for one job. Only its machine is planned. If the request keeps a plan, or the book
// is a written one, that plan takes the place of the best.
func (r *Request) Why(ctx context.Context, book *jobfile.Book, subject Subject) (why *Why, err error) {
	j, job, err := subject.find(book)
	if err != nil {
		return nil, err
	}
	exact := *r
	exact.Algorithm = ksum.Auto
	exact.keepsWritten = len(r.From) == 0 && column.Header{Names: book.Header}.IsPlan()
	inquire := func(jobs []jobfile.Job, options ksum.Options) *inquiry {
		return &inquiry{Why: why, ctx: ctx, request: &exact, options: options, jobs: jobs, j: j, ends: time.Now().Add(r.TimeLimit), searchesLeft: mostSearches}
	}
	if book.Shop != nil {
		_, err = onShop(&exact, book, func(s *wholeShop, options ksum.Options) (*Why, error) {
			why = &Why{Scope: s.Scope, Job: job, Deadline: s.Rules[j].Deadline}
			return why, shopSearches{inquire(s.Jobs, options), s}.run()
		})
		return why, err
	}
	_, err = eachMachine(&exact, book, func(m *Machine, options ksum.Options) (*Why, error) {
		if j >= len(m.Jobs) || &m.Jobs[j] != job {
			return nil, nil
		}
		why = &Why{Scope: m.Scope, Job: job, Deadline: m.Rule(j).Deadline, machine: m}
		q := inquire(m.Jobs, options)
		return why, q.answer(machineSearches{q})
	})
	return why, err
}

// find gives the job, and its index in its group.
func (s Subject) find(book *jobfile.Book) (index int, found *jobfile.Job, err error) {
	if s == (Subject{}) {
		return 0, nil, &notice.Notice{Text: "Name the job, by its id or its row.", Usage: true}
	}
	if s.ID != "" {
		s.ID = spelling(book, s.ID)
	}
	var rows []string
	for _, group := range book.Groups {
		for j, job := range group.Jobs {
			if (s.ID == "" || job.ID == s.ID) && (s.Row == 0 || hasRow(book, j, job, s.Row)) {
				index, found, rows = j, &group.Jobs[j], append(rows, strconv.Itoa(book.RowNumber(job)))
			}
		}
	}
	if len(rows) != 1 {
		return 0, nil, s.refusal(rows)
	}
	return index, found, nil
}

// hasRow reports whether a row is a job's own, or that of one of its steps.
func hasRow(book *jobfile.Book, j int, job jobfile.Job, row int) bool {
	isThere := func(step jobfile.Step) bool { return book.Table.Line(int(step.Row)) == row }
	return book.RowNumber(job) == row || book.Shop != nil && slices.ContainsFunc(book.Shop.Steps[j], isThere)
}

// refusal is for a subject that is in none of the rows, or in several.
func (s Subject) refusal(rows []string) error {
	switch {
	case len(rows) > 1:
		return notice.New("The id %s is in the rows %s.", notice.Quote(s.ID), notice.List(rows)).UseTo("choose one", "row", rows[0])
	case s.Row == 0:
		return notice.New("No planned job has the id %s. Check its spelling, and that its row is not left out.", notice.Quote(s.ID))
	case s.ID == "":
		return notice.New("No planned job is in row %d. Check the number, and that the row is not left out.", s.Row)
	}
	return notice.New("No planned job with the id %s is in row %d. Give only one of the two.", notice.Quote(s.ID), s.Row)
}
