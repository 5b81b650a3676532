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
	if book.Shop != nil {
		return nil, notice.New("A model is for one machine, and these settings plan a whole shop. Leave out those for machines and steps.").UseTo("choose one machine's rows", "where", "Machine=NAME")
	}
	machines := make([]*Machine, len(book.Groups))
	for i, group := range book.Groups {
		machines[i] = &Machine{Scope: &Scope{Book: book, By: group.Name}, Group: group}
	}
	if err := pin(machines, r.First); err != nil {
		return nil, err
	}
	if err := pinRows(machines, r.pinnedRows(book)); err != nil {
		return nil, err
	}
	r.hold(machines)
	counted := 0
	for _, m := range machines {
		if err := m.pose(r); err != nil {
			return nil, withRemedy(book, err, m.refusal(err, r.Algorithm))
		}
		counted += m.N
	}
	if counted == 0 {
		return nil, nothingToMinimise(book)
	}
	return machines, nil
}

func (m *Machine) pose(r *Request) (err error) {
	tooMany := m.count(r, m.Jobs)
	m.Problem = ksum.Problem{K: m.K, Objective: m.Objective}
	m.poseJobs()
	m.poseRules()
	m.startFrom(r.From)
	if tooMany {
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
	p.Changeovers = ksum.Changeovers{Between: m.Between, Current: m.Current,
		Families: ofRules(m, uses.Families, func(r *jobfile.Rule) int { return r.Family }),
		Own:      ofRules(m, uses.Families && m.Between == nil, func(r *jobfile.Rule) int64 { return r.Changeover })}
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

// takesRules reports whether the algorithm does without the thesis's theorems.
func (r *Request) takesRules() bool {
	return slices.Contains([]ksum.Algorithm{ksum.Auto, ksum.EDD, ksum.SPT}, r.Algorithm)
}

// options leave a search the memory that the book does not take.
func (r *Request) options(s *Scope) ksum.Options {
	// A quarter is left for garbage, so that the collector need not run all the time.
	options := ksum.Options{Algorithm: r.Algorithm, Threads: r.Threads, MemoryLimit: max(1, (r.MemoryLimit-Bytes(s.Book))/4*3)}
	if options.MemoryLimit == 1 {
		s.note(notice.New("The jobs alone take about %d MiB, which is more than the memory limit.", Bytes(s.Book)>>20+1))
	}
	return options
}

func (r *Request) progressOf(s *Scope) func(ksum.Progress) {
	if r.Progress == nil {
		return nil
	}
	return func(p ksum.Progress) { r.Progress(s.Title(), s.ValueScale(), p) }
}

// eachMachine gathers the work on every machine, and gives each its share of the time that is left.
func eachMachine[T any](r *Request, book *jobfile.Book, work func(*Machine, ksum.Options) (T, error)) ([]T, error) {
	if book.Uses.Any() && !r.takesRules() {
		return nil, refuseRules("The algorithm "+string(r.Algorithm)).Use("algorithm", "auto, the default")
	}
	machines, err := r.Machines(book)
	if err != nil {
		return nil, err
	}
	options := r.options(machines[0].Scope)
	results := make([]T, len(machines))
	deadline := time.Now().Add(r.TimeLimit)
	for i, m := range machines {
		if r.TimeLimit > 0 {
			options.TimeLimit = max(1, time.Until(deadline)/time.Duration(len(machines)-i))
		}
		options.Progress = r.progressOf(m.Scope)
		results[i], err = work(m, options)
		if err != nil {
			return nil, withRemedy(book, err, m.refusal(err, r.Algorithm))
		}
	}
	return results, nil
}
