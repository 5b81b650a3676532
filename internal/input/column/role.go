// Package column says what a table's columns can be for, and reads what their
// headers say.
package column

import "iter"

// A Role is what a column may be for.
type Role int

// The roles, in the order in which they are shown. None is no role.
const (
	None Role = iota
	ID
	Duration
	Setup
	Quantity
	Rate
	Batch
	Crew
	Due
	Delivery
	By
	Unit
	Machine
	Status
	RunsOn // the machine column that was named, where Machine is a guess
	Order
	Step
	Wait
	AfterKey
	Level
	Component
	Weight
	Release
	Deadline
	After
	Family
	Changeover
	other // known, so that it is not taken for part of a longer name

	Count // sizes an array that is indexed by Role
)

// A Kind is the kind of value that a role's cells hold.
type Kind int

// The kinds of value.
const (
	Name   Kind = iota // text that only tells things apart, so its column may serve twice
	Length             // of time
	Moment             // a date, or a time counted from the start
	Factor             // a number without a unit
)

// A Spec declares a role to the reader, the flags, the API and the page.
type Spec struct {
	Kind Kind
	Noun string // in messages
	Want string // what a cell should be, and how to write it

	// Flag, if not empty, is the setting that names the column.
	Flag, Help string
	// Label, if not empty, gives the role a menu on the page. Unset is that menu's
	// choice of no column, and a Rare menu is among the further settings.
	Label, Unset string
	Rare         bool
	// A Rule is one of a shop's rules. It counts only when its column is named.
	Rule bool
	// A Shop role has the book planned as a whole shop. It too counts only when named.
	Shop bool
	// Unasked is the one header that switches a rule on by itself. The forms that
	// come with rules have it, and so a plan written from them keeps its rules.
	Unasked string

	// A column that looks like the role but is not used gets a notice: with what
	// its flag would do, and what holds without it.
	Offer, Without string

	// The spellings of headers, in English, Spanish, Portuguese, German, French,
	// Italian and Chinese. Case, accents, spacing and punctuation do not matter.
	names   string // sure, and also looked for inside longer headers
	symbols string // sure as a whole header only, and yield to a name
	hints   string // taken only when nothing better is there
	likes   string // only bring the notice, so they take no column from another role
	stems   string // likes that many languages share, each with its own endings
	// Of two names in one header, the one of higher rank qualifies the other, and
	// wins: "Job duration" is a duration, and "Setup duration" a setup.
	rank int
}

// Spec is the role's declaration.
func (r Role) Spec() *Spec { return &specs[r] }

// Roles lists every role with its declaration.
func Roles() iter.Seq2[Role, *Spec] {
	return func(yield func(Role, *Spec) bool) {
		for r := None + 1; r < Count && yield(r, r.Spec()); r++ {
		}
	}
}

// Chosen gives the column that serves each role, or −1.
type Chosen [Count]int

// NoneChosen has no column for any role.
func NoneChosen() (c Chosen) {
	for r := range c {
		c[r] = -1
	}
	return c
}

// Uses reports whether a column serves a role that the user can name.
func (c *Chosen) Uses(column int) bool {
	for r, spec := range Roles() {
		if c[r] == column && spec.Flag != "" {
			return true
		}
	}
	return false
}
