package chart

import (
	"fmt"

	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

// A bar stands for one step of a lane, or for several where there are too many to draw.
type bar struct {
	first, last, worst plan.Step  // the worst is the one whose order's delay costs most
	line               words.Line // of the worst
	count              int
}

// barOf gathers at most so many steps of a lane, from the given one on.
func barOf(p *plan.Plan, lane plan.Lane, first, most int) bar {
	steps := lane.Steps[first:min(first+most, len(lane.Steps))]
	worst := steps[0]
	for _, s := range steps {
		if s.Order.HasDue && (!worst.Order.HasDue || s.Order.Cost() > worst.Order.Cost()) {
			worst = s
		}
	}
	return bar{steps[0], steps[len(steps)-1], worst, words.LineOf(p, worst), len(steps)}
}

func (b bar) class() string {
	class := "bar"
	if b.line.Late {
		class += " late"
	}
	if b.line.Tail {
		class += " tail"
	}
	return class
}

func (b bar) tooltip(book *jobfile.Book, details []int) string {
	l := b.line
	text := fmt.Sprintf("%d. %s", l.Position, notice.Short(l.ID, 60))
	if l.Machine != "" {
		text += ", step " + l.Step + " on " + l.Machine
	}
	for _, at := range details {
		if detail := words.Detail(book, b.worst.Job(), at); detail != "" {
			text += " · " + detail
		}
	}
	text += fmt.Sprintf(": %s to %s", l.Start, l.End)
	if l.Due != "" {
		text += fmt.Sprintf(", due %s, lateness %s", l.Due, l.Lateness)
	}
	for i, c := range words.RuleColumns(book, b.worst) {
		if l.Rules[i] != "" {
			text += "; " + c.Name + " " + l.Rules[i]
		}
	}
	if l.Broken != "" {
		text += "; it " + l.Broken
	}
	if b.count > 1 {
		text += fmt.Sprintf(" (the worst of %d)", b.count)
	}
	return text
}
