package advice

import (
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/notice"
)

// steps are the rows that share an order, and were planned as separate jobs.
type steps struct {
	order, step int      // the columns, or −1
	several     []string // the orders with more than one
	areSure     bool     // they are steps, and not the lines of a customer's order
	repeat      bool     // some step has several rows that are alike
	clash       bool     // or several that are not
}

// hasSteps reports whether a whole shop's orders may have several rows.
func (a *adviser) hasSteps() bool {
	return a.Columns[column.Order] >= 0 || a.Parts.Order != nil || a.Header.FindAdded(column.AddedOrder) >= 0
}

// findSteps tries each column of orders with each of steps. Failing those, an order's rows on
// several machines are its steps. machine is that column, or −1.
func (a *adviser) findSteps(machine int) steps {
	found := steps{order: -1, step: -1}
	if a.hasSteps() {
		return found
	}
	const mostTried = 4
	id := a.Columns[column.ID]
	orders := slices.DeleteFunc(a.Header.Ranked(column.ID), func(at int) bool { return at == id || a.Header.Headings[at].Score() <= column.ByHint })
	orders = slices.DeleteFunc(append([]int{id}, orders[:min(len(orders), mostTried)]...), func(at int) bool { return at < 0 || at == machine })
	for _, step := range a.stepColumns(machine, mostTried) {
		for _, order := range orders {
			s := a.stepsBy(order, step, machine)
			if s.areSure && !s.clash {
				return s
			}
			if s.areSure && !found.areSure {
				found = s
			}
		}
	}
	for _, order := range orders {
		if s := a.stepsBy(order, machine, machine); len(s.several) > 0 && !found.areSure && !a.hasLines(order) {
			// An id that comes again in each order is rather the name of a step.
			return steps{order: order, step: -1, several: s.several, areSure: order == id || a.stepsBy(order, id, machine).areSure}
		}
	}
	return found
}

// hasLines reports whether an order's rows are for different products, which need no turn.
func (a *adviser) hasLines(order int) bool {
	rows := a.evidence()
	orders := len(a.Distinct(rows, order))
	return slices.ContainsFunc(a.Header.Ranked(column.ID), func(at int) bool {
		if at == a.Columns[column.ID] {
			return false
		}
		pairs := map[string]bool{}
		for _, row := range rows {
			pairs[a.Key(int(row), []int{order, at})] = true
		}
		return len(pairs) > orders
	})
}

// stepColumns lists some that may name steps, those with numbers first.
func (a *adviser) stepColumns(machine, most int) []int {
	columns := slices.DeleteFunc(a.Header.ByTense(a.Header.Suggesting(column.Step)), func(at int) bool {
		return at == machine || a.Measures(at) || a.Header.Headings[at].Unit != 0 || !a.Profile(at).HoldsCodes()
	})
	columns = columns[:min(len(columns), most)]
	slices.SortStableFunc(columns, func(x, y int) int { return a.Profile(y).Wholes - a.Profile(x).Wholes })
	return columns
}

// stepsBy takes one column for the orders and another for their steps.
func (a *adviser) stepsBy(order, step, machine int) steps {
	s := steps{order: order, step: step}
	if step < 0 || step == order {
		return s
	}
	firstRows, counts, names := map[string]int{}, map[string]int{}, map[string]bool{}
	work := append([]int{machine}, a.Measured...)
	for _, row := range a.evidence() {
		id, key := a.Cell(int(row), order).Text, a.Key(int(row), []int{order, step})
		if id == "" || a.Cell(int(row), step).Text == "" {
			continue
		}
		if first, seen := firstRows[key]; seen {
			s.repeat = true
			s.clash = s.clash || a.Key(first, work) != a.Key(int(row), work) || !a.isCopy(int(row), first)
			continue
		}
		firstRows[key], names[a.Key(int(row), []int{step})] = int(row), true
		counts[cell.Key(id)]++
		if counts[cell.Key(id)] == 2 {
			s.several = append(s.several, id)
		}
	}
	s.repeat = s.repeat && !s.clash
	// Numbers that run through the whole file are a running order. Those of steps begin again.
	beginAgain := len(names) < len(firstRows) || len(counts) == 1
	s.areSure = len(s.several) > 0 && (beginAgain || order == a.Columns[column.ID])
	return s
}

// onTurns notices a column that may say in what turn an order's steps run.
func (a *adviser) onTurns() *notice.Notice {
	if !a.hasSteps() || a.Columns[column.Step] >= 0 {
		return nil
	}
	for _, at := range a.unusedLike(column.Step) {
		n := notice.New("The column %s was not used: an order's steps run as their rows stand.", a.label(at))
		if a.advise(n, "go by it", "Go by it", "step-column", column.Unmarked(a.flagName(at))) {
			a.drop(at)
			return n
		}
	}
	return nil
}

// onRepeats notices rows with one id and the same times. --unique is advised only if they
// differ in nothing but a component, since anything else may tell real work apart.
func (a *adviser) onRepeats(s shopShape) *notice.Notice {
	if a.Columns[column.ID] < 0 || a.IsUnique || a.hasSteps() || s.areSure {
		return nil
	}
	apart := append([]int{a.Columns[column.ID]}, a.stepColumns(s.machine, 1)...)
	if s.machine >= 0 {
		apart = append(apart, s.machine)
	}
	apart = slices.Compact(apart)
	alike, firsts := slices.Concat(apart, a.Measured), map[string]int32{}
	var n *notice.Notice
	areCopies := true
	for _, row := range a.evidence() {
		key := a.Key(int(row), alike)
		first, repeated := firsts[key]
		if !repeated || a.TextOf(int(row), column.ID) == "" {
			firsts[key] = row
			continue
		}
		areCopies = areCopies && a.isCopy(int(row), int(first))
		if n == nil {
			n = notice.New("%s has the same duration and due date in %s, and each such row was planned as a job.", notice.Quote(a.ID(row)), a.ListRows([]int32{first, row}, false))
		}
	}
	if n != nil && areCopies {
		var names []string
		for _, at := range apart {
			names = append(names, a.flagName(at))
		}
		a.advise(n, "plan repeated rows once", "Plan them once", "unique", strings.Join(names, ","))
	}
	return n
}

// isCopy reports whether two rows are alike up to the first column of components. What
// follows that describes the component.
func (a *adviser) isCopy(row, other int) bool {
	from, to := a.Header.EarlierPlan(&a.Columns)
	for at, heading := range a.Header.Headings {
		if cell.Same(a.Cell(row, at).Text, a.Cell(other, at).Text) || from <= at && at < to {
			continue
		}
		return heading.Suggests(column.Component)
	}
	return true
}
