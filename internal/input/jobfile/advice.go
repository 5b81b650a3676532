package jobfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
)

// doneWords are states of a job that needs no plan.
var doneWords = cell.WordSet(`done, closed, complete, completed, finished, resolved, cancelled, canceled, shipped, delivered, teco, clsd,
	erledigt, fertig, abgeschlossen, storniert, terminado, terminada, hecho, cerrado, cancelado, concluído, concluída, finalizado,
	terminé, annulé, completato, 已完成, 完成`)

// An adviser accounts for the columns that the plan did not use.
type adviser struct {
	*values
	set    *settings
	unused []int
	// profiles are those of the unused columns.
	profiles map[int]profile
}

// advise names each column that was not used, with advice where one seems to
// matter by its header or by its cells, and points out rows that may not be jobs.
func advise(v *values, set *settings, log *notes) {
	a := adviser{values: v, set: set, profiles: map[int]profile{}}
	used := a.usedColumns()
	from, to := v.header.EarlierPlan(&v.columns)
	for at, name := range v.header.Names {
		if !slices.Contains(used, at) && (at < from || at >= to) {
			if p := v.profile(at); name != "" || p.filled > 0 {
				a.unused, a.profiles[at] = append(a.unused, at), p
			}
		}
	}
	machines := a.machineColumns()
	knowsMachine := len(machines) > 0 || v.columns[column.By] >= 0
	log.add(a.take(1, func(at int) *notice.Notice { return a.onMachine(at, machines) })...)
	const most = 8 // of a kind, in an export with hundreds of columns
	log.add(a.take(most, a.onRule)...)
	// A column that picked or matched the rows has served, though not as a machine or a rule.
	served := slices.Concat(a.filteredColumns(set), v.join.keys)
	a.unused = slices.DeleteFunc(a.unused, among(served))
	log.add(a.take(2, a.onStatus)...)
	log.add(a.take(1, a.onPredecessors)...)
	log.add(a.take(1, a.onDates)...)
	log.add(slices.DeleteFunc([]*notice.Notice{a.onSummaries(), a.onRepeats(), a.onSteps(), a.onRest(), a.onGroups(knowsMachine)}, func(n *notice.Notice) bool { return n == nil })...)
}

func (a *adviser) usedColumns() []int {
	used := []int{a.columns[column.By]}
	for _, role := range a.read() {
		used = append(used, a.columns[role])
	}
	for _, d := range a.dateColumns() {
		used = append(used, d.clockColumn)
	}
	if a.units.fromColumn {
		used = append(used, a.columns[column.Unit])
	}
	return used
}

