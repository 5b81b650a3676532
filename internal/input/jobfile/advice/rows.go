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

// Advice on rows that were planned, and may need no plan.

// doneWords are states of a job that needs no plan.
var doneWords = cell.WordSet(`done, closed, complete, completed, finished, resolved, cancelled, canceled, shipped, delivered, teco, clsd,
	erledigt, fertig, abgeschlossen, storniert, terminado, terminada, hecho, cerrado, cancelado, concluído, concluída, finalizado,
	terminé, annulé, completato, 已完成, 完成`)

var yesWords = cell.WordSet(`y, yes, x, true, ja, sí, sim, oui`)

const longestState = 20

func isDone(text string) bool { return len(text) < longestState && doneWords[cell.Fold(text)] }

// onStatus knows finished jobs by a word, or by a tick or a date under a header that says so.
func (a *adviser) onStatus(at int) *notice.Notice {
	p, h, name := a.profiles[at], a.Header.Headings[at], a.flagName(at)
	headerIsDone := h.Suggests(column.Status) && slices.ContainsFunc(column.Words(a.Header.Names[at]), isDone)
	done := slices.DeleteFunc(slices.Clone(p.Distinct), func(text string) bool { return !isDone(text) && !(headerIsDone && yesWords[cell.Fold(text)]) })
	varies, isPicked := len(p.Distinct) > 1 || p.Filled < p.Rows, slices.Contains(a.PickedBy, at)
	n := notice.New("The column %s was not used: jobs were planned whatever it says (%s).", a.label(at), notice.QuoteList(p.Distinct))
	switch {
	case slices.Contains(a.Fixed, at):
		return nil
	case headerIsDone && p.Dates == p.Filled && p.Filled < p.Rows && !isPicked:
		a.advise(n, "leave out those with a date", "Leave out those with a date", "where", name+"=")
	case len(p.Distinct) > sheet.MostKinds:
		return nil
	case len(done) > 0 && (h.Role == column.None || h.Role == column.Status):
		if isPicked {
			n = notice.New("Jobs with %s under %s were planned too.", notice.QuoteList(done), a.label(at))
		}
		var conditions []string
		for _, state := range slices.Backward(done) {
			conditions = append(conditions, "where", name+"!="+state)
		}
		a.advise(n, "leave those out", "Leave out "+done[0], conditions...)
	case h.Suggests(column.Status) && varies && !isPicked && !h.Suggests(column.Quantity):
		n.Flag, n.Hint = "where", "To leave some out, give --where a condition."
	default:
		return nil
	}
	return n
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
		rows := make([]int32, len(summaries))
		for k, i := range summaries {
			rows[k] = a.Planned[i]
		}
		a.drop(at)
		n := notice.New("By the column %s, summaries were planned beside their parts: %s.", a.label(at), a.ListRows(rows, false))
		if conditions := a.withoutSummaries(at, levels, summaries, numbered); conditions == nil || !a.advise(n, "leave them out", "", conditions...) {
			n.Flag, n.Hint = "where", "To leave them out, give --where a condition that only the parts meet."
		}
		return n
	}
	return nil
}

// withoutSummaries lists settings that leave out those rows and no others, or is nil.
func (a *adviser) withoutSummaries(at int, levels, summaries []int, numbered bool) (conditions []string) {
	deepest, shallow := 0, 0
	for _, i := range summaries {
		deepest = max(deepest, levels[i])
	}
	for _, level := range levels {
		if level <= deepest {
			shallow++
		}
	}
	if !numbered && shallow == len(summaries) && len(levels) == len(a.All) {
		return []string{"where", a.flagName(at) + ">" + strconv.Itoa(deepest)}
	}
	id := a.Columns[column.ID]
	if numbered {
		id = at
	}
	const mostNamed = 8
	if id < 0 || len(summaries) > mostNamed || len(a.Distinct(a.Planned, id)) < len(a.Planned) {
		return nil
	}
	for _, i := range summaries {
		conditions = append(conditions, "where", a.flagName(id)+"!="+a.Cell(int(a.Planned[i]), id).Text)
	}
	return conditions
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

// runningWords are states of a job that is on its machine.
var runningWords = cell.WordSet(`running, in progress, in process, in work, started, wip, läuft, laufend, in arbeit, in bearbeitung,
	begonnen, en curso, en proceso, em andamento, em curso, en cours, in corso, 进行中`)

// OnRunning advises pinning the jobs whose status says that they have begun, or is nil.
func OnRunning(v *sheet.View, facts Facts) *notice.Notice {
	a := adviser{View: v, Facts: facts}
	for at, h := range v.Header.Headings {
		if h.Role != column.None && h.Role != column.Status || v.Columns.Uses(at) && h.Role != column.Status {
			continue
		}
		states := v.Profile(at).Distinct
		if len(states) > sheet.MostKinds || len(states) < 2 {
			continue
		}
		states = slices.DeleteFunc(states, func(text string) bool { return len(text) >= longestState || !runningWords[cell.Fold(text)] })
		var conditions []string
		for _, state := range slices.Backward(states) {
			conditions = append(conditions, "first-where", a.flagName(at)+"="+state)
		}
		n := notice.New("Jobs with %s under %s were planned as if they had not begun.", notice.QuoteList(states), a.label(at))
		if conditions != nil && a.advise(n, "run them first", "Run them first", conditions...) {
			return n
		}
	}
	return nil
}
