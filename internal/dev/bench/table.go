//go:build unix

package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/notice"
)

// A cell is one solver's runs on one task of one instance, over the seeds.
type cell struct {
	name string
	runs []outcome
}

type row struct {
	instance
	cells []cell
}

// table runs a suite, and prints each row as it is done.
func (b *bench) table(w io.Writer, s suite) (rows []row, err error) {
	// A solver that gave no answer is not tried again on that task.
	gaveUp := map[string]bool{}
	for _, in := range s.instances {
		r, texts := row{instance: in}, []string{in.name}
		for _, t := range s.tasks {
			cells, err := b.runTask(in, t, len(s.tasks) > 1, gaveUp)
			if err != nil {
				return nil, err
			}
			text, time := cell.String, cell.time
			if s.uneven {
				text, time = cell.inFull, cell.meanTime
			}
			for i, c := range cells {
				if texts = append(texts, text(c)); i > 0 && c.proved() && cells[0].proved() {
					texts[len(texts)-1] += fmt.Sprintf(" (×%s)", figure(time(c).Seconds()/time(cells[0]).Seconds()))
				} else if i > 0 {
					texts[len(texts)-1] += c.against(cells[0])
				}
			}
			r.cells = append(r.cells, cells...)
		}
		if len(rows) == 0 {
			for _, c := range append([]cell{{}}, r.cells...) {
				fmt.Fprintf(w, "| %s ", c.name)
			}
			fmt.Fprintf(w, "|\n%s|\n", strings.Repeat("|---", len(texts)))
		}
		fmt.Fprintf(w, "| %s |\n", strings.Join(texts, " | "))
		rows = append(rows, r)
	}
	return rows, nil
}

func (b *bench) runTask(in instance, t task, nameTask bool, gaveUp map[string]bool) ([]cell, error) {
	cells := make([]cell, len(b.solvers))
	for i, s := range b.solvers {
		if cells[i].name = s.name; nameTask && len(b.solvers) == 1 {
			cells[i].name = t.String()
		} else if nameTask {
			cells[i].name = s.name + ": " + t.String()
		}
	}
	for seed := 1; seed <= cmp.Or(len(in.files), b.seeds); seed++ {
		p, err := b.prepare(in, t, seed)
		if err != nil {
			return nil, err
		}
		earlier := []outcome{{answers: p.known}}
		for i, s := range b.solvers {
			if i > 0 && gaveUp[cells[i].name] {
				continue
			}
			o, err := b.measure(s, p)
			if err != nil {
				return nil, err
			}
			if slices.ContainsFunc(earlier, o.contradicts) {
				return nil, fmt.Errorf("%s disagrees with another solver on %s, %v, seed %d", s.name, in.name, t, seed)
			}
			earlier, cells[i].runs, gaveUp[cells[i].name] = append(earlier, o), append(cells[i].runs, o), len(o.answers) == 0
		}
	}
	return cells, nil
}

func median[T cmp.Ordered](runs []outcome, of func(outcome) T) T {
	values := make([]T, len(runs))
	for i, run := range runs {
		values[i] = of(run)
	}
	slices.Sort(values)
	return values[len(values)/2]
}

func (c cell) time() time.Duration {
	return median(c.runs, func(o outcome) time.Duration { return o.time })
}

func (c cell) worst() outcome {
	return slices.MaxFunc(c.runs, func(a, b outcome) int { return cmp.Compare(a.gap(), b.gap()) })
}

func (c cell) proved() bool { return len(c.runs) > 0 && c.worst().gap() == 0 }

func (c cell) String() string {
	switch {
	case len(c.runs) == 0:
		return "not run"
	case c.worst().timedOut:
		return "over " + figure(c.worst().time.Seconds()) + " s"
	case len(c.worst().answers) == 0:
		return "no answer"
	}
	text := fmt.Sprintf("%s s, %s MB", figure(c.time().Seconds()), figure(float64(median(c.runs, func(o outcome) int64 { return o.bytes }))/1e6))
	if !c.proved() {
		return fmt.Sprintf("gap %s%%, %s", figure(100*c.worst().gap()), text)
	}
	return text
}

func (c cell) meanTime() (mean time.Duration) {
	for _, o := range c.runs {
		mean += o.time / time.Duration(len(c.runs))
	}
	return mean
}

// inFull gives the mean and the longest time, the most memory, and what was not proved.
func (c cell) inFull() string {
	if len(c.runs) == 0 || len(c.worst().answers) == 0 {
		return c.String()
	}
	var most outcome
	var proved int
	var gaps float64
	for _, o := range c.runs {
		most.time, most.bytes, gaps = max(most.time, o.time), max(most.bytes, o.bytes), gaps+o.gap()
		if o.gap() == 0 {
			proved++
		}
	}
	text := fmt.Sprintf("%s s, at most %s s and %s MB", figure(c.meanTime().Seconds()), figure(most.time.Seconds()), figure(float64(most.bytes)/1e6))
	if proved < len(c.runs) {
		text = fmt.Sprintf("%d of %d proved, gap %s%% (mean %s%%, median %s%%); %s", proved, len(c.runs),
			figure(100*c.worst().gap()), figure(100*gaps/float64(len(c.runs))), figure(100*median(c.runs, outcome.gap)), text)
	}
	return text + c.againstKnown()
}

// againstKnown compares the values with published ones, unless all are the same.
func (c cell) againstKnown() string {
	var above, below int
	var excess, total, knownTotal float64
	for _, o := range c.runs {
		if o.known == nil {
			return ""
		}
		value, known := float64(o.answers[0].Value), float64(o.known[0].Value)
		excess, total, knownTotal = excess+(value-known)/max(1, known), total+value, knownTotal+known
		if value > known {
			above++
		} else if value < known {
			below++
		}
	}
	if above+below == 0 {
		return ""
	}
	return fmt.Sprintf("; %d above the best known and %d below, by a mean of %+.2f%% and %+.3f%% in total",
		above, below, 100*excess/float64(len(c.runs)), 100*(total/knownTotal-1))
}

// against gives the mean ratio of the values to another solver's, where both have one above 0.
func (c cell) against(first cell) string {
	var logs, count float64
	for i, o := range c.runs {
		if theirs := first.runs[i].answers; len(o.answers) == 1 && len(theirs) == 1 && min(o.answers[0].Value, theirs[0].Value) > 0 {
			logs += math.Log(float64(o.answers[0].Value) / float64(theirs[0].Value))
			count++
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf(" (value ×%.3f)", math.Exp(logs/count))
}

// figure keeps two digits, which is all that repeats from run to run.
func figure(x float64) string {
	if x == 0 {
		return "0"
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64)
	return notice.Thousands(strconv.FormatFloat(x, 'f', max(0, 1-int(math.Floor(math.Log10(x)))), 64))
}
