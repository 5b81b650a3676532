package words

import (
	"cmp"
	"fmt"
	"time"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
)

// EndAt words the end of a job. It is rounded up, so that it can be promised.
func EndAt(book *jobfile.Book, ticks int64) string {
	if !book.Dated {
		return Amount(book, ticks)
	}
	return book.Time(ticks, true).Add(time.Minute - 1).Truncate(time.Minute).Format(readableTime)
}

// Why says where a job stands, and then gives each figure with its proof.
func Why(w *plan.Why) []string {
	sentences := []string{standing(w)}
	if w.Steps != nil {
		sentences = append(sentences, waiting(w))
	}
	sentences = append(sentences, earliest(w))
	if w.Job.HasDue {
		sentences = append(sentences, keeping(w))
	}
	return append(sentences, quoting(w))
}

func proofOf(f plan.Figure) string {
	if f.Proved {
		return "proved"
	}
	return "not proved"
}

// against places an end beside the job's due date.
func against(w *plan.Why, end int64) string {
	switch at := EndAt(w.Book, end); {
	case !w.Job.HasDue:
		return at
	case end <= w.Job.Due:
		return at + ", on time"
	default:
		return at + ", " + Length(w.Book, end-w.Job.Due) + " late"
	}
}

func standing(w *plan.Why) string {
	due, best := "has no due date", "best plan"
	if w.Job.HasDue {
		due = "is due at " + endBy(w.Book, w.Job.DueMoment())
	}
	if !w.Optimal {
		best += " found"
	}
	return w.Titled(fmt.Sprintf("%s %s. In the %s it ends at %s.", notice.Short(w.Job.ID, 60), due, best, against(w, w.End)))
}

func earliest(w *plan.Why) string {
	return fmt.Sprintf("The earliest that it could end is %s (%s).", against(w, w.Earliest.Amount), proofOf(w.Earliest))
}

func keeping(w *plan.Why) string {
	keep, proof := w.Keep, proofOf(w.Keep.Figure)
	switch {
	case !keep.Found && keep.Proved:
		return "Its due date cannot be kept (proved)."
	case !keep.Found:
		return "No plan that keeps its due date was found, but there may be one (not proved)."
	}
	cost := "costs nothing"
	if keep.Amount > 0 {
		cost = fmt.Sprintf("adds %s to %s, which is now %s", valueWithUnit(w.Book, keep.Amount), Measure(w.Scope), valueWithUnit(w.Book, w.Value))
	}
	ids := make([]string, len(keep.Slips))
	for i, slip := range keep.Slips {
		ids[i] = slip.Job.ID
	}
	return fmt.Sprintf("Keeping its due date %s (%s). %s would slip.", cost, proof, cmp.Or(notice.List(ids), "No other "+Job(w.Book)))
}

func quoting(w *plan.Why) string {
	quote, proof := w.Quote, proofOf(w.Quote)
	switch {
	case !quote.Found && quote.Proved:
		return "There is no date to quote: wherever it may run, it makes another " + Job(w.Book) + " late, or later (proved)."
	case !quote.Found:
		return "No date to quote was found (not proved)."
	}
	sentence := fmt.Sprintf("The date to quote is %s: the earliest that makes no other %s late, or later than without it (%s).", EndAt(w.Book, quote.Amount), Job(w.Book), proof)
	if w.Deadline.Given && quote.Amount > w.Deadline.Ticks {
		sentence += " That is after its deadline, " + endBy(w.Book, w.Deadline) + "."
	}
	return sentence
}
