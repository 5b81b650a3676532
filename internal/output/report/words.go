package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

const noDueDates = "No job here has a due date, so they keep the file's order."

// measure names the objective, as in "the sum of the 3 largest latenesses".
func measure(p ksum.Problem) string {
	switch p.K {
	case 1:
		return "the worst " + p.Objective.String()
	case len(p.Jobs):
		return "the total " + p.Objective.String()
	}
	return fmt.Sprintf("the sum of the %s largest %ses", notice.Number(p.K), p.Objective)
}

// verdict says in one sentence what was minimised, its value, and whether that is proved.
func verdict(p *plan.Plan) string {
	if len(p.Problem.Jobs) == 0 {
		return noDueDates
	}
	what := measure(p.Problem) + " of " + notice.Count(len(p.Problem.Jobs), "job")
	value, proved := withUnit(p.Book, p.Score.Value), p.Status() == ksum.Optimal
	proof := "proved optimal"
	if !proved {
		proof = fmt.Sprintf("not proved optimal; no order is below %s (gap %s)", withUnit(p.Book, p.LowerBound), percent(p.Gap()))
	}
	if best := p.Others[0].Score.Value; p.Evaluated && best == p.LowerBound && !proved {
		proof = fmt.Sprintf("which is %s above the proved optimum of %s", withUnit(p.Book, p.Score.Value-best), withUnit(p.Book, best))
	} else if p.Evaluated && best < p.Score.Value {
		proof = fmt.Sprintf("which is %s above the best order found; no order is below %s", withUnit(p.Book, p.Score.Value-best), withUnit(p.Book, p.LowerBound))
	}
	switch {
	case p.Evaluated:
		return fmt.Sprintf("In the file's order, %s is %s, %s.", what, value, proof)
	case p.Algorithm == ksum.EDD:
		return fmt.Sprintf("With the earliest due date first, %s is %s, %s.", what, value, proof)
	case p.Algorithm == ksum.SPT:
		return fmt.Sprintf("With the shortest job first, %s is %s, %s.", what, value, proof)
	}
	return fmt.Sprintf("Minimised %s: %s, %s.", what, value, proof)
}

// Status words the progress of a machine's search.
func Status(machine string, scale jobfile.Scale, p ksum.Progress) string {
	number := func(ticks int64) string { return notice.Thousands(scale.Rounded(ticks, 2)) }
	return strings.TrimSpace(fmt.Sprintf("%s  %s  best %s  bound %s  gap %s",
		notice.Short(machine, 30), p.Phase, number(p.Value), number(p.LowerBound), percent(p.Gap())))
}

// percent writes a gap to two digits, rounded up so that it stays a guarantee.
func percent(gap float64) string {
	if gap <= 0 {
		return "0%"
	}
	places := max(0, 1-int(math.Floor(math.Log10(100*gap))))
	return strconv.FormatFloat(math.Ceil(100*gap*math.Pow10(places))/math.Pow10(places), 'f', places, 64) + "%"
}

func unitOf(book *jobfile.Book) string {
	if book.Dated && book.Calendar.Pauses() {
		return "working hours"
	}
	return book.Scale.Unit
}

func withUnit(book *jobfile.Book, ticks int64) string {
	number, unit := notice.Thousands(book.Scale.Exact(ticks)), unitOf(book)
	switch {
	case unit == "":
		return number
	case number == "1" && unit[len(unit)-1] == 's':
		return number + " " + unit[:len(unit)-1]
	}
	return number + " " + unit
}

// amount writes a length of time for a table.
func amount(book *jobfile.Book, ticks int64) string {
	if short := book.Scale.Rounded(ticks, 2); book.Dated && (short != "0" || ticks == 0) {
		return notice.Thousands(short)
	}
	return notice.Thousands(book.Scale.Exact(ticks))
}

// inUnit adds the unit to a column's name.
func inUnit(book *jobfile.Book, name string) string {
	if short := map[string]string{"seconds": "s", "minutes": "min", "hours": "h", "days": "days"}[book.Scale.Unit]; short != "" {
		return name + " (" + short + ")"
	}
	return name
}

// times gives the real start and end of a row of a dated plan.
func times(book *jobfile.Book, row plan.Row) (start, end time.Time) {
	return book.Time(row.Start, row.Start == row.End), book.Time(row.End, true)
}

func dueTime(book *jobfile.Book, job *jobfile.Job) time.Time {
	return time.Unix(job.DueAt, 0).In(book.Calendar.Zone)
}

// A line is a row of a plan as people read it.
type line struct {
	Position                            int
	ID                                  string
	Start, End, Duration, Due, Lateness string
	Late, Tail, Pinned                  bool
}

const readableDate = "Mon 2006-01-02"

func lineOf(p *plan.Plan, i int) line {
	book, row := p.Book, p.Rows[i]
	l := line{Position: i + 1, ID: row.Job.ID, Duration: amount(book, row.Job.Duration), Late: row.Late(), Tail: row.Tail, Pinned: row.Pinned}
	if book.Dated {
		start, end := times(book, row)
		l.Start, l.End = start.Round(time.Minute).Format(readableDate+" 15:04"), end.Round(time.Minute).Format(readableDate+" 15:04")
	} else {
		l.Start, l.End = amount(book, row.Start), amount(book, row.End)
	}
	if !row.Job.HasDue {
		return l
	}
	if l.Due, l.Lateness = amount(book, row.Job.Due), amount(book, row.Lateness); l.Late {
		l.Lateness = "+" + l.Lateness
	}
	if book.Dated {
		// Midnight is the end of the day before, which is how the file put it.
		due := dueTime(book, row.Job)
		if l.Due = due.Format(readableDate + " 15:04"); due.Add(-time.Second).Day() != due.Day() {
			l.Due = due.Add(-time.Second).Format(readableDate) + " 24:00"
		}
	}
	return l
}

// A comparison is an order's score as people read it.
type comparison struct {
	Name, Value, Late, Worst, Total string
}

func comparisons(p *plan.Plan) []comparison {
	own := plan.Other{Name: "This plan", Score: p.Score}
	if p.Evaluated {
		own.Name = "File order"
	}
	return each(append([]plan.Other{own}, p.Others...), func(o plan.Other) comparison {
		return comparison{o.Name, amount(p.Book, o.Score.Value), notice.Number(o.Score.Late), amount(p.Book, o.Score.Worst), amount(p.Book, o.Score.Total)}
	})
}

func comparisonHeader(p *plan.Plan) comparison {
	return comparison{"Order", inUnit(p.Book, "Sum of "+notice.Number(p.Problem.K)+" worst"), "Late jobs", inUnit(p.Book, "Worst delay"), inUnit(p.Book, "Total delay")}
}

// tailMeaning explains the mark on the jobs that count.
func tailMeaning(p *plan.Plan) string {
	if p.Problem.K == 1 {
		return "the latest job, which is the one that counts"
	}
	return "the " + notice.Number(p.Problem.K) + " latest jobs, which are the ones that count"
}
