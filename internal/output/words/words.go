// Package words puts plans and their figures into the words that every format
// for people shares.
package words

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
	"github.com/ksum/ksum/internal/solver/sequence"
)

const noDueDates = "No job here has a due date, so they keep the file's order."

// Measure names the objective, as in "the sum of the 3 largest latenesses".
func Measure(p ksum.Problem) string {
	switch p.K {
	case 1:
		return "the worst " + p.Objective.String()
	case len(p.Jobs):
		return "the total " + p.Objective.String()
	}
	return fmt.Sprintf("the sum of the %s largest %ses", notice.Number(p.K), p.Objective)
}

// Verdict says in one sentence what was minimised, its value, and whether that is proved.
func Verdict(p *plan.Plan) string {
	if len(p.Problem.Jobs) == 0 {
		return noDueDates
	}
	what := Measure(p.Problem) + " of " + notice.Count(len(p.Problem.Jobs), "job")
	value, proved := WithUnit(p.Book, p.Score.Value), p.Status() == ksum.Optimal
	proof := "proved optimal"
	if !proved {
		proof = fmt.Sprintf("not proved optimal; no order is below %s (gap %s)", WithUnit(p.Book, p.LowerBound), percent(p.Gap()))
	}
	if best := p.Others[0].Score.Value; p.Evaluated && best == p.LowerBound && !proved {
		proof = fmt.Sprintf("which is %s above the proved optimum of %s", WithUnit(p.Book, p.Score.Value-best), WithUnit(p.Book, best))
	} else if p.Evaluated && best < p.Score.Value {
		proof = fmt.Sprintf("which is %s above the best order found; no order is below %s", WithUnit(p.Book, p.Score.Value-best), WithUnit(p.Book, p.LowerBound))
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
func Status(machine string, scale cell.Scale, p ksum.Progress) string {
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

// Unit names the unit of delays, or is empty.
func Unit(book *jobfile.Book) string {
	if book.Dated && book.Calendar.Pauses() {
		return "working hours"
	}
	return book.Scale.Unit
}

// WithUnit writes a length of time for a sentence.
func WithUnit(book *jobfile.Book, ticks int64) string {
	number, unit := notice.Thousands(book.Scale.Exact(ticks)), Unit(book)
	switch {
	case unit == "":
		return number
	case number == "1" && unit[len(unit)-1] == 's':
		return number + " " + unit[:len(unit)-1]
	}
	return number + " " + unit
}

// Amount writes a length of time for a table.
func Amount(book *jobfile.Book, ticks int64) string {
	if short := book.Scale.Rounded(ticks, 2); book.Dated && (short != "0" || ticks == 0) {
		return notice.Thousands(short)
	}
	return notice.Thousands(book.Scale.Exact(ticks))
}

// InUnit adds the unit to a column's name.
func InUnit(book *jobfile.Book, name string) string {
	if short := map[string]string{"seconds": "s", "minutes": "min", "hours": "h", "days": "days"}[book.Scale.Unit]; short != "" {
		return name + " (" + short + ")"
	}
	return name
}

// Times gives the real start and end of a row of a dated plan.
func Times(book *jobfile.Book, row plan.Row) (start, end time.Time) {
	return book.Time(row.Start, row.Start == row.End), book.Time(row.End, true)
}

// DueTime is a job's due date on the plan's clock.
func DueTime(book *jobfile.Book, job *jobfile.Job) time.Time {
	return time.Unix(job.DueAt, 0).In(book.Calendar.Zone)
}

// A Line is a row of a plan as people read it.
type Line struct {
	Position                            int
	ID                                  string
	Start, End, Duration, Due, Lateness string
	Late, Tail, Pinned                  bool
}

const readableDate = "Mon 2006-01-02"

// LineOf words row i of a plan.
func LineOf(p *plan.Plan, i int) Line {
	book, row := p.Book, p.Rows[i]
	l := Line{Position: i + 1, ID: row.Job.ID, Duration: Amount(book, row.Job.Duration), Late: row.Late(), Tail: row.Tail, Pinned: row.Pinned}
	if book.Dated {
		start, end := Times(book, row)
		l.Start, l.End = start.Round(time.Minute).Format(readableDate+" 15:04"), end.Round(time.Minute).Format(readableDate+" 15:04")
	} else {
		l.Start, l.End = Amount(book, row.Start), Amount(book, row.End)
	}
	if !row.Job.HasDue {
		return l
	}
	if l.Due, l.Lateness = Amount(book, row.Job.Due), Amount(book, row.Lateness); l.Late {
		l.Lateness = "+" + l.Lateness
	}
	if book.Dated {
		// Midnight is the end of the day before, which is how the file put it.
		due := DueTime(book, row.Job)
		if l.Due = due.Format(readableDate + " 15:04"); due.Add(-time.Second).Day() != due.Day() {
			l.Due = due.Add(-time.Second).Format(readableDate) + " 24:00"
		}
	}
	return l
}

// A Comparison is an order's score as people read it.
type Comparison struct {
	Name, Value, Late, Worst, Total string
}

// Comparisons lists the plan itself, and then the other orders.
func Comparisons(p *plan.Plan) (all []Comparison) {
	own := plan.Other{Name: "This plan", Score: p.Score}
	if p.Evaluated {
		own.Name = "File order"
	}
	for _, o := range append([]plan.Other{own}, p.Others...) {
		all = append(all, Comparison{o.Name, Amount(p.Book, o.Score.Value), notice.Number(o.Score.Late), Amount(p.Book, o.Score.Worst), Amount(p.Book, o.Score.Total)})
	}
	return all
}

// ComparisonHeader names the figures of a comparison.
func ComparisonHeader(p *plan.Plan) Comparison {
	return Comparison{"Order", InUnit(p.Book, "Sum of "+notice.Number(p.Problem.K)+" worst"), "Late jobs", InUnit(p.Book, "Worst delay"), InUnit(p.Book, "Total delay")}
}

// TailMeaning explains the mark on the jobs that count.
func TailMeaning(p *plan.Plan) string {
	if p.Problem.K == 1 {
		return "the latest job, which is the one that counts"
	}
	return "the " + notice.Number(p.Problem.K) + " latest jobs, which are the ones that count"
}

// FrontierVerdict says in one sentence how much of a frontier is proved.
func FrontierVerdict(f *plan.Frontier) string {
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
		proof = fmt.Sprintf("%s proved optimal, and the others within %s for each job that counts", notice.Number(proved), WithUnit(f.Book, widest))
	}
	return fmt.Sprintf("Minimised the sum of the k largest %ses for k = 1 to %s: %s.", f.Problem.Objective, notice.Number(len(f.Points)), proof)
}

// Spread picks evenly from a long list, with both its ends.
func Spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(most-1)]
	}
	return picked
}

// BlockOf names the block that a row is in, or is empty after the last.
func BlockOf(s *plan.Structure, row int) string {
	i, _ := slices.BinarySearchFunc(s.Blocks, row+1, func(b plan.Block, end int) int { return b.To - end })
	switch {
	case i == len(s.Blocks):
		return ""
	case s.Blocks[i].Kind == plan.Pinned:
		return plan.Pinned
	}
	return fmt.Sprintf("%s %d", s.Blocks[i].Kind, s.Blocks[i].Number)
}
