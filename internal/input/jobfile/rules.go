package jobfile

import (
	"slices"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// Uses says which of a shop's rules a book has.
type Uses struct {
	Weights, Releases, Deadlines, Predecessors, Families bool
	// CodedWeights says that the weights stand for the words or codes of a column.
	CodedWeights bool
}

// Any reports whether the book has a rule.
func (u Uses) Any() bool { return u != Uses{} }

func (s *sheet) uses(set *settings) Uses {
	has := func(role column.Role) bool { return s.columns[role] >= 0 }
	return Uses{Weights: has(column.Weight), CodedWeights: set.weights != nil, Releases: has(column.Release),
		Deadlines: has(column.Deadline) || set.hasPromises(), Predecessors: has(column.After), Families: has(column.Family)}
}

func (o *Options) hasPromises() bool { return len(o.Promise) > 0 || hasRows(o.PromiseRows) }

// A Moment is a point in time that a job may have.
type Moment struct {
	Ticks   int64
	Instant int64 // in Unix seconds, in a dated book
	Given   bool
}

// DueMoment is the job's due date.
func (j *Job) DueMoment() Moment { return Moment{j.Due, j.DueAt, j.HasDue} }

// A Rule is what a shop asks of one job. It is kept apart from the Job, so that
// a book without rules pays nothing for it.
type Rule struct {
	Weight            int64 // on the book's WeightScale
	Release, Deadline Moment
	Promised          bool  // its due date is a deadline too
	After             []int // indices into the group's jobs
	Family            int   // an index into the book's families
	Changeover        int64 // its own, paid after a job of another family
}

// giveRules fills in the rules of each group.
func (b *Book) giveRules(a *axis, set *settings, log *notes) error {
	groups := b.Groups
	b.Families, b.Between = a.changes.names, a.between()
	for g := range groups {
		group := &groups[g]
		group.Rules = make([]Rule, len(group.Jobs))
		for j, job := range group.Jobs {
			i, rule := a.plannedIndex(job), &group.Rules[j]
			rule.Release, rule.Deadline = a.moment(&a.releases, i), a.moment(&a.deadlines, i)
			if rule.Weight = 1; a.weights != nil {
				rule.Weight = a.weigher.Ticks(a.weights[i])
			}
		}
		if err := a.giveFamilies(group); err != nil {
			return err
		}
	}
	if a.columns[column.After] < 0 && !set.hasPromises() {
		return nil
	}
	ids := newDirectory(groups, &a.selection, set)
	if err := ids.keepPromises(set.Promise, log); err != nil {
		return err
	}
	promised, missing, err := b.FindRows("promise-row", set.PromiseRows)
	if err == nil {
		err = ids.promise(promised, "promise-row")
	}
	if err != nil {
		return err
	}
	if len(missing) > 0 {
		log.add(notice.New("Promised, but not among the jobs that were planned: row %s.", notice.List(missing)))
	}
	b.StillAfter = ids.stillAfter()
	return ids.linkPredecessors(log)
}

// plannedIndex is a job's place among the planned rows.
func (s *selection) plannedIndex(job Job) int {
	i, _ := slices.BinarySearch(s.planned, job.Row)
	return i
}
