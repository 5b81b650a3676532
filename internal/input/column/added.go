package column

import (
	"slices"
	"strings"
)

// AddedPrefix sets a written plan's own columns apart if the user has one of the same name.
const AddedPrefix = "plan_"

// JoinedSuffix marks a column that came from a second table, so that a plan that
// is read again gets it afresh.
const JoinedSuffix = " (joined)"

// Added names the columns that a written plan gains. Those of rules stand inside
// the block, where a user's column cannot be taken for one.
func Added(weight, changeover bool) []string {
	names := []string{"position"}
	if weight {
		names = append(names, "weight")
	}
	if changeover {
		names = append(names, "changeover")
	}
	return append(names, "start", "end", "lateness", "tail")
}

// EarlierPlan finds the added columns in a plan that is being read again: from the
// first up to but not including to. Without any, the two are equal.
func (h Header) EarlierPlan(chosen *Chosen) (from, to int) {
	isAdded := func(name, added string) bool { return strings.TrimPrefix(name, AddedPrefix) == added }
	blocks := [][]string{Added(false, false), Added(true, false), Added(false, true), Added(true, true)}
	for from := range slices.Backward(h.Names) {
		for _, added := range blocks {
			to := from + len(added)
			found := to <= len(h.Names) && slices.EqualFunc(h.Names[from:to], added, isAdded)
			for at := from; found && at < to; at++ {
				found = !chosen.Uses(at)
			}
			if found {
				return from, to
			}
		}
	}
	return 0, 0
}

// IsPlan reports whether the header is that of a written plan.
func (h Header) IsPlan() bool {
	from, to := h.EarlierPlan(new(NoneChosen()))
	return from < to
}

// Has reports whether a flag with the given value would find a column by its name.
func (h Header) Has(name string) bool { return h.named(name) >= 0 }
