package ksum

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ksum/ksum/internal/solver/sequence"
)

// NoDeadline stands in [Problem].Deadlines for a job that has none.
const NoDeadline = sequence.NoDeadline

// Changeovers say how long the machine needs between jobs of different families.
// That is the later job's Own time plus the time Between the two families. It may
// pass while the job waits for its release date.
type Changeovers struct {
	Families []int   // of each job, numbered from 0
	Own      []int64 // of each job, or nil
	// Between[from][to] is nil or square. It need not be symmetric, nor obey the
	// triangle inequality. Its diagonal is ignored, as are the families that are not in use.
	Between [][]int64
	// Current is the family that the machine is set up for. If it is nil, the
	// first job needs no changeover.
	Current *int

	_ struct{}
}

// A CycleError refuses jobs that wait for each other. A job also waits for those
// that First puts before it.
type CycleError struct {
	Jobs []int // each waits for the next, and the last for the first

	_ struct{}
}

func (e *CycleError) Error() string {
	return fmt.Sprintf("ksum: the jobs %v wait for each other; change After or First", e.Jobs)
}

// A ConflictError proves that no order keeps every deadline.
type ConflictError struct {
	// Jobs have deadlines that cannot all be kept, even if all other deadlines are
	// dropped. Unless that takes too long to find out, the rest of them can be kept
	// without any one.
	Jobs []int
	// Late is above 0. In any order, one of Jobs ends at least this long after its deadline.
	Late int64

	_ struct{}
}

func (e *ConflictError) Error() string {
	return fmt.Sprintf("ksum: the deadlines of the jobs %v cannot all be kept: one would end %d late", e.Jobs, e.Late)
}

// ErrNoOrder is wrapped, along with the reason, by the error for a search that
// ended with no order that keeps the deadlines, and no proof that there is none.
var ErrNoOrder = errors.New("no order that keeps the deadlines was found")

// rules checks the problem's rules and puts them into the solvers' form, which borrows
// the lists of predecessors. It returns nil if none has any effect.
func (p Problem) rules() (*sequence.Rules, error) {
	if err := p.checkRules(); err != nil {
		return nil, err
	}
	c, plain := &p.Changeovers, true
	for j := 0; j < len(p.Jobs) && plain; j++ {
		plain = at(p.Weights, j, 1) == 1 && at(p.Releases, j, 0) <= 0 && at(p.Deadlines, j, NoDeadline) == NoDeadline &&
			len(at(p.After, j, nil)) == 0 && at(c.Own, j, 0) == 0 && !p.Jobs[j].Undated
	}
	if plain && len(c.Between) == 0 {
		return nil, nil
	}
	rules := &sequence.Rules{Jobs: make([]sequence.Rule, len(p.Jobs)), Current: sequence.NoFamily}
	for j := range rules.Jobs {
		rules.Jobs[j] = sequence.Rule{Weight: at(p.Weights, j, 1), Release: max(0, at(p.Releases, j, 0)), Deadline: at(p.Deadlines, j, NoDeadline),
			After: at(p.After, j, nil), Family: at(c.Families, j, 0), Changeover: at(c.Own, j, 0), Undated: p.Jobs[j].Undated}
	}
	if c.Current != nil {
		rules.Current = *c.Current
	}
	if err := c.copyTable(rules); err != nil {
		return nil, err
	}
	return rules, checkCycles(rules, p.First)
}

// copyTable checks and copies the part of Between that is in use, and numbers the
// families afresh. So many small problems can share one large table.
func (c *Changeovers) copyTable(rules *sequence.Rules) error {
	if len(c.Between) == 0 {
		return nil
	}
	var used []int
	numbers := map[int]int{}
	renumber := func(family *int) {
		if _, known := numbers[*family]; !known {
			numbers[*family], used = len(used), append(used, *family)
		}
		*family = numbers[*family]
	}
	for j := range rules.Jobs {
		renumber(&rules.Jobs[j].Family)
	}
	if c.Current != nil {
		renumber(&rules.Current)
	}
	for _, from := range used {
		row := make([]int64, len(used))
		for i, to := range used {
			row[i] = c.Between[from][to]
			if row[i] < 0 {
				return fmt.Errorf("ksum: Changeovers.Between[%d][%d] is %d, but cannot be negative", from, to, row[i])
			}
		}
		rules.Between = append(rules.Between, row)
	}
	return nil
}

// at is a job's entry in one of a problem's lists, which may be empty.
func at[T any](list []T, j int, otherwise T) T {
	if len(list) == 0 {
		return otherwise
	}
	return list[j]
}

func (p Problem) checkRules() error {
	n, c := len(p.Jobs), &p.Changeovers
	families := cmp.Or(len(c.Between), math.MaxInt32)
	err := cmp.Or(
		checkLength("Weights", len(p.Weights), n), checkLength("Releases", len(p.Releases), n), checkLength("Deadlines", len(p.Deadlines), n),
		checkLength("After", len(p.After), n), checkLength("Changeovers.Families", len(c.Families), n), checkLength("Changeovers.Own", len(c.Own), n),
		checkRange("Weights", p.Weights, math.MaxInt64), checkRange("Changeovers.Own", c.Own, math.MaxInt64), checkRange("Changeovers.Families", c.Families, families-1))
	for j := 0; j < len(p.After) && err == nil; j++ {
		if slices.ContainsFunc(p.After[j], func(i int) bool { return i < 0 || i >= n }) {
			err = checkRange(fmt.Sprintf("After[%d]", j), p.After[j], n-1)
		}
	}
	for from := 0; from < len(c.Between) && err == nil; from++ {
		if len(c.Between[from]) != families {
			err = fmt.Errorf("ksum: Changeovers.Between[%d] has %d entries, but needs one for each of the %d families", from, len(c.Between[from]), families)
		}
	}
	switch {
	case err != nil:
		return err
	case len(c.Families) == 0 && (len(c.Own)+len(c.Between) > 0 || c.Current != nil):
		return errors.New("ksum: Changeovers needs Families, with one entry for each job")
	case c.Current != nil && (*c.Current < 0 || *c.Current >= families):
		return fmt.Errorf("ksum: Changeovers.Current is %d, but must be from 0 to %d", *c.Current, families-1)
	}
	return nil
}

func checkLength(name string, length, n int) error {
	if length != 0 && length != n {
		return fmt.Errorf("ksum: %s has %d entries, but needs one for each of the %d jobs, or none", name, length, n)
	}
	return nil
}

func checkRange[T int | int64](name string, list []T, most T) error {
	for i, value := range list {
		if value < 0 {
			return fmt.Errorf("ksum: %s[%d] is %d, but cannot be negative", name, i, value)
		}
		if value > most {
			return fmt.Errorf("ksum: %s[%d] is %d, but must be from 0 to %d", name, i, value, most)
		}
	}
	return nil
}

func checkCycles(rules *sequence.Rules, first []int) error {
	if _, cycle := rules.PredecessorsFirst(sequence.Identity(len(rules.Jobs))); cycle != nil {
		return &CycleError{Jobs: cycle}
	}
	done := make([]bool, len(rules.Jobs))
	for _, j := range first {
		for _, i := range rules.Jobs[j].After {
			if !done[i] {
				return &CycleError{Jobs: []int{j, i}}
			}
		}
		done[j] = true
	}
	return nil
}
