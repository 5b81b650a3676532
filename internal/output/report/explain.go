package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// A term is a word of the thesis, with its meaning.
type term struct{ key, name, meaning string }

var terms = []term{
	{"tail", "Tail", "the k latest jobs, whose delays are summed"},
	{"threshold", "Threshold r", "no tail job is less late than this, and no other job is later"},
	{"lagoon", "Lagoons", "jobs outside the tail with one due date; they run together, in due-date order"},
	{"island", "Islands", "runs of tail jobs between the lagoons"},
	{"pivot", "Pivots", "the first tail job of each due date; from there on its fellows go shortest first"},
	{"moved", "Moved", "without these jobs, the rest are in due-date order (EDD)"},
}

func rowIDs(p *plan.Plan, rows []int) []string {
	return each(rows, func(row int) string { return p.Steps[row].Order.ID })
}

func tailRows(p *plan.Plan) (rows []int) {
	for i, step := range p.Steps {
		if step.Order.Tail {
			rows = append(rows, i)
		}
	}
	return rows
}

func explanation(w *bufio.Writer, p *plan.Plan, options Options) {
	s := p.Structure
	scheduleText(w, p, options, "Part", func(l words.Line) string {
		parts := []string{words.BlockOf(s, l.Position-1)}
		if l.Tail {
			parts = append(parts, "tail")
		}
		if s.IsPivot(l.Position - 1) {
			parts = append(parts, "pivot")
		}
		if _, found := slices.BinarySearch(s.MovedRows, l.Position-1); found {
			parts = append(parts, "moved")
		}
		return strings.Join(parts, ", ")
	})
	listed := func(rows []int) string {
		if list := notice.List(rowIDs(p, rows)); len(rows) > 0 && len(list) <= 24 {
			return list
		}
		return notice.Count(len(rows), "job")
	}
	facts := []string{listed(tailRows(p)), p.Book.WithUnit(s.Threshold), notice.Number(s.Counts[plan.Lagoon]),
		notice.Number(s.Counts[plan.Island]), listed(s.PivotRows), listed(s.MovedRows)}
	var rows [][]string
	for i, t := range terms {
		rows = append(rows, []string{t.name, facts[i], t.meaning})
	}
	fmt.Fprintf(w, "In the terms of the thesis:")
	grid(w, options, "lll", []string{"Term", "Here", "Meaning"}, slices.Values(rows))
	if p.Objective == ksum.Tardiness {
		fmt.Fprintln(w, "\nWith tardiness r is at least 0, and an early job is never in the tail.")
	}
	answer := map[bool]string{true: "yes", false: "no"}
	grid(w, options, "lll", []string{"Normal form", "Holds", "Meaning"}, slices.Values([][]string{
		{"Increasing (theorem 3.5)", answer[s.Increasing], "no job runs after a longer one that is due no earlier"},
		{"Consecutive lagoons (3.12)", answer[s.ConsecutiveLagoons], "each lagoon is in one piece, and they run by due date"},
		{"SPT by pivots (3.17)", answer[s.SPTByPivots], "no longer tail job runs between a tail job and its pivot"},
	}))
}
