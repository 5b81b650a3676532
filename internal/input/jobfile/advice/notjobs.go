package advice

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/sheet"
	"github.com/ksum/ksum/internal/notice"
)

// Advice on rows that were planned as jobs of their own, and may not be.

// onRepeats notices an export that has a row for each component of a job.
func (a *adviser) onRepeats() *notice.Notice {
	if a.Columns[column.ID] < 0 || a.facts.IsUnique || a.hasSteps() {
		return nil
	}
	apart := []int{a.Columns[column.ID]}
	if steps := a.Header.Suggesting(column.Step); len(steps) > 0 && steps[0] != apart[0] {
		apart = append(apart, steps[0])
	}
	if at := max(a.Columns[column.By], a.Columns[column.Machine]); at >= 0 && len(apart) == 1 {
		apart = append(apart, at)
	}
	alike, firsts := slices.Concat(apart, a.Measured), map[string]int32{}
	for _, row := range a.Planned[:min(len(a.Planned), 10*sheet.SampleRows)] {
		key := a.Key(int(row), alike)
		if first, repeated := firsts[key]; repeated && a.TextOf(int(row), column.ID) != "" {
			var names []string
			for _, at := range apart {
				names = append(names, a.flagName(at))
			}
			return notice.New("%s has the same duration and due date in %s, and each such row was planned as a job.", notice.Quote(a.ID(row)), a.ListRows([]int32{first, row}, false)).
				UseTo("plan repeated rows once", "unique", notice.Shell(strings.Join(names, ",")))
		}
		firsts[key] = row
	}
	return nil
}

// onSteps notices orders that are on several machines.
func (a *adviser) onSteps() *notice.Notice {
	if a.Columns[column.By] < 0 {
		return nil
	}
	at, spread := a.spreadOrders(a.Columns[column.By])
	if len(spread) == 0 {
		return nil
	}
	return notice.New("On more than one machine: %s. Each machine was planned on its own, so the steps of one order may overlap or run out of turn.", notice.List(spread)).
		UseTo("keep them in turn", "order-column", notice.Shell(a.flagName(at))+" with --machine-column in place of --by")
}

// spreadOrders lists the orders whose rows differ in a column of machines, with the column that names them.
func (a *adviser) spreadOrders(by int) (at int, spread []string) {
	orders := a.Header.Ranked(column.ID)
	for _, at := range slices.Compact(append([]int{a.Columns[column.ID]}, orders[:min(len(orders), 1)]...)) {
		if at < 0 || at == by {
			continue
		}
		machines, named := make(map[string]string, len(a.Planned)), map[string]bool{"": true}
		for _, row := range a.Planned {
			order, machine := a.Cell(int(row), at).Text, a.Cell(int(row), by).Text
			if first, seen := machines[order]; !seen {
				machines[order] = machine
			} else if !named[order] && !cell.Same(first, machine) {
				named[order], spread = true, append(spread, order)
			}
		}
		if len(spread) > 0 {
			return at, spread
		}
	}
	return -1, nil
}

// hasSteps reports whether a whole shop's orders may have several rows.
func (a *adviser) hasSteps() bool {
	return a.Columns[column.Order] >= 0 || a.Parts.Order != nil || a.Header.FindAdded(column.AddedOrder) >= 0
}

// onOrders notices a whole shop's rows that share an id, and were not planned as its steps.
func (a *adviser) onOrders() *notice.Notice {
	at := a.Columns[column.ID]
	if !a.facts.IsShop || at < 0 || a.Columns[column.Order] >= 0 {
		return nil
	}
	firsts := map[string]int32{}
	for _, row := range a.Planned {
		id := a.ID(row)
		if first, seen := firsts[id]; !seen {
			firsts[id] = row
		} else if a.Numbers[first] != a.Numbers[row] {
			n := notice.New("%s is the id of %s, which were planned as separate orders and may overlap.", notice.Quote(id), a.ListRows([]int32{first, row}, false))
			return n.UseTo("run them in turn", "order-column", notice.Shell(a.flagName(at)))
		}
	}
	return nil
}

