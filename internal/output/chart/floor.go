package chart

import (
	"fmt"
	"slices"

	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
)

const (
	// A file's chart gives its busiest machine's steps this much room each, within the widths of a page and a wall.
	pixelsPerStep, widestFloor = 30, 2400
	legendHeight               = 30
	// floorStyle does for a file what report.css does for a page: names must be legible on their bars.
	floorStyle = `<style>.floor .name{font-size:11px;pointer-events:none}.chart .floor .bar.late{fill:#f8cf9c}.chart .floor .bar.late.tail{fill:#f39c7c;stroke:#a52d12}</style>`
)

// Floor draws a whole shop's lanes at one width, with their names and a legend.
func Floor(p *plan.Plan) *Canvas {
	var left float64
	busiest := 0
	for _, lane := range p.Lanes {
		left, busiest = max(left, textWidth(shortID(lane.Name))), max(busiest, len(lane.Steps))
	}
	left = 1.15*left + 12 // the names are bold
	width := max(ganttWidth-left, min(widestFloor, float64(busiest*pixelsPerStep)))
	lanes := drawLanes([]*plan.Plan{p}, []float64{width})
	c := &Canvas{width: left + width + 2, height: float64(legendHeight + lanes.height), label: "Timeline. " + words.Summary(p)}
	c.WriteString(floorStyle + `<g class="floor">`)
	bar := func(class string) func(x, y float64) {
		return func(x, y float64) { c.rect(class, x, y-6, 20, 12) }
	}
	keys := []key{{"On time", bar("bar")}, {"Late", bar("bar late")}, {"Late, and counted", bar("bar late tail")}}
	if p.Book.Uses.Families {
		keys = append(keys, key{"Changeover", bar("changeover")})
	}
	if HasOwnBreaks(p) {
		keys = append(keys, key{"Machine closed", bar("closed sample")})
	}
	c.legend(6, 12, keys...)
	if p.Book.Dated && p.Book.Calendar.Pauses() {
		c.text("note end", c.width, 12, "Hours in which no machine works are left out")
	}
	for i, row := range RowsOf([]*plan.Plan{p}) {
		top := float64(legendHeight + lanesTop + i*lanes.pitch)
		c.line("grid", 0, top, c.width, top)
		c.text("strong", 0, top+float64(lanes.pitch)/2, shortID(row.Name))
	}
	fmt.Fprintf(c, `<svg x="%s" y="%d" width="%s" height="%d" overflow="visible">%s</svg></g>`, px(left), legendHeight, px(width), lanes.height, lanes.String())
	return c
}

// Orders draws a row for each order of a whole shop, from its first step's start to its end.
func Orders(p *plan.Plan, mostRows int) *Canvas {
	return Gantt(p, plan.Lane{Calendar: p.Book.Calendar, Steps: p.Spans()}, mostRows)
}

// HasOwnBreaks reports whether a machine is ever closed while another works.
func HasOwnBreaks(p *plan.Plan) bool {
	return slices.ContainsFunc(p.Lanes, func(l plan.Lane) bool { return len(l.Closed) > 0 })
}

// drawClosed shades a machine's own breaks, unless they are too many to see.
func (c *laneChart) drawClosed(lane plan.Lane, top int) {
	shown := 0
	for shown < len(lane.Closed) && lane.Closed[shown].From < c.end {
		shown++
	}
	if shown > maxBreaks {
		return
	}
	for _, closed := range lane.Closed[:shown] {
		from, to := max(0, closed.From), min(closed.To, c.end)
		fmt.Fprintf(c, `<rect class="closed" pointer-events="none" x="%.3f%%" y="%d" width="%.3f%%" height="%d"/>`, c.percent(from), top-barMargin, c.percent(max(0, to-from)), c.pitch)
	}
}

// tracks stacks the bars of outside work, which may overlap. It gives each its track, and their number.
func tracks(lane plan.Lane, perBar int) (track []int, count int) {
	const mostTracks = 6
	track = make([]int, len(lane.Steps))
	if !lane.Unlimited || perBar > 1 {
		return track, 1
	}
	var ends []int64
	for i, step := range lane.Steps {
		if len(ends) == 0 || slices.Min(ends) > step.Start && len(ends) < mostTracks {
			ends = append(ends, -1)
		}
		track[i] = slices.Index(ends, slices.Min(ends))
		ends[track[i]] = max(ends[track[i]], step.End)
	}
	return track, max(1, len(ends))
}
