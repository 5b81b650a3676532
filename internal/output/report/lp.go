package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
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
// needs no big-M constant unless there are rules. It has no dominance rules, which
// would speed a solver up but could cut off the optimum once a user adds a constraint.
func WriteModel(out io.Writer, m *plan.Machine) error {
	p := m.Problem
	n := len(p.Jobs)
	if m.Objective == ksum.LateCount {
		return notice.New("The model is for a sum of delays, and not for the number of late jobs.").Use("objective", "lateness or tardiness")
	}
	if n > MaxModelJobs {
		return notice.New("There are %s, and the model takes at most %s, because it has a variable for each job and position. Use ksum solve, or export a part of the file.",
			notice.Count(n, "job"), notice.Number(MaxModelJobs))
	}
	w := &modelWriter{Writer: bufio.NewWriter(out), machine: m}
	legend, position, finish := modelLegend, w.plainPosition, func() {}
	if m.Book.Uses.Any() {
		rules, err := newRuleModel(w)
		if err != nil {
			return err
		}
		legend, position, finish = modelLegend+rulesLegend, rules.position, rules.predecessors
	}
	isMagnified := needsMagnifying(m)
	if isMagnified {
		legend += magnifiedLegend
	}
	if warning := ModelWarning(m); warning != nil {
		fmt.Fprintf(w, "\\ Warning: %s\n", warning.Text)
	}
	fmt.Fprintf(w, "\\ Minimise %s of %s on one machine", words.Measure(m.Scope), notice.Count(m.N, "job"))
	if unit := m.Book.Unit(); unit != "" {
		fmt.Fprintf(w, ", in %s", unit)
	}
	fmt.Fprintf(w, ".\n%s", legend)
	for j := range p.Jobs {
		fmt.Fprintf(w, "\\ job %d is %s\n", j+1, strconv.QuoteToASCII(notice.Short(m.Posed(j).ID, 20)))
	}

	fmt.Fprintf(w, "Minimize\n delay: %d r", p.K)
	w.terms(n, "", func(i int) string { return fmt.Sprintf("+ y_%d", i) })
	w.WriteString("Subject To\n")
	for a := 1; a <= n; a++ {
		fmt.Fprintf(w, " job_%d:", a)
		w.terms(n, " = 1", func(i int) string { return fmt.Sprintf("+ x_%d_%d", a, i) })
		fmt.Fprintf(w, " position_%d:", a)
		w.terms(n, " = 1", func(j int) string { return fmt.Sprintf("+ x_%d_%d", j, a) })
		position(a)
	}
	finish()
	for place, j := range p.First {
		fmt.Fprintf(w, " first_%d: x_%d_%d = 1\n", place+1, j+1, place+1)
	}
	if isMagnified {
		w.magnify()
	}
	fmt.Fprintf(w, "Bounds\n r >= %s\nBinaries\n", decimal(m.Book.ValueScale, lowestThreshold(m)))
	w.list("x")
	if isMagnified {
		w.WriteString("Generals\n")
		w.list("z")
	}
	w.WriteString("End\n")
	return w.Flush()
}

type modelWriter struct {
	*bufio.Writer
	machine *plan.Machine
}

// list names a variable for each job and position.
func (w *modelWriter) list(variable string) {
	n := len(w.machine.Problem.Jobs)
	for j := 1; j <= n; j++ {
		w.terms(n, "", func(i int) string { return fmt.Sprintf("%s_%d_%d", variable, j, i) })
	}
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

// plainPosition writes when a position of a plain problem ends, and what that costs.
func (w *modelWriter) plainPosition(i int) {
	jobs, scale := w.machine.Problem.Jobs, w.machine.Book.Scale
	if fmt.Fprintf(w, " end_%d: c_%d", i, i); i > 1 {
		fmt.Fprintf(w, " - c_%d", i-1)
	}
	w.perJob(scale, i, " = 0", func(j int) int64 { return -jobs[j].Duration })
	fmt.Fprintf(w, " late_%d: y_%d + r - c_%d", i, i, i)
	w.perJob(scale, i, " >= 0", func(j int) int64 { return jobs[j].Due })
}

// perJob ends a row with a coefficient for each job in a position.
func (w *modelWriter) perJob(scale cell.Scale, position int, ending string, coefficient func(j int) int64) {
	w.terms(len(w.machine.Problem.Jobs), ending, func(j int) string { return modelTerm(scale, coefficient(j-1), j, position) })
}

func modelTerm(scale cell.Scale, coefficient int64, job, position int) string {
	sign := "+"
	if coefficient < 0 {
		sign, coefficient = "-", -coefficient
	}
	return fmt.Sprintf("%s %s x_%d_%d", sign, decimal(scale, coefficient), job, position)
}

func decimal(scale cell.Scale, ticks int64) string { return scale.Rounded(ticks, 15) }

// lowestThreshold bounds the k-th weighted lateness: no job ends before its
// release date and its own duration have passed.
func lowestThreshold(m *plan.Machine) int64 {
	p := &m.Problem
	var least []int64
	for j, job := range p.Jobs {
		if rule := m.Rule(j); !job.Undated {
			least = append(least, rule.Weight*(max(0, rule.Release.Ticks)+job.Duration-job.Due))
		}
	}
	slices.Sort(least)
	if p.Objective == ksum.Tardiness {
		return max(0, least[len(least)-p.K])
	}
	return least[len(least)-p.K]
}
