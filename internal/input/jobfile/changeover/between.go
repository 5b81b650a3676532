package changeover

import (
	"cmp"
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
)

// pairs has, for each change from one family to another, 1 + its index in Times, or 0 if none is given.
// The last row and column are for any family.
type pairs []int32

func (c *Families) index(from, to int) int { return from*(c.any+1) + to }

// given is a table's entry for a change. That of the very pair comes first, then the longer of
// those for one of the two, and then that for any two. Only the first holds within a family.
func (c *Families) given(table pairs, from, to int) int32 {
	if own := table[c.index(from, to)]; own > 0 || from == to {
		return own
	}
	leaving, entering := table[c.index(from, c.any)], table[c.index(c.any, to)]
	if leaving > 0 && entering > 0 && c.Times.Values[leaving-1].Compare(c.Times.Values[entering-1]) > 0 {
		return leaving
	}
	return cmp.Or(entering, leaving, table[c.index(c.any, c.any)])
}

// A Scope says which tables hold on a machine: its own, that of its centre, and that
// for all. An earlier one wins. The zero value has only the last.
type Scope [3]string

// ScopeOf is equal for machines with the same changeovers.
func (c *Families) ScopeOf(machine, centre string) (scope Scope) {
	keys := slices.DeleteFunc([]string{cell.Key(machine), cell.Key(centre)}, func(key string) bool { return c.tables[key] == nil })
	copy(scope[:], keys)
	return scope
}

// ScopeOfGroup is that of a machine that is planned on its own. Its name is empty if it is the only one.
func (c *Families) ScopeOfGroup(name string) Scope {
	if !c.machines.Apart {
		name = cmp.Or(c.machines.Names...)
	}
	return c.ScopeOf(name, "")
}

// lookUp gives the entry of pairs that holds in a scope.
func (c *Families) lookUp(scope Scope) func(from, to int) int32 {
	var tables []pairs
	for _, key := range slices.Compact(scope[:]) {
		tables = append(tables, c.tables[key])
	}
	return func(from, to int) int32 {
		for _, table := range tables {
			if given := c.given(table, c.original(from), c.original(to)); given > 0 {
				return given
			}
		}
		return 0
	}
}

// HasTable reports whether a table gave the changeovers.
func (c *Families) HasTable() bool { return c.tables != nil }

// Longest is the sum, over the jobs, of the longest of these changeovers before each.
func (c *Families) Longest(scaler *cell.Scaler) (sum float64) {
	if !c.HasTable() {
		return float64(len(c.OfJob)) * scaler.Largest(c.Times.Values)
	}
	into := make([]float64, c.any+1)
	for _, table := range c.tables {
		for i, given := range table {
			if to := i % len(into); given > 0 {
				into[to] = max(into[to], scaler.Size(c.Times.Values[given-1]))
			}
		}
	}
	for _, family := range c.OfJob {
		sum += max(into[c.original(family)], into[c.any])
	}
	return sum
}

// Between is the changeover from each family to each, or nil if no table gave them.
func (c *Families) Between(scope Scope, ticks func(cell.Amount) int64) (between [][]int64) {
	if !c.HasTable() {
		return nil
	}
	pair := c.lookUp(scope)
	for from := range c.Names {
		row := make([]int64, len(c.Names))
		for to := range row {
			if given := pair(from, to); given > 0 && from != to {
				row[to] = ticks(c.Times.Values[given-1])
			}
		}
		between = append(between, row)
	}
	return between
}

// FirstMissing finds a changeover that a machine with the given families needs, and the table
// lacks. current is the one that it is set up for, or nil.
func (c *Families) FirstMissing(scope Scope, families []int, current *int) (from, to int, found bool) {
	sources, pair := families, c.lookUp(scope)
	if current != nil {
		sources = append(slices.Clip(families), *current)
	}
	for _, from := range sources {
		for _, to := range families {
			if c.original(to) != c.original(from) && pair(from, to) == 0 {
				return from, to, true
			}
		}
	}
	return 0, 0, false
}
