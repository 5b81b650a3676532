package chart

import (
	"fmt"
	"html/template"
	"slices"
	"strings"
	"time"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

const (
	// The names beside the lanes are laid out to these in report.css.
	lanesTop, roomyLane, denseLane = 22, 40, 28
	// More lanes than this are dense.
	mostRoomyLanes = 4
	barMargin      = 4 // above and below a bar
	labelGap       = 8 // the least between two labels of the axis
	// Past maxLaneBars steps, a bar stands for several.
	maxLaneBars = 5000
)

// laneWidths are the least widths of the chart at which report.css shows each level of detail.
var laneWidths = []float64{260, 560, 860, 1700, 3400, 6800, 13600}

// A laneChart has its times in percent of its width. So it stretches to any window
// or zoom, and its text does not. Its axis is working time: on the clock's, nights
// and weekends would take most of the room.
type laneChart struct {
	strings.Builder
	book   *jobfile.Book
	end    int64 // of the last step, in ticks
	height int
	pitch  int       // the height of a lane
	widths []float64 // at which it has a level of detail
}

func (c *laneChart) percent(ticks int64) float64 { return 100 * float64(ticks) / float64(c.end) }

// Lanes draws the lanes of all the plans on one axis of time.
func Lanes(plans []*plan.Plan) template.HTML {
	c := drawLanes(plans, laneWidths)
	return template.HTML(fmt.Sprintf(`<svg class="chart" role="img" aria-label="%s" width="100%%" height="%d">%s</svg>`, escape("Timeline. "+words.Headline(plans...)), c.height, c))
}

func drawLanes(plans []*plan.Plan, widths []float64) *laneChart {
	c, steps := &laneChart{book: plans[0].Book, end: 1, height: lanesTop, widths: widths}, 0
	for _, p := range plans {
		steps += len(p.Steps)
		for _, s := range p.Steps {
			c.end = max(c.end, s.End)
		}
	}
	rows := RowsOf(plans)
	c.pitch = rows.pitch()
	c.height += c.pitch * len(rows)
	for level, width := range widths {
		c.drawAxis(level, width)
	}
	for i, row := range rows {
		top := lanesTop + i*c.pitch
		if row.OpensCentre {
			fmt.Fprintf(c, `<line class="grid" x2="100%%" y1="%d" y2="%[1]d"/>`, top)
		}
		fmt.Fprintf(c, `<g data-machine="%d"><rect class="track" y="%d" width="100%%" height="%d"/>`, row.index, top, c.pitch)
		c.drawLane(row.plan, *row.lane, top+barMargin, shares(steps, maxLaneBars))
		c.WriteString("</g>")
	}
	return c
}

// ticks marks the axis at a width, in the units of the book's scale.
func (c *laneChart) ticks(a axis) (ticks []tick) {
	if !c.book.Dated {
		return a.ticks(c.book)
	}
	const hour = 3600
	onClock := axis{float64(c.book.Time(0, false).Unix()), float64(c.book.Time(c.end, true).Unix()) + 1, 0, a.to}
	from := onClock.lo
	// The first day needs its name too. A working day is wider here than on the clock's axis.
	onClock.lo = float64(calendar.WallOf(words.Clock(c.book, int64(from))).Midnight().In(c.book.Calendar.Zone))
	onClock.to *= min(1.5, max(1, (onClock.hi-from)/hour/a.hi)) * (onClock.hi - onClock.lo) / (onClock.hi - from)
	if onClock.to > 4*a.to { // a short plan, late in its day
		onClock.lo, onClock.to = from, a.to
	}
	working := func(instant float64) float64 {
		return float64(c.book.Calendar.Working(int64(max(instant, from)))) / hour
	}
	for _, t := range onClock.ticks(c.book) {
		at, names := working(t.value), min(a.hi, working(t.value+t.names))-working(t.value)
		isOpen := names > 0 || working(t.value+1) > at
		if t.names > 0 && !isOpen && working(t.value+calendar.Day) > at { // a day that opens later
			names, isOpen = 1.0/hour, true
		}
		if isOpen {
			ticks = append(ticks, tick{at, t.label, names})
		}
	}
	return ticks
}

func (c *laneChart) drawAxis(level int, width float64) {
	fmt.Fprintf(c, `<g class="only level%d">`, level)
	a, free := axis{0, c.book.Scale.Float(c.end), 0, width}, 0.0
	ticks := c.ticks(a)
	for i, t := range ticks {
		x, fits := a.labelAt(t)
		half := textWidth(t.label) / 2
		x = max(half, min(x, width-half))
		// A first day that is nearly over must not take the place of the next one's name.
		isSliver := i == 0 && len(ticks) > 1 && ticks[1].names > 0 && x+half > a.at(ticks[1].value)+labelGap
		isNamed := fits && !isSliver && x-half >= free
		// An hour's line without its name would be taken for the start of a day.
		if isNamed || t.names > 0 {
			fmt.Fprintf(c, `<line class="grid" x1="%.3f%%" x2="%.3[1]f%%" y1="%[2]d" y2="%d"/>`, 100*t.value/a.hi, lanesTop-6, c.height)
		}
		if isNamed {
			fmt.Fprintf(c, `<text class="note middle" x="%.3f%%" y="13">%s</text>`, 100*x/width, escape(t.label))
			free = x + half + labelGap
		}
	}
	c.WriteString("</g>")
}

func (c *laneChart) drawLane(p *plan.Plan, lane plan.Lane, top, perBar int) {
	const leastForName = 14 // of a bar's height
	details := words.Details(c.book)
	track, count := tracks(lane, perBar)
	height := (c.pitch - 2*barMargin) / count
	for first := 0; first < len(lane.Steps); first += perBar {
		b, y := barOf(p, lane, first, perBar), top+track[first]*height
		if b.first.Changeover > 0 {
			from, to := b.first.Changing()
			fmt.Fprintf(c, `<rect class="changeover" x="%.3f%%" y="%d" width="%.3f%%" height="12"/>`, c.percent(from), top-barMargin+c.pitch/2-6, c.percent(to-from))
		}
		left, right := c.percent(b.first.Start), c.percent(b.last.End)
		if b.last.Pinned {
			fmt.Fprintf(c, `<rect class="pin" x="%.3f%%" y="%d" width="%.3f%%" height="3"/>`, left, y-3, right-left)
		}
		fmt.Fprintf(c, `<rect class="%s" data-row="%d"%s x="%.3f%%" y="%d" width="%.3f%%" height="%d"><title>%s</title></rect>`,
			b.class(), c.book.RowNumber(*b.worst.Job()), stepAttribute(b.worst), left, y, max(0.002, right-left), height, escape(b.tooltip(c.book, details)))
		// A job is named from the level of detail at which its bar has the room.
		name := notice.Short(b.line.ID, 16)
		level := slices.IndexFunc(c.widths, func(width float64) bool { return width*(right-left)/100 >= 0.92*textWidth(name) })
		if level >= 0 && perBar == 1 && height >= leastForName {
			fmt.Fprintf(c, `<text class="name middle level%d" x="%.3f%%" y="%d">%s</text>`, level, (left+right)/2, y+height/2+4, escape(name))
		}
	}
	c.drawClosed(lane, top)
}

// stepAttribute tells apart the steps of one row.
func stepAttribute(s plan.Step) string {
	if s.Visit == nil {
		return ""
	}
	return ` data-step="` + template.HTMLEscapeString(s.Visit.Name) + `"`
}

// When words a time in a plan.
func When(book *jobfile.Book, ticks int64, isEnd bool) string {
	if !book.Dated {
		return words.Amount(book, ticks)
	}
	return book.Time(ticks, isEnd).Round(time.Minute).Format("Mon 2 Jan 2006, 15:04")
}
