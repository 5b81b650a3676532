// Package advice accounts for the columns that a plan does not use, and points out
// rows that may not be jobs. It only adds notices.
package advice

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/measure"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// Facts are what advice goes by, besides the cells.
type Facts struct {
	Machines []int // the columns that could name machines
	PickedBy []int // those that picked the rows
	Fixed    []int // those of which --where asks for certain values
	Spread   []int // those of times, one for each machine
	IsUnique bool  // --unique was given
	IsShop   bool  // the book is planned as a whole shop

	Sheets []string // of the file
	Start  int64    // of the plan, in Unix seconds
}

// doneWords are states of a job that needs no plan.
var doneWords = cell.WordSet(`done, closed, complete, completed, finished, resolved, cancelled, canceled, shipped, delivered, teco, clsd,
	erledigt, fertig, abgeschlossen, storniert, terminado, terminada, hecho, cerrado, cancelado, concluído, concluída, finalizado,
	terminé, annulé, completato, 已完成, 完成`)

type adviser struct {
	*sheet.View
	read     *measure.Values
	facts    Facts
	unused   []int
	profiles map[int]sheet.Profile // of the unused columns
}

// Give names each column that was not used, with advice where one seems to
// matter by its header or by its cells, and points out rows that may not be jobs.
func Give(v *sheet.View, read *measure.Values, facts Facts, log *sheet.Log) {
	a := adviser{View: v, read: read, facts: facts, profiles: map[int]sheet.Profile{}}
	used := a.usedColumns()
	from, to := v.Header.EarlierPlan(&v.Columns)
	for at, name := range v.Header.Names {
		if !slices.Contains(used, at) && (at < from || at >= to) {
			if p := v.Profile(at); name != "" || p.Filled > 0 {
				a.unused, a.profiles[at] = append(a.unused, at), p
			}
		}
	}
	knowsMachine := len(facts.Machines) > 0 || v.Columns[column.By] >= 0 || facts.IsShop
	log.Add(a.take(1, a.onMachine)...)
	const most = 8 // of a kind, in an export with hundreds of columns
	log.Add(a.take(most, a.onRule)...)
	// A column that picked or matched the rows has served, though not as a machine or a rule.
	served := slices.Concat(facts.PickedBy, v.Joined.Keys)
	a.unused = slices.DeleteFunc(a.unused, sheet.Among(served))
	log.Add(a.take(2, a.onStatus)...)
	log.Add(a.take(1, a.onPredecessors)...)
	log.Add(a.take(1, a.onDates)...)
	log.Add(a.onSummaries(), a.onRepeats(), a.onSteps(), a.onOrders(), a.onTurns(), a.onRest(), a.onGroups(knowsMachine))
}

func (a *adviser) usedColumns() []int {
	used := []int{a.Columns[column.By]}
	for _, role := range a.Roles() {
		used = append(used, a.Columns[role])
	}
	used = append(used, a.facts.Spread...)
	for _, d := range a.read.DateColumns() {
		used = append(used, d.ClockColumn)
	}
	if a.read.Units.FromColumn {
		used = append(used, a.Columns[column.Unit])
	}
	return used
}

// take gathers advice on some of the unused columns, which then need no further mention.
func (a *adviser) take(most int, advice func(at int) *notice.Notice) (notices []*notice.Notice) {
	a.unused = slices.DeleteFunc(a.unused, func(at int) bool {
		if len(notices) == most || a.profiles[at].Filled == 0 && len(a.Planned) <= sheet.SampleRows {
			return false
		}
		n := advice(at)
		if n != nil {
			notices = append(notices, n)
		}
		return n != nil
	})
	return notices
}

// label names a column in a message, and flagName in a setting.
func (a *adviser) label(at int) string {
	if a.Header.Names[at] == "" {
		return table.Letters(at)
	}
	return notice.Quote(a.Header.Names[at])
}

func (a *adviser) flagName(at int) string { return cmp.Or(a.Header.Names[at], table.Letters(at)) }

func (a *adviser) onMachine(at int) *notice.Notice {
	if !slices.Contains(a.facts.Machines, at) || a.Columns[column.By] >= 0 || slices.Contains(a.facts.Fixed, at) {
		return nil
	}
	values, name := a.Distinct(a.Planned, at), a.flagName(at)
	if len(values) < 2 || a.Columns[column.RunsOn] >= 0 {
		return nil
	}
	if a.facts.IsShop {
		return notice.New("The column %s was not used: any row may run on any machine.", a.label(at)).UseTo("keep each to its own", "machine-column", notice.Shell(name))
	}
	n := notice.New("The column %s has several values (%s), but all jobs were planned on one machine.", a.label(at), notice.QuoteList(values))
	n.Offer("Plan each on its own", "by", name).UseTo("plan each on its own", "by", notice.Shell(name)+", or for one of them --where "+notice.Shell(name+"="+cmp.Or(values[0], values[1])))
	n.Hint += " To plan them as one shop, use " + a.shopFlags(at) + "."
	return n
}

// shopFlags are those that plan the file as a whole shop, given its column of machines.
func (a *adviser) shopFlags(machines int) string {
	flags := "--machine-column " + notice.Shell(a.flagName(machines))
	orders, spread := a.spreadOrders(machines)
	if len(spread) == 0 {
		return flags
	}
	flags += " --order-column " + notice.Shell(a.flagName(orders))
	for _, at := range a.Header.Suggesting(column.Step) {
		if at != orders && at != machines {
			return flags + " --step-column " + notice.Shell(a.flagName(at))
		}
	}
	return flags
}

