package changeover

import (
	"slices"

	"github.com/ksum/ksum/internal/input/cell"
)

// pairs has, for each change from one family to another, 1 + its index in Times, or 0 if none is given.
type pairs []int32

// A Scope says which tables hold on a machine: its own, that of its centre, and that
// for all. An earlier one wins. The zero value has only the last.
type Scope [3]string

// ScopeOf is equal for machines with the same changeovers.
func (c *Families) ScopeOf(machine, centre string) (scope Scope) {
	keys := slices.DeleteFunc([]string{cell.Key(machine), cell.Key(centre)}, func(key string) bool { return c.tables[key] == nil })
	copy(scope[:], keys)
	return scope
}

// lookUp gives the entry of pairs that holds in a scope.
func (c *Families) lookUp(scope Scope) func(from, to int) int32 {
	var tables []pairs
	for _, key := range slices.Compact(scope[:]) {
		tables = append(tables, c.tables[key])
	}
	return func(from, to int) int32 {
		for _, table := range tables {
			if given := table[from*len(c.Names)+to]; given > 0 {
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
	into := make([]float64, len(c.Names))
	for _, table := range c.tables {
		for i, given := range table {
			if to := i % len(into); given > 0 {
				into[to] = max(into[to], scaler.Size(c.Times.Values[given-1]))
			}
		}
	}
	for _, family := range c.OfJob {
		sum += into[family]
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
			if given := pair(from, to); given > 0 {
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
			if to != from && pair(from, to) == 0 {
				return from, to, true
			}
		}
	}
	return 0, 0, false
}
