package chart

import (
	"fmt"
	"slices"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/notice"
	"github.com/ksum/ksum/internal/output/words"
	"github.com/ksum/ksum/internal/plan"
	"github.com/ksum/ksum/internal/solver/sequence"
)

// plotPoints is the most points that a line is drawn through.
const plotPoints = 400

// A series has a value for each of 1..n.
type series struct {
	name, class string
	value       func(i int) float64 // from 0
}

// plot draws series over 1..n. The first count of them are shaded as the tail.
func plot(width, height float64, n, count int, xName, yName string, lines ...series) *Canvas {
	c := &Canvas{width: width, height: height, label: yName + " by " + xName}
	shown := words.Spread(sequence.Identity(n), plotPoints)
	var lo, hi float64
	for _, s := range lines {
		for _, i := range shown {
			lo, hi = min(lo, s.value(i)), max(hi, s.value(i))
		}
	}
	if hi == lo {
		hi++
	}
	y := axis{lo - (hi-lo)/25, hi + (hi-lo)/25, height - 42, 50}
	yTicks, left := y.numberTicks(24, 0), 24.0
	for _, t := range yTicks {
		left = max(left, textWidth(t.label)+8)
	}
	x := axis{0.5, float64(n) + 0.5, left, width - 14}
	c.data = fmt.Sprintf(` data-n="%d" data-from="%s" data-to="%s" data-top="%s" data-bottom="%s"`, n, px(x.from), px(x.to), px(y.to), px(y.from))
	var keys []key
	for _, s := range lines {
		keys = append(keys, key{s.name, func(x, y float64) { c.line(s.class, x, y, x+20, y) }})
	}
	if count > 0 {
		c.rect("island", x.from, y.to, x.at(float64(count)+0.5)-x.from, y.from-y.to)
		keys = append(keys, key{"Counted", func(x, y float64) { c.rect("island sample", x, y-6, 20, 12) }})
	}
	for _, t := range yTicks {
		c.line(map[bool]string{true: "rule", false: "grid"}[t.value == 0], x.from, y.at(t.value), x.to, y.at(t.value))
		c.text("note end", x.from-6, y.at(t.value), t.label)
	}
	for _, t := range x.numberTicks(48, 1) {
		c.text("note middle", x.at(t.value), y.from+12, t.label)
	}
	for _, s := range slices.Backward(lines) {
		var points []float64
		for _, i := range shown {
			px, py := x.at(float64(i+1)), y.at(s.value(i))
			if points = append(points, px, py); n <= 30 {
				c.line(s.class+" dot", px, py, px, py)
			}
		}
		c.path(s.class, false, points...)
	}
	c.legend(2, 10, keys...)
	c.text("note", 0, 36, yName)
	c.text("note middle", (x.from+x.to)/2, height-10, xName)
	return c
}

// Curve draws a frontier as the average of the k largest delays, which unlike
// their sum reads as a delay.
func Curve(f *plan.Frontier, width, height float64) *Canvas {
	if len(f.Points) == 0 {
		return nil
	}
	average := func(sum func(i int) int64) func(int) float64 {
		return func(i int) float64 { return f.Book.ValueScale.Float(sum(i)) / float64(i+1) }
	}
	lines := []series{{"Best for each k", "best", average(func(i int) int64 { return f.Points[i].Value })}}
	if f.InFile != nil {
		lines = append(lines, series{words.Marked("File order", f.FileBreaks), "other", average(func(i int) int64 { return f.InFile[i] })})
	}
	if f.Unproved() {
		lines[0].name = "Best found"
		lines = append(lines, series{"Lower bound", "bound", average(func(i int) int64 { return f.Points[i].LowerBound })})
	}
	return plot(width, height, len(f.Points), 0, "k, the number of "+words.Job(f.Book)+"s that count",
		words.InUnit(f.Book, "Average "+words.Delay(f.Scope)+" of the k worst"), lines...)
}

// BeforeAndAfter draws the weighted latenesses, largest first, beside those of the order
// that the plan is compared with.
func BeforeAndAfter(p *plan.Plan) *Canvas {
	var own []int64
	for _, o := range p.Orders {
		if o.HasDue {
			own = append(own, o.Cost())
		}
	}
	falling := func(lateness []int64) func(int) float64 {
		sequence.SortBy(lateness, func(l int64) int64 { return -l })
		return func(i int) float64 { return p.Book.ValueScale.Float(lateness[i]) }
	}
	rows, measure := words.Comparisons(p)[1:], "Lateness"
	if p.Book.Uses.Weights {
		measure = "Weighted lateness"
	}
	counted := p.K
	if p.Objective == ksum.LateCount {
		counted = p.Score.Late
	}
	return plot(470, 270, len(own), counted, "The "+notice.Count(len(own), words.Job(p.Book))+", worst first",
		words.InUnit(p.Book, measure),
		series{rows[0][0], "best", falling(own)}, series{rows[1][0], "other", falling(slices.Clone(p.Others[0].Costs))})
}