func (a *adviser) onRule(at int) (unused *notice.Notice) {
	heading := a.Header.Headings[at]
	for _, role := range slices.Compact([]column.Role{heading.Role, heading.Like}) {
		if role.Spec().Offer == "" || a.Columns[role] >= 0 {
			continue
		}
		if offer := a.offer(role, at); unused == nil {
			unused = offer
		} else {
			unused.Hint, unused.Fixes = unused.Hint+" "+offer.Hint, append(unused.Fixes, offer.Fixes...)
		}
	}
	return unused
}

// offer says how to make a column serve a role.
func (a *adviser) offer(role column.Role, at int) *notice.Notice {
	spec := role.Spec()
	n, example := notice.New("The column %s was not used.", a.label(at)), notice.Shell(a.flagName(at))
	if spec.Without != "" {
		n = notice.New("The column %s was not used: %s.", a.label(at), spec.Without)
	}
	switch {
	case role == column.Weight && a.Header.Headings[at].IsRank:
		example += " with --weights " + measure.WeightsExample
	case role == column.Family:
		example += " with --changeover 30min"
	case role == column.Changeover && a.Columns[column.Family] < 0:
		example += " with --family-column NAME"
	}
	a.addFix(n, role, at)
	return n.UseTo(spec.Offer, spec.Flag, example)
}

func (a *adviser) onStatus(at int) *notice.Notice {
	p, name := a.profiles[at], a.flagName(at)
	done := slices.IndexFunc(p.Distinct, func(text string) bool { return len(text) < 20 && doneWords[cell.Fold(text)] })
	h, varies := a.Header.Headings[at], len(p.Distinct) > 1 || p.Filled > 0 && p.Filled < p.Rows
	if looksLike := h.Suggests(column.Status) && varies || done >= 0 && (h.Role == column.None || h.Role == column.Status); !looksLike || len(p.Distinct) > sheet.MostKinds {
		return nil
	}
	example := name + "!=VALUE"
	if done >= 0 {
		example = name + "!=" + p.Distinct[done]
	}
	n := notice.New("The column %s was not used: jobs were planned whatever it says (%s).", a.label(at), notice.QuoteList(p.Distinct))
	if done >= 0 {
		n.Offer("Leave out "+p.Distinct[done], "where", example)
	}
	return n.UseTo("leave some out", "where", notice.Shell(example))
}

// onPredecessors knows them by their cells, which name other jobs.
func (a *adviser) onPredecessors(at int) *notice.Notice {
	p := a.profiles[at]
	// Some job comes first, and without blanks any small numbers would pass.
	if a.Columns[column.After] >= 0 || a.Columns[column.ID] < 0 || p.Filled == 0 || p.Filled == p.Rows || a.Header.Headings[at].Like != column.None {
		return nil
	}
	ids := map[string]bool{}
	for _, row := range a.All[:min(len(a.All), 2*sheet.SampleRows)] {
		ids[cell.Key(a.ID(row))] = true
	}
	known := 0
	for _, row := range a.Sample() {
		first := a.Cell(int(row), at).Text
		if end := strings.IndexAny(first, ",;"); end > 0 {
			first = first[:end]
		}
		if cell.Key(first) == cell.Key(a.ID(row)) {
			return nil
		} else if ids[cell.Key(first)] {
			known++
		}
	}
	if 5*known < 4*p.Filled {
		return nil
	}
	return a.offer(column.After, at)
}

// onDates knows release dates by their cells: some after the start, and none after its due date.
func (a *adviser) onDates(at int) *notice.Notice {
	if p := a.profiles[at]; !a.read.Dated() || a.Columns[column.Release] >= 0 || 2*p.Dates <= p.Filled || a.Header.Headings[at].Score() > column.ByHint {
		return nil
	}
	waits := false
	for i, row := range a.Sample() {
		first, _, ok := a.DayRange(int(row), at)
		if ok && a.read.Dues.Dates != nil && a.read.Dues.Given[i] && first > a.read.Dues.Instants[i] {
			return nil
		}
		waits = waits || ok && first > a.facts.Start
	}
	if !waits {
		return nil
	}
	return a.offer(column.Release, at)
}

// onGroups points out the columns with few values, when no header that is known names a machine.
func (a *adviser) onGroups(knowsMachine bool) *notice.Notice {
	var columns []int
	for _, at := range a.unused {
		if h := a.Header.Headings[at]; !knowsMachine && a.profiles[at].SortsJobs() && h.Role == column.None && h.Like == column.None && h.Unit == 0 && !h.IsSize {
			columns = append(columns, at)
		}
	}
	if len(columns) == 0 {
		return nil
	}
	var shown []string
	for _, at := range columns {
		values, more := a.profiles[at].Distinct, ""
		if len(values) > 2 {
			more = ", …"
		}
		shown = append(shown, a.label(at)+" ("+notice.Short(values[0], 12)+", "+notice.Short(values[1], 12)+more+")")
	}
	name := "NAME"
	if len(columns) == 1 {
		name = a.flagName(columns[0])
	}
	return notice.New("The jobs fall into a few groups by %s, but all were planned on one machine.", notice.List(shown)).
		UseTo("plan each on its own", "by", notice.Shell(name)+", or to leave some out --where "+notice.Shell(name+"!=VALUE"))
}

// onRest names the other unused columns. Of very many, the empty ones are only counted.
func (a *adviser) onRest() *notice.Notice {
	const many = 12
	var names []string
	empty := 0
	for _, at := range a.unused {
		if len(a.unused) > many && a.profiles[at].Filled == 0 && len(a.Planned) <= sheet.SampleRows {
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
