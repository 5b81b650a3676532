// Package advice accounts for the columns that a plan does not use, and points out what a
// planner would doubt. It only adds notices. The flags that it advises have been tried on the file.
package advice

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Facts are what advice goes by, besides the cells.
type Facts struct {
	// Try reads the file with further settings, given as flag and value in turn. It fails if
	// that does, or if rows are lost that no --where or --unique among them asks to leave out.
	Try func(settings ...string) error

	Machines []int // the columns that could name machines
	PickedBy []int // those that picked the rows
	Fixed    []int // those of which --where asks for certain values
	Spread   []int // those of times, one for each machine
	IsUnique bool  // --unique was given
	HasUnit  bool  // so was --unit

	// Plant is nil unless the book is planned as a whole shop.
	Plant *plant.Plant
	// Elsewhere lists the links that were not kept, since they join two machines.
	Elsewhere []string
	// The lengths that no column of the jobs gave. Wait is nil unless there is a Plant.
	Changeovers, Wait *sheet.Lengths

	// The values of --weights, --machines, --changeover and --wait, which advice builds on.
	Weights, Listed, OneChangeover, OneWait string

	Sheets []string // of the file
	Start  int64    // of the plan, in Unix seconds
	Unit   string   // of the results, or empty
}

// ErrUntried is Try's answer once trials have taken their share of the time.
var ErrUntried = errors.New("not tried")

type adviser struct {
	*sheet.View
	Facts
	read     *measure.Values
	unused   []int
	profiles map[int]sheet.Profile // of the unused columns
}

// Give names each column that was not used, with advice where one seems to matter by its
// header and its cells. unfit is nil, unless the plan must not be run as it stands.
func Give(v *sheet.View, read *measure.Values, facts Facts) (unfit *notice.Notice, notes sheet.Log) {
	a := adviser{View: v, read: read, Facts: facts, profiles: map[int]sheet.Profile{}}
	used := a.usedColumns()
	from, to := v.Header.EarlierPlan(&v.Columns)
	for at, name := range v.Header.Names {
		if !slices.Contains(used, at) && (at < from || at >= to) && !column.IsMark(name) {
			if p := v.Profile(at); name != "" || p.Filled > 0 {
				a.unused, a.profiles[at] = append(a.unused, at), p
			}
		}
	}
	knowsMachine := len(facts.Machines) > 0 || v.Columns[column.By] >= 0 || a.isShop()
	shop := a.findShop()
	unfit = a.onUnfit(shop)
	notes.Add(a.onMachines(shop, unfit != nil && shop.isNeeded())...)
	notes.Add(a.onRemaining(column.Duration), a.onRemaining(column.Quantity), a.onQuantity(), a.onCrew(), a.onRanks())
	const most = 8 // of a kind, in an export with hundreds of columns
	notes.Add(a.take(most, a.onRule)...)
	notes.Add(a.take(2, a.onStatus)...)
	// A column that picked or matched the rows has served, though not as a machine or a rule.
	a.drop(slices.Concat(facts.PickedBy, v.Joined.Keys)...)
	notes.Add(a.take(1, a.onPredecessors)...)
	notes.Add(a.take(1, a.onDates)...)
	notes.Add(a.onSummaries(), a.onRepeats(shop), a.onTurns(), a.onRest(), a.onGroups(knowsMachine))
	notes.Add(a.onUnits()...)
	notes.Add(a.onNoTime(), a.onGiants(), a.onFarDates(), a.onUnixTimes())
	return unfit, notes
}

func (a *adviser) isShop() bool { return a.Plant != nil }

func (a *adviser) usedColumns() []int {
	used := slices.Concat([]int{a.Columns[column.By]}, a.Spread, a.Families, slices.Collect(maps.Values(a.read.Units.Columns)))
	for _, role := range a.Roles() {
		used = append(used, a.Columns[role])
	}
	for _, d := range a.read.DateColumns() {
		used = append(used, d.ClockColumn)
	}
	return used
}

// take gathers advice on some of the unused columns, which then need no further mention.
func (a *adviser) take(most int, advice func(at int) *notice.Notice) (notices []*notice.Notice) {
	for _, at := range slices.Clone(a.unused) {
		if len(notices) == most || a.isEmpty(at) {
			continue
		}
		if n := advice(at); n != nil {
			notices = append(notices, n)
			a.drop(at)
		}
	}
	return notices
}

func (a *adviser) drop(columns ...int) { a.unused = slices.DeleteFunc(a.unused, sheet.Among(columns)) }

func (a *adviser) isEmpty(at int) bool {
	return a.profiles[at].Filled == 0 && len(a.Planned) <= sheet.SampleRows
}

// unusedLike lists the unused columns with cells whose headers suggest a role, the likeliest first.
func (a *adviser) unusedLike(role column.Role) []int {
	return slices.DeleteFunc(a.Header.ByTense(a.Header.Suggesting(role)), func(at int) bool { return !slices.Contains(a.unused, at) || a.isEmpty(at) })
}

// advise adds settings to a notice if they work on the file, and reports whether they do.
func (a *adviser) advise(n *notice.Notice, purpose, label string, settings ...string) bool {
	if a.Try(settings...) != nil {
		return false
	}
	n.Advise(purpose, label, settings...)
	return true
}

// adviseOrExplain otherwise says what stands in their way.
func (a *adviser) adviseOrExplain(n *notice.Notice, purpose, label string, settings ...string) *notice.Notice {
	err := a.Try(settings...)
	if err == nil {
		return n.Advise(purpose, label, settings...)
	}
	if obstacle, ok := errors.AsType[*notice.Notice](err); ok {
		lines := strings.Split(obstacle.Text, "\n")
		var flags []string
		for pair := range slices.Chunk(settings, 2) {
			if pair[1] != "" {
				flags = append(flags, "--"+pair[0])
			}
		}
		n.Hint = "After that, " + notice.List(flags) + " will serve."
		n.Text += " To " + purpose + ", this must be mended first. " + strings.TrimSpace(lines[min(1, len(lines)-1)])
	}
	return n
}

// label names a column in a message, and flagName in a setting.
func (a *adviser) label(at int) string {
	if a.Header.Names[at] == "" {
		return table.Letters(at)
	}
	return notice.Quote(a.Header.Names[at])
}

func (a *adviser) flagName(at int) string {
	if found, err := a.Header.Find("", a.Header.Names[at]); err == nil && found == at {
		return a.Header.Names[at]
	}
	return strconv.Itoa(at + 1)
}

// onRest names the other unused columns. Of very many, the empty ones are only counted.
func (a *adviser) onRest() *notice.Notice {
	const many = 12
	var names []string
	empty := 0
	for _, at := range a.unused {
		if len(a.unused) > many && a.isEmpty(at) {
			empty++
		} else if name := notice.Short(cmp.Or(a.Header.Names[at], "column "+table.Letters(at)), 40); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if empty > 0 {
		names = append(names, notice.Count(empty, "empty column"))
	}
	if len(names) == 0 {
		return nil
	}
	return notice.New("Not used: %s.", strings.Join(names, ", "))
}
