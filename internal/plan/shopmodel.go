package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/solver/anytime"
	"github.com/ksum/ksum/shop"
)

// A model is a shop's problem with its machines' breaks, which have no end, as far as any
// plan has reached. Past those a machine seems open, which can only make a plan look
// better. So bounds and conflicts hold as they are, and a plan once the breaks cover it.
type model struct {
	problem shop.Problem
	book    *jobfile.Book
	until   int64 // the breaks are complete up to here
}

// headroom is how many times a plan's length the breaks cover, so that a search seldom passes them.
const headroom = 2

// variant is a copy whose machines, orders and deadlines may be changed.
func (m model) variant() *model {
	p := &m.problem
	p.Machines, p.Orders, p.Deadlines = slices.Clone(p.Machines), slices.Clone(p.Orders), slices.Clone(p.Deadlines)
	return &m
}

// cover makes the breaks, and the book's calendars, complete up to a time.
func (m *model) cover(end int64) (err error) {
	if end <= m.until {
		return nil
	}
	m.until = headroom * end
	for i := range m.problem.Machines {
		m.problem.Machines[i].Closed, err = m.book.Closed(i, m.until)
		if err != nil {
			return err
		}
	}
	return nil
}

// covered repeats some work until it has needed no further breaks.
func (m *model) covered(work func() error) error {
	hasBreaks := func(machine shop.Machine) bool { return len(machine.Closed) > 0 }
	for {
		until := m.until
		err := work()
		if m.until == until || !slices.ContainsFunc(m.problem.Machines, hasBreaks) {
			return err
		}
	}
}

func (m *model) evaluate(plan shop.Plan) (e shop.Evaluation, err error) {
	err = m.covered(func() error {
		e, err = shop.Evaluate(m.problem, plan)
		if err != nil {
			return err
		}
		return m.cover(slices.Max(e.End))
	})
	return e, err
}

// A missedError is ksum.ErrNoOrder, with the deadlines that the nearest plan misses.
type missedError struct {
	error
	missed []ksum.Breach
	plan   shop.Plan
}

func (e missedError) Unwrap() error { return e.error }

// solve starts from the given plan, which may be nil, and checks the answer.
// With a missedError, it has the nearest plan.
func (m *model) solve(ctx context.Context, given shop.Plan, options ksum.Options) (best shop.Solution, e shop.Evaluation, err error) {
	began := time.Now()
	err = m.covered(func() error {
		problem := m.problem
		problem.Given = given
		var refused error
		best, refused = shop.Solve(ctx, problem, lessTime(options, began))
		if best.Plan == nil || refused != nil && !errors.Is(refused, ksum.ErrNoOrder) {
			return refused
		}
		e, err = m.evaluate(best.Plan)
		switch {
		case err != nil:
			return err
		case refused != nil:
			return missedError{refused, e.Broken, best.Plan}
		}
		return checkShop(e, best.Value, best.LowerBound)
	})
	return best, e, err
}

// lessTime takes the time that has passed off the limit.
func lessTime(options ksum.Options, since time.Time) ksum.Options {
	if options.TimeLimit > 0 {
		options.TimeLimit = max(1, options.TimeLimit-time.Since(since))
	}
	return options
}

// checkShop refuses a plan from a solver unless it is what the solver said.
func checkShop(e shop.Evaluation, value, bound int64) error {
	if e.Value != value || len(e.Broken) > 0 {
		return fmt.Errorf("internal error: the plan's value is %d, against %d, and it breaks %d rules; please report this with the file", e.Value, value, len(e.Broken))
	}
	return anytime.Check(value, bound)
}

// worked is when a machine with some breaks has been open for a length of time since t.
func worked(breaks []shop.Period, t, length int64) int64 {
	next := sort.Search(len(breaks), func(i int) bool { return breaks[i].To > t })
	for _, closed := range breaks[next:] {
		open := max(0, closed.From-t)
		if length <= open {
			break
		}
		t, length = closed.To, length-open
	}
	return t + length
}
