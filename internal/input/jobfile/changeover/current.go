package changeover

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// A Current is the family that a machine or a work centre is set up for.
type Current struct{ Machine, Family string }

// ParseCurrents reads a list such as Lathe=Steel,Mill=Brass, or is nil. Where a name
// has a comma, semicolons part the list.
func ParseCurrents(text string) (currents []Current) {
	separator := ","
	if strings.Contains(text, ";") {
		separator = ";"
	}
	for item := range strings.SplitSeq(strings.TrimSuffix(text, separator), separator) {
		machine, family, found := strings.Cut(item, "=")
		if !found {
			return nil
		}
		currents = append(currents, Current{strings.TrimSpace(machine), strings.TrimSpace(family)})
	}
	return currents
}

// ListCurrents writes them as the setting takes them.
func ListCurrents(currents []Current) string {
	if len(currents) == 1 && currents[0].Machine == "" {
		return currents[0].Family
	}
	var items []string
	for _, c := range currents {
		items = append(items, c.Machine+"="+c.Family)
	}
	if strings.Contains(strings.Join(items, ""), ",") {
		return strings.Join(items, ";") + ";"
	}
	return strings.Join(items, ",")
}

// takeNamed reads the setting if it is a list of machines, and reports whether it is.
func (c *Families) takeNamed(setting string, log *sheet.Log) bool {
	currents := ParseCurrents(setting)
	if currents == nil || c.has(setting) {
		return false
	}
	c.named = map[string]*int{}
	for _, current := range currents {
		switch {
		case !c.machines.Has(current.Machine):
			log.Add(&notice.Notice{Text: "No machine that was planned is called " + notice.Quote(current.Machine) + ", so its current family was not used.", Flag: "current-family"})
			continue
		case current.Family == "": // it takes whichever runs first
			c.named[cell.Key(current.Machine)] = nil
			continue
		case !c.has(current.Family):
			log.Add(&notice.Notice{Text: "No job is of the current family " + notice.Quote(current.Family) + ", so the first on " + notice.Quote(current.Machine) + " needs a changeover.", Flag: "current-family"})
		}
		c.named[cell.Key(current.Machine)] = new(c.number(current.Family))
	}
	return true
}

// namedFor finds a machine, or else its centre, in the setting's list. The only machine has no name.
func (c *Families) namedFor(machine, centre string) (family *int, isNamed bool) {
	if !c.machines.Apart {
		machine = cmp.Or(c.machines.Names...)
	}
	family, isNamed = c.named[cell.Key(machine)]
	if !isNamed && centre != "" {
		family, isNamed = c.named[cell.Key(centre)]
	}
	return family, isNamed
}

// IsNamed reports whether the setting speaks of a machine.
func (c *Families) IsNamed(machine, centre string) bool {
	_, isNamed := c.namedFor(machine, centre)
	return isNamed || c.Current >= 0
}

// SetUpFor is a machine's current family, or nil: the one that the setting names for it, or else
// its own in a table of machines, or else that of all.
func (c *Families) SetUpFor(machine, centre, own string) *int {
	family, isNamed := c.namedFor(machine, centre)
	switch {
	case c.OfJob == nil:
	case isNamed:
		return family
	case own != "":
		return c.Called(own)
	case c.Current >= 0:
		return new(c.Current)
	}
	return nil
}

// Called is the family with a name, or nil.
func (c *Families) Called(name string) *int {
	if !c.has(name) {
		return nil
	}
	return new(c.find(name))
}

// Lacks reports whether a table has no changeover from a current family to one of some others.
func (c *Families) Lacks(scope Scope, families []int, current *int) bool {
	if !c.HasTable() {
		return false
	}
	_, _, found := c.FirstMissing(scope, slices.Compact(slices.Sorted(slices.Values(families))), current)
	return found
}
