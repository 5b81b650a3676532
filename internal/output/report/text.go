package report

import (
	"bufio"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

const (
	// A list longer than fullList shows only its first and last rows.
	fullList, listHead, listFoot = 60, 20, 15
	widestID                     = 32
)

// grid writes aligned columns. alignment has an l or an r for each.
func grid(w *bufio.Writer, options Options, alignment string, header table.Row, rows []table.Row) {
	longGrid(w, options, alignment, header, slices.Values(rows))
}

// lazily makes each row only while it is needed.
func lazily[T any](items []T, row func(T) table.Row) iter.Seq[table.Row] {
	rows, _ := abridge(len(items), Options{AllRows: true}, func(i int) table.Row { return row(items[i]) })
	return rows
}

func screenWidth(s string) int {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text.StringWidthWithoutEscSequences(s)
	}
	return len(s)
}

// abridge returns the rows to show of a list of n, and how many it leaves out.
func abridge(n int, options Options, row func(i int) table.Row) (rows iter.Seq[table.Row], hidden int) {
	if n > fullList && !options.AllRows {
		hidden = n - listHead - listFoot
	}
	return func(yield func(table.Row) bool) {
		for i := 0; i < n; i++ {
			if i == listHead && hidden > 0 {
				if i += hidden; !yield(table.Row{"…"}) {
					return
				}
			}
			if !yield(row(i)) {
				return
			}
		}
	}, hidden
}

func styled(options Options, code, s string) string {
	if !options.Color || s == "" {
		return s
	}
	return "\x1b[" + code + "m" + s + "\x1b[0m"
}

func heading(w *bufio.Writer, options Options, i int, m *plan.Machine, sentence string) {
	if i > 0 {
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, styled(options, "1", m.Titled(sentence)))
}

func (plans Plans) text(w *bufio.Writer, options Options) error {
	if len(plans) > 1 {
		fmt.Fprintf(w, "%s\n\n", styled(options, "1", "All machines: "+words.Headline(plans...)))
	}
	for i, p := range plans {
		if headline := words.Headline(p); headline == "" {
			heading(w, options, i, p.Machine, words.Verdict(p))
		} else {
			heading(w, options, i, p.Machine, headline)
			fmt.Fprintln(w, words.Verdict(p))
		}
		if p.Structure != nil {
			explanation(w, p, options)
			continue
		}
		scheduleText(w, p, options, "", func(l words.Line) string {
			return strings.TrimSpace(map[bool]string{true: "*"}[l.Tail] + map[bool]string{true: " pinned"}[l.Pinned] + " " + styled(options, "31", l.Broken))
		})
		if len(p.Others) == 0 {
			continue
		}
		if meaning := words.CountsMeaning(p); meaning != "" {
			fmt.Fprintln(w, "*", meaning)
		}
		cells := func(c words.Comparison) table.Row { return table.Row{c.Name, c.Value, c.Late, c.Worst, c.Total} }
		grid(w, options, "lrrrr", cells(words.ComparisonHeader(p)), each(words.Comparisons(p), cells))
	}
	return nil
}

// scheduleText lists the jobs, with a last column of remarks.
func scheduleText(w *bufio.Writer, p *plan.Plan, options Options, remarks string, remark func(words.Line) string) {
	rows, hidden := abridge(len(p.Rows), options, func(i int) table.Row {
		l := words.LineOf(p, i)
		if shortenDates(p.Book, options, &l.Start, &l.End, &l.Due); l.Late {
			l.Lateness = styled(options, "31", l.Lateness)
		}
		row := table.Row{l.Position, notice.Short(l.ID, widestID), l.Start, l.End, l.Duration, l.Due, l.Lateness}
		for _, text := range l.Rules {
			row = append(row, text)
		}
		return append(row, remark(l))
	})
	alignment := "rlrrrrr"
	if p.Book.Dated {
		alignment = "rlllrlr"
	}
	header := table.Row{"#", "Job", "Start", "End", words.InUnit(p.Book, "Duration"), "Due", words.InUnit(p.Book, "Lateness")}
	for _, c := range words.RuleColumns(p.Book) {
		header, alignment = append(header, c.Name), alignment+map[bool]string{true: "r", false: "l"}[c.IsNumber]
	}
	longGrid(w, options, alignment+"l", append(header, remarks), rows)
	if fmt.Fprintln(w); hidden > 0 {
		fmt.Fprintf(w, "… %s are not shown. Use --all to list them, or -o plan.csv.\n", notice.Count(hidden, "job"))
	}
}
