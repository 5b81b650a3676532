package jobfile

import (
	"slices"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/axis"
	"github.com/ksum/ksum/internal/input/jobfile/changeover"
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

func (o *Options) uses(chosen column.Chosen) Uses {
	has := func(role column.Role) bool { return chosen[role] >= 0 }
	return Uses{Weights: has(column.Weight), CodedWeights: o.Weights != "", Releases: has(column.Release),
		Deadlines: has(column.Deadline) || o.hasPromises(), Predecessors: has(column.After), Families: has(column.Family)}
}

func (o *Options) hasPromises() bool { return len(o.Promise) > 0 || hasRows(o.PromiseRows) }

// A Moment is a point in time that a job may have.
type Moment = axis.Moment

// DueMoment is the job's due date.
func (j *Job) DueMoment() Moment { return Moment{Ticks: j.Due, Instant: j.DueAt, Given: j.HasDue} }

// A Rule is what a shop asks of one job. It is kept apart from the Job, so that
// a book without rules pays nothing for it.
type Rule struct {
	Weight            int64 // on the book's WeightScale
	Release, Deadline Moment
	Promised          bool  // its due date, or a date of the promise's own, is a deadline too
	After             []int // indices into the group's jobs
	Family            int   // an index into the book's families
	Changeover        int64 // its own, paid after a job of another family
}

// giveRules fills in the rules of each group that its jobs' own rows give.
func (r timedRows) giveRules(groups []Group) error {
	v, families := r.values, r.families
	tables := map[changeover.Scope][][]int64{}
	for g := range groups {
		group := &groups[g]
		group.Rules = make([]Rule, len(group.Jobs))
		for j, job := range group.Jobs {
			i, _ := slices.BinarySearch(v.Rows, job.Row)
			rule := &group.Rules[j]
			rule.Release, rule.Deadline = r.axis.Moment(&v.Releases, i), r.axis.Moment(&v.Deadlines, i)
			rule.Weight = r.axis.Weight(v.Weights, i)
			if families.OfJob != nil {
				rule.Family = families.OfJob[i]
			}
			if !families.HasTable() {
				rule.Changeover = r.axis.Length(&v.Changeovers, i) + r.axis.Length(&families.Times, 0)
			}
		}
		group.Current = families.SetUpFor(group.Name, "", "")
		scope := families.ScopeOfGroup(group.Name)
		if err := r.checkChangeovers(group, scope); err != nil {
			return err
		}
		if tables[scope] == nil {
			tables[scope] = families.Between(scope, r.axis.Ticks)
		}
		group.Between = tables[scope]
	}
	return nil
}

// checkChangeovers requires of a table that it has those among a machine's families.
func (r timedRows) checkChangeovers(group *Group, scope changeover.Scope) error {
	if !r.families.HasTable() {
		return nil
	}
	var families []int
	firstRow := map[int]int32{}
	for j, rule := range group.Rules {
		if _, met := firstRow[rule.Family]; !met {
			families, firstRow[rule.Family] = append(families, rule.Family), group.Jobs[j].Row
		}
	}
	from, to, found := r.families.FirstMissing(scope, families, group.Current)
	if !found {
		return nil
	}
	return r.errNoChangeover(group.Name, from, to, firstRow[to])
}

// errNoChangeover names a row that has the family to. machine is empty if there is only one.
func (r timedRows) errNoChangeover(machine string, from, to int, row int32) error {
	where := ""
	if machine != "" {
		where = " on " + notice.Quote(machine)
	}
	missing := notice.New("No changeover is given%s from %s to %s, the family in %s. Add it to the table, with 0 if it takes no time.",
		where, notice.Quote(r.families.Names[from]), notice.Quote(r.families.Names[to]), r.view.Place(int(row), r.view.Columns[column.Family]))
	missing.Flag = "changeovers"
	return missing
}
