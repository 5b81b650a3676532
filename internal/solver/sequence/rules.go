package sequence

import (
	"iter"
	"math"
	"slices"
)

// NoDeadline is the deadline of a job that has none.
const NoDeadline = math.MaxInt64

// NoFamily is what a machine is set up for if its first job needs no changeover.
const NoFamily = -1

// A Rule is what a shop asks of one job.
type Rule struct {
	Weight, Release, Deadline int64 // the first two are not negative
	Changeover                int64 // its own, paid after a job of another family
	Family                    int
	Undated                   bool  // whether it does not count
	After                     []int // the jobs that must end before it starts
}

// Rules are what sets an instance apart from a plain one.
type Rules struct {
	Jobs    []Rule
	Between [][]int64 // the changeover from each family to each other, or nil
	Current int       // the family that the machine is set up for
}

// Changeover is the time that job j needs on a machine set up for a family.
func (r *Rules) Changeover(from, j int) int64 {
	job := &r.Jobs[j]
	switch {
	case from == job.Family || from == NoFamily:
		return 0
	case r.Between == nil:
		return job.Changeover
	}
	return job.Changeover + r.Between[from][job.Family]
}

// Links counts the predecessors of all jobs.
func (r *Rules) Links() (links int64) {
	for j := range r.Jobs {
		links += int64(len(r.Jobs[j].After))
	}
	return links
}

// TableBytes is the size of Between.
func (r *Rules) TableBytes() int64 { return 8 * int64(len(r.Between)) * int64(len(r.Between)) }

// Counted is the number of jobs that count.
func (in Instance) Counted() int {
	counted := len(in.Jobs)
	for j := 0; in.Rules != nil && j < len(in.Jobs); j++ {
		if in.Rules.Jobs[j].Undated {
			counted--
		}
	}
	return counted
}

// Ends yields each job of an order with its end.
func (in Instance) Ends(order []int) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		end, family := int64(0), NoFamily
		if in.Rules != nil {
			family = in.Rules.Current
		}
		for _, j := range order {
			if in.Rules != nil {
				rule := &in.Rules.Jobs[j]
				end, family = max(end+in.Rules.Changeover(family, j), rule.Release), rule.Family
			}
			end += in.Jobs[j].Duration
			if !yield(j, end) {
				return
			}
		}
	}
}

// Obeys reports whether an order keeps every deadline and predecessor.
func (in Instance) Obeys(order []int) bool {
	if in.Rules == nil {
		return true
	}
	done := make([]bool, len(in.Jobs))
	for j, end := range in.Ends(order) {
		rule := &in.Rules.Jobs[j]
		if end > rule.Deadline || slices.ContainsFunc(rule.After, func(i int) bool { return !done[i] }) {
			return false
		}
		done[j] = true
	}
	return true
}

// PredecessorsFirst rearranges an order as little as it must for every job to
// follow its predecessors: each is pulled in just before the first job that
// needs it. If there is a cycle, it returns that instead, with each job waiting
// for the next.
func (r *Rules) PredecessorsFirst(order []int) (sorted, cycle []int) {
	const open, done = 1, 2
	state, followed := make([]int8, len(r.Jobs)), make([]int32, len(r.Jobs))
	sorted = make([]int, 0, len(order))
	var path []int
	visit := func(j int) {
		if state[j] == 0 {
			state[j], path = open, append(path, j)
		}
	}
	for _, root := range order {
		for visit(root); len(path) > 0; {
			j := path[len(path)-1]
			if int(followed[j]) == len(r.Jobs[j].After) {
				state[j], path, sorted = done, path[:len(path)-1], append(sorted, j)
				continue
			}
			i := r.Jobs[j].After[followed[j]]
			if followed[j]++; state[i] == open {
				return nil, path[slices.Index(path, i):]
			}
			visit(i)
		}
	}
	return sorted, nil
}

// Fits reports whether n × the greatest weight × the span is within
// MaxMagnitude. With rules, the span also has room for the latest release date
// and for the longest changeover before every job.
func (in Instance) Fits() bool {
	if in.Rules == nil {
		return Fits(in.Jobs)
	}
	var longestInto []int64
	for from, row := range in.Rules.Between {
		if from == 0 {
			longestInto = make([]int64, len(row))
		}
		for to, time := range row {
			if to != from {
				longestInto[to] = max(longestInto[to], time)
			}
		}
	}
	// Sums stop growing once they are too large, so that they cannot overflow.
	add := func(sum, term int64) int64 { return min(sum+min(term, MaxMagnitude+1), MaxMagnitude+1) }
	var work, release, farthest, weight int64
	for j, job := range in.Jobs {
		rule := &in.Rules.Jobs[j]
		if work = add(add(work, job.Duration), rule.Changeover); longestInto != nil {
			work = add(work, longestInto[rule.Family])
		}
		release, weight = max(release, rule.Release), max(weight, rule.Weight)
		farthest = max(farthest, job.Due, -max(min(job.Due, rule.Deadline), -math.MaxInt64))
	}
	return max(1, add(add(work, release), farthest)) <= MaxMagnitude/int64(len(in.Jobs))/max(1, weight)
}

// Detached is the instance with lists of predecessors of its own.
func (in Instance) Detached() Instance {
	if in.Rules == nil || in.Rules.Links() == 0 {
		return in
	}
	rules := *in.Rules
	rules.Jobs = slices.Clone(rules.Jobs)
	for j := range rules.Jobs {
		rules.Jobs[j].After = slices.Clone(rules.Jobs[j].After)
	}
	in.Rules = &rules
	return in
}

// WithRules is the instance with rules: its own, or some that ask nothing.
func (in Instance) WithRules() Instance {
	if in.Rules == nil {
		in.Rules = &Rules{Jobs: slices.Repeat([]Rule{{Weight: 1, Deadline: NoDeadline}}, len(in.Jobs)), Current: NoFamily}
	}
	return in
}