// take gathers advice on some of the unused columns, which then need no further mention.
func (a *adviser) take(most int, advice func(at int) *notice.Notice) (notices []*notice.Notice) {
	a.unused = slices.DeleteFunc(a.unused, func(at int) bool {
		if len(notices) == most || a.profiles[at].filled == 0 && len(a.planned) <= sampleRows {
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
func (s *sheet) label(at int) string {
	if s.header.Names[at] == "" {
		return table.Letters(at)
	}
	return notice.Quote(s.header.Names[at])
}

func (s *sheet) flagName(at int) string { return cmp.Or(s.header.Names[at], table.Letters(at)) }

func (a *adviser) onMachine(at int, machines []int) *notice.Notice {
	chosen := func(text string) bool { c, _ := a.parseCondition(text); return c.at == at && c.meets == equal }
	if !slices.Contains(machines, at) || a.columns[column.By] >= 0 || slices.ContainsFunc(a.set.Where, chosen) {
		return nil
	}
	values, name := a.sheet.values(a.planned, at), a.flagName(at)
	if len(values) < 2 {
		return nil
	}
	n := notice.New("The column %s has several values (%s), but all jobs were planned on one machine.", a.label(at), notice.QuoteList(values))
	return n.Offer("Plan each on its own", "by", name).UseTo("plan each on its own", "by", notice.Shell(name)+", or for one of them --where "+notice.Shell(name+"="+cmp.Or(values[0], values[1])))
}

func (a *adviser) onRule(at int) (unused *notice.Notice) {
	heading := a.header.Headings[at]
	for _, role := range slices.Compact([]column.Role{heading.Role, heading.Like}) {
		if role.Spec().Offer == "" || a.columns[role] >= 0 {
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
	case role == column.Weight && a.header.Headings[at].IsRank:
		example += " with --weights " + weightsExample
	case role == column.Family:
		example += " with --changeover 30min"
	case role == column.Changeover && a.columns[column.Family] < 0:
		example += " with --family-column NAME"
	}
	a.addFix(n, role, at)
	return n.UseTo(spec.Offer, spec.Flag, example)
}

func (a *adviser) onStatus(at int) *notice.Notice {
	p, name := a.profiles[at], a.flagName(at)
	done := slices.IndexFunc(p.values, func(text string) bool { return len(text) < 20 && doneWords[cell.Fold(text)] })
	h, varies := a.header.Headings[at], len(p.values) > 1 || p.filled > 0 && p.filled < p.rows
	if looksLike := h.Suggests(column.Status) && varies || done >= 0 && (h.Role == column.None || h.Role == column.Status); !looksLike || len(p.values) > mostKinds {
		return nil
	}
	example := name + "!=VALUE"
	if done >= 0 {
		example = name + "!=" + p.values[done]
	}
	n := notice.New("The column %s was not used: jobs were planned whatever it says (%s).", a.label(at), notice.QuoteList(p.values))
	if done >= 0 {
		n.Offer("Leave out "+p.values[done], "where", example)
	}
	return n.UseTo("leave some out", "where", notice.Shell(example))
}

// onPredecessors knows them by their cells, which name other jobs.
func (a *adviser) onPredecessors(at int) *notice.Notice {
	p := a.profiles[at]
	// Some job comes first, and without blanks any small numbers would pass.
	if a.columns[column.After] >= 0 || a.columns[column.ID] < 0 || p.filled == 0 || p.filled == p.rows || a.header.Headings[at].Like != column.None {
		return nil
	}
	ids := map[string]bool{}
	for _, row := range a.all[:min(len(a.all), 2*sampleRows)] {
		ids[idKey(a.id(row))] = true
	}
	known := 0
	for _, row := range a.sample() {
		first := a.Cell(int(row), at).Text
		if end := strings.IndexAny(first, ",;"); end > 0 {
			first = first[:end]
		}
		if idKey(first) == idKey(a.id(row)) {
			return nil
		} else if ids[idKey(first)] {
			known++
		}
	}
	if 5*known < 4*p.filled {
		return nil
	}
	return a.offer(column.After, at)
}

// onDates knows release dates by their cells: some after the start, and none after its due date.
func (a *adviser) onDates(at int) *notice.Notice {
	if p := a.profiles[at]; !a.dated() || a.columns[column.Release] >= 0 || 2*p.dates <= p.filled || a.header.Headings[at].Score() > column.ByHint {
		return nil
	}
	waits := false
	for i, row := range a.sample() {
		first, _, ok := a.dayRange(int(row), at)
		if ok && a.dues.dates != nil && a.dues.given[i] && first > a.dues.instants[i] {
			return nil
		}
		waits = waits || ok && first > a.set.start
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
		if h := a.header.Headings[at]; !knowsMachine && a.profiles[at].sortsJobs() && h.Role == column.None && h.Like == column.None && h.Unit == 0 && !h.IsSize {
			columns = append(columns, at)
		}
	}
	if len(columns) == 0 {
		return nil
	}
	var shown []string
	for _, at := range columns {
		values := a.profiles[at].values
		shown = append(shown, a.label(at)+" ("+notice.Short(values[0], 12)+", "+notice.Short(values[1], 12)+map[bool]string{true: ", …"}[len(values) > 2]+")")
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
		if len(a.unused) > many && a.profiles[at].filled == 0 && len(a.planned) <= sampleRows {
			empty++
		} else if name := notice.Short(cmp.Or(a.header.Names[at], "column "+table.Letters(at)), 40); !slices.Contains(names, name) {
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
