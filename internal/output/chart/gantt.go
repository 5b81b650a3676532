package chart

import (
	"fmt"
	"math"

	"github.com/ksum/ksum/internal/calendar"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

const (
	ganttWidth = 980
	ganttTop   = 58 // below the legend and the axis
	// Past MaxGanttRows jobs, a row stands for several, so the file stays small.
	MaxGanttRows = 500
	// More breaks than this would be too thin to see.
	maxBreaks = 250
	// labelPitch is the least distance between two labels.
	labelPitch = 14
)

// A ganttChart draws one row for each step of a lane. Shape repeats what colour says: a
// job that is on time is hollow, a late one solid, and one in the tail has a
// heavy outline and a mark by its name.
type ganttChart struct {
	Canvas
	plan      *plan.Plan
	lane      plan.Lane
	details   []int // the columns that tooltips show
	time      axis
	perRow    int // jobs
	rowHeight float64
	bottom    float64
}

// A span is a step's times on the chart's axis.
type span struct{ start, end, due float64 }

func (g *ganttChart) span(s plan.Step) span {
	book := g.plan.Book
	if !book.Dated {
		return span{book.Scale.Float(s.Start), book.Scale.Float(s.End), book.Scale.Float(s.Order.Due)}
	}
	start, end := words.Times(book, s)
	return span{float64(start.UnixMilli()) / 1e3, float64(end.UnixMilli()) / 1e3, float64(dueOnChart(book, s.Order.Job))}
}

// dueOnChart moves a due date at midnight back to the close of its own day. That is
// the same in working time, and cannot be taken for the next day.
func dueOnChart(book *jobfile.Book, job *jobfile.Job) int64 {
	closes := book.Calendar.Reaches(book.Calendar.Working(job.DueAt))
	if day := calendar.WallOf(words.Clock(book, job.DueAt)); day == day.Midnight() && closes < job.DueAt && job.DueAt-closes < calendar.Day {
		return closes
	}
	return job.DueAt
}

// Gantt draws a lane of a plan in at most the given number of rows.
func Gantt(p *plan.Plan, lane plan.Lane, mostRows int) *Canvas {
	g := &ganttChart{plan: p, lane: lane, details: words.Details(p.Book), perRow: shares(len(lane.Steps), mostRows)}
	rows := shares(len(lane.Steps), g.perRow)
	switch {
	case rows <= 12:
		g.rowHeight = 30
	case rows <= 100:
		g.rowHeight = max(labelPitch, min(24, math.Floor(560/float64(rows))))
	default:
		g.rowHeight = max(2, math.Floor(1000/float64(rows)))
	}
	g.bottom = ganttTop + float64(rows)*g.rowHeight
	g.width, g.height, g.label = ganttWidth, g.bottom+28, "Gantt chart. "+words.Summary(p)
	if keys := g.ruleKeys(); len(keys) > 0 {
		g.height += 20
		g.legend(6, g.height-12, keys...)
	}
	g.fitAxis()
	g.drawBlocks()
	breaks := g.drawBreaks()
	g.drawAxis()
	drawRows := func() {
		for first := 0; first < len(lane.Steps); first += g.perRow {
			g.drawRow(first)
		}
	}
	if g.rowHeight < labelPitch {
		g.WriteString(`<g class="thin">`)
		g.batch(drawRows)
		g.WriteString("</g>")
	} else {
		drawRows()
	}
	g.drawLegend(breaks)
	return &g.Canvas
}

// shares is a quotient rounded up, and at least 1.
func shares(total, each int) int { return max(1, (total+each-1)/each) }

// fitAxis covers the work, and the due dates and deadlines that are not far outside it.
func (g *ganttChart) fitAxis() {
	steps, start := g.lane.Steps, g.onAxis(0, false)
	end := start
	if len(steps) > 0 {
		start, end = min(start, g.span(steps[0]).start), g.span(steps[len(steps)-1]).end
	}
	length := end - start
	if length <= 0 {
		length = 1
	}
	lo, hi, widest := start, start+length, 0.0
	for _, s := range words.Spread(steps, 4*MaxGanttRows) {
		if due := g.span(s).due; s.Order.HasDue && due > start-length/2 && due < end+length/3 {
			lo, hi = min(lo, due), max(hi, due)
		}
		if deadline := s.Order.Deadline; deadline.Given && g.momentOnAxis(deadline) < end+length/3 {
			hi = max(hi, g.momentOnAxis(deadline))
		}
		widest = max(widest, textWidth(shortID(s.Order.ID)))
	}
	right := 84.0
	if g.plan.Structure != nil {
		right += 110
	}
	g.time = axis{lo - length/100, hi + length/100, max(60, 1.15*widest+24), ganttWidth - right}
}

func shortID(id string) string { return notice.Short(id, 24) }

func (g *ganttChart) drawAxis() {
	for _, t := range g.time.ticks(g.plan.Book) {
		g.line("grid", g.time.at(t.value), ganttTop-4, g.time.at(t.value), g.bottom+4)
		if x, fits := g.time.labelAt(t); fits {
			g.text("note middle", x, ganttTop-14, t.label)
			if g.bottom > 400 {
				g.text("note middle", x, g.bottom+14, t.label)
			}
		}
	}
	g.line("rule", 0, ganttTop, ganttWidth, ganttTop)
	g.text("note end", g.time.to+80, ganttTop-14, words.InUnit(g.plan.Book, "Delay"))
}

// drawBreaks shades the closed hours, and reports whether it did.
func (g *ganttChart) drawBreaks() bool {
	if !g.plan.Book.Dated || !g.lane.Calendar.Pauses() {
		return false
	}
	open := g.lane.Calendar.Open(int64(g.time.lo), int64(g.time.hi)+1)
	shortest := 0.0
	if len(open) > maxBreaks { // then only weekends and holidays
		shortest = max(24*3600, (g.time.hi-g.time.lo)/maxBreaks/2)
	}
	from, drawn := g.time.lo, false
	for i := 0; i <= len(open); i++ {
		to := g.time.hi
		if i < len(open) {
			to = float64(open[i].From)
		}
		if to-from > shortest {
			g.rect("closed", g.time.at(from), ganttTop, g.time.within(to)-g.time.at(from), g.bottom-ganttTop)
			drawn = true
		}
		if i < len(open) {
			from = float64(open[i].To)
		}
	}
	return drawn
}

func (g *ganttChart) namedEvery() int { return int(math.Ceil(labelPitch / g.rowHeight)) }

func (g *ganttChart) top(job int) float64 {
	return ganttTop + float64(job)/float64(g.perRow)*g.rowHeight
}

// drawBlocks shows an explained plan's lagoons and islands as bands.
func (g *ganttChart) drawBlocks() {
	s := g.plan.Structure
	if s == nil {
		return
	}
	drawn := -1.0
	for _, block := range s.Blocks {
		top, bottom := g.top(block.From), g.top(block.To)
		if bottom-drawn < 1 {
			continue
		}
		drawn = bottom
		g.rect(block.Kind, 0, top, ganttWidth, bottom-top)
		if bottom-top >= labelPitch {
			g.line("grid", 0, bottom, ganttWidth, bottom)
			g.path("rule", false, g.time.to+90, top+2, g.time.to+95, top+2, g.time.to+95, bottom-2, g.time.to+90, bottom-2)
			class := "note"
			if block.Kind == plan.Island {
				class = "strong"
			}
			g.text(class, g.time.to+102, (top+bottom)/2, words.BlockOf(s, block.From))
		}
	}
}

// drawRow draws the work of a row's steps, and the delay of the worst of them.
func (g *ganttChart) drawRow(first int) {
	b := barOf(g.plan, g.lane, first, g.perRow)
	l, order := b.line, b.worst.Order
	top := g.top(first)
	middle, thin := top+g.rowHeight/2, g.rowHeight < labelPitch
	fmt.Fprintf(g, `<rect class="lane" y="%s" width="%d" height="%s"><title>%s</title></rect>`, px(top), ganttWidth, px(g.rowHeight), escape(b.tooltip(g.plan.Book, g.details)))
	own, half := g.span(b.worst), max(1, min(9, g.rowHeight*0.32))
	if l.Late {
		g.line("delay", g.time.within(own.due), middle, g.time.at(own.end), middle)
	}
	g.drawLead(b.first, middle, half)
	g.drawWork(b.class(), g.span(b.first).start, g.span(b.last).end, middle, half)
	g.drawWindow(order, middle, half)
	if order.HasDue {
		g.dueMark(g.time.within(own.due), middle, max(1.6, min(5, g.rowHeight*0.3)), own.due-max(g.time.lo, min(own.due, g.time.hi)))
	}
	if l.Tail && thin {
		g.rect("mark", g.time.from-14, top, 6, g.rowHeight)
	} else if l.Tail {
		g.tailMark(g.time.from-11, middle)
	}
	if every := g.namedEvery(); first/g.perRow%every == every/2 {
		weight := "end"
		if l.Tail {
			weight = "strong end"
		}
		if s := g.plan.Structure; s != nil && !thin && s.IsPivot(l.Position-1) {
			weight += " pivot"
		}
		g.text(weight, g.time.from-20, middle, shortID(l.ID))
		if l.Late {
			g.text(weight+" overdue", g.time.to+80, middle, l.Lateness)
		}
	}
}

// drawWork draws a bar, with a thread across each break that is wide enough to see.
func (g *ganttChart) drawWork(class string, start, end, middle, half float64) {
	const visible = 4 // pixels
	left, right := g.time.at(start), g.time.at(end)
	if g.plan.Book.Dated {
		open := g.lane.Calendar.Open(int64(start), int64(math.Ceil(end)))
		for i := 1; i < len(open); i++ {
			if pause, resume := g.time.at(float64(open[i-1].To)), g.time.at(float64(open[i].From)); resume-pause >= visible {
				g.rect(class, left, middle-half, max(2, pause-left), 2*half)
				g.line("pause", max(pause, left+2), middle, resume, middle)
				left = resume
			}
		}
	}
	g.rect(class, left, middle-half, max(2, right-left), 2*half)
}

// dueMark is a diamond, or an arrow toward a due date that is off the chart.
func (g *ganttChart) dueMark(x, y, size, beyond float64) {
	if beyond == 0 {
		g.path("due", true, x-size, y, x, y-size, x+size, y, x, y+size)
		return
	}
	tip := math.Copysign(size, beyond)
	g.path("due far", false, x-tip, y-size, x, y, x-tip, y+size)
}

func (g *ganttChart) tailMark(x, y float64) { g.path("mark", true, x-4, y+4, x, y-4, x+4, y+4) }

func (g *ganttChart) drawLegend(breaks bool) {
	bar := func(class string) func(x, y float64) {
		return func(x, y float64) { g.rect(class, x, y-6, 20, 12) }
	}
	keys := []key{
		{"On time", bar("bar")},
		{"Late", bar("bar late")},
		{"Counted", func(x, y float64) { g.tailMark(x+1, y); g.rect("bar late tail", x+8, y-6, 12, 12) }},
		{"Due", func(x, y float64) { g.dueMark(x+14, y, 5, 0) }},
		{"Delay", func(x, y float64) { g.line("delay", x, y, x+20, y) }},
	}
	if breaks {
		keys = append(keys, key{"Closed", bar("closed sample")})
	}
	if g.plan.Structure != nil && g.rowHeight >= labelPitch {
		keys = append(keys, key{"Pivot", func(x, y float64) { g.text("strong pivot", x+6, y, "id") }})
	} else if g.plan.Structure != nil {
		keys = append(keys, key{"Island", bar("island sample")})
	}
	g.legend(6, 12, keys...)
	if g.perRow > 1 {
		g.text("note end", ganttWidth, 12, fmt.Sprintf("Each row is %s %ss", notice.Number(g.perRow), words.Job(g.plan.Book)))
	} else if every := g.namedEvery(); every > 1 {
		g.text("note end", ganttWidth, 12, fmt.Sprintf("1 %s in %d is named", words.Job(g.plan.Book), every))
	}
}
