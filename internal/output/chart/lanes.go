package chart

import (
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

const (
	// The names beside the lanes are laid out to these in report.css.
	lanesTop, laneHeight = 22, 40
	// Past maxLaneBars jobs, a bar stands for several.
	maxLaneBars = 5000
)

// laneWidths are the least widths of the chart at which report.css shows each level of detail.
var laneWidths = []float64{260, 560, 860, 1700, 3400, 6800, 13600}

// A laneChart has its times in percent of its width. So it stretches to any window
// or zoom, and its text does not.
type laneChart struct {
	strings.Builder
	time   axis
	height int
}

// Lanes draws all machines on one axis of time, each with its jobs in one lane.
func Lanes(plans []*plan.Plan) template.HTML {
	c := &laneChart{time: axis{to: 100}, height: lanesTop + laneHeight*len(plans)}
	jobs := 0
	for i, p := range plans {
		g := &ganttChart{plan: p}
		start, end := g.onAxis(0, false), g.span(p.Rows[len(p.Rows)-1]).end
		if jobs += len(p.Rows); i == 0 {
			c.time.lo, c.time.hi = start, start
		}
		c.time.hi = max(c.time.hi, end)
	}
	if c.time.hi == c.time.lo {
		c.time.hi++
	}
	fmt.Fprintf(c, `<svg class="chart" role="img" aria-label="%s" width="100%%" height="%d">`, escape("Timeline. "+words.Headline(plans...)), c.height)
	c.drawAxes(plans[0])
	for i, p := range plans {
		c.drawLane(p, lanesTop+i*laneHeight+5, (jobs-1)/maxLaneBars+1)
	}
	// The closed hours lie over the bars, which pause there.
	for _, b := range c.time.breaks(plans[0].Book) {
		fmt.Fprintf(c, `<rect class="paused" x="%.3f%%" y="%d" width="%.3f%%" height="%d"/>`, b.start, lanesTop, b.end-b.start, c.height-lanesTop)
	}
	for i, p := range plans {
		c.drawNames(p, lanesTop+i*laneHeight+5)
	}
	c.WriteString("</svg>")
	return template.HTML(c.String())
}

func (c *laneChart) drawAxes(p *plan.Plan) {
	for level, width := range laneWidths {
		fmt.Fprintf(c, `<g class="only level%d">`, level)
		inPixels := axis{c.time.lo, c.time.hi, 0, width}
		for _, t := range inPixels.ticks(p.Book) {
			fmt.Fprintf(c, `<line class="grid" x1="%.3f%%" x2="%.3f%%" y1="%d" y2="%d"/>`, c.time.at(t.value), c.time.at(t.value), lanesTop-6, c.height)
			if x, fits := inPixels.labelAt(t); fits {
				fmt.Fprintf(c, `<text class="note middle" x="%.3f%%" y="13">%s</text>`, 100*max(x, textWidth(t.label)/2)/width, escape(t.label))
			}
		}
		c.WriteString("</g>")
	}
}

func (c *laneChart) drawLane(p *plan.Plan, top, perBar int) {
	g, details := &ganttChart{plan: p}, words.Details(p.Book)
	for first := 0; first < len(p.Rows); first += perBar {
		rows := p.Rows[first:min(first+perBar, len(p.Rows))]
		worst := worstOf(p, rows)
		job, l := rows[worst].Job, words.LineOf(p, first+worst)
		if from, changeover, _ := p.Lead(first); changeover > 0 {
			left, right := c.time.at(g.onAxis(from, false)), c.time.at(g.onAxis(from+changeover, true))
			fmt.Fprintf(c, `<rect class="changeover" x="%.3f%%" y="%d" width="%.3f%%" height="12"/>`, left, top+9, right-left)
		}
		left, right := c.time.at(g.span(rows[0]).start), c.time.at(g.span(rows[len(rows)-1]).end)
		fmt.Fprintf(c, `<rect class="%s" data-row="%d" x="%.3f%%" y="%d" width="%.3f%%" height="30"><title>%s</title></rect>`,
			barClass(l), p.Book.RowNumber(*job), left, top, max(0.002, right-left), escape(tooltip(p.Book, job, l, details, len(rows))))
	}
}

// drawNames names each job at the levels of detail at which its bar has the room.
func (c *laneChart) drawNames(p *plan.Plan, top int) {
	g := &ganttChart{plan: p}
	for _, row := range p.Rows[:min(len(p.Rows), maxLaneBars)] {
		own, name := g.span(row), notice.Short(row.Job.ID, 16)
		left, right := c.time.at(own.start), c.time.at(own.end)
		if level := slices.IndexFunc(laneWidths, func(width float64) bool { return width*(right-left)/100 >= textWidth(name) }); level >= 0 {
			fmt.Fprintf(c, `<text class="name middle level%d" x="%.3f%%" y="%d">%s</text>`, level, (left+right)/2, top+19, escape(name))
		}
	}
}
