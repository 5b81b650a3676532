package report

import (
	"bufio"
	"fmt"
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
		fmt.Fprintf(w, "\nThe trade-off is among %s", notice.Count(len(f.Choices), "plan"))
		if len(choices) < len(f.Choices) {
			fmt.Fprintf(w, ", of which %d are shown", len(choices))
		}
		w.WriteString(":")
		listed := "Order"
		if f.Book.Shop != nil {
			listed = "Orders as they end"
		}
		grid(w, options, "lrrrl", []string{"Best for k", words.InUnit(f.Book, "Worst delay"), words.InUnit(f.Book, "Total delay"), "Late " + words.Job(f.Book) + "s", listed}, lazily(choices, func(c plan.Choice) []string {
			ks := notice.Number(c.FirstK)
			if c.LastK > c.FirstK {
				ks += " to " + notice.Number(c.LastK)
			}
			if !options.Orders {
				c.Order = c.Order[:min(len(c.Order), 30)]
			}
			order := notice.Plain(strings.Join(each(c.Order, f.ID), " "))
			if !options.Orders {
				order = notice.Short(order, 48)
			}
			return []string{ks, words.Amount(f.Book, c.Score.Worst), words.Amount(f.Book, c.Score.Total), notice.Number(c.Score.Late), order}
		}))
		grid(w, options, "rrrlr", []string{"k", words.SumOfWorst(f.Book, "k"), "Lower bound", "Status", words.Marked("In file order", f.FileBreaks)}, lazily(points, func(p ksum.Point) []string {
			inFile := "cannot be run"
			if f.InFile != nil {
				inFile = words.Value(f.Book, f.InFile[p.K-1])
			}
			return []string{notice.Number(p.K), words.Value(f.Book, p.Value), words.Value(f.Book, p.LowerBound), string(p.Status), inFile}
		}))
		fmt.Fprintln(w)
		if len(points) < len(f.Points) {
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
