package chart

import (
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/plan"
)

// A Gantt chart shows a shop's rules on each job's row: a low block for its
// changeover and a dotted line for the machine's wait, both before its bar, and
// brackets for its release date and its deadline.

// onAxis is where an amount of working time falls. isEnd is as for jobfile.Book.Time.
func (g *ganttChart) onAxis(ticks int64, isEnd bool) float64 {
	if book := g.plan.Book; book.Dated {
		return float64(book.Time(ticks, isEnd).UnixMilli()) / 1e3
	}
	return g.plan.Book.Scale.Float(ticks)
}

func (g *ganttChart) momentOnAxis(m jobfile.Moment) float64 {
	if g.plan.Book.Dated {
		return float64(m.Instant)
	}
	return g.plan.Book.Scale.Float(m.Ticks)
}

// drawLead draws what passes between a step and the one before.
func (g *ganttChart) drawLead(s plan.Step, middle, half float64) {
	ready := s.Free() + s.Changeover
	if s.Changeover > 0 {
		// A short one is widened to the left, where the job's bar does not hide it.
		const leastPixels = 4
		start, end := g.onAxis(s.Free(), false), g.onAxis(ready, true)
		if right := g.time.at(end); right-g.time.at(start) < leastPixels {
			g.rect("changeover", right-leastPixels, middle-half*0.6, leastPixels, half*1.2)
		} else {
			g.drawWork("changeover", start, end, middle, half*0.6)
		}
	}
	if s.Wait > 0 {
		g.line("wait", g.time.at(g.onAxis(ready, false)), middle, g.time.at(g.onAxis(s.Start, false)), middle)
	}
}

// drawWindow draws an order's release date and deadline, where they are on the chart.
func (g *ganttChart) drawWindow(o *plan.Order, middle, half float64) {
	if at := g.momentOnAxis(o.Release); o.Release.Ticks > 0 && at <= g.time.hi {
		g.bracket("release", g.time.within(at), middle, half, 1)
	}
	if at := g.momentOnAxis(o.Deadline); o.Deadline.Given && at <= g.time.hi {
		g.bracket("deadline", g.time.within(at), middle, half, -1)
	}
}

// bracket opens to the right for the side 1, and to the left for −1.
func (g *ganttChart) bracket(class string, x, y, half, side float64) {
	half, tip := half*1.25, x+side*half/2
	g.path(class, false, tip, y-half, x, y-half, x, y+half, tip, y+half)
}

// ruleKeys is the legend for the rules that the book uses.
func (g *ganttChart) ruleKeys() (keys []key) {
	uses := g.plan.Book.Uses
	onOneMachine := g.plan.Book.Shop == nil // a whole shop's rows are orders
	if uses.Families && onOneMachine {
		keys = append(keys, key{"Changeover", func(x, y float64) { g.rect("changeover", x, y-4, 20, 8) }})
	}
	if uses.Releases && onOneMachine {
		keys = append(keys, key{"Waiting", func(x, y float64) { g.line("wait", x, y, x+20, y) }})
	}
	if uses.Releases {
		keys = append(keys, key{"Release date", func(x, y float64) { g.bracket("release", x+14, y, 5, 1) }})
	}
	if uses.Deadlines {
		keys = append(keys, key{"Deadline", func(x, y float64) { g.bracket("deadline", x+18, y, 5, -1) }})
	}
	return keys
}
