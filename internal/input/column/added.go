package column

import (
	"slices"
	"strings"
)

// AddedPrefix sets a written plan's own columns apart if the user has one of the same name.
const AddedPrefix = "plan_"

// A suffix marks a column that the planner's table did not have, and says what brought
// it. So a plan that is read again can get it afresh.
const (
	JoinedSuffix  = " (joined)"
	RoutingSuffix = " (routing)"
	TimesSuffix   = " (machine times)"
	SpreadSuffix  = " (this row)" // one of several columns of times
)

// Unmarked is a column's name without such a suffix.
func Unmarked(name string) string {
	for _, suffix := range [...]string{JoinedSuffix, RoutingSuffix, TimesSuffix, SpreadSuffix} {
		name = strings.TrimSuffix(name, suffix)
	}
	return name
}

// The columns that only a whole shop's plan gains. It has a row for each step, with the
// cells of the table's row Step.RowOn(machine), and in the id's column the order's id.
const (
	AddedOrder   = "order"   // the order's index in its group, plus 1, since ids may repeat
	AddedStep    = "step"    // Step.Name
	AddedMachine = "machine" // the Name of the machine that the plan chose
)

// The columns that mark a row as pinned or promised. They follow the added ones. They always have
// the prefix, so that they are known wherever they stand, whatever has become of the others.
const (
	PinMark     = AddedPrefix + "pin"     // the step's turn on its machine
	PromiseMark = AddedPrefix + "promise" // yes, on each row of the order
)

// IsMark reports whether a column's name is one of those.
func IsMark(name string) bool {
	return strings.EqualFold(name, PinMark) || strings.EqualFold(name, PromiseMark)
}

// FindMark finds one of those or an added column by its name alone, or is −1.
func (h Header) FindMark(name string) int {
	for _, spelling := range []string{AddedPrefix + name, name} {
		for at, own := range slices.Backward(h.Names) {
			if strings.EqualFold(own, spelling) {
				return at
			}
		}
	}
	return -1
}

// Added names the columns that a written plan gains. Those of rules stand inside
// the block, where a user's column cannot be taken for one. A whole shop's plan also
// passes Shop.Added. Any name may take AddedPrefix, and must if the user has it too.
func Added(weight, changeover bool, ofShop ...string) []string {
	names := append([]string{"position"}, ofShop...)
	if weight {
		names = append(names, "weight")
	}
	if changeover {
		names = append(names, "changeover")
	}
	return append(names, "start", "end", "lateness", "tail")
}

var (
	allAdded    = Added(true, true, AddedOrder, AddedStep, AddedMachine)
	alwaysAdded = Added(false, false)
)

func isAdded(name, added string) bool { return strings.TrimPrefix(name, AddedPrefix) == added }

// EarlierPlan finds the added columns in a plan that is being read again: from the
// first up to but not including to. Without any, the two are equal.
func (h Header) EarlierPlan(chosen *Chosen) (from, to int) {
	for from := range slices.Backward(h.Names) {
		if to := h.blockEnd(from, chosen); to > from {
			return from, to
		}
	}
	return 0, 0
}

// blockEnd is the end of the added columns that begin at from, or 0 if none do. Between
// the position and the marks, any may have been deleted.
func (h Header) blockEnd(from int, chosen *Chosen) int {
	at, isWhole := from, true
	for _, added := range allAdded {
		switch {
		case at < len(h.Names) && isAdded(h.Names[at], added) && !chosen.Uses(at):
			at++
		case at == from:
			return 0
		case slices.Contains(alwaysAdded, added):
			isWhole = false
		}
	}
	marks := at
	for at < len(h.Names) && IsMark(h.Names[at]) && !chosen.Uses(at) {
		at++
	}
	// A position alone before them may be the user's own.
	if !isWhole && (at == marks || marks == from+1) {
		return 0
	}
	return at
}

// FindAdded finds one of the added columns of a written plan, or is −1.
func (h Header) FindAdded(added string) int {
	from, to := h.EarlierPlan(new(NoneChosen()))
	for at := from; at < to; at++ {
		if isAdded(h.Names[at], added) {
			return at
		}
	}
	return -1
}

// IsAddedToShop reports whether a column is one that only a whole shop's plan gains.
func (h Header) IsAddedToShop(at int) bool {
	return at == h.FindAdded(AddedOrder) || at == h.FindAdded(AddedStep) || at == h.FindAdded(AddedMachine)
}

// IsPlan reports whether the header is that of a written plan.
func (h Header) IsPlan() bool {
	from, to := h.EarlierPlan(new(NoneChosen()))
	return from < to
}

// Has reports whether a flag with the given value would find a column by its name.
func (h Header) Has(name string) bool { return h.named(name) >= 0 }
