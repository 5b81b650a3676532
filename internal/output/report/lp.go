package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// MaxModelJobs bounds the model, which has a variable for each job and position.
const MaxModelJobs = 1000

const modelLegend = `\ x_J_I = 1 if job J runs in position I
\ c_I   = when position I ends
\ r     = the threshold, and y_I = how far position I's lateness is above it
\ The sum of the k largest latenesses is the least k r + sum of y_I.
\ Nothing here assumes which orders are allowed, so constraints may be added.
\ For example, "x_2_1 + x_2_2 = 1" puts job 2 in one of the first two positions.
`

// WriteModel writes a machine's problem as a mixed-integer program in LP format.
//
// It is the thesis's program (D) over the assignment of jobs to positions, which
// needs no big-M constant. It has no dominance rules, which would speed a solver
// up but could cut off the optimum once a user adds a constraint.
func WriteModel(out io.Writer, m *plan.Machine) error {
	p := m.Problem
	n := len(p.Jobs)
	if n > MaxModelJobs {
		return notice.New("There are %s, and the model takes at most %s, because it has a variable for each job and position. Use ksum solve, or export a part of the file.",
			notice.Count(n, "job"), notice.Number(MaxModelJobs))
	}
	w := &modelWriter{Writer: bufio.NewWriter(out), machine: m}
	fmt.Fprintf(w, "\\ Minimise %s of %s on one machine", words.Measure(m), notice.Count(n, "job"))
	if unit := m.Book.Unit(); unit != "" {
		fmt.Fprintf(w, ", in %s", unit)
	}
	fmt.Fprintf(w, ".\n%s", modelLegend)
	least := make([]int64, n)
	for j, job := range p.Jobs {
		fmt.Fprintf(w, "\\ job %d is %s\n", j+1, strconv.QuoteToASCII(notice.Short(m.Posed(j).ID, 20)))
		least[j] = job.Duration - job.Due
	}
	slices.Sort(least)

	fmt.Fprintf(w, "Minimize\n delay: %d r", p.K)
	w.terms(n, "", func(i int) string { return fmt.Sprintf("+ y_%d", i) })
	w.WriteString("Subject To\n")
	for a := 1; a <= n; a++ {
		fmt.Fprintf(w, " job_%d:", a)
		w.terms(n, " = 1", func(i int) string { return fmt.Sprintf("+ x_%d_%d", a, i) })
		fmt.Fprintf(w, " position_%d:", a)
		w.terms(n, " = 1", func(j int) string { return fmt.Sprintf("+ x_%d_%d", j, a) })
		if fmt.Fprintf(w, " end_%d: c_%d", a, a); a > 1 {
			fmt.Fprintf(w, " - c_%d", a-1)
		}
		w.terms(n, " = 0", func(j int) string { return w.term(-p.Jobs[j-1].Duration, j, a) })
		fmt.Fprintf(w, " late_%d: y_%d + r - c_%d", a, a, a)
		w.terms(n, " >= 0", func(j int) string { return w.term(p.Jobs[j-1].Due, j, a) })
	}
	for place, j := range p.First {
		fmt.Fprintf(w, " first_%d: x_%d_%d = 1\n", place+1, j+1, place+1)
	}
	// No job ends before its own duration has passed, which bounds the k-th lateness.
	lowest := least[n-p.K]
	if p.Objective == ksum.Tardiness {
		lowest = max(0, lowest)
	}
	fmt.Fprintf(w, "Bounds\n r >= %s\nBinaries\n", w.number(lowest))
	for j := 1; j <= n; j++ {
		w.terms(n, "", func(i int) string { return fmt.Sprintf("x_%d_%d", j, i) })
	}
	w.WriteString("End\n")
	return w.Flush()
}

type modelWriter struct {
	*bufio.Writer
	machine *plan.Machine
}

// terms writes terms 1..n and then an ending, on lines short enough for any solver.
func (w *modelWriter) terms(n int, ending string, term func(i int) string) {
	for i := 1; i <= n; i++ {
		if w.WriteString(" " + term(i)); i%5 == 0 && i < n {
			w.WriteString("\n  ")
		}
	}
	w.WriteString(ending + "\n")
}

func (w *modelWriter) term(coefficient int64, job, position int) string {
	sign := "+"
	if coefficient < 0 {
		sign, coefficient = "-", -coefficient
	}
	return fmt.Sprintf("%s %s x_%d_%d", sign, w.number(coefficient), job, position)
}

func (w *modelWriter) number(ticks int64) string { return w.machine.Book.Scale.Rounded(ticks, 15) }
