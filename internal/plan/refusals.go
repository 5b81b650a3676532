package plan

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/solver/thesis"
)

// refusal puts the library's reason for giving no order into a planner's words.
func (m *Machine) refusal(err error, algorithm ksum.Algorithm) error {
	var n *notice.Notice
	if hopeless, ok := errors.AsType[*thesis.HopelessError](err); ok {
		return notice.New("The algorithm %s is hopeless here: %v.", algorithm, hopeless).Use("algorithm", "auto, the default")
	} else if cycle, ok := errors.AsType[*ksum.CycleError](err); ok {
		n = m.cycleNotice(cycle.Jobs)
	} else if conflict, ok := errors.AsType[*ksum.ConflictError](err); ok {
		n = m.conflictNotice(conflict)
	} else if errors.Is(err, ksum.ErrNoOrder) {
		n = m.noOrderNotice(err, algorithm)
	} else if errors.Is(err, ksum.ErrTooLarge) {
		return jobfile.ErrTooLarge
	} else {
		return err
	}
	n.Text = m.Titled(n.Text)
	return n
}

// refuseRules is the error of a method that is for plain problems only.
func refuseRules(method string) *notice.Notice {
	return notice.New("%s rests on the thesis's theorems, which do not hold with weights, release dates, deadlines, predecessors or changeovers.", method)
}

func refuseLateCount(method string) *notice.Notice {
	return notice.New("%s is for a sum of delays, and not for the number of late jobs.", method)
}

func refuseShop(method string) *notice.Notice {
	return notice.New("%s rests on the thesis's theorems, which hold for one machine, and not for a whole shop.", method)
}

func nothingToMinimise(book *jobfile.Book) *notice.Notice {
	job, _ := Terms(book)
	return notice.New("No %s has a due date, so there is nothing to minimise.", job).UseTo("read another column", "due-column", "NAME")
}

// withRow names a job of the problem, and says where it is in the file.
func (m *Machine) withRow(j int) string {
	job := m.Posed(j)
	return fmt.Sprintf("%s (%s)", notice.Short(job.ID, 30), m.Book.Table.Place(int(job.Row), -1))
}

func (m *Machine) cycleNotice(jobs []int) *notice.Notice {
	last := jobs[len(jobs)-1]
	if !slices.Contains(m.Rules[last].After, jobs[0]) {
		return notice.New("%s cannot run first, because it must wait for %s.", m.withRow(jobs[0]), m.withRow(last)).Use("first", "with the predecessor before it, or without the job")
	}
	const mostNamed = 8
	var chain []string
	for _, j := range jobs[1:min(len(jobs), mostNamed)] {
		chain = append(chain, m.withRow(j))
	}
	if len(jobs) > mostNamed {
		chain = append(chain, "a chain of "+notice.Count(len(jobs)-mostNamed, "more job"))
	}
	chain = append(chain, notice.Short(m.Posed(jobs[0]).ID, 30))
	n := notice.New("The predecessors form a cycle: %s waits for %s. Remove one of these links.", m.withRow(jobs[0]), strings.Join(chain, ", which waits for "))
	n.Flag = "after-column"
	return n
}

func (m *Machine) conflictNotice(conflict *ksum.ConflictError) *notice.Notice {
	ids := make([]string, len(conflict.Jobs))
	for i, j := range conflict.Jobs {
		ids[i] = m.Posed(j).ID
	}
	return m.deadlinesNotice(ids, conflict.Late, len(m.pinned) > 0)
}

// deadlinesNotice says that of some jobs, one ends at least so long after its deadline.
func (s *Scope) deadlinesNotice(ids []string, least int64, hasPins bool) *notice.Notice {
	late, pinned := s.Book.WithUnit(least), ""
	if hasPins {
		pinned = ", or pin fewer jobs"
	}
	if len(ids) == 1 {
		return notice.New("The deadline of %s cannot be kept: it would end %s late, or more. Move it by at least that, or drop it%s.", notice.List(ids), late, pinned)
	}
	return notice.New("The deadlines of %s cannot %s be kept: one would end %s late, or more. Move one by at least that, or drop one%s.",
		notice.List(ids), map[bool]string{true: "both", false: "all"}[len(ids) == 2], late, pinned)
}

func (s *Scope) noOrderNotice(err error, algorithm ksum.Algorithm) *notice.Notice {
	unknown := "before it found an order that keeps every deadline, or proved that there is none."
	if s.Book.Shop != nil {
		unknown = "before it found a plan that keeps every deadline, or proved that there is none."
	}
	switch {
	case algorithm != ksum.Auto:
		return notice.New("The order of %s misses a deadline.", algorithm).UseTo("search for one that keeps them", "algorithm", "auto, the default")
	case errors.Is(err, ksum.ErrMemoryLimit):
		return notice.New("The search reached the memory limit %s", unknown).UseTo("allow more", "memory-limit", "SIZE")
	case errors.Is(err, context.Canceled):
		return notice.New("The search was stopped %s", unknown)
	}
	return notice.New("The search ran out of time %s", unknown).UseTo("allow more", "time-limit", "TIME")
}

// Text says how a job breaks its rule, as in "ends 3 hours after its deadline".
func (b Breach) Text(book *jobfile.Book) string {
	if b.Predecessor == nil {
		return "ends " + book.WithUnit(b.Late) + " after its deadline"
	}
	return "runs before its predecessor " + notice.Short(b.Predecessor.ID, 30)
}

// brokenNotice lists the first few rules that the file's order breaks.
func (s *Scope) brokenNotice(broken []Breach) *notice.Notice {
	return notice.New("The file's order breaks %s: %s.", notice.Count(len(broken), "rule"), s.listBreaches(broken))
}

func (s *Scope) listBreaches(broken []Breach) string {
	const mostListed = 5
	var listed []string
	for _, b := range broken[:min(len(broken), mostListed)] {
		listed = append(listed, notice.Short(b.Job.ID, 30)+" "+b.Text(s.Book))
	}
	if len(broken) > mostListed {
		listed = append(listed, "and "+notice.Number(len(broken)-mostListed)+" more")
	}
	return strings.Join(listed, "; ")
}

// check scores an order from a solver, and refuses it unless it is what the solver said.
func (m *Machine) check(order []int, value int64) (scored, error) {
	s, err := m.evaluate(order)
	if err == nil && (s.Value != value || len(s.broken) > 0) {
		err = fmt.Errorf("internal error: the order's value is %d, against %d, and it breaks %d rules; please report this with the file", s.Value, value, len(s.broken))
	}
	return s, err
}
