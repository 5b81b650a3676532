// Package words puts plans and their figures into the words that every format
// for people shares.
package words

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// noDueDates is the verdict on a machine with nothing to minimise.
func noDueDates(book *jobfile.Book) string {
	if book.Uses.Any() {
		return "No job here has a due date, so any order that keeps the rules will do."
	}
	return "No job here has a due date, so they keep the file's order."
}

// Weighted puts that word before another, in a book with weights.
func Weighted(book *jobfile.Book, word string) string {
	if book.Uses.Weights {
		return "weighted " + word
	}
	return word
}

// Delay names the measure of one job's delay, as in "weighted delay". Only lateness can be below 0.
func Delay(s *plan.Scope) string {
	if s.Objective == ksum.Lateness {
		return Weighted(s.Book, "lateness")
	}
	return Weighted(s.Book, "delay")
}

// Measure names the objective, as in "the total delay of the 3 worst".
func Measure(s *plan.Scope) string {
	if s.Objective == ksum.LateCount && s.Book.Uses.Weights {
		return "the weight of the late " + Job(s.Book) + "s"
	} else if s.Objective == ksum.LateCount {
		return "the number of late " + Job(s.Book) + "s"
	}
	switch s.K {
	case 1:
		return "the worst " + Delay(s)
	case s.N:
		return "the total " + Delay(s)
	}
	return fmt.Sprintf("the total %s of the %s worst", Delay(s), notice.Number(s.K))
}

