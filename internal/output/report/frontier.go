package report

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// sampled is how many rows stand for a long frontier.
const sampled = 20

func (frontiers Frontiers) text(w *bufio.Writer, options Options) error {
	for i, f := range frontiers {
		heading(w, options, i, f.Titled(words.FrontierVerdict(f)))
		if len(f.Points) == 0 {
			continue
		}
		choices, points := f.Choices, f.Points
		if !options.AllRows {
			choices, points = words.Spread(choices, sampled), words.Spread(points, sampled)
		}
		if len(f.Choices) == 1 {
			w.WriteString("\nOne plan is best for every k")
		} else {
			fmt.Fprintf(w, "\nThe trade-off is among %s", notice.Count(len(f.Choices), "plan"))
		}
		if len(choices) < len(f.Choices) {
			fmt.Fprintf(w, ", of which %d are shown", len(choices))
		}
		w.WriteString(":")
		choicesText(w, options, f, choices)
		grid(w, options, "rrrlr", []string{"k", words.SumOfWorst(f.Book, "k"), "Lower bound", "Status", words.Marked("In file order", f.FileBreaks)}, lazily(points, func(p ksum.Point) []string {
			inFile := "cannot be run"
			if f.InFile != nil {
				inFile = words.Value(f.Scope, f.InFile[p.K-1])
			}
			return []string{notice.Number(p.K), words.Value(f.Scope, p.Value), words.Value(f.Scope, p.LowerBound), string(p.Status), inFile}
		}))
		fmt.Fprintln(w)
		if len(points) < len(f.Points) {
			fmt.Fprintln(w, "These rows are a sample. Use --all to list every one.")
		}
		fmt.Fprintln(w, "For the plan at one k, use ksum solve with -k. For the fewest late, use --objective late-count.")
	}
	return nil
}

// choicesText lists some of a frontier's choices, and then the plan with the fewest late.
func choicesText(w *bufio.Writer, options Options, f *plan.Frontier, choices []plan.Choice) {
	figures, listed := words.Figures(f.Book), "Order"
	if f.Book.Shop != nil {
		listed = "Orders as they end"
	}
	if f.Fewest != nil {
		choices = append(slices.Clip(choices), *f.Fewest)
	}
	header := slices.Concat([]string{"Best for k"}, each(figures, func(f words.Figure) string { return f.Name }), []string{listed})
	grid(w, options, "l"+strings.Repeat("r", len(figures))+"l", header, lazily(choices, func(c plan.Choice) []string {
		if !options.Orders {
			c.Order = c.Order[:min(len(c.Order), 30)]
		}
		order := notice.Plain(strings.Join(each(c.Order, f.ID), " "))
		if !options.Orders {
			order = notice.Short(order, 48)
		}
		return slices.Concat([]string{rangeOfK(c, f.FewestProved)}, each(figures, func(f words.Figure) string { return f.Of(c.Score) }), []string{order})
	}))
}

func rangeOfK(c plan.Choice, fewestProved bool) string {
	switch {
	case c.FirstK == 0 && fewestProved:
		return "Fewest late"
	case c.FirstK == 0:
		return "Fewest late found"
	case c.LastK > c.FirstK:
		return notice.Number(c.FirstK) + " to " + notice.Number(c.LastK)
	}
	return notice.Number(c.FirstK)
}

func (frontiers Frontiers) csv(w *bufio.Writer, options Options) error {
	book := frontiers[0].Book
	out := newCSV(w, book, options)
	record := func(machine string, fields ...string) {
		if book.Columns[column.By] >= 0 {
			fields = append([]string{table.Guard(machine)}, fields...)
		}
		out.write(fields)
	}
	record(book.ByName(), "k", "value", "lower_bound", "status", "choice", "worst_delay", "total_delay", "late_jobs")
	for _, f := range frontiers {
		for i, c := range f.Choices {
			for _, p := range f.Points[c.FirstK-1 : c.LastK] {
				record(f.By, strconv.Itoa(p.K), out.number(book.ValueScale, p.Value), out.number(book.ValueScale, p.LowerBound), string(p.Status),
					strconv.Itoa(i+1), out.number(book.Scale, c.Score.Worst), out.number(book.Scale, c.Score.Total), strconv.Itoa(c.Score.Late))
			}
		}
	}
	return nil
}
