package words

import (
	"fmt"
	"strings"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// noun is what the file calls its jobs. In an unfit plan they may be steps, and no orders.
func noun(book *jobfile.Book) string {
	if at := book.Columns[column.ID]; at >= 0 && book.Unfit == nil && strings.Contains(strings.ToLower(book.Header[at]), "order") {
		return "order"
	}
	return Job(book)
}

// Job is what has a due date: a job on one machine, and an order in a whole shop.
func Job(book *jobfile.Book) string {
	job, _ := plan.Terms(book)
	return job
}

// Arrangement is what a search finds: an order on one machine, and a plan in a whole shop.
func Arrangement(book *jobfile.Book) string {
	_, order := plan.Terms(book)
	return order
}

// Capital begins one of our own words with a capital.
func Capital(word string) string { return strings.ToUpper(word[:1]) + word[1:] }

// Length writes a length of time for a sentence, rounded as in a table.
func Length(book *jobfile.Book, ticks int64) string {
	return notice.Quantity(strings.ReplaceAll(Amount(book, ticks), ",", ""), book.Unit())
}

// Totals is the score of some machines' plans together, and how many of their jobs have a due date.
func Totals(plans ...*plan.Plan) (total plan.Score, n int) {
	for _, p := range plans {
		total, n = total.Plus(p.Score), n+p.N
	}
	return total, n
}

// Headline answers a planner's first question, for all of a book's plans. That they are unfit
// to run comes first. It may be empty.
func Headline(plans ...*plan.Plan) string {
	if unfit := plans[0].Book.Unfit; unfit != nil {
		return strings.TrimSpace(unfit.Text + " " + LateJobs(plans...))
	}
	return LateJobs(plans...)
}

// LateJobs is empty if no job has a due date, or if being on time rests on an unfit plan.
func LateJobs(plans ...*plan.Plan) string {
	book := plans[0].Book
	total, n := Totals(plans...)
	jobs, worst := notice.Count(n, noun(book)), Length(book, total.Worst)
	switch {
	case n == 0, total.Late == 0 && book.Unfit != nil:
		return ""
	case total.Late == 0 && n == 1:
		return "The one " + noun(book) + " is on time."
	case total.Late == 0:
		return "All " + jobs + " are on time."
	case total.Late == 1:
		return fmt.Sprintf("1 of %s is late, by %s.", jobs, worst)
	}
	return fmt.Sprintf("%s of %s are late, the worst by %s.", notice.Number(total.Late), jobs, worst)
}

// Summary is a machine's late jobs and verdict together.
func Summary(p *plan.Plan) string { return strings.TrimSpace(LateJobs(p) + " " + Verdict(p)) }

// Cost says what a machine's plan gives up against the best one for the same jobs.
func Cost(p, best *plan.Plan) string {
	book, excess := p.Book, p.Score.Value-best.Score.Value
	against := "the best plan"
	if p.Status() != ksum.Optimal || best.Status() != ksum.Optimal {
		against += " found (not proved)"
	}
	added := "nothing"
	if excess > 0 {
		added = valueWithUnit(p.Scope, excess)
	}
	cost := fmt.Sprintf("Your choices add %s to %s, against %s.", added, Measure(p.Scope), against)
	return p.Titled(fmt.Sprintf("%s Late: %s, against %s. All delays together: %s, against %s.", cost,
		notice.Number(p.Score.Late), notice.Number(best.Score.Late), Length(book, p.Score.Total), Amount(book, best.Score.Total)))
}
