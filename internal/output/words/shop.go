package words

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/plan"
	"github.com/ksum/ksum/shop"
)

// A centre is the machines of one work centre together, or a machine that is in none.
type centre struct {
	name     string
	machines int
	plan.Load
}

func centres(p *plan.Plan) (all []centre) {
	index := map[string]int{}
	for _, lane := range p.Lanes {
		name := cmp.Or(lane.Centre, lane.Name)
		if _, met := index[name]; !met {
			index[name], all = len(all), append(all, centre{name: name})
		}
		c, l := &all[index[name]], lane.Load
		c.machines++
		c.Load = plan.Load{Busy: c.Busy + l.Busy, Changeover: c.Changeover + l.Changeover, Idle: c.Idle + l.Idle, Waiting: c.Waiting + l.Waiting}
	}
	return all
}

// Bottleneck names the work centre for which the orders that count wait longest.
// It is empty for one machine, and if they wait for none.
func Bottleneck(p *plan.Plan) string {
	if p.Book.Shop == nil {
		return ""
	}
	all := centres(p)
	worst := slices.MaxFunc(all, func(a, b centre) int { return cmp.Compare(a.Waiting, b.Waiting) })
	if worst.Waiting == 0 {
		return ""
	}
	var waiting int64
	for _, c := range all {
		waiting += c.Waiting
	}
	name := notice.Short(worst.name, 60)
	if worst.machines > 1 {
		name += " (" + notice.Count(worst.machines, "machine") + ")"
	}
	return fmt.Sprintf("The bottleneck is %s, in use %s of the time. The orders that count wait %s for it, which is %s of their wait for machines.",
		name, inUse(worst.Load), Length(p.Book, worst.Waiting), share(worst.Waiting, waiting))
}

func share(part, whole int64) string {
	return fmt.Sprintf("%.0f%%", 100*float64(part)/float64(max(1, whole)))
}

func inUse(l plan.Load) string { return share(l.Busy+l.Changeover, l.Busy+l.Changeover+l.Idle) }

// Loads is a table of a whole shop's machines: a header, and then for each its name and six figures.
func Loads(p *plan.Plan) [][]string {
	book := p.Book
	rows := [][]string{{"Machine", "Steps", InUnit(book, "Busy"), InUnit(book, "Changeover"), InUnit(book, "Idle"), "In use", InUnit(book, "Waiting caused")}}
	for _, lane := range p.Lanes {
		l := lane.Load
		idle, used := Amount(book, l.Idle), inUse(l)
		if lane.Unlimited {
			idle, used = "", ""
		}
		rows = append(rows, []string{notice.Short(lane.Name, 60), notice.Number(len(lane.Steps)), Amount(book, l.Busy), Amount(book, l.Changeover), idle, used, Amount(book, l.Waiting)})
	}
	return rows
}

// LateFirst lists a whole shop's late orders as spans, the costliest first.
func LateFirst(p *plan.Plan) []plan.Step {
	late := slices.DeleteFunc(p.Spans(), func(s plan.Step) bool { return !s.Order.Late() && p.Breaches(s.Order) == nil })
	slices.SortStableFunc(late, func(a, b plan.Step) int { return cmp.Compare(b.Order.Cost(), a.Order.Cost()) })
	return late
}

// WaitedFor says what a step of a whole shop waited for last, or is empty.
func WaitedFor(s plan.Step) string {
	v := s.Visit
	switch {
	case v.WaitedFor == shop.ForPreviousStep:
		return "its previous step"
	case v.WaitedFor == shop.ForRelease:
		return "its release date"
	case v.WaitedFor == shop.ForPredecessor:
		return "its predecessor " + notice.Short(v.Behind.Order.ID, 30)
	case v.WaitedFor != shop.ForMachine:
		return ""
	case v.Behind != nil && s.Changeover > 0:
		return "the machine, behind " + notice.Short(v.Behind.Order.ID, 30) + " and a changeover"
	case v.Behind != nil:
		return "the machine, behind " + notice.Short(v.Behind.Order.ID, 30)
	case s.Changeover > 0 && s.Position == 1:
		return "the machine's changeover"
	}
	return "the machine to open"
}

// waiting says where an order of a whole shop stands in a queue longest.
func waiting(w *plan.Why) string {
	queued := func(s plan.Step) int64 { return s.Start - s.Visit.Ready }
	var work, wait int64
	for _, s := range w.Steps {
		work, wait = work+s.Job().Duration, wait+queued(s)
	}
	sentence := "Its own work takes " + Length(w.Book, work) + "."
	if first := w.Steps[0]; first.Visit.Ready > 0 {
		cause := "its predecessors"
		if first.Visit.Ready == first.Order.Release.Ticks {
			cause = "its release date"
		}
		sentence += " It waits " + Length(w.Book, first.Visit.Ready) + " for " + cause + "."
	}
	if wait == 0 {
		return sentence + " It waits for no machine."
	}
	longest := slices.MaxFunc(w.Steps, func(a, b plan.Step) int { return cmp.Compare(queued(a), queued(b)) })
	return fmt.Sprintf("%s It waits %s for machines, longest for %s.", sentence, Length(w.Book, wait), notice.Short(longest.Visit.Lane.Name, 60))
}
