package plan

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// A Machine is one group of a book's jobs, posed as a problem.
//
// In a plain problem, jobs without a due date are left out. They run last, unless
// they are pinned: then the jobs behind them see their due dates that much nearer.
// A problem with rules has all the jobs.
type Machine struct {
	jobfile.Group
	Book    *jobfile.Book
	Problem ksum.Problem
	N       int // how many jobs have a due date
	Notices []*notice.Notice

	posed  []int32 // the problem's jobs, as indices into Jobs
	pinned []int   // indices into Jobs
	inFile scored  // the order of the file
}

// Posed is the problem's job with the given index.
func (m *Machine) Posed(j int) jobfile.Job { return m.Jobs[m.posed[j]] }

// Pinned is how many jobs must run first.
func (m *Machine) Pinned() int { return len(m.pinned) }

// Title names the machine, as in "Machine 12", or is empty if it is the only one.
func (m *Machine) Title() string {
	if m.Book.Columns[column.By] < 0 {
		return ""
	}
	if m.Name == "" {
		return m.Book.ByName() + " (blank)"
	}
	return m.Book.ByName() + " " + m.Name
}

// Titled puts the machine's title, if it has one, before a sentence about it.
func (m *Machine) Titled(sentence string) string {
	if title := m.Title(); title != "" {
		return notice.Short(title, 60) + ": " + sentence
	}
	return sentence
}

func (m *Machine) note(n *notice.Notice) { m.Notices = append(m.Notices, n) }

// Machines poses the request for each group of the book.
func (r *Request) Machines(book *jobfile.Book) ([]*Machine, error) {
	machines := make([]*Machine, len(book.Groups))
	for i, group := range book.Groups {
		machines[i] = &Machine{Book: book, Group: group}
	}
	if err := pin(machines, r.First); err != nil {
		return nil, err
	}
	if err := pinRows(machines, r.FirstRows); err != nil {
		return nil, err
	}
	counted := 0
	for _, m := range machines {
		if err := m.pose(r); err != nil {
			return nil, m.refusal(err, r.Algorithm)
		}
		counted += m.N
	}
	if counted == 0 {
		return nil, notice.New("No job has a due date, so there is nothing to minimise.").UseTo("read another column", "due-column", "NAME")
	}
	return machines, nil
}

func (m *Machine) pose(r *Request) error {
	p := &m.Problem
	p.Objective, p.Jobs, m.posed = r.Objective, make([]ksum.Job, 0, len(m.Jobs)), make([]int32, 0, len(m.Jobs))
	for _, job := range m.Jobs {
		if job.HasDue {
			m.N++
		}
	}
	if m.Rules != nil {
		m.poseRules()
	} else {
		m.posePlain()
	}
	if len(p.Jobs) == 0 {
		return nil
	}
	var tooMany bool
	if p.K, tooMany = r.k(m.N); tooMany && m.N > 0 {
		m.note(notice.New("k is above the number of jobs, so all %s count.", notice.Number(m.N)))
	}
	var err error
	m.inFile, err = m.evaluate(m.fileOrder())
	return err
}

func (m *Machine) posePlain() {
	p := &m.Problem
	var undatedFirst int64
	for _, j := range m.pinned {
		if !m.Jobs[j].HasDue {
			undatedFirst += m.Jobs[j].Duration
		}
	}
	for j, job := range m.Jobs {
		if job.HasDue {
			p.Jobs, m.posed = append(p.Jobs, ksum.Job{Duration: job.Duration, Due: job.Due - undatedFirst}), append(m.posed, int32(j))
		}
	}
	for _, j := range m.pinned {
		if i, counts := slices.BinarySearch(m.posed, int32(j)); counts {
			p.First = append(p.First, i)
			p.Jobs[i].Due += undatedFirst
		} else {
			undatedFirst -= m.Jobs[j].Duration
			m.note(notice.New("%s runs first all the same, as asked.", notice.Short(m.Jobs[j].ID, 60)))
		}
	}
}

// What a job takes in the book, the problem, the first orders and the plan: without rules and with.
const bytesPerJob, bytesPerRuledJob = 200, 600

// A predecessor and a changeover are in the book, and again in the solver's copy.
const bytesPerLink, bytesPerChangeover = 16, 16

// Bytes is about the memory that a book and its plan take, apart from the search.
func Bytes(book *jobfile.Book) int64 {
	bytes := len(book.Between) * len(book.Between) * bytesPerChangeover
	for _, group := range book.Groups {
		bytes += len(group.Jobs)*bytesPerJob + len(group.Rules)*(bytesPerRuledJob-bytesPerJob)
		for j := range group.Rules {
			bytes += len(group.Rules[j].After) * bytesPerLink
		}
	}
	total := int64(bytes) + book.Table.Bytes()
	for _, t := range book.Inner {
		total += t.Bytes()
	}
	return total
}

// eachMachine calls work for every machine, with its share of the time that is left.
func (r *Request) eachMachine(book *jobfile.Book, work func(m *Machine, options ksum.Options) error) error {
	if book.Uses.Any() && !slices.Contains([]ksum.Algorithm{ksum.Auto, ksum.EDD, ksum.SPT}, r.Algorithm) {
		return refuseRules("The algorithm "+string(r.Algorithm)).Use("algorithm", "auto, the default")
	}
	machines, err := r.Machines(book)
	if err != nil {
		return err
	}
	// A quarter is left for garbage, so that the collector need not run all the time.
	options := ksum.Options{Algorithm: r.Algorithm, Threads: r.Threads, MemoryLimit: max(1, (r.MemoryLimit-Bytes(book))/4*3)}
	if options.MemoryLimit == 1 {
		machines[0].note(notice.New("The jobs alone take about %d MiB, which is more than the memory limit.", Bytes(book)>>20+1))
	}
	deadline := time.Now().Add(r.TimeLimit)
	for i, m := range machines {
		if r.TimeLimit > 0 {
			options.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(machines)-i))
		}
		if r.Progress != nil {
			options.Progress = func(p ksum.Progress) { r.Progress(m.Title(), book.ValueScale, p) }
		}
		if err := work(m, options); err != nil {
			return m.refusal(err, r.Algorithm)
		}
	}
	return nil
}

// noteStop says why there is no proof.
func (m *Machine) noteStop(reason error) {
	switch {
	case reason == nil:
	case errors.Is(reason, ksum.ErrMemoryLimit):
		m.note(notice.New("The search stopped at the memory limit.").UseTo("allow more", "memory-limit", "SIZE"))
	case errors.Is(reason, ksum.ErrOutOfReach):
		m.note(notice.New("The search stopped early, because a proof would not have fitted in the time limit.").UseTo("allow more", "time-limit", "TIME"))
	case errors.Is(reason, context.DeadlineExceeded):
		m.note(notice.New("The search stopped at the time limit.").UseTo("allow more", "time-limit", "TIME"))
	default:
		m.note(notice.New("The search was stopped, so this is the best order found until then."))
	}
}