// onTurns notices a column that may say in what turn an order's steps run.
func (a *adviser) onTurns() *notice.Notice {
	i := slices.IndexFunc(a.unused, func(at int) bool { return a.Header.Headings[at].Suggests(column.Step) })
	if i < 0 || !a.hasSteps() || a.Columns[column.Step] >= 0 {
		return nil
	}
	at := a.unused[i]
	a.unused = slices.Delete(a.unused, i, i+1)
	return notice.New("The column %s was not used: an order's steps run as their rows stand.", a.label(at)).
		UseTo("go by it", "step-column", notice.Shell(column.Unmarked(a.flagName(at))))
}

// onSummaries notices the rows of an outline that sum up those under them.
func (a *adviser) onSummaries() *notice.Notice {
	for at, heading := range a.Header.Headings {
		if a.Measures(at) || at == a.Columns[column.Step] || at == a.Columns[column.RunsOn] || a.Parts.Order != nil {
			continue
		}
		levels, numbered := a.levels(at)
		summaries, addUp := a.parents(levels)
		// Any small numbers may look like levels, but not with durations that add up.
		if len(summaries) == 0 || !heading.Suggests(column.Level) && !addUp && (!numbered || len(summaries) < 2) {
			continue
		}
		rows, deepest := make([]int32, len(summaries)), 0
		for k, i := range summaries {
			rows[k], deepest = a.Planned[i], max(deepest, levels[i])
		}
		shallow := 0
		for _, level := range levels {
			if level <= deepest {
				shallow++
			}
		}
		example := notice.Shell(a.flagName(at) + ">" + strconv.Itoa(deepest))
		if id := a.Columns[column.ID]; numbered || shallow > len(summaries) || len(levels) < len(a.All) {
			if numbered {
				id = at
			}
			example = "with a condition that only the parts meet"
			if id >= 0 {
				example = notice.Shell(a.flagName(id) + "!=" + a.Cell(int(rows[0]), id).Text)
				if len(rows) > 1 {
					example += " and so on"
				}
			}
		}
		a.unused = slices.DeleteFunc(a.unused, func(other int) bool { return other == at })
		return notice.New("By the column %s, summaries were planned beside their parts: %s.", a.label(at), a.ListRows(rows, false)).UseTo("leave them out", "where", example)
	}
	return nil
}

// levels reads a column as each row's depth in an outline: 1, 2, 2, or numbered 1,
// 1.1, 1.2. It returns nil if the column is neither.
func (a *adviser) levels(at int) (levels []int, numbered bool) {
	var depths []int
	plain, last := true, ""
	for i, row := range a.Sample() {
		text := a.Cell(int(row), at).Text
		if text == "" || strings.Trim(text, "0123456789.") != "" {
			return nil, false
		}
		level, err := strconv.Atoi(text)
		plain = plain && err == nil && level < 20 && (i == 0 || levels[0] <= level && level <= levels[i-1]+1)
		numbered = numbered || text == last+".1"
		levels, depths, last = append(levels, level), append(depths, strings.Count(text, ".")), text
	}
	switch {
	case numbered:
		return depths, true
	case plain && at != a.Columns[column.ID]:
		return levels, false
	}
	return nil, false
}

// parents lists the planned rows that have deeper ones under them, and reports
// whether each takes as long as its parts together, of which some has several.
func (a *adviser) parents(levels []int) (parents []int, addUp bool) {
	seconds := cell.NewScaler(cell.Hour, 1)
	all, several := true, false
	for i := 0; i+1 < len(levels); i++ {
		if levels[i+1] <= levels[i] {
			continue
		}
		sum, parts := 0.0, 0
		for j := i + 1; j < len(levels) && levels[j] > levels[i]; j++ {
			if levels[j] == levels[i+1] {
				sum, parts = sum+seconds.Size(a.read.Durations.Values[j]), parts+1
			}
		}
		parents, several = append(parents, i), several || parts > 1
		all = all && math.Abs(sum-seconds.Size(a.read.Durations.Values[i])) < 1e-6*sum
	}
	return parents, all && several
}
