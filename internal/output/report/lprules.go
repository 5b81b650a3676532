package report

import (
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// maxModelTerms bounds a model with rules, which has a row for each position and
// each family or weight, and one for each predecessor.
const maxModelTerms = 20_000_000

const rulesLegend = `\ s_I   = the changeover before position I
\ With rules, lateness is weighted, and a position may end later than it must,
\ which never lowers the value. late_I_W binds if position I has the W-th weight,
\ and change_I_F if the position before it has the F-th family.
`

// A ruleModel writes the rows that a shop's rules need.
type ruleModel struct {
	*modelWriter
	weights []int64 // the different ones among the jobs that count
	horizon int64   // no order ends later
	lowest  int64   // the threshold is never less
}

func newRuleModel(w *modelWriter) (*ruleModel, error) {
	m, r := w.machine, &ruleModel{modelWriter: w, lowest: lowestThreshold(w.machine)}
	var lastRelease int64
	links := 0
	for j, rule := range m.Rules {
		links += len(rule.After)
		if m.Jobs[j].HasDue {
			r.weights = append(r.weights, rule.Weight)
		}
		var longest int64
		for from := range m.Book.Families {
			longest = max(longest, changeover(m, from, j))
		}
		r.horizon, lastRelease = r.horizon+longest+m.Jobs[j].Duration, max(lastRelease, rule.Release.Ticks)
	}
	slices.Sort(r.weights)
	r.weights, r.horizon = slices.Compact(r.weights), r.horizon+lastRelease
	n, families := len(m.Jobs), len(m.Book.Families)
	if n*n*(len(r.weights)+2*families)+2*n*links > maxModelTerms {
		return nil, notice.New("With %s, %s, %s families and %s the model would have more than %s terms. Use ksum solve, or export a part of the file.",
			notice.Count(n, "job"), notice.Count(len(r.weights), "different weight"), notice.Number(families), notice.Count(links, "predecessor"), notice.Number(maxModelTerms))
	}
	return r, nil
}

// changeover is the time that job j needs after a family.
func changeover(m *plan.Machine, from, j int) int64 {
	switch rule := &m.Rules[j]; {
	case from == rule.Family:
		return 0
	case m.Between != nil:
		return m.Between[from][rule.Family]
	default:
		return rule.Changeover
	}
}

// position writes when a position ends, and what that costs.
func (r *ruleModel) position(i int) {
	m := r.machine
	uses, time := m.Book.Uses, m.Book.Scale
	if fmt.Fprintf(r, " end_%d: c_%d", i, i); i > 1 {
		fmt.Fprintf(r, " - c_%d", i-1)
	}
	if uses.Families {
		fmt.Fprintf(r, " - s_%d", i)
	}
	r.perJob(time, i, " >= 0", func(j int) int64 { return -m.Jobs[j].Duration })
	if uses.Releases {
		fmt.Fprintf(r, " release_%d: c_%d", i, i)
		r.perJob(time, i, " >= 0", func(j int) int64 { return -m.Rules[j].Release.Ticks - m.Jobs[j].Duration })
	}
	if uses.Deadlines {
		fmt.Fprintf(r, " deadline_%d: c_%d", i, i)
		r.perJob(time, i, " <= 0", func(j int) int64 { return -min(r.horizon, m.Problem.Deadlines[j]) })
	}
	r.changeovers(i)
	for class, weight := range r.weights {
		fmt.Fprintf(r, " late_%d_%d: y_%d + r - %s c_%d", i, class+1, i, decimal(m.Book.WeightScale, weight), i)
		r.perJob(m.Book.ValueScale, i, " >= 0", func(j int) int64 {
			if m.Jobs[j].HasDue && m.Rules[j].Weight == weight {
				return weight * m.Jobs[j].Due
			}
			return weight*r.horizon - r.lowest // enough for the row to hold whatever the order
		})
	}
}

func (r *ruleModel) changeovers(i int) {
	m := r.machine
	if i == 1 && m.Current != nil {
		r.WriteString(" change_1: s_1")
		r.perJob(m.Book.Scale, i, " >= 0", func(j int) int64 { return -changeover(m, *m.Current, j) })
	}
	for from := 0; i > 1 && from < len(m.Book.Families); from++ {
		var longest int64
		var members []int
		for j, rule := range m.Rules {
			if longest = max(longest, changeover(m, from, j)); rule.Family == from {
				members = append(members, j+1)
			}
		}
		fmt.Fprintf(r, " change_%d_%d: s_%d", i, from+1, i)
		r.terms(len(members), "", func(member int) string { return modelTerm(m.Book.Scale, -longest, members[member-1], i-1) })
		r.perJob(m.Book.Scale, i, " >= "+decimal(m.Book.Scale, -longest), func(j int) int64 { return -changeover(m, from, j) })
	}
}

// predecessors puts each job in a later position than those that it waits for.
func (r *ruleModel) predecessors() {
	for j, rule := range r.machine.Rules {
		for _, before := range rule.After {
			fmt.Fprintf(r, " after_%d_%d:", j+1, before+1)
			r.terms(len(r.machine.Jobs), " >= 1", func(i int) string { return fmt.Sprintf("+ %d x_%d_%d - %d x_%d_%d", i, j+1, i, i, before+1, i) })
		}
	}
}
