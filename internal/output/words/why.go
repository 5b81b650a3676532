package words

import (
	"fmt"
	"strings"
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
	if w.Job.HasDue && w.End > w.Job.Due {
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
	due := "has no due date"
	if w.Job.HasDue {
		due = "is due at " + endBy(w.Book, w.Job.DueMoment())
	}
	return w.Titled(fmt.Sprintf("%s %s. In the plan it ends at %s, and can be promised for then at no cost.", notice.Short(w.Job.ID, 60), due, against(w, w.End)))
}

func earliest(w *plan.Why) string {
	if w.Earliest.Amount == w.End && w.Earliest.Proved {
		return "It cannot end earlier (proved)."
	}
	sentence := fmt.Sprintf("The earliest that it could end is %s (%s).", against(w, w.Earliest.Amount), proofOf(w.Earliest))
	isSaidNext := w.Job.HasDue && w.End > w.Job.Due && w.Keep.Found && costing(w, w.Keep) == costing(w, w.Soonest)
	if w.Earliest.Amount == w.End || !w.Soonest.Found || isSaidNext {
		return sentence
	}
	return sentence + " That " + costing(w, w.Soonest)
}

func keeping(w *plan.Why) string {
	switch keep := w.Keep; {
	case !keep.Found && keep.Proved:
		return "Its due date cannot be kept (proved)."
	case !keep.Found:
		return "No plan that keeps its due date was found, but there may be one (not proved)."
	}
	return "Keeping its due date " + costing(w, w.Keep)
}

// costing ends a sentence with what a plan adds to the value, and with the jobs that it makes late or later.
func costing(w *plan.Why, keep plan.Keep) string {
	var newly, later []string
	for _, slip := range keep.Slips {
		if slip.From <= slip.Job.Due {
			newly = append(newly, slip.Job.ID)
		} else {
			later = append(later, slip.Job.ID)
		}
	}
	var harms []string
	if len(newly) > 0 {
		harms = append(harms, notice.Count(len(newly), "other "+Job(w.Book))+" late ("+notice.List(newly)+")")
	}
	if len(later) > 0 {
		harms = append(harms, notice.Count(len(later), "late "+Job(w.Book))+" later ("+notice.List(later)+")")
	}
	harm, proof := strings.Join(harms, ", and "), proofOf(keep.Figure)
	if keep.Amount == 0 && harm == "" {
		return fmt.Sprintf("costs nothing, and makes no other %s late or later (%s).", Job(w.Book), proof)
	}
	if keep.Amount == 0 {
		return fmt.Sprintf("makes %s, though it adds nothing to %s (%s).", harm, Measure(w.Scope), proof)
	}
	cost := fmt.Sprintf("adds %s to %s, which is now %s (%s).", valueWithUnit(w.Scope, keep.Amount), Measure(w.Scope), valueWithUnit(w.Scope, w.Value), proof)
	if harm == "" {
		return cost
	}
	return cost + " It makes " + harm + "."
}

func quoting(w *plan.Why) string {
	quote, proof := w.Quote, proofOf(w.Quote)
	switch {
	case !quote.Found && quote.Proved:
		return "There is no date to quote: wherever it may run, it makes another " + Job(w.Book) + " late, or later (proved)."
	case !quote.Found:
		return "No date to quote was found (not proved)."
	}
	sentence := fmt.Sprintf("The date to quote is %s: if it is a new %s, that is the earliest that makes no other late, or later than without it (%s).", EndAt(w.Book, quote.Amount), Job(w.Book), proof)
	if w.Deadline.Given && quote.Amount > w.Deadline.Ticks {
		sentence += " That is after its deadline, " + endBy(w.Book, w.Deadline) + "."
	}
	return sentence
}
