package plan

import (
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
)

// poseRules poses all the jobs with their rules, those without a due date too.
func (m *Machine) poseRules() {
	p, uses := &m.Problem, m.Book.Uses
	p.First = m.pinned
	for j, job := range m.Jobs {
		p.Jobs, m.posed = append(p.Jobs, ksum.Job{Duration: job.Duration, Due: job.Due, Undated: !job.HasDue && m.N > 0}), append(m.posed, int32(j))
	}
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
		p.Weights = make([]int64, len(m.Jobs))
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

// Rule is what the shop asks of a row's job. In a book without rules it is empty.
func (p *Plan) Rule(row Row) jobfile.Rule {
	if p.Rules == nil {
		return jobfile.Rule{Weight: 1}
	}
	return p.Rules[row.index]
}

// Lead is what passes before row i starts: first its changeover, from the end of
// the row before, and then any wait for its release date.
func (p *Plan) Lead(i int) (from, changeover, wait int64) {
	if i > 0 {
		from = p.Rows[i-1].End
	}
	if p.changeovers != nil {
		changeover = p.changeovers[i]
	}
	return from, changeover, p.Rows[i].Start - from - changeover
}

// Breaches lists the rules that a row breaks.
func (p *Plan) Breaches(row Row) []ksum.Breach { return p.breaches[int(row.index)] }

// layOutRules takes the times of an order from its evaluation.
func (p *Plan) layOutRules(order []int, s scored) {
	p.Rows, p.changeovers, p.Broken = make([]Row, len(order)), s.changeovers, s.broken
	for place, j := range order {
		job, end := &p.Jobs[j], s.ends[place]
		p.Rows[place] = Row{Job: job, Start: end - job.Duration, End: end, Pinned: place < len(p.pinned), index: int32(j)}
		if row := &p.Rows[place]; job.HasDue {
			row.Lateness, row.Tail = end-job.Due, s.tail[place]
		}
	}
	if len(s.broken) == 0 {
		return
	}
	p.breaches = map[int][]ksum.Breach{}
	for _, b := range s.broken {
		p.breaches[b.Job] = append(p.breaches[b.Job], b)
	}
	p.Notices = slices.Insert(p.Notices, 0, p.brokenNotice("The file's order", s.broken))
}
