package advice

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile/plant"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// What the file says of a whole shop, and the plan does not heed.

// evidenceRows is how many rows show whether orders have steps or links.
const evidenceRows = 10 * sheet.SampleRows

// evidence is the first evidenceRows of the rows that were planned.
func (a *adviser) evidence() []int32 {
	return a.Planned[:min(len(a.Planned), evidenceRows)]
}

// A shopShape is the columns that would make a whole shop of the file. Each is −1 if there is none.
type shopShape struct {
	machine int
	steps
	links
	invented, doubtful []string // values of --by that are no machine, or may not be
	outside            []string // machines that are outside work, and have a queue
	byMachine          bool
}

// isNeeded reports whether only a whole shop's plan can be run.
func (s shopShape) isNeeded() bool {
	return s.areSure || s.byMachine && len(s.invented) > 0 || s.key >= 0 || s.byMachine && len(s.examples) > 0
}

func (a *adviser) findShop() shopShape {
	s := shopShape{machine: max(a.Columns[column.By], a.Columns[column.RunsOn]), byMachine: a.Columns[column.By] >= 0}
	if s.machine < 0 && len(a.Machines) > 0 {
		s.machine = a.Machines[0]
	}
	var names []string
	if a.isShop() {
		names = a.Plant.Queued()
	} else if s.machine >= 0 {
		names = a.Distinct(a.evidence(), s.machine)
		s.invented, s.doubtful = plant.NotMachines(names)
	}
	s.outside = slices.DeleteFunc(names, func(name string) bool { return !plant.IsOutside(name) })
	s.steps = a.findSteps(s.machine)
	s.links = a.findLinks()
	return s
}

// shopFlags plan the file as a whole shop. With fewer, they leave out the refinements.
func (a *adviser) shopFlags(s shopShape, fewer bool) (flags []string) {
	add := func(flag string, at int) {
		if at >= 0 {
			flags = append(flags, flag, a.flagName(at))
		}
	}
	if a.Columns[column.RunsOn] < 0 {
		add("machine-column", s.machine)
	}
	add("order-column", s.order)
	add("step-column", s.step)
	if s.repeat {
		flags = append(flags, "unique", a.flagName(s.order)+","+a.flagName(s.step))
	}
	add("after-column", s.link)
	add("after-key", s.key)
	if listed := a.Listed; len(s.outside) > 0 && !fewer && (listed == "" || strings.Contains(listed, "=")) {
		for _, name := range s.outside {
			listed += "," + name + "=unlimited"
		}
		flags = append(flags, "machines", strings.TrimPrefix(listed, ","))
	}
	if s.byMachine {
		flags = append(flags, "by", "")
	}
	return flags
}

const planShop, planShopLabel = "plan the whole shop", "Plan the whole shop"

func (a *adviser) adviseShop(n *notice.Notice, s shopShape) *notice.Notice {
	const mostMachineColumns = 3
	machines := []int{s.machine}
	if !s.byMachine && a.Columns[column.RunsOn] < 0 { // a work centre may be filled in where the machine is not
		machines = append(machines, a.Machines[:min(len(a.Machines), mostMachineColumns)]...)
	}
	a.drop(s.order, s.step, s.link, s.key)
	for _, at := range machines {
		other := s
		other.machine = at
		if a.advise(n, planShop, planShopLabel, a.shopFlags(other, at != s.machine)...) {
			a.drop(at)
			return n
		}
	}
	a.drop(s.machine)
	return a.adviseOrExplain(n, planShop, planShopLabel, a.shopFlags(s, true)...)
}

