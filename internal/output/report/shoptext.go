package report

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// shopText writes a whole shop's bottleneck, late orders, machines and steps.
func shopText(w *bufio.Writer, p *plan.Plan, options Options) {
	if bottleneck := words.Bottleneck(p); bottleneck != "" {
		fmt.Fprintln(w, bottleneck)
	}
	if late := words.LateFirst(p); len(late) > 0 {
		lateText(w, p, late, options)
	}
	loads := words.Loads(p)
	rows, hidden := abridge(len(p.Lanes), options, func(i int) []string { return loads[i+1] })
	grid(w, options, "lrrrrrr", loads[0], rows)
	noteHidden(w, hidden, "machine")
	stepsText(w, p, options)
	fmt.Fprintln(w)
}

func noteHidden(w *bufio.Writer, hidden int, noun string) {
	if hidden > 0 {
		fmt.Fprintf(w, "… %s are not shown. Use --all to list them.\n", notice.Count(hidden, noun))
	}
}

// timeSide aligns a column of times: dates to the left, and numbers to the right.
func timeSide(s *plan.Scope) string {
	if s.Book.Dated {
		return "l"
	}
	return "r"
}

func lateText(w *bufio.Writer, p *plan.Plan, late []plan.Step, options Options) {
	rows, hidden := abridge(len(late), options, func(i int) []string {
		l := words.LineOf(p, late[i])
		shortenDates(p.Book, options, &l.End, &l.Due)
		return slices.Concat([]string{notice.Short(l.ID, widestID), l.End, l.Due, styled(options, red, l.Lateness)}, l.Rules, []string{marks(l, options)})
	})
	header, alignment := withRules([]string{"Late order", "End", "Due", words.InUnit(p.Book, "Lateness")}, "l"+strings.Repeat(timeSide(p.Scope), 2)+"r", words.OrderColumns(p.Book))
	grid(w, options, alignment+"l", append(header, ""), rows)
	noteHidden(w, hidden, "order")
}

func stepsText(w *bufio.Writer, p *plan.Plan, options Options) {
	rows, hidden := abridge(len(p.Steps), options, func(i int) []string {
		l := words.LineOf(p, p.Steps[i])
		shortenDates(p.Book, options, &l.Start, &l.End)
		l.Broken = "" // the order's line has it
		return slices.Concat([]string{notice.Short(l.ID, widestID), l.Step, l.Machine, l.Start, l.End, l.Duration}, l.Rules, []string{marks(l, options)})
	})
	header, alignment := withRules([]string{"Order", "Step", "Machine", "Start", "End", words.InUnit(p.Book, "Duration")}, "lll"+strings.Repeat(timeSide(p.Scope), 2)+"r", words.StepColumns(p.Book))
	grid(w, options, alignment+"l", append(header, ""), rows)
	noteHidden(w, hidden, "step")
}

// routeText lists what an order waited for, step by step.
func (y Why) routeText(w *bufio.Writer, options Options) {
	p := &plan.Plan{Scope: y.Scope}
	header := []string{"Step", "Machine", "Start", "End", words.InUnit(y.Book, "In queue"), "Waited last for"}
	grid(w, options, "ll"+strings.Repeat(timeSide(y.Scope), 2)+"rl", header, lazily(y.Steps, func(s plan.Step) []string {
		l := words.LineOf(p, s)
		shortenDates(y.Book, options, &l.Start, &l.End)
		return []string{l.Step, l.Machine, l.Start, l.End, words.Amount(y.Book, s.Start-s.Visit.Ready), words.WaitedFor(s)}
	}))
}
