package report

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	pretty "github.com/jedib0t/go-pretty/v6/table"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/table"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// sampled is how many rows stand for a long frontier.
const sampled = 20

func frontierVerdict(f *plan.Frontier) string {
	if len(f.Points) == 0 {
		return noDueDates
	}
	// A percentage would say nothing where the values pass through 0.
	proved, widest := 0, int64(0)
	for _, point := range f.Points {
		if widest = max(widest, sequence.GapPerJob(point.Value, point.LowerBound, point.K)); point.Status == ksum.Optimal {
			proved++
		}
	}
	proof := "all proved optimal"
	if proved < len(f.Points) {
		proof = fmt.Sprintf("%s proved optimal, and the others within %s for each job that counts", notice.Number(proved), withUnit(f.Book, widest))
	}
	return fmt.Sprintf("Minimised the sum of the k largest %ses for k = 1 to %s: %s.", f.Problem.Objective, notice.Number(len(f.Points)), proof)
}

// spread picks evenly from a long list, with both its ends.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(most-1)]
	}
	return picked
}

func choiceIDs(f *plan.Frontier, c plan.Choice) []string {
	return each(c.Order, func(j int) string { return f.Counted(j).ID })
}

func (frontiers Frontiers) text(w *bufio.Writer, options Options) error {
	for i, f := range frontiers {
		if heading(w, options, i, f.Machine, frontierVerdict(f)); len(f.Points) == 0 {
			continue
		}
		choices, points := f.Choices, f.Points
		if !options.AllRows {
			choices, points = spread(choices, sampled), spread(points, sampled)
		}
		fmt.Fprintf(w, "\nThe trade-off is among %s:", notice.Count(len(f.Choices), "plan"))
		grid(w, "lrrrl", pretty.Row{"Best for k", inUnit(f.Book, "Worst delay"), inUnit(f.Book, "Total delay"), "Late jobs", "Order"}, each(choices, func(c plan.Choice) pretty.Row {
			ks := notice.Number(c.FirstK)
			if c.LastK > c.FirstK {
				ks += " to " + notice.Number(c.LastK)
			}
			if !options.Orders {
				c.Order = c.Order[:min(len(c.Order), 30)]
			}
			order := notice.Plain(strings.Join(choiceIDs(f, c), " "))
			if !options.Orders {
				order = notice.Short(order, 48)
			}
			return pretty.Row{ks, amount(f.Book, c.Score.Worst), amount(f.Book, c.Score.Total), notice.Number(c.Score.Late), order}
		}))
		grid(w, "rrrlr", pretty.Row{"k", inUnit(f.Book, "Sum of k worst"), "Lower bound", "Status", "In file order"}, each(points, func(p ksum.Point) pretty.Row {
			return pretty.Row{notice.Number(p.K), amount(f.Book, p.Value), amount(f.Book, p.LowerBound), p.Status, amount(f.Book, f.InFile[p.K-1])}
		}))
		if fmt.Fprintln(w); len(points) < len(f.Points) {
			fmt.Fprintln(w, "These rows are a sample. Use --all to list every one.")
		}
		fmt.Fprintln(w, "For the plan at one k, use ksum solve with -k.")
	}
	return nil
}

func (frontiers Frontiers) csv(w *bufio.Writer, options Options) error {
	book := frontiers[0].Book
	out := newCSV(w, book, options)
	record := func(machine string, fields ...string) {
		if book.Columns.By >= 0 {
			fields = append([]string{table.Guard(machine)}, fields...)
		}
		_ = out.Write(fields)
	}
	record(book.ByName(), "k", "value", "lower_bound", "status", "choice", "worst_delay", "total_delay", "late_jobs")
	for _, f := range frontiers {
		for i, c := range f.Choices {
			for _, p := range f.Points[c.FirstK-1 : c.LastK] {
				record(f.Name, strconv.Itoa(p.K), out.number(p.Value), out.number(p.LowerBound), string(p.Status),
					strconv.Itoa(i+1), out.number(c.Score.Worst), out.number(c.Score.Total), strconv.Itoa(c.Score.Late))
			}
		}
	}
	out.Flush()
	return nil
}