// onUnfit lists what makes the plan unfit to run, or is nil.
func (a *adviser) onUnfit(s shopShape) *notice.Notice {
	var faults []string
	if s.areSure {
		faults = append(faults, "does not keep the steps of "+few(s.several)+" in turn")
	}
	if s.byMachine && len(s.invented) > 0 {
		faults = append(faults, "makes a machine of "+describeValues(s.invented))
	}
	if len(s.examples) > 0 {
		faults = append(faults, "ignores "+a.label(max(s.link, a.Columns[column.After]))+", which puts "+few(s.examples))
	}
	if len(faults) == 0 {
		return nil
	}
	n := notice.New("Do not run this plan as it stands. It %s.", strings.Join(faults, ". It "))
	if s.isNeeded() {
		return a.adviseShop(n, s)
	}
	a.drop(s.link)
	purpose, label, flags := column.After.Spec().Offer, "Run those jobs first", []string{"after-column", a.flagName(s.link)}
	// Only a whole shop takes a wait between two jobs.
	if a.advise(n, purpose, label, flags...) || !a.isShop() && a.advise(n, purpose, label, append(flags, "machines", "1")...) {
		return n
	}
	return a.adviseOrExplain(n, purpose, label, flags...)
}

// few keeps a list short enough for a headline.
func few(items []string) string {
	const most = 3
	if len(items) > most {
		items = append(slices.Clip(items[:most]), notice.Number(len(items)-most)+" more")
	}
	return notice.List(items)
}

func describeValues(values []string) string {
	shown := make([]string, len(values))
	for i, value := range values {
		shown[i] = notice.Quote(value)
		if value == "" {
			shown[i] = "blank cells"
		}
	}
	return notice.List(shown)
}

// onMachines speaks of a column of machines that was not heeded in full. isAdvised says that
// the whole shop's flags were given already.
func (a *adviser) onMachines(s shopShape, isAdvised bool) (notes sheet.Log) {
	isHeeded := s.byMachine || a.Columns[column.RunsOn] >= 0
	if s.byMachine && len(s.doubtful) > 0 {
		notes.Add(notice.New("Read as the name of one machine: %s. For a choice, put semicolons between the machines.", notice.QuoteList(s.doubtful)))
	}
	switch {
	case isAdvised || s.machine < 0:
	case !isHeeded:
		notes.Add(a.onUnheeded(s))
	case len(s.outside) > 0:
		n := notice.New("%s seems to be outside work, but its jobs were queued as for one machine.", notice.QuoteList(s.outside))
		if flags := a.shopFlags(s, false); !slices.Contains(flags, "machines") || !a.advise(n, "let them run side by side", "Nothing queues there", flags...) {
			n.Text += " Give it the count unlimited among the machines."
		}
		notes.Add(n)
	case len(s.several) > 0:
		n := notice.New("Rows that share their %s may overlap, or run in any turn: %s.", a.label(s.order), notice.List(s.several))
		a.advise(n, "run them in turn", "Run them in turn", a.shopFlags(s, true)...)
		notes.Add(n)
	}
	return notes
}

func (a *adviser) onUnheeded(s shopShape) *notice.Notice {
	values := a.Distinct(a.Planned, s.machine)
	if len(values) < 2 || slices.Contains(a.Fixed, s.machine) {
		return nil
	}
	if a.isShop() {
		a.drop(s.machine)
		n := notice.New("The column %s was not used: any row may run on any machine.", a.label(s.machine))
		return a.adviseOrExplain(n, "keep each to its own", "Keep each to its own", "machine-column", a.flagName(s.machine))
	}
	n := notice.New("The column %s has several values (%s), but all jobs were planned on one machine.", a.label(s.machine), notice.QuoteList(values))
	if len(s.invented)+len(s.several)+len(s.outside)+len(s.examples) == 0 && a.Columns[column.After] < 0 {
		a.advise(n, "plan each on its own", "Plan each on its own", "by", a.flagName(s.machine))
	}
	return a.adviseShop(n, s)
}

// onGroups points out the columns with few values, when no header that is known names a machine.
func (a *adviser) onGroups(knowsMachine bool) *notice.Notice {
	var columns []int
	for _, at := range a.unused {
		h := a.Header.Headings[at]
		isUnknown := h.Role == column.None && h.Like == column.None && h.Unit == 0 && !h.IsSize && h.NoTime == ""
		if !knowsMachine && isUnknown && a.profiles[at].SortsJobs() {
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
	n := notice.New("The jobs fall into a few groups by %s, but all were planned on one machine.", notice.List(shown))
	if len(columns) > 1 || !a.advise(n, "plan each on its own", "", "by", a.flagName(columns[0])) {
		n.Flag, n.Hint = "by", "If one of those names machines, give it to --by."
	}
	return n
}