// Verdict says in one sentence what was minimised, its value, and whether that is proved.
func Verdict(p *plan.Plan) string {
	invalid := "The file's order breaks " + notice.Count(len(p.Broken), "rule") + ", so it is not a valid plan."
	if p.N == 0 && len(p.Broken) > 0 {
		return invalid
	} else if p.N == 0 {
		return noDueDates(p.Book)
	}
	spell := func(value int64) string { return valueWithUnit(p.Scope, value) }
	what := Measure(p.Scope) + " of " + notice.Count(p.N, Job(p.Book))
	if p.Objective == ksum.LateCount {
		what = Measure(p.Scope)
	}
	value, best, proved := spell(p.Score.Value), p.Others[0].Score.Value, p.Status() == ksum.Optimal
	proof, order := "proved optimal", Arrangement(p.Book)
	switch {
	case len(p.Broken) > 0:
		return fmt.Sprintf("%s In it, %s is %s; the best valid %s found has %s.", invalid, what, value, order, spell(best))
	case proved:
	case p.Evaluated && best == p.LowerBound:
		proof = fmt.Sprintf("which is %s above the proved optimum of %s", spell(p.Score.Value-best), spell(best))
	case p.Evaluated && best < p.Score.Value:
		proof = fmt.Sprintf("which is %s above the best %s found; no plan is below %s", spell(p.Score.Value-best), order, spell(p.LowerBound))
	default:
		proof = fmt.Sprintf("not proved optimal; no plan is below %s (gap %s)", spell(p.LowerBound), percent(p.Gap()))
	}
	if pinned := p.Pinned(); pinned > 0 {
		proof += ", given the " + notice.Count(pinned, "pinned "+Row(p.Book))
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

// Row is what a machine takes in turn: a job, or in a whole shop a step.
func Row(book *jobfile.Book) string {
	if book.Shop != nil {
		return "step"
	}
	return "job"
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

// valueWithUnit writes a value of the objective for a sentence.
func valueWithUnit(s *plan.Scope, value int64) string {
	if s.Objective == ksum.LateCount {
		return Value(s, value)
	}
	unit := s.Book.Unit()
	if unit != "" {
		unit = Weighted(s.Book, unit)
	}
	return notice.Quantity(rounded(s.Book, s.ValueScale(), value), unit)
}

// Amount writes a length of time for a table.
func Amount(book *jobfile.Book, ticks int64) string {
	return notice.Thousands(rounded(book, book.Scale, ticks))
}

// WeightedAmount is Amount for a weight times a time.
func WeightedAmount(book *jobfile.Book, cost int64) string {
	return notice.Thousands(rounded(book, book.ValueScale, cost))
}

// Value writes a value of the objective for a table.
func Value(s *plan.Scope, value int64) string {
	return notice.Thousands(rounded(s.Book, s.ValueScale(), value))
}

// rounded keeps two places of hours, and of a decimal that never ends. The file's own numbers
// stay exact, as does what would round to nothing.
func rounded(book *jobfile.Book, scale cell.Scale, ticks int64) string {
	const places = 2
	short := scale.Rounded(ticks, places)
	if (book.Dated || !scale.Ends(ticks)) && (short != "0" || ticks == 0) {
		return short
	}
	return scale.Exact(ticks)
}

// SumOfWorst names the column of values, for the given k.
func SumOfWorst(book *jobfile.Book, k string) string {
	if book.Uses.Weights {
		return InUnit(book, "Weighted sum of "+k+" worst")
	}
	return InUnit(book, "Sum of "+k+" worst")
}

// Marked names an order, with a mark if it breaks any rules.
func Marked(name string, broken int) string {
	if broken > 0 {
		return name + " (breaks " + notice.Count(broken, "rule") + ")"
	}
	return name
}

// InUnit adds the unit to a column's name.
func InUnit(book *jobfile.Book, name string) string {
	if short := map[string]string{"seconds": "s", "minutes": "min", "hours": "h", "days": "days"}[book.Scale.Unit]; short != "" {
		return name + " (" + short + ")"
	}
	return name
}

// Comparisons is a table of scores: a header, the plan itself, and then the others.
// Each row has a name and its figures. It is nil if there is nothing to compare.
func Comparisons(p *plan.Plan) [][]string {
	if len(p.Others) == 0 {
		return nil
	}
	book, own := p.Book, plan.Other{Name: "This plan", Score: p.Score}
	if p.Evaluated {
		own.Name = "File order"
	}
	figures, header := Figures(book), []string{Capital(Arrangement(book))}
	value := Figure{SumOfWorst(book, notice.Number(p.K)), func(s plan.Score) string { return Value(p.Scope, s.Value) }}
	if p.Objective == ksum.LateCount {
		value.Name = "Weight of late " + Job(book) + "s"
	}
	if p.Objective != ksum.LateCount || book.Uses.Weights { // else it is the first of the others
		figures = slices.Insert(figures, 0, value)
	}
	for _, f := range figures {
		header = append(header, f.Name)
	}
	rows := [][]string{header}
	for _, o := range append([]plan.Other{own}, p.Others...) {
		row := []string{Marked(o.Name, o.Score.Broken)}
		for _, f := range figures {
			row = append(row, f.Of(o.Score))
		}
		rows = append(rows, row)
	}
	return rows
}

// A Figure is one way to sum up a plan, whatever it minimises.
type Figure struct {
	Name string
	Of   func(plan.Score) string
}

// Figures lists the number late, the worst and the total delay, and with weights the weighted total.
func Figures(book *jobfile.Book) []Figure {
	figures := []Figure{
		{"Late " + Job(book) + "s", func(s plan.Score) string { return notice.Number(s.Late) }},
		{InUnit(book, "Worst delay"), func(s plan.Score) string { return Amount(book, s.Worst) }},
		{InUnit(book, "Total delay"), func(s plan.Score) string { return Amount(book, s.Total) }},
	}
	if book.Uses.Weights {
		figures = append(figures, Figure{InUnit(book, "Weighted delay"), func(s plan.Score) string { return WeightedAmount(book, s.Weighted) }})
	}
	return figures
}

// CountsMeaning explains the mark on the jobs that count, or is empty if none does.
func CountsMeaning(p *plan.Plan) string {
	if !slices.ContainsFunc(p.Steps, func(s plan.Step) bool { return p.Counts(s.Order) }) {
		return ""
	}
	return "counts toward " + Measure(p.Scope)
}

// FrontierVerdict says in one sentence how much of a frontier is proved.
func FrontierVerdict(f *plan.Frontier) string {
	if len(f.Points) == 0 {
		return noDueDates(f.Book)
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
		proof = fmt.Sprintf("%s proved optimal, and the others within %s for each %s that counts", notice.Number(proved), valueWithUnit(f.Scope, widest), Job(f.Book))
	}
	return fmt.Sprintf("Minimised the total %s of the k worst %ss for k = 1 to %s: %s.", Delay(f.Scope), Job(f.Book), notice.Number(len(f.Points)), proof)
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
