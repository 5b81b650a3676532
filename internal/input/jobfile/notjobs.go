package jobfile

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// Advice on rows that were planned as jobs of their own, and may not be.

// onRepeats notices an export that has a row for each component of a job.
func (a *adviser) onRepeats() *notice.Notice {
	if a.columns[column.ID] < 0 || len(a.set.Unique) > 0 {
		return nil
	}
	apart := []int{a.columns[column.ID]}
	if steps := a.header.Suggesting(column.Step); len(steps) > 0 && steps[0] != apart[0] {
		apart = append(apart, steps[0])
	}
	if at := max(a.columns[column.By], a.columns[column.Machine]); at >= 0 && len(apart) == 1 {
		apart = append(apart, at)
	}
	alike, firsts := slices.Concat(apart, a.numbers.columns), map[string]int32{}
	for _, row := range a.planned[:min(len(a.planned), 10*sampleRows)] {
		key := a.key(int(row), alike)
		if first, repeated := firsts[key]; repeated && a.text(int(row), column.ID) != "" {
			var names []string
			for _, at := range apart {
				names = append(names, a.flagName(at))
			}
			return notice.New("%s has the same duration and due date in %s, and each such row was planned as a job.", notice.Quote(a.id(row)), a.listRows([]int32{first, row}, false)).
				UseTo("plan repeated rows once", "unique", notice.Shell(strings.Join(names, ",")))
		}
		firsts[key] = row
	}
	return nil
}

// onSteps notices orders that are on several machines.
func (a *adviser) onSteps() *notice.Notice {
	if a.columns[column.By] < 0 {
		return nil
	}
	orders := a.header.Ranked(column.ID)
	for _, at := range slices.Compact(append([]int{a.columns[column.ID]}, orders[:min(len(orders), 1)]...)) {
		if at < 0 || at == a.columns[column.By] {
			continue
		}
		machines, named := make(map[string]string, len(a.planned)), map[string]bool{"": true}
		var spread []string
		for _, row := range a.planned {
			order, machine := a.Cell(int(row), at).Text, a.text(int(row), column.By)
			if first, seen := machines[order]; !seen {
				machines[order] = machine
			} else if !named[order] && !sameValue(first, machine) {
				named[order], spread = true, append(spread, order)
			}
		}
		if len(spread) > 0 {
			return notice.New("On more than one machine: %s. Each machine was planned on its own, so the steps of one order may overlap or run out of turn.", notice.List(spread))
		}
	}
	return nil
}

// onSummaries notices the rows of an outline that sum up those under them.
func (a *adviser) onSummaries() *notice.Notice {
	for at, heading := range a.header.Headings {
		if a.measures(at) {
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
			rows[k], deepest = a.planned[i], max(deepest, levels[i])
		}
		shallow := 0
		for _, level := range levels {
			if level <= deepest {
				shallow++
			}
		}
		example := notice.Shell(a.flagName(at) + ">" + strconv.Itoa(deepest))
		if id := a.columns[column.ID]; numbered || shallow > len(summaries) || len(levels) < len(a.all) {
			if numbered {
				id = at
			}
			if example = "with a condition that only the parts meet"; id >= 0 {
				example = notice.Shell(a.flagName(id)+"!="+a.Cell(int(rows[0]), id).Text) + map[bool]string{true: " and so on"}[len(rows) > 1]
			}
		}
		a.unused = slices.DeleteFunc(a.unused, func(other int) bool { return other == at })
		return notice.New("By the column %s, summaries were planned beside their parts: %s.", a.label(at), a.listRows(rows, false)).UseTo("leave them out", "where", example)
	}
	return nil
}

// levels reads a column as each row's depth in an outline: 1, 2, 2, or numbered 1,
// 1.1, 1.2. It returns nil if the column is neither.
func (a *adviser) levels(at int) (levels []int, numbered bool) {
	var depths []int
	plain, last := true, ""
	for i, row := range a.sample() {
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
	case plain && at != a.columns[column.ID]:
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
				sum, parts = sum+seconds.Size(a.durations.amounts[j]), parts+1
			}
		}
		parents, several = append(parents, i), several || parts > 1
		all = all && math.Abs(sum-seconds.Size(a.durations.amounts[i])) < 1e-6*sum
	}
	return parents, all && several
}
