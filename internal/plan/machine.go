package plan

import (
	"slices"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
)

// A Machine is one group of a book's jobs, posed as a problem.
//
// In a plain problem, jobs without a due date are left out. They run last, unless
// they are pinned: then the jobs behind them see their due dates that much nearer.
// A problem with rules has all the jobs.
type Machine struct {
	*Scope
	jobfile.Group
	Problem ksum.Problem

	posed  []int32 // the problem's jobs, as indices into Jobs
	pinned []int   // indices into Jobs
	inFile scored  // the order of the file
}

// Posed is the problem's job with the given index.
func (m *Machine) Posed(j int) *jobfile.Job { return &m.Jobs[m.posed[j]] }

// poses reports whether the problem has one of the machine's jobs.
func (m *Machine) poses(j int) bool { return m.Book.Uses.Any() || m.Jobs[j].HasDue }

// noRule is shared by all jobs of a book without rules.
var noRule = jobfile.Rule{Weight: 1}

// Rule is what the shop asks of one of the machine's jobs.
func (m *Machine) Rule(j int) *jobfile.Rule {
	if m.Rules == nil {
		return &noRule
	}
	return &m.Rules[j]
}

// Machines poses the request for each group of the book.
func (r *Request) Machines(book *jobfile.Book) ([]*Machine, error) {
	machines := make([]*Machine, len(book.Groups))
	for i, group := range book.Groups {
		machines[i] = &Machine{Scope: &Scope{Book: book, By: group.Name}, Group: group}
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

func (m *Machine) pose(r *Request) (err error) {
	for _, job := range m.Jobs {
		if job.HasDue {
			m.N++
		}
	}
	k, tooMany := r.k(m.N)
	m.K, m.Objective = k, r.Objective
	m.Problem = ksum.Problem{K: k, Objective: r.Objective}
	m.poseJobs()
	m.poseRules()
	if tooMany && m.N > 0 {
		m.note(notice.New("k is above the number of jobs, so all %s count.", notice.Number(m.N)))
	}
	m.inFile, err = m.evaluate(m.fileOrder())
	return err
}

func (m *Machine) poseJobs() {
	p := &m.Problem
	var undatedFirst int64
	for _, j := range m.pinned {
		if !m.poses(j) {
			undatedFirst += m.Jobs[j].Duration
		}
	}
	p.Jobs, m.posed = make([]ksum.Job, 0, len(m.Jobs)), make([]int32, 0, len(m.Jobs))
	for j, job := range m.Jobs {
		if m.poses(j) {
			p.Jobs = append(p.Jobs, ksum.Job{Duration: job.Duration, Due: job.Due - undatedFirst, Undated: !job.HasDue && m.N > 0})
			m.posed = append(m.posed, int32(j))
		}
	}
	for _, j := range m.pinned {
		if i, isPosed := slices.BinarySearch(m.posed, int32(j)); isPosed {
			p.First = append(p.First, i)
			p.Jobs[i].Due += undatedFirst
		} else {
			undatedFirst -= m.Jobs[j].Duration
			m.note(notice.New("%s runs first all the same, as asked.", notice.Short(m.Jobs[j].ID, 60)))
		}
	}
}

func (m *Machine) poseRules() {
	p, uses := &m.Problem, m.Book.Uses
	p.Weights = ofRules(m, uses.Weights, func(r *jobfile.Rule) int64 { return r.Weight })
	p.Releases = ofRules(m, uses.Releases, func(r *jobfile.Rule) int64 { return r.Release.Ticks })
	p.After = ofRules(m, uses.Predecessors, func(r *jobfile.Rule) []int { return r.After })
	p.Deadlines = ofRules(m, uses.Deadlines, func(r *jobfile.Rule) int64 {
		if !r.Deadline.Given {
			return ksum.NoDeadline
		}
		return r.Deadline.Ticks
	})
	p.Changeovers = ksum.Changeovers{Between: m.Book.Between, Current: m.Current,
		Families: ofRules(m, uses.Families, func(r *jobfile.Rule) int { return r.Family }),
		Own:      ofRules(m, uses.Families && m.Book.Between == nil, func(r *jobfile.Rule) int64 { return r.Changeover })}
	// With no due date at all, the jobs still need an order that keeps the rules.
	// Without weight, any such order is optimal.
	if m.N == 0 {
		p.Weights = make([]int64, len(p.Jobs))
	}
}

// ofRules lists one field of each job's rule, if the book uses it.
func ofRules[T any](m *Machine, used bool, field func(*jobfile.Rule) T) []T {
	if !used {
		return nil
	}
	list := make([]T, len(m.Rules))
	for j := range list {
		list[j] = field(&m.Rules[j])
	}
	return list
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

// eachMachine gathers the work on every machine, and gives each its share of the time that is left.
func eachMachine[T any](r *Request, book *jobfile.Book, work func(*Machine, ksum.Options) (T, error)) ([]T, error) {
	if book.Uses.Any() && !slices.Contains([]ksum.Algorithm{ksum.Auto, ksum.EDD, ksum.SPT}, r.Algorithm) {
		return nil, refuseRules("The algorithm "+string(r.Algorithm)).Use("algorithm", "auto, the default")
	}
	machines, err := r.Machines(book)
	if err != nil {
		return nil, err
	}
	// A quarter is left for garbage, so that the collector need not run all the time.
	options := ksum.Options{Algorithm: r.Algorithm, Threads: r.Threads, MemoryLimit: max(1, (r.MemoryLimit-Bytes(book))/4*3)}
	if options.MemoryLimit == 1 {
		machines[0].note(notice.New("The jobs alone take about %d MiB, which is more than the memory limit.", Bytes(book)>>20+1))
	}
	results := make([]T, len(machines))
	deadline := time.Now().Add(r.TimeLimit)
	for i, m := range machines {
		if r.TimeLimit > 0 {
			options.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(machines)-i))
		}
		if r.Progress != nil {
			options.Progress = func(p ksum.Progress) { r.Progress(m.Title(), book.ValueScale, p) }
		}
		results[i], err = work(m, options)
		if err != nil {
			return nil, m.refusal(err, r.Algorithm)
		}
	}
	return results, nil
}
