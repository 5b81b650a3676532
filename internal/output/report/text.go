package report

import (
	"bufio"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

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

// lazily makes each row only while it is needed.
func lazily[T any](items []T, row func(T) []string) iter.Seq[[]string] {
	rows, _ := abridge(len(items), Options{AllRows: true}, func(i int) []string { return row(items[i]) })
	return rows
}

func screenWidth(s string) int {
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text.StringWidthWithoutEscSequences(s)
	}
	return len(s)
}

// abridge returns the rows to show of a list of n, and how many it leaves out.
func abridge(n int, options Options, row func(i int) []string) (rows iter.Seq[[]string], hidden int) {
	if n > fullList && !options.AllRows {
		hidden = n - listHead - listFoot
	}
	return func(yield func([]string) bool) {
		for i := 0; i < n; i++ {
			if i == listHead && hidden > 0 {
				if i += hidden; !yield([]string{"…"}) {
					return
				}
			}
			if !yield(row(i)) {
				return
			}
		}
	}, hidden
}

// The terminal's codes for styles.
const bold, red = "1", "31"

func styled(options Options, code, s string) string {
	if !options.Color || s == "" {
		return s
	}
	return "\x1b[" + code + "m" + s + "\x1b[0m"
}

func heading(w *bufio.Writer, options Options, i int, sentence string) {
	if i > 0 {
		fmt.Fprintln(w)
	}
	fmt.Fprintln(w, styled(options, bold, sentence))
}

func (plans Plans) text(w *bufio.Writer, options Options) error {
	if unfit := plans[0].Book.Unfit; unfit != nil {
		fmt.Fprintf(w, "%s\n\n", strings.TrimSpace(styled(options, red, notice.Plain(unfit.Text))+"\n"+notice.Plain(unfit.Hint)))
	}
	if all := words.LateJobs(plans...); len(plans) > 1 && all != "" {
		fmt.Fprintf(w, "%s\n\n", styled(options, bold, "All machines: "+all))
	}
	for i, p := range plans {
		if headline := words.LateJobs(p); headline == "" {
			heading(w, options, i, p.Titled(words.Verdict(p)))
		} else {
			heading(w, options, i, p.Titled(headline))
			fmt.Fprintln(w, words.Verdict(p))
		}
		if p.Structure != nil {
			explanation(w, p, options)
			continue
		}
		if p.Book.Shop != nil {
			shopText(w, p, options)
		} else {
			scheduleText(w, p, options, "", func(l words.Line) string { return marks(l, options) })
		}
		if len(p.Others) == 0 {
			continue
		}
		if meaning := words.CountsMeaning(p); meaning != "" {
			fmt.Fprintln(w, "*", meaning)
		}
		scores := words.Comparisons(p)
		grid(w, options, "l"+strings.Repeat("r", len(scores[0])-1), scores[0], slices.Values(scores[1:]))
	}
	plans.changesText(w, options)
	return nil
}

func marks(l words.Line, options Options) (marks string) {
	if l.Tail {
		marks = "*"
	}
	if l.Pinned {
		marks += " pinned"
	}
	return strings.TrimSpace(marks + " " + styled(options, red, l.Broken))
}

// withRules adds columns to a grid's header and alignment.
func withRules(header []string, alignment string, columns []words.RuleColumn) ([]string, string) {
	for _, c := range columns {
		side := "l"
		if c.IsNumber {
			side = "r"
		}
		header, alignment = append(header, c.Name), alignment+side
	}
	return header, alignment
}

// scheduleText lists the steps, with a last column of remarks.
func scheduleText(w *bufio.Writer, p *plan.Plan, options Options, remarks string, remark func(words.Line) string) {
	rows, hidden := abridge(len(p.Steps), options, func(i int) []string {
		l := words.LineOf(p, p.Steps[i])
		shortenDates(p.Book, options, &l.Start, &l.End, &l.Due)
		if l.Late {
			l.Lateness = styled(options, red, l.Lateness)
		}
		row := []string{strconv.Itoa(l.Position), notice.Short(l.ID, widestID), l.Start, l.End, l.Duration, l.Due, l.Lateness}
		return append(append(row, l.Rules...), remark(l))
	})
	alignment := "rlrrrrr"
	if p.Book.Dated {
		alignment = "rlllrlr"
	}
	header := []string{"#", "Job", "Start", "End", words.InUnit(p.Book, "Duration"), "Due", words.InUnit(p.Book, "Lateness")}
	header, alignment = withRules(header, alignment, words.RuleColumns(p.Book, p.Steps[0]))
	grid(w, options, alignment+"l", append(header, remarks), rows)
	fmt.Fprintln(w)
	if hidden > 0 {
		fmt.Fprintf(w, "… %s are not shown. Use --all to list them, or -o plan.csv.\n", notice.Count(hidden, "job"))
	}
}
