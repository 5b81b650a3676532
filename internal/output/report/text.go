package report

import (
	"bufio"
	"fmt"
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
func grid(w *bufio.Writer, alignment string, header table.Row, rows []table.Row) {
	t := table.NewWriter()
	t.Style().Options = table.Options{}
	t.Style().Box.PaddingLeft, t.Style().Box.PaddingRight = "", "  "
	t.Style().Format.Header = text.FormatDefault
	t.SuppressTrailingSpaces()
	var columns []table.ColumnConfig
	for i, side := range alignment {
		align := map[rune]text.Align{'l': text.AlignLeft, 'r': text.AlignRight}[side]
		columns = append(columns, table.ColumnConfig{Number: i + 1, Align: align, AlignHeader: align})
	}
	t.SetColumnConfigs(columns)
	t.AppendHeader(header)
	t.AppendRows(rows)
	fmt.Fprintf(w, "\n%s\n", t.Render())
}

// abridge returns the rows to show of a list of n, and how many it left out.
func abridge(n int, options Options, row func(i int) table.Row) (rows []table.Row, hidden int) {
	for i := 0; i < n; i++ {
		if i == listHead && n > fullList && !options.AllRows {
			hidden = n - listHead - listFoot
			rows, i = append(rows, table.Row{"…"}), i+hidden
		}
		rows = append(rows, row(i))
	}
	return rows, hidden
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
	for i, p := range plans {
		heading(w, options, i, p.Machine, words.Verdict(p))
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
		fmt.Fprintf(w, "* the tail: %s\n", words.TailMeaning(p))
		cells := func(c words.Comparison) table.Row { return table.Row{c.Name, c.Value, c.Late, c.Worst, c.Total} }
		grid(w, "lrrrr", cells(words.ComparisonHeader(p)), each(words.Comparisons(p), cells))
	}
	return nil
}

// scheduleText lists the jobs, with a last column of remarks.
func scheduleText(w *bufio.Writer, p *plan.Plan, options Options, remarks string, remark func(words.Line) string) {
	rows, hidden := abridge(len(p.Rows), options, func(i int) table.Row {
		l := words.LineOf(p, i)
		if l.Late {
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
	grid(w, alignment+"l", append(header, remarks), rows)
	if fmt.Fprintln(w); hidden > 0 {
		fmt.Fprintf(w, "… %s are not shown. Use --all to list them, or -o plan.csv.\n", notice.Count(hidden, "job"))
	}
}
